"""Lessons 7 and 9."""

import math

import networkx as nx

from ...algorithms.registry import schedule
from ...algorithms.stretch.curve import expected_cost
from ...catalog import examples
from ...charts.tables import comparison_picture
from ...lp.grid import geometric_ends
from ...lp.solve import solve_lp
from ...model.display import number
from ...model.instance import Instance
from ...model.records import Coflow, Flow
from ..demos import horizon_pages, interval_pages
from ..plain import plain_lp
from .prediction import Prediction, prediction, shown, yes_or_no


@prediction
def how_many_intervals() -> Prediction:
    count = len(geometric_ends(0.2, 1e9)) - 1
    sizes = {"About a hundred": 1e2, "About ten thousand": 1e4, "About a million": 1e6}
    return Prediction(
        "With ε = 0.2, how many intervals does it take to reach a billion slots?",
        "About a hundred. Every four intervals the time roughly doubles, and a billion is only "
        "thirty doublings.",
        {label: abs(math.log10(count / size)) < 1 for label, size in sizes.items()},
    )


@prediction
def coarse_ratio() -> Prediction:
    sizes = {"red": 1, "green": 4, "blue": 10}
    jobs = [Coflow(name, [Flow("a", "b", size * 200)]) for name, size in sizes.items()]
    long = Instance(nx.Graph([("a", "b")]), jobs, default_capacity=1)
    fine, coarse = (solve_lp(long, epsilon=epsilon) for epsilon in (0.05, 1))
    rise, fall = expected_cost(coarse) / expected_cost(fine) - 1, 1 - coarse.value / fine.value
    return Prediction(
        "As ε grows from 0.05 to 1, the ratio of Stretch's mean cost to the bound gets worse. What "
        "is the main reason?",
        f"The bound falls by {fall:.0%}, and the mean cost rises by only {rise:.0%}.",
        {
            "The schedules get more expensive": rise > fall,
            "The bound gets weaker": fall > rise,
        },
        pages=interval_pages(long, "free_path"),
        start=19,
        code="lp = ck.solve_lp(three_jobs(200), epsilon=1)\nck.expected_cost(lp), lp.lower_bound",
    )


@prediction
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


@prediction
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


@prediction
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


@prediction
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


@prediction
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
