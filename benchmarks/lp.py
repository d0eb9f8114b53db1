"""`solve_lp` at the paper's size, against the plain formulation on the same solver."""

import math
from collections.abc import Iterator
from statistics import geometric_mean

import coflowkit as ck
from coflowkit.course import plain

from .harness import Table, isolated, timed, wide_area_cases

PLAIN_SECONDS = 120


def solve_and_round(
    instance: ck.Instance, model: str, epsilon: float | None = None
) -> tuple[float, int, float, float]:
    """The LP's value and last slot, its seconds, and those of Stretch, compaction and the check."""
    lp, seconds = timed(lambda: ck.solve_lp(instance, model, epsilon=epsilon, progress=False))
    _, rounding = timed(lambda: ck.stretch(lp, 0.7, compact=True).check())
    return lp.lower_bound, max(lp.schedule.completion_times.values()), seconds, rounding


def _plain(instance: ck.Instance, model: str, horizon: int) -> float:
    plain.require_room = lambda variables: None  # type: ignore[attr-defined]  # the harness caps it
    return plain.plain_lp(instance, model, horizon)


def tables() -> Iterator[str]:
    """The plain LP is given the shortest horizon that holds our solution, which flatters it."""
    table = Table(
        "instance", "model", "LP (s)", "peak (MB)", "rounding (s)", "plain LP (s)", "speed-up"
    )
    gains, errors = [], [0.0]
    for name, instance, model, expected in wide_area_cases():
        ours = isolated(solve_and_round, instance, model)
        value, horizon, seconds, rounding = ours.result
        theirs = isolated(_plain, instance, model, horizon, seconds=PLAIN_SECONDS)
        errors += [abs(value / other - 1) for other in (expected, theirs.result) if other]
        gains.append(theirs.seconds / seconds)
        over = "> " * (theirs.result is None)
        why = " (memory)" * (theirs.result is None and theirs.seconds < PLAIN_SECONDS)
        table.add(
            name,
            model,
            f"{seconds:.1f}",
            f"{ours.megabytes:.0f}",
            f"{rounding:.2f}",
            f"{over}{theirs.seconds:.0f}{why}",
            f"{over}{math.floor(10 * gains[-1]) / 10:g}",
        )
    yield str(table)
    yield f"Geometric mean of the speed-ups: at least {geometric_mean(gains):.1f}."
    yield f"Largest relative difference from an expected or plain value: {max(errors):.0e}."
