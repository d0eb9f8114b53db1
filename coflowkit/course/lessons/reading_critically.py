"""Lesson 9: the paper's claims, tried on small instances."""

from itertools import permutations
from statistics import fmean
from typing import Any

from ...algorithms.own import in_order, run_scheduler
from ...algorithms.registry import schedule
from ...algorithms.stretch.steps import stretch
from ...algorithms.task import Task
from ...catalog import examples
from ...charts.spec import ALARM, Axis, Picture, level
from ...charts.tables import comparison_picture
from ...lp.solve import solve_lp
from ...model.display import number
from ...model.instance import Instance
from ...model.records import Coflow, Flow
from ...widgets.flipbook import Flipbook, Page
from ..marking import answers
from ..marking.exercise import Truth, call, require
from ..marking.judging import slider_ranges, small, solved
from ..marking.lesson import Lesson, Prediction, yes_or_no
from ..plain import plain_lp
from .pictures import shown, trend_chart

lesson = Lesson("9. Reading critically")

_RACE_SEEDS = (0, 1, 6, 7, 15, 21)  # on these, neither weight nor size alone is enough


def horizon() -> Flipbook:
    """The LP over T slots, on an instance that fits in three."""
    return Flipbook(pages := horizon_pages(), len(pages) - 1)


def horizon_pages() -> list[Page]:
    """The pages of `horizon`."""
    instance, lengths = examples.short_horizon(), range(3, 9)
    values = [plain_lp(instance, "single_path", slots) for slots in lengths]
    optimum = min(
        in_order(instance, "single_path", o).cost for o in permutations(instance.releases)
    )
    across, pages = Axis("horizon T (slots)", 2.5, 8.5, whole=True), []
    for k, slots in enumerate(lengths):
        trend = trend_chart("The LP's value over T slots", across, list(lengths), values, k)
        trend.marks.append(level(optimum, across, ALARM, f"a real schedule: {number(optimum)}"))
        verdict = (
            "above a real schedule's cost, so no lower bound"
            if values[k] > optimum
            else "below that schedule's cost"
        )
        pages.append(
            Page(
                f"T = {slots}",
                f"The LP gives {number(values[k])}: {verdict}.",
                Picture([trend], 1, 7, 2.8),
            )
        )
    return pages


@lesson.prediction
def short_horizon() -> Prediction:
    instance = examples.short_horizon()
    value, best = plain_lp(instance, "single_path", 3), schedule(instance, "single_path", "optimal")
    return Prediction(
        "These coflows fit in three slots. Is the LP with T = 3 a lower bound on every schedule?",
        f"No. It gives {number(value)}, and a schedule that takes "
        f"{max(best.completion_times.values())} slots costs only {number(best.cost)}. A short "
        "horizon forbids the schedules that end late, and the cheapest may be one of them.",
        yes_or_no(value <= best.cost),
        pages=horizon_pages(),
        code='course.plain_lp(short, "single_path", 3)',
    )


@lesson.number_exercise(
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


@lesson.prediction
def skip_the_middle() -> Prediction:
    gross, net = (
        plain_lp(examples.thin_middle(), "free_path", 10, as_printed=p) for p in (True, False)
    )
    return Prediction(
        "Can all three constraints hold although nothing crosses the middle link?",
        f"Yes: send the data from s to a and back, and other data from t to b and back. The LP as "
        f"printed then gives {number(gross)}, not {number(net)}. The fix is to count what leaves "
        "less what returns, or to leave out the links into the source and out of the target.",
        yes_or_no(gross < net),
        code='course.plain_lp(thin, "free_path", 10, as_printed=True)',
    )


def _as_printed(instance: Instance) -> float:
    horizon = max(solve_lp(instance).schedule.completion_times.values()) + 2
    require(horizon <= 2000, "Keep it small: up to about 2,000 slots.")
    return plain_lp(instance, "free_path", horizon, as_printed=True)


@lesson.exercise(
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


@lesson.prediction
def fractional_ends() -> Prediction:
    four = examples.four_small()
    value = plain_lp(four, "single_path", [1.2**k for k in range(9)])
    optimum = schedule(four, "single_path", "optimal").cost
    return Prediction(
        "With ε = 0.2 the ends are 1, 1.2, 1.44 and so on. Is the LP on them still a lower bound?",
        "No. A coflow that ends after 1.2 can end at 2, which is earlier than 1.2 + 1. On four "
        f"small coflows this LP gives {number(value)}, above the optimum of {number(optimum)}. "
        f"With whole ends it gives {number(solve_lp(four, 'single_path', epsilon=0.2).value)}.",
        yes_or_no(value <= optimum),
        code='course.plain_lp(ck.examples.four_small(), "single_path", [1.2**k for k in range(9)])',
    )


@lesson.prediction
def inside_release() -> Prediction:
    late = examples.four_small().with_coflows([Coflow("late", [Flow("a", "b", 1)], release=9)])
    printed = plain_lp(late, "single_path", [1, 3, 6, 10, 16])
    wait, split = (solve_lp(late, epsilon=0.5, releases=rule).value for rule in ("wait", "split"))
    return Prediction(
        "One unit is released at time 9, inside an interval from 6 to 10. What completion time "
        "does the LP as printed give it?",
        f"It gives {number(printed)}, the interval's first slot, although the flow does not exist "
        f"until time 9. If the flow waits for the next interval, the LP gives {number(wait)}, "
        "which is too late to be a bound. Splitting the interval at the release gives the true "
        f"{number(split)}.",
        number=printed,
        code='ck.solve_lp(instance, epsilon=0.5, releases="split")  # or "wait"',
    )


@lesson.exercise(
    "unlucky",
    "Blue cannot start before the stretched first slot is over, however short green has become.",
    "answer = 0.1",
    ranges=slider_ranges,
)
def _unlucky(answer: Any) -> None:
    lp = solved(examples.figure2)
    cost = stretch(lp, answers.number(answer, "λ")).cost
    require(cost > 2 * lp.value, f"That λ costs {number(cost)}, which is within twice the LP.")


@lesson.prediction
def heaviest_first() -> Prediction:
    from ...experiments.compare import compare  # loads pandas

    own = {"heaviest first": lambda instance: sorted(instance.coflows, key=lambda c: -c.weight)}
    instance = examples.random(6, coflows=6, releases=False)
    table = compare(instance, "single_path", own, algorithms=["best", "sincronia", "varys", "fifo"])
    above = table.loc["heaviest first", "cost"] / table.loc["best", "cost"] - 1
    return Prediction(
        'On this instance, how much more than "best" will "heaviest first" cost?',
        f"It costs {above:.0%} more. It does not ask how long a heavy coflow keeps the others "
        f"waiting.",
        {"Under 5%": above < 0.05, "5% to 50%": 0.05 <= above <= 0.5, "Over 50%": above > 0.5},
        pages=shown(comparison_picture(table)),
        code='ck.compare(instance, "single_path", heaviest_first)',
    )


@lesson.exercise(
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
