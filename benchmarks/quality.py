"""How good and how quick ``algorithm="best"`` is."""

from collections.abc import Iterator
from functools import partial
from statistics import fmean, median

import coflowkit as ck
from coflowkit.algorithms.registry import applicable

from .harness import ROOT, Table, timed, wide_area_cases


def classroom() -> Iterator[str]:
    """Against the optimum, on the test cases and on seeded instances like them."""
    groups = {
        "tests/cases": [ck.load(path) for path in sorted(ROOT.glob("tests/cases/*.json"))],
        "random, 7 nodes, 6 coflows": [
            ck.examples.random(seed, nodes=7, coflows=6, releases=seed % 2 == 0)
            for seed in range(1000, 1050)
        ],
    }
    table = Table("instances", "runs", "mean / optimum", "worst", "median (s)", "longest (s)")
    for name, instances in groups.items():
        ratios, times = [], []
        for instance in instances:
            for model in ("single_path", "free_path"):
                plan, seconds = timed(partial(ck.schedule, instance, model, progress=False))
                optimum = ck.schedule(instance, model, "optimal", progress=False)
                ratios.append(plan.cost / (optimum.lower_bound or 0))
                times.append(seconds)
        table.add(
            name,
            len(ratios),
            f"{fmean(ratios):.4f}",
            f"{max(ratios):.4f}",
            f"{median(times):.2f}",
            f"{max(times):.2f}",
        )
    yield str(table)


def wide_area() -> Iterator[str]:
    """Against every baseline, with 200 jobs. The ratios are to the LP's bound."""
    table = Table("instance", "model", "best", "its seconds", "λ = 1", "cheapest baseline")
    for name, instance, model, _ in wide_area_cases():
        names = [
            a for a in applicable(model) if a not in ("optimal", "stretch", "jahanjou_batched")
        ]
        rows = ck.compare(instance, model, algorithms=names, progress=False)
        ratio, rivals = rows["ratio"], rows["ratio"].drop(["best", "lp"])
        if ratio.isna().any():
            raise ck.ScheduleError(str(rows["note"]))
        table.add(
            name,
            model,
            f"{ratio['best']:.4f}",
            f"{rows.loc['best', 'seconds']:.0f}",
            f"{ratio['lp']:.4f}",
            f"{rivals.min():.4f} ({rivals.idxmin()})",
        )
    yield str(table)
