"""Figures 6 to 12 at full size, and the synthetic workloads beside the real ones."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

import coflowkit as ck
from coflowkit.experiments.figures import WORKLOADS, real_trace

from .harness import RESULTS, TRACES, Table, timed


def _ratios(figures: pd.DataFrame, series: dict[str, tuple[str, float]]) -> str:
    table = Table("workload", "figure", *series)
    for (figure, workload), rows in figures.groupby(["figure", "workload"], sort=False):
        ratio = rows.fillna({"epsilon": 0}).set_index(["series", "epsilon"])["ratio"]
        table.add(workload, figure, *(f"{ratio[key]:.3f}" for key in series.values()))
    return str(table)


def _figures() -> Iterator[str]:
    table, seconds = timed(lambda: ck.experiments.run(traces=TRACES))
    ck.save(table, RESULTS / "experiments.csv")
    yield f"All figures: {seconds / 60:.0f} minutes."
    heuristic = {"λ = 1": ("heuristic (λ = 1)", 0.0)}
    sampled = (
        "best of 20 λ",
        "average of 20 λ",
        "average, uncompacted",
        "expectation, uncompacted",
    )
    yield _ratios(
        table.query("figure in (6, 7, 9, 10)"), heuristic | {name: (name, 0) for name in sampled}
    )
    sweep = table.query("figure == 8").pivot_table("ratio", "epsilon", "series", sort=False)
    shown = Table("ε", *sweep.columns)
    for epsilon, row in sweep.iterrows():
        shown.add(epsilon, *(f"{ratio:.3f}" for ratio in row))
    yield str(shown)
    rival = {
        f"{kind}, ε = {e}": (f"Jahanjou, {kind}", e)
        for kind in ("batched", "eager")
        for e in (0.5436, 0.2)
    }
    yield _ratios(table.query("figure in (9, 10)"), heuristic | rival)
    terra = {name: (name, 0) for name in ("Terra, exact times", "Terra, whole slots")}
    yield _ratios(table.query("figure in (11, 12)"), heuristic | terra)


def _fit(folder: str) -> str:
    table = Table("trace", "median job (MB)", "90% (MB)", "mean (MB)", "median pairs", "90% pairs")
    for workload in WORKLOADS:
        for trace in (real_trace(folder, workload, "gscale"), ck.workloads.synthetic(workload)):
            coflows = ck.workloads.place(trace, "gscale").coflows
            sizes = [sum(flow.demand for flow in c.flows) / 8 for c in coflows]
            pairs = np.quantile([len(c.flows) for c in coflows], [0.5, 0.9])
            table.add(
                trace.name,
                *(f"{v:,.0f}" for v in (*np.quantile(sizes, [0.5, 0.9]), np.mean(sizes), *pairs)),
            )
    return str(table)


def tables() -> Iterator[str]:
    """Ratios of cost to the LP's bound."""
    yield from _figures()
    if TRACES:
        yield _fit(TRACES)
