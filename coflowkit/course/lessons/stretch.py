"""Lesson 4: the student writes Stretch."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from ...algorithms.stretch.curve import best_stretch
from ...algorithms.stretch.steps import stretch, stretch_stages
from ...catalog import examples
from ...charts.spec import Axis
from ...lp.solution import LPSolution, transfers_of
from ...lp.solve import solve_lp
from ...model.display import number
from ...model.schedule import Schedule, schedule_from
from ...widgets.flipbook import Flipbook, Page
from ..arrays import fractions
from ..marking import answers
from ..marking.exercise import Truth, Unanswered, call, require
from ..marking.judging import slider_ranges, small, solved
from ..marking.lesson import Lesson, Prediction
from .pictures import beside, gantts, trend_chart

lesson = Lesson("4. Stretch")


@lesson.prediction
def last_tenth() -> Prediction:
    lp = solve_lp(examples.late_crumb())
    real = lp.schedule.completion_times["early"]
    return Prediction(
        "The LP sends nine tenths of early in slot 1. In which slot will it send the last tenth?",
        f"In slot {real}, after all of bulk. That tenth adds almost nothing to what the LP "
        f"charges, C* = {number(lp.completion_times['early'])}, but early is done only when it "
        "arrives. We call such a small late part a crumb.",
        number=real,
        pages=gantts({"The LP's schedule": lp.schedule}),
        code="ck.solve_lp(ck.examples.late_crumb())",
    )


@lesson.exercise(
    "worse-crumb",
    "Make the crumb smaller and the wait longer. The bulk must be heavy enough to go first.",
    """
    link = nx.Graph([("a", "b", {"capacity": 99})])
    early = ck.Coflow("early", [ck.Flow("a", "b", 100)])
    bulk = ck.Coflow("bulk", [ck.Flow("a", "b", 990)], weight=20, release=1)
    answer = ck.Instance(link, [early, bulk])
    """,
)
def _worse_crumb(answer: Any) -> None:
    lp = solve_lp(small(answer), "single_path")
    worst = max(
        lp.schedule.completion_times[name] / star for name, star in lp.completion_times.items()
    )
    require(worst >= 8, f"The worst coflow there ends at {worst:.2f} times its C*.")


@lesson.prediction
def saving_lambda() -> Prediction:
    lp = solve_lp(examples.late_crumb())
    lams = (0.99, 0.95, 0.9, 0.5, 0.1)
    lam = next(lam for lam in lams if stretch(lp, lam).completion_times["early"] < 5)
    plans = {f"λ = {v:g}: cost {number(stretch(lp, v).cost)}": stretch(lp, v) for v in (0.95, lam)}
    return Prediction(
        "Back to early and bulk. Which is the largest of these λ at which early's crumb is no "
        "longer sent?",
        f"It is {lam:g}, the part of early that the LP sends at once. From 0.95 to {lam:g} the "
        "cost falls, because early is saved. That only brings it back to the "
        f"{number(lp.schedule.cost)} of λ = 1, because the heavy bulk starts later.",
        {f"{other:g}": other == lam for other in lams},
        pages=gantts(plans),
        code="ck.stretch(ck.solve_lp(ck.examples.late_crumb()), 0.9)",
    )


@lesson.number_exercise(
    "figure5-by-hand",
    "At which moment has the LP sent 0.75 of green? Divide that moment by λ.",
    "answer = 8  # 0.6 by time 5 and 0.75 at time 5.5, and 5.5/0.75 = 7.33 is in slot 8",
)
def _figure5_by_hand() -> Truth:
    stages = stretch_stages(examples.figure5_lp(), 0.75)
    own, slow, trimmed, _ = (plan.completion_times["green"] for plan in stages)
    return trimmed, {
        own: "Green is still sending after that slot.",
        slow: "That is before trimming.",
    }


@lesson.number_exercise(
    "stretched-slot",
    "Stretched, the flow is complete at the moment that matches the LP having sent λ of it.",
    "answer = 4  # the LP reaches 0.5 at time 1 + 0.3/0.5 = 1.6, and 1.6/0.5 = 3.2 is in slot 4",
)
def _stretched_slot() -> Truth:
    moment = float(np.interp(0.5, [0, 0.2, 0.7], [0, 1, 2])) / 0.5
    slips = {
        6 / 0.5: "That is before trimming.",
        moment: "That is the moment; which slot is it in?",
    }
    return math.ceil(moment), slips


def stretched_by(function: Callable[..., Any], lp: LPSolution, lam: float) -> Schedule:
    """The schedule that a student's Stretch makes. It is not checked."""
    net, transfers = transfers_of(lp).net, []
    for piece in answers.items(call(function, fractions(lp), lam), "a list of transfers"):
        parts = answers.items(piece, "transfers as (f, start, end, fraction)")
        if ... in parts:
            raise Unanswered
        require(len(parts) == 4, "Give each transfer as (f, start, end, fraction).")
        f, start, end, fraction = (answers.number(part, "A part of a transfer") for part in parts)
        require(f in range(len(net.demand)), f"There is no flow {f:g}.")
        if abs(fraction) > 1e-9:
            transfers.append(
                (int(f), net.paths[int(f)][0], start, end, fraction * net.demand[int(f)])
            )
    return schedule_from(net, transfers)


@lesson.exercise(
    "write-stretch",
    "Slot t + 1 becomes the time from t/lam to (t + 1)/lam, and could carry x[f, t]/lam. If less "
    "is left, send only that, and stop in proportion earlier.",
    """
    def answer(x, lam):
        transfers = []
        for f, row in enumerate(x):
            left = 1.0
            for t, share in enumerate(row):
                if share > 0 and left > 1e-9:
                    start, could = t / lam, share / lam
                    sent = min(could, left)
                    transfers.append((f, start, start + sent / could / lam, sent))
                    left -= sent
        return transfers
    """,
)
def _write_stretch(answer: Any) -> None:
    for instance in (examples.stretch_wins(), examples.crumbs()):
        lp = solve_lp(instance, "single_path")
        for lam in (0.5, 1, 0.83, 0.37):
            plan, right = stretched_by(answer, lp, lam), stretch(lp, lam)
            plan.check()
            for name, end in right.finish_times.items():
                require(
                    np.isclose(plan.finish_times[name], end),
                    f"On '{instance.name}' at λ = {lam:g}, your '{name}' ends at time "
                    f"{number(plan.finish_times[name])}; Stretch ends it at another time.",
                )


def own_stretch(lp: LPSolution, function: Callable[..., Any]) -> Flipbook:
    """The schedules that your own Stretch makes, for λ from 0.3 to 1."""
    lams = [k / 100 for k in range(30, 101)]
    plans, pages = [stretched_by(function, lp, lam) for lam in lams], []
    costs = [plan.cost for plan in plans]
    for k, plan in enumerate(plans):
        trend = trend_chart("Its cost at each λ", Axis("λ", 0.28, 1.02), lams, costs, k)
        picture = beside(plans, k, "coflow", "Your schedule", trend)
        ends = ", ".join(f"{name} at {time}" for name, time in plan.completion_times.items())
        pages.append(
            Page(f"λ = {lams[k]:.2f}", f"Done: {ends}. Cost: {number(plan.cost)}.", picture)
        )
    return Flipbook(pages, len(pages) - 1)


@lesson.exercise(
    "good-lambda",
    "Watch the last bar of bulk: which λ just cuts it off? Use the arrow keys for small steps.",
    'answer = ck.best_stretch(ck.solve_lp(ck.examples.crumbs(), "single_path")).lam',
    ranges=slider_ranges,
)
def _good_lambda(answer: Any) -> None:
    lp = solved(examples.crumbs)
    cost = stretch(lp, answers.number(answer, "λ")).cost
    require(cost <= best_stretch(lp).cost, f"That λ costs {number(cost)}, and another costs less.")
