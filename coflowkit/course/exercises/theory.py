"""Lessons 4 to 6: Stretch, its analysis, and gaps."""

import math
from collections.abc import Callable
from functools import cache
from typing import Any

import networkx as nx
import numpy as np

from ...algorithms.registry import schedule
from ...algorithms.stretch.curve import best_stretch
from ...algorithms.stretch.steps import stretch, stretch_stages
from ...catalog import examples, open_shop
from ...lp.solution import LPSolution
from ...lp.solve import solve_lp
from ...model.display import number
from ...model.instance import Instance, flow_count, require_instance
from ...model.records import Coflow, Flow
from .. import answers
from ..answers import Wrong
from ..marking import (
    EXERCISES,
    NOT_YET,
    RIGHT,
    Range,
    Truth,
    around,
    call,
    exercise,
    number_exercise,
    require,
)
from ..proofs import slowdown, worst_slowdown
from .basics import expect_best_order, orders_of


def small(answer: Any) -> Instance:
    """A student's instance, if it can be marked at once."""
    require(flow_count(require_instance(answer)) <= 20, "Keep it small: up to 20 flows.")
    return require_instance(answer)


def slider_ranges(name: str) -> list[Range]:
    """The verdicts of an exercise that asks for a λ, for the slider's positions."""
    ranges = []
    for lam in (k / 100 for k in range(1, 101)):
        try:
            EXERCISES[name].judge(lam)
        except Wrong as error:
            ranges.append(around(lam, False, f"{NOT_YET} {error}"))
        else:
            ranges.append(around(lam, True, RIGHT))
    return [*ranges, (-1e300, 1e300, False, "Here, give a λ from 0.01 to 1 with two decimals.")]


@cache
def solved(example: Callable[[], Instance]) -> LPSolution:
    """An example's single path LP."""
    return solve_lp(example(), "single_path")


def _seventh() -> Instance:
    """Only λ = 5/7 is best, so no round number finds it."""
    coflows = [Coflow("early", [Flow("a", "b", 7)]), Coflow("bulk", [Flow("a", "b", 28)], 5, 1)]
    return Instance(nx.Graph([("a", "b", {"capacity": 5})]), coflows, name="Five sevenths")


@number_exercise(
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


@number_exercise(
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


@exercise(
    "good-lambda",
    "Watch the last bar of bulk: which λ just cuts it off? Use the arrow keys for small steps.",
    'answer = ck.best_stretch(ck.solve_lp(ck.examples.crumbs(), "single_path")).lam',
    ranges=lambda: slider_ranges("good-lambda"),
)
def _good_lambda(answer: Any) -> None:
    lp = solved(examples.crumbs)
    cost = stretch(lp, answers.number(answer, "λ")).cost
    require(cost <= best_stretch(lp).cost, f"That λ costs {number(cost)}, and another costs less.")


@exercise(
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


@number_exercise(
    "area",
    "Cut it into a trapezium over slot 1, a long thin rectangle, and a triangle over slot 10.",
    "answer = (1 + 0.1) / 2 + 8 * 0.1 + 0.1 / 2  # which is C* − ½",
)
def _area() -> Truth:
    lp = solve_lp(examples.late_crumb())
    times, done = lp.progress("early")
    slips = {
        lp.completion_times["early"]: "That is C*. The area slopes within each slot, so it is less."
    }
    return float(np.trapezoid(1 - done, times)), slips


@exercise(
    "sampler",
    "The chance that λ ≤ v is the area under the density up to v. Set that equal to u.",
    """
    def answer(u):
        return u**0.5  # P(λ ≤ v) = v², so v = √u
    """,
)
def _sampler(answer: Any) -> None:
    us = (np.arange(20_000) + 0.5) / 20_000
    drawn = np.sort([answers.number(call(answer, u), "Its result") for u in us.tolist()])
    require(drawn[0] > 0 and drawn[-1] <= 1, "Some of your values are outside (0, 1].")
    for v in (0.5, *np.arange(1, 100) / 100):
        share = np.searchsorted(drawn, v, "right") / len(drawn)
        # An answer that draws further random numbers needs this much slack.
        require(
            abs(share - v * v) < 0.017,
            f"{share:.0%} of your draws are at most {v}; compare the area under 2v up to there.",
        )


@number_exercise(
    "other-density",
    "Redo the proof: f(λ)/λ is now 3λ. How large can that be, and can C*(λ) sit all there?",
    "answer = 3  # a late crumb puts all of C*(λ) next to λ = 1, where f(λ)/λ = 3",
)
def _other_density() -> Truth:
    slips = {
        float(slowdown(3, np.zeros(1))[0]): "That is for a coflow sent all late; another is worse."
    }
    return worst_slowdown(3), slips


@exercise(
    "derandomise",
    "The cost only changes at ck.cost_curve(lp).edges, and is lowest at one of them.",
    """
    def answer(lp):
        return min(ck.cost_curve(lp).edges, key=lambda lam: ck.stretch(lp, lam).cost)
    """,
)
def _derandomise(answer: Any) -> None:
    for lp in map(solved, (examples.crumbs, examples.late_crumb, examples.stretch_wins, _seventh)):
        cost = stretch(lp, answers.number(call(answer, lp), "Its result")).cost
        require(
            cost <= best_stretch(lp).cost,
            f"On '{lp.instance.name}' your λ costs {number(cost)}, and another costs less.",
        )


@number_exercise(
    "certificate",
    "The optimum lies between the two. For which value of it is the schedule worst off?",
    "answer = 100 * (100 / 80 - 1)  # the optimum could be as low as the LP",
    percent=True,
)
def _certificate() -> Truth:
    slips = {
        100 * (1 - 80 / 100): "Measure from the optimum, not from the schedule.",
        100 / 80 - 1: "Give it in per cent.",
    }
    return 100 * (100 / 80 - 1), slips


@exercise(
    "wide-gap",
    "One flow on one link is enough. The LP credits each part of it as it is sent.",
    """
    link = nx.Graph([("a", "b", {"capacity": 1})])
    answer = ck.Instance(link, [ck.Coflow("long", [ck.Flow("a", "b", 10)])])  # 10 against 5.5
    """,
)
def _wide_gap(answer: Any) -> None:
    optimum = schedule(small(answer), "single_path", "optimal", time_limit=20)
    ratio = (optimum.lower_bound or 0) / solve_lp(answer, "single_path").value
    require(ratio >= 1.8, f"There the optimum is {ratio:.2f} times the LP.")


@exercise(
    "shop-order",
    "Think from the back: on the busiest machine, which job has the least weight for its time?",
    """
    shop = ck.open_shop.to_instance([[4, 1], [1, 3], [2, 2]], [1, 3, 1])
    plan = ck.schedule(shop, "single_path", "optimal")
    answer = sorted(plan.completion_times, key=plan.completion_times.get)
    """,
    choices=orders_of("job1", "job2", "job3"),
)
def _shop_order(answer: Any) -> None:
    shop = open_shop.to_instance([[4, 1], [1, 3], [2, 2]], [1, 3, 1])
    expect_best_order(shop, answer, "Which job can best afford to be last?")
