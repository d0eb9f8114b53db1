"""The sliders that the lessons open with. None needs the kernel once it is shown."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import permutations
from typing import Any

from ..algorithms.own import in_order
from ..algorithms.stretch.curve import expected_cost
from ..catalog import examples, open_shop
from ..charts.gantt import gantt_chart
from ..charts.spec import (
    ACCENT,
    ALARM,
    GREY,
    INK,
    Axis,
    Boxes,
    Chart,
    Line,
    Mark,
    Picture,
    Points,
    level,
    row_axis,
    upright,
)
from ..lp.grid import geometric_ends
from ..lp.solution import LPSolution
from ..lp.solve import solve_lp
from ..model.display import count, number
from ..model.errors import CoflowError
from ..model.instance import Instance, with_capacity
from ..model.schedule import Schedule, Transfer
from ..widgets.flipbook import Flipbook, Page
from .exercises.building import stretched_by
from .exercises.practice import waiting_alone
from .plain import plain_lp
from .proofs import areas, densities, proof, weighing

__all__ = [
    "areas",
    "capacity",
    "densities",
    "horizon",
    "intervals",
    "orders",
    "own_stretch",
    "proof",
    "rounding",
    "sharing",
    "weighing",
]


def _trend(title: str, x: Axis, xs: Sequence[float], ys: Sequence[float], k: int) -> Chart:
    """A cost against the slider's value, with the k-th marked."""
    marks = [Line(xs, ys), Points([xs[k]], [ys[k]], ACCENT, size=11)]
    return Chart(title, x, Axis("cost", 0, 1.15 * max(ys)), list(marks))  # type: ignore[arg-type]


def _beside(plans: Sequence[Schedule], k: int, by: str, title: str, other: Chart) -> Picture:
    """One of some schedules, on a time axis that holds them all, and another chart."""
    gantt = gantt_chart(plans[k], by, title)
    gantt.x.high = 1.03 * max(max(plan.completion_times.values()) for plan in plans)
    return Picture([gantt, other], 2, 4.8, 3)


def _shared(instance: Instance, share: float) -> Schedule:
    """The second coflow gets a share of each link, and whoever is left gets all of it."""
    transfers = []
    for i, flows in enumerate(zip(*(coflow.flows for coflow in instance.coflows), strict=True)):
        rates = (1 - share, share)
        both = min(flow.demand / rate for flow, rate in zip(flows, rates, strict=True) if rate)
        for coflow, flow, rate in zip(instance.coflows, flows, rates, strict=True):
            rest, path = flow.demand - rate * both, instance.paths(flow)[0]
            for start, end, amount in ((0, both, rate * both), (both, both + rest, rest)):
                if amount > 1e-12:
                    transfers.append(Transfer(coflow.name, i, path, start, end, amount))
    return Schedule(instance, "single_path", transfers)


def sharing() -> Flipbook:
    """Two jobs share two links, in any proportion."""
    percents = list(range(0, 101, 2))
    plans = [_shared(examples.two_jobs(), percent / 100) for percent in percents]
    costs, pages = [plan.continuous_cost for plan in plans], []
    for k, plan in enumerate(plans):
        trend = _trend(
            "The sum of the two finishing times",
            Axis("query's share (%)", 0, 100),
            percents,
            costs,
            k,
        )
        ends = " and ".join(f"{name} at {number(time)}" for name, time in plan.finish_times.items())
        picture = _beside(plans, k, "link", "Who uses each link", trend)
        pages.append(
            Page(f"query: {percents[k]}%", f"They end: {ends}. Sum: {number(costs[k])}.", picture)
        )
    return Flipbook(pages, percents.index(50))


def capacity() -> Flipbook:
    """Figure 2's single path LP as the link from v2 to t grows."""
    widths = [k / 8 for k in range(4, 21)]
    return Flipbook(capacity_pages(examples.figure2(), ("v2", "t"), widths), 2)


def capacity_pages(base: Instance, ends: tuple[str, str], widths: list[float]) -> list[Page]:
    """The single path LP for each capacity of one link."""
    link = [{k.source, k.target} for k in base.links].index(set(ends))
    across = Axis(f"capacity of {'→'.join(ends)}", widths[0] - 0.1, widths[-1] + 0.1)
    lps, pages = [solve_lp(with_capacity(base, link, w), "single_path") for w in widths], []
    for k, (width, lp) in enumerate(zip(widths, lps, strict=True)):
        price = lp.prices[ends]
        trend = _trend("The LP's value", across, widths, [o.value for o in lps], k)
        tangent = [lp.value + 0.4 * price, lp.value - 0.4 * price]
        trend.marks.insert(
            1, Line([width - 0.4, width + 0.4], tangent, ALARM, "slope: minus the price", "dash")
        )
        picture = _beside(
            [other.schedule for other in lps], k, "coflow", "The LP's schedule", trend
        )
        caption = f"The LP's value is {number(lp.value)}, and the link's price is {number(price)}."
        pages.append(Page(f"capacity = {width:.3f}", caption, picture))
    return pages


def orders(times: Sequence[Sequence[int]], weights: Sequence[float] | None = None) -> Flipbook:
    """Every order of up to five jobs in a concurrent open shop, against the LP."""
    instance = open_shop.to_instance(times, weights)
    if len(instance.coflows) > 5:
        raise CoflowError("More than five jobs have too many orders for a slider.")
    listed = list(permutations(instance.releases))
    plans = [in_order(instance, "single_path", order) for order in listed]
    costs, bound = [plan.cost for plan in plans], solve_lp(instance, "single_path").lower_bound
    across, pages = Axis("order number", 0, len(listed) + 1, whole=True), []
    for k, order in enumerate(listed):
        trend = _trend("The cost of every order", across, list(range(1, len(listed) + 1)), costs, k)
        trend.marks[0] = Points(list(range(1, len(listed) + 1)), costs, GREY, size=5)
        trend.marks.append(level(bound, across, INK, f"LP = {number(bound)}"))
        caption = (
            f"{', '.join(order)}: cost {number(costs[k])}, {costs[k] / bound:.2f} times the LP."
        )
        pages.append(
            Page(f"order: {k + 1}", caption, _beside(plans, k, "link", "The machines", trend))
        )
    return Flipbook(pages)


def own_stretch(lp: LPSolution, function: Callable[..., Any]) -> Flipbook:
    """The schedules that your own Stretch makes, for λ from 0.3 to 1."""
    lams = [k / 100 for k in range(30, 101)]
    plans, pages = [stretched_by(function, lp, lam) for lam in lams], []
    costs = [plan.cost for plan in plans]
    for k, plan in enumerate(plans):
        trend = _trend("Its cost at each λ", Axis("λ", 0.28, 1.02), lams, costs, k)
        picture = _beside(plans, k, "coflow", "Your schedule", trend)
        ends = ", ".join(f"{name} at {time}" for name, time in plan.completion_times.items())
        pages.append(
            Page(f"λ = {lams[k]:.2f}", f"Done: {ends}. Cost: {number(plan.cost)}.", picture)
        )
    return Flipbook(pages, len(pages) - 1)


def intervals(instance: Instance, model: str = "free_path") -> Flipbook:
    """The geometric LP for ε from 0.05 to 1."""
    return Flipbook(interval_pages(instance, model), 5)


def interval_pages(instance: Instance, model: str) -> list[Page]:
    """The pages of `intervals`."""
    epsilons = [k / 20 for k in range(1, 21)]
    lps = [solve_lp(instance, model, epsilon=epsilon) for epsilon in epsilons]
    plans, means, pages = [lp.schedule for lp in lps], list(map(expected_cost, lps)), []
    for k, (epsilon, lp) in enumerate(zip(epsilons, lps, strict=True)):
        last = max(plans[k].completion_times.values())
        ends = geometric_ends(epsilon, last, instance.releases.values())
        used = len(ends) - 1
        trend = Chart(
            "Bound and costs",
            Axis("ε", 0, 1.02),
            Axis("cost", 0, 1.1 * max(*means, *(plan.cost for plan in plans))),
        )
        trend.marks = [
            Line(epsilons, means, ALARM, "Stretch, mean"),
            Line(epsilons, [plan.cost for plan in plans], ACCENT, "λ = 1"),
            Line(epsilons, [other.lower_bound for other in lps], INK, "LP bound"),
            upright(epsilon, trend.y, GREY),
        ]
        picture = _beside(plans, k, "coflow", "The LP's schedule, and its intervals", trend)
        gantt = picture.panels[0]
        gantt.marks += [
            replace(upright(end, gantt.y, GREY, dash="solid"), width=0.6) for end in ends
        ]
        caption = (
            f"{count(used, 'interval')} reach the end. The bound is {number(lp.lower_bound)}, and "
            f"Stretch's mean is {means[k] / lp.lower_bound:.2f} times that; "
            f"{2 + epsilon:g} is guaranteed."
        )
        pages.append(Page(f"ε = {epsilon:.2f}", caption, picture))
    return pages


def rounding() -> Flipbook:
    """One small job that waits for the next interval, at any release time."""
    across, rows, pages = Axis("time (slots)", 90, 150, whole=True), row_axis(["job"]), []
    ends = [end for end in geometric_ends(0.1, across.high) if across.low < end < across.high]
    borders = [upright(end, rows, GREY, dash="solid") for end in ends]
    borders[0].name = "end of an interval"
    for release in range(96, 122):
        lp = waiting_alone(release)
        (sent,) = lp.schedule.transfers
        marks: list[Mark] = [
            *borders,
            Boxes([(release, sent.start, -0.06, 0.06)], ALARM, name="waiting"),
            Boxes([(sent.start, sent.end, -0.2, 0.2)], ACCENT, name="the LP's schedule"),
            Points([lp.value], [0], INK, "what the LP charges", "ring"),
        ]
        caption = (
            f"It starts at {number(sent.start)}. The LP charges {number(lp.value)}, and its "
            f"schedule ends at {number(sent.end)}: {sent.end / lp.value:.2f} times as much."
        )
        chart = Chart("One job on an empty network, ε = 0.1", across, rows, marks)
        pages.append(Page(f"release = {release}", caption, Picture([chart], 1, 8, 1.9)))
    return Flipbook(pages, 4)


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
        trend = _trend("The LP's value over T slots", across, list(lengths), values, k)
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
