"""All the algorithms that apply, and a student's own, on one instance."""

import time
from collections import Counter
from collections.abc import Callable, Iterable, Mapping
from functools import partial
from typing import Any, ClassVar

import pandas as pd

from ..algorithms.priority import by_priority
from ..algorithms.registry import applicable, find
from ..algorithms.task import Task
from ..lp.watch import Progress, watching
from ..model.display import mimebundle
from ..model.errors import CoflowError, quote, suggest
from ..model.instance import Instance, flow_count
from ..model.records import Coflow
from ..model.schedule import Schedule, labelled
from ..model.values import label

Scheduler = Callable[[Instance], Any]
_OPTIMUM_UP_TO = 60  # flows; for more, the integer programme runs only if it is asked for by name


class Comparison(pd.DataFrame):  # type: ignore[misc]
    """A DataFrame with a row an algorithm, shown with its chart. ``schedules`` has the results."""

    _metadata: ClassVar[list[str]] = ["schedules"]
    schedules: dict[str, Schedule]

    def _repr_mimebundle_(self, **_: object) -> dict[str, Any]:
        return mimebundle(self)


def in_order(instance: Instance, model: str, order: Iterable[str | Coflow]) -> Schedule:
    """Send coflows by priority: each gets all the capacity that those before it leave.

    >>> import coflowkit as ck
    >>> ck.in_order(ck.examples.two_jobs(), "single_path", ["query", "sort"]).completion_times
    {'sort': 5, 'query': 2}
    """
    task = Task(instance, model)
    if isinstance(order, str | set | Mapping) or not isinstance(order, Iterable):
        raise CoflowError(f"An order is a list of the coflows or their names, not {quote(order)}.")
    names = [item.name if isinstance(item, Coflow) else label(item) for item in order]
    for name, times in Counter(names).items():
        if name not in instance.releases:
            raise CoflowError(
                f"There is no coflow {quote(name)}. {suggest(name, instance.releases)}"
            )
        if times > 1:
            raise CoflowError(f"The order has the coflow {quote(name)} {times} times.")
    place = {name: k for k, name in enumerate(names)}
    if missing := [name for name in instance.releases if name not in place]:
        raise CoflowError(f"The order leaves out the coflow {quote(missing[0])}.")
    return labelled(by_priority(task.net, [place[name] for name in instance.releases]), "in order")


def run_scheduler(scheduler: Scheduler, task: Task) -> Schedule:
    """A user's function's result as a schedule of this task, whatever it says about itself."""
    result = scheduler(task.instance)
    if isinstance(result, Schedule):
        return Schedule(task.instance, task.model, result.transfers)
    if isinstance(result, Mapping) and "transfers" in result:
        result = result["transfers"]
    if isinstance(result, list) and result and not isinstance(result[0], str | Coflow | int):
        return Schedule(task.instance, task.model, result)
    return in_order(task.instance, task.model, result)


def compare(
    instance: Instance,
    model: str = "free_path",
    *schedulers: Scheduler | Mapping[str, Scheduler],
    algorithms: Iterable[str] | None = None,
    epsilon: float | None = None,
    seed: int | None = 0,
    time_limit: float | None = None,
    progress: Progress = True,
) -> Comparison:
    """Run and check every algorithm that applies (or those named), cheapest first.

    A scheduler of your own takes the instance and returns an order of coflows, a `Schedule` or a
    list of transfers; pass it as it is, or as ``{"name": function}``. A result that fails the check
    gets no cost, and the reason in ``note``. ``time_limit`` is for each algorithm.

    >>> import coflowkit as ck
    >>> table = ck.compare(ck.examples.two_jobs(), "single_path")
    >>> table.loc[["best", "fair"], "cost"].tolist()
    [7.0, 9.0]
    """
    task = Task(instance, model, epsilon, seed, time_limit)
    if algorithms is None:
        exact = flow_count(instance) <= _OPTIMUM_UP_TO and epsilon is None
        algorithms = [name for name in applicable(model) if exact or name != "optimal"]
    known = {
        name: find(name, model)
        for name in ([algorithms] if isinstance(algorithms, str) else algorithms)
    }
    runners = {name: algorithm.run for name, algorithm in known.items()}
    for given in schedulers:
        named = (
            given if isinstance(given, Mapping) else {getattr(given, "__name__", "yours"): given}
        )
        for name, function in named.items():
            if not callable(function):
                raise CoflowError(
                    f"A scheduler is a function of the instance, not {quote(function)}."
                )
            while name in runners:
                name += " (yours)"
            runners[name] = partial(run_scheduler, function)

    rows, plans = {}, {}
    with watching(progress=progress):
        started = time.perf_counter()
        bound = task.lp.lower_bound
        lp_seconds = time.perf_counter() - started
        for name, runner in runners.items():
            started = time.perf_counter() - (
                lp_seconds if name in known and known[name].uses_lp else 0
            )
            try:
                with watching(time_limit):
                    plan = runner(task)
                seconds = time.perf_counter() - started
                plan.check()
            except CoflowError as error:
                rows[name] = {"note": str(error)}
                continue
            proven = max(bound, plan.lower_bound or 0)
            plans[name] = labelled(plan, name, proven, final=plan.final, lam=plan.lam)
            rows[name] = _row(plan, bound, seconds)
    columns = ["cost", "ratio", "flow_time", "continuous_cost", "seconds", "note"]
    frame = pd.DataFrame(list(rows.values()), pd.Index(rows, name="algorithm"), columns)
    table = Comparison(frame.sort_values("cost", kind="stable"))
    table.schedules = plans
    return table


def _row(plan: Schedule, bound: float, seconds: float) -> dict[str, Any]:
    note = "" if plan.lam is None else f"λ = {plan.lam:.3g}"
    return {
        "cost": plan.cost,
        "ratio": plan.cost / bound,
        "flow_time": plan.flow_time,
        "continuous_cost": plan.continuous_cost,
        "seconds": seconds,
        "note": note if plan.final else "not final: stopped at the time limit",
    }
