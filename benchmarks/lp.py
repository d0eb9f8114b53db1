"""`solve_lp` at the paper's size, against the plain formulation on the same solver."""

import math
from collections.abc import Iterator

import coflowkit as ck
from coflowkit.course import plain_lp

from .harness import Table, isolated, timed, wide_area_cases

PLAIN_SECONDS = 60


def solve_and_round(
    instance: ck.Instance, model: str, epsilon: float | None = None
) -> tuple[float, int, float, float]:
    """The LP's value and last slot, its seconds, and those of Stretch, compaction and the check."""
    ck.stretch(ck.solve_lp(ck.examples.figure2()))  # loads the modules
    lp, seconds = timed(lambda: ck.solve_lp(instance, model, epsilon=epsilon, progress=False))
    _, rounding = timed(lambda: ck.stretch(lp, 0.7, compact=True).check())
    return lp.lower_bound, max(lp.schedule.completion_times.values()), seconds, rounding


def tables() -> Iterator[str]:
    """Every 200-job instance."""
    table, errors = Table("instance", "model", "LP (s)", "peak (MB)", "rounding (s)"), [0.0]
    for name, instance, model, expected in wide_area_cases():
        run = isolated(solve_and_round, instance, model)
        value, _, seconds, rounding = run.result
        errors.append(abs(value / (expected or value) - 1))
        table.add(name, model, f"{seconds:.1f}", f"{run.megabytes:.0f}", f"{rounding:.2f}")
    yield str(table)
    yield f"Largest relative difference from an expected value: {max(errors):.0e}."


def against_plain() -> Iterator[str]:
    """The first jobs of TPC-DS. The plain LP is given the shortest horizon that holds ours."""
    table = Table("instance", "model", "jobs", "ours (s)", "plain (s)", "ratio")
    for name, whole, model, _ in wide_area_cases():
        for jobs in (25, 50, 100, 200) if "tpc-ds" in name.lower() else ():
            instance = whole.with_coflows(sorted(whole.coflows, key=lambda c: c.release)[:jobs])
            value, horizon, seconds, _ = isolated(solve_and_round, instance, model).result
            plain = isolated(plain_lp, instance, model, horizon, seconds=PLAIN_SECONDS)
            if plain.result is None:
                table.add(name, model, jobs, f"{seconds:.2f}", "unfinished", "")
                break
            if not math.isclose(plain.result, value, rel_tol=1e-6):
                raise RuntimeError(f"{name}: the two LPs give {plain.result} and {value}.")
            times = (f"{seconds:.2f}", f"{plain.seconds:.2f}", f"{plain.seconds / seconds:.1f}")
            table.add(name, model, jobs, *times)
    yield str(table)
