"""The bars of Figures 6 to 12 as the paper prints them. Nothing of ours is computed from these."""

import csv
from functools import cache
from pathlib import Path
from typing import NamedTuple


class Bar(NamedTuple):
    """A bar's height, and that over the LP's bar beside it."""

    cost: float
    ratio: float


@cache
def bars() -> dict[tuple[int, str, str, float | None], Bar]:
    """By figure, workload, series and ε."""
    lines = Path(__file__).with_suffix(".csv").read_text("utf-8").splitlines()
    _, *rows = csv.reader(line for line in lines if not line.startswith("#"))
    return {
        (int(figure), workload, series, float(epsilon) if epsilon else None): Bar(
            float(cost), float(ratio)
        )
        for figure, workload, series, epsilon, cost, ratio in rows
    }
