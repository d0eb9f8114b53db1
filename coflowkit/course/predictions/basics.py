"""Lessons 1 to 3."""

from dataclasses import replace

from ...algorithms.own import in_order
from ...algorithms.registry import schedule
from ...algorithms.stretch.steps import stretch
from ...catalog import examples
from ...lp.formulation import formulate
from ...lp.solve import solve_lp
from ...model.check import overloads
from ...model.display import number
from ...model.instance import with_capacity
from ...model.records import Coflow
from ...model.schedule import Schedule, Transfer
from ..demos import capacity_pages
from .prediction import Prediction, gantts, prediction, yes_or_no


@prediction
def taking_turns() -> Prediction:
    jobs = examples.two_jobs()
    fair = schedule(jobs, "single_path", "fair")
    turns = in_order(jobs, "single_path", ["query", "sort"])
    lost = turns.completion_times["sort"] - fair.completion_times["sort"]
    return Prediction(
        "Now query gets both links to itself, and sort waits. How many slots later is sort done "
        "than with fair sharing?",
        f"Sort loses {lost} slots, and the cost falls from {number(fair.cost)} to "
        f"{number(turns.cost)}. The busier link has the same work in any order, so the last job "
        "ends at the same time. Sharing only makes the first job late too.",
        number=lost,
        pages=gantts({"Fair sharing": fair, "Query first": turns}, "link"),
        code='ck.in_order(jobs, "single_path", ["query", "sort"])',
    )


def _flows_apart(plan: Schedule) -> Schedule:
    """A schedule of Figure 1 with each flow as a coflow, named after its colour in the paper."""
    to_ba, to_fl = plan.instance.coflows[0].flows
    names = ["green", "red"]
    instance = plan.instance.with_coflows([Coflow("red", [to_fl]), Coflow("green", [to_ba])])
    return Schedule(
        instance, plan.model, [replace(t, coflow=names[t.flow], flow=0) for t in plan.transfers]
    )


@prediction
def idle_links() -> Prediction:
    single, free = (schedule(examples.figure1(), model) for model in ("single_path", "free_path"))
    return Prediction(
        f"On its given paths the coflow needs {number(single.cost)} slots, while several links "
        "are idle. How many slots does it need on free paths?",
        f"It needs {number(free.cost)}. Each flow now splits, and sends a part over links that "
        "were idle.",
        number=free.cost,
        pages=gantts({"Free paths, link by link": _flows_apart(free)}, "link"),
        code='ck.schedule(ck.examples.figure1(), "free_path")',
    )


@prediction
def hasty() -> Prediction:
    instance = examples.figure2()
    flows = {coflow.name: coflow.flows[0] for coflow in instance.coflows}
    sent = [Transfer(n, 0, instance.paths(f)[0], 0, f.demand, f.demand) for n, f in flows.items()]
    over = next(overloads(instance, sent))
    links = [("s", "v2"), ("v1", "t"), ("v2", "t"), ("v3", "t")]
    return Prediction(
        "In this schedule everyone starts at once. Which link is over its capacity?",
        f"{over.where} carries {number(over.rate)} units in slot {number(over.end)}, where green "
        f"and blue meet, and has room for {number(over.capacity)}.",
        {"→".join(link): link == over.link for link in links},
        code="hasty.check()  # raises an error that names the link and the time",
    )


@prediction
def free_optimum() -> Prediction:
    plan = schedule(examples.figure2(), "free_path", "optimal")
    return Prediction(
        "Now every flow may split over any paths. What is the lowest possible cost?",
        f"It is {number(plan.cost)}. Find such a schedule in the game below.",
        number=plan.cost,
    )


@prediction
def lp_charge() -> Prediction:
    lp = solve_lp(examples.stretch_wins(), "single_path")
    star, real = lp.completion_times["red"], lp.schedule.completion_times["red"]
    return Prediction(
        "The LP completes 40% of red in slot 1, 20% in slot 2, and 10% in each of slots 3 to 6. "
        "What is the smallest C that constraint (3) allows for red?",
        f"It is {number(star)}: the average of those slots, each counted by its share. Red is "
        f"really done only in slot {real}. So the LP is too optimistic, never too pessimistic.",
        number=star,
        pages=gantts({"The LP's schedule": lp.schedule}),
        code='ck.solve_lp(story, "single_path").completion_times',
    )


@prediction
def wider_link() -> Prediction:
    story = examples.stretch_wins()
    values = [solve_lp(with_capacity(story, 0, width), "single_path").value for width in (4, 5, 6)]
    first, second = values[0] - values[1], values[1] - values[2]
    return Prediction(
        f"Widening the link from a to b from 4 to 5 lowers the LP's value by {number(first)}. "
        "Will widening it from 5 to 6 lower it by as much?",
        f"It gains only {number(second)}. The slope of the curve is the link's price, and it can "
        "only get flatter. At a corner of the curve, any slope between the two sides is right.",
        yes_or_no(second >= first),
        pages=capacity_pages(story, ("a", "b"), [3.1 + k / 5 for k in range(21)]),
        start=7,
        code='ck.solve_lp(story, "single_path").prices',
    )


@prediction
def kept_deadline() -> Prediction:
    f = formulate(examples.stretch_wins(), "single_path")
    lp = f.solve([f.X[1, 4] == 1])
    slow = stretch(lp, 0.5)
    late = slow.completion_times["green"]
    return Prediction(
        "With the deadline, the LP's own schedule completes green in slot 5. Now play it at half "
        "speed (λ = 0.5), and stop each flow when it has sent everything. Is the deadline kept?",
        f"Green is now done in slot {late}. The constraint holds for the LP's solution, but "
        "slowing down makes green start later. Stretch makes a promise only about the average "
        "cost, and none about a deadline.",
        yes_or_no(late <= 5),
        pages=gantts({"The LP with the deadline": lp.schedule, "At λ = 0.5": slow}),
        code="ck.stretch(f.solve([f.X[1, 4] == 1]), 0.5)",
    )
