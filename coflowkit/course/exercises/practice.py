"""Lessons 7 to 9: long horizons, experiments, and reading critically."""

import math
from statistics import fmean
from typing import Any

from ...algorithms.own import run_scheduler
from ...algorithms.registry import schedule
from ...algorithms.stretch.steps import stretch
from ...algorithms.task import Task
from ...catalog import examples, topologies
from ...lp.grid import geometric_ends
from ...lp.solution import LPSolution
from ...lp.solve import solve_lp
from ...model.display import number
from ...model.instance import Instance, require_instance
from ...model.records import Coflow, Flow
from .. import answers
from ..marking import Truth, Unanswered, call, exercise, expect_number, number_exercise, require
from ..plain import plain_lp
from .theory import slider_ranges, small, solved

_EPSILONS = (0.1, 0.2, 0.4, 0.8)
_RACE_SEEDS = (0, 1, 6, 7, 15, 21)  # on these, neither weight nor size alone is enough


@exercise(
    "interval-ends",
    "From τ = 0: add one, multiply by 1 + ε, round down. Then do the same with the result.",
    "answer = [1, 3, 6, 10, 16]",
)
def _interval_ends(answer: Any) -> None:
    given = [
        answers.number(end, "An end") for end in answers.items(answer, "a list of five numbers")
    ]
    given = given[1:] if len(given) == 6 and given[0] == 0 else given  # τ_0 is no mistake
    require(len(given) == 5, "Give a list of five numbers.")
    for k, (own, end) in enumerate(zip(given, geometric_ends(0.5, 100)[1:6], strict=True), 1):
        require(own.is_integer(), f"End {k} is not a whole number.")
        require(own == end, f"End {k} is too {'late' if own > end else 'early'}.")


@number_exercise(
    "interval-count",
    "Apply the rule in a loop, and count until the end reaches the horizon.",
    """
    end = answer = 0
    while end < 10**9:
        end, answer = int(1.2 * (end + 1)), answer + 1
    """,
)
def _interval_count() -> Truth:
    printed = math.ceil(math.log(1e9, 1.2))
    slip = "That counts powers of 1.2. Our ends grow faster at first, where they add a whole slot."
    return len(geometric_ends(0.2, 1e9)) - 1, {printed: slip, printed + 1: slip}


@exercise(
    "choose-epsilon",
    "Solve once without epsilon, then once for each candidate, and compare the lower bounds.",
    """
    base = ck.examples.thin_middle()
    long = base.with_coflows([ck.Coflow("x", [ck.Flow("s", "t", 200)])])
    exact = ck.solve_lp(long).lower_bound
    bounds = {e: ck.solve_lp(long, epsilon=e).lower_bound for e in (0.1, 0.2, 0.4, 0.8)}
    answer = max(e for e in bounds if bounds[e] >= 0.9 * exact)
    """,
    choices={str(epsilon): epsilon for epsilon in _EPSILONS},
)
def _choose_epsilon(answer: Any) -> None:
    answer, choices = round(answers.number(answer), 6), _EPSILONS
    long = examples.thin_middle().with_coflows([Coflow("x", [Flow("s", "t", 200)])])
    exact = solve_lp(long).lower_bound
    kept = {epsilon: solve_lp(long, epsilon=epsilon).lower_bound / exact for epsilon in choices}
    require(answer in kept, "Choose one of the four values.")
    require(kept[answer] >= 0.9, f"That keeps only {kept[answer]:.0%} of the bound.")
    require(
        answer == max(e for e in choices if kept[e] >= 0.9),
        "That will do, but so will a larger one.",
    )


@number_exercise(
    "slot-megabytes",
    "Links are rated in bits, and traces in bytes.",
    "answer = 5120 * 50 / 8",
)
def _slot_megabytes() -> Truth:
    rate = topologies.swan().edges["HK", "LA"]["capacity"]
    slips = {rate * 50: "Those are megabits.", rate / 8: "That is one second's worth."}
    return rate * 50 / 8, slips


def waiting_alone(release: int) -> LPSolution:
    """One small job on an empty link, in the LP of the paper's setting."""
    alone = examples.four_small().with_coflows([Coflow("job", [Flow("a", "b", 1)], 1, release)])
    return solve_lp(alone, "single_path", epsilon=0.1, releases="wait")


@exercise(
    "only-rounding",
    "Move the slider above. The interval from 102 to 113 holds the slots 103 to 113.",
    """
    def answer(release, ends):
        start = min(end for end in ends if end >= release)
        return start + 1, min(end for end in ends if end > start)
    """,
)
def _only_rounding(answer: Any) -> None:
    ends = [int(end) for end in geometric_ends(0.1, 1000)]
    for release in (100, 102, 500):
        lp = waiting_alone(release)
        given = answers.items(call(answer, release, list(ends)), "two numbers")
        if any(time is ... for time in given):
            raise Unanswered
        require(len(given) == 2, "Return two numbers: what the LP charges, and the end.")
        charged, done = (answers.number(time, "A time") for time in given)
        about = f"For a release at {release}, "
        require(charged == lp.value, f"{about}the LP charges another slot than {charged:g}.")
        require(
            done == lp.schedule.cost, f"{about}its schedule ends at another time than {done:g}."
        )


@exercise(
    "flow-ratio",
    "Take Σ w·r off both. plan.cost − plan.flow_time is that sum.",
    """
    def answer(plan, lp):
        waiting = plan.cost - plan.flow_time
        return plan.flow_time / (lp.lower_bound - waiting)
    """,
)
def _flow_ratio(answer: Any) -> None:
    for seed in (1, 2):
        lp = solve_lp(examples.random(seed))
        plan = stretch(lp, 0.7)
        waiting = plan.cost - plan.flow_time
        slips = {
            plan.cost / lp.lower_bound: "That ratio still has the releases in it.",
            plan.flow_time / lp.lower_bound: "The bound still has the releases in it.",
        }
        expect_number(call(answer, plan, lp), plan.flow_time / (lp.lower_bound - waiting), slips)


@exercise(
    "own-workload",
    "help(ck.workloads.place) lists jobs=, arrivals= and weights=.",
    """
    trace = ck.workloads.synthetic("tpc-h")
    answer = ck.workloads.place(trace, "gscale", jobs=10, arrivals="zero", weights=None)
    """,
)
def _own_workload(answer: Any) -> None:
    coflows = require_instance(answer).coflows
    require(set(answer.graph) == set(topologies.gscale()), "The network is not G-Scale.")
    require("TPC-H" in answer.name, "The trace is not the TPC-H-like one.")
    require(len(coflows) == 10, f"It has {len(coflows)} jobs.")
    require(not any(answer.releases.values()), "Some jobs arrive after time 0.")
    require(all(coflow.weight == 1 for coflow in coflows), "The jobs have weights other than 1.")


@number_exercise(
    "safe-horizon",
    "In the cheapest schedule, long waits for both of the others. When is it done then?",
    """
    short = ck.examples.short_horizon()
    late, _, urgent = short.coflows
    longer = short.with_coflows([late, ck.Coflow("long", [ck.Flow("a", "c", 6)]), urgent])
    bound = ck.solve_lp(longer, "single_path").lower_bound
    answer = next(T for T in range(7, 20) if course.plain_lp(longer, "single_path", T) <= bound)
    """,
)
def _safe_horizon() -> Truth:
    short = examples.short_horizon()
    late, _, urgent = short.coflows
    longer = short.with_coflows([late, Coflow("long", [Flow("a", "c", 6)]), urgent])
    bound = solve_lp(longer, "single_path").lower_bound
    truth = next(t for t in range(7, 20) if plain_lp(longer, "single_path", t) <= bound + 1e-9)
    return truth, {7: "Everything fits in seven slots, but not in the best way."}


def _as_printed(instance: Instance) -> float:
    horizon = max(solve_lp(instance).schedule.completion_times.values()) + 2
    require(horizon <= 2000, "Keep it small: up to about 2,000 slots.")
    return plain_lp(instance, "free_path", horizon, as_printed=True)


@exercise(
    "circles",
    "The printed LP never crosses the thin link. Make that link matter more.",
    """
    graph = nx.Graph()
    graph.add_weighted_edges_from([("s", "a", 30), ("a", "b", 1), ("b", "t", 30)], "capacity")
    answer = ck.Instance(graph, [ck.Coflow("x", [ck.Flow("s", "t", 30)])])
    """,
)
def _circles(answer: Any) -> None:
    ratio = solve_lp(small(answer)).value / _as_printed(answer)
    require(ratio >= 10, f"There the right LP is {ratio:.2f} times the printed one.")


@exercise(
    "unlucky",
    "Blue cannot start before the stretched first slot is over, however short green has become.",
    "answer = 0.1",
    ranges=lambda: slider_ranges("unlucky"),
)
def _unlucky(answer: Any) -> None:
    lp = solved(examples.figure2)
    cost = stretch(lp, answers.number(answer, "λ")).cost
    require(cost > 2 * lp.value, f"That λ costs {number(cost)}, which is within twice the LP.")


@exercise(
    "race",
    "Lesson 1's rule for one link is a good start. So are the LP's completion times.",
    """
    def answer(instance):
        return sorted(instance.coflows, key=lambda c: sum(f.demand for f in c.flows) / c.weight)
    """,
)
def _race(answer: Any) -> None:
    ratios = []
    for seed in _RACE_SEEDS:
        instance = examples.random(seed, coflows=6, releases=False)
        plan = run_scheduler(lambda given: call(answer, given), Task(instance, "single_path"))
        plan.check()
        ratios.append(plan.cost / schedule(instance, "single_path").cost)
    require(
        fmean(ratios) <= 1.08, f"Yours costs {fmean(ratios) - 1:.1%} more than 'best', on average."
    )
