"""Beyond the paper's size, and reading large files."""

from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

import coflowkit as ck
from coflowkit.experiments.figures import WORKLOADS, Figure, placed
from coflowkit.model.instance import flow_count

from .harness import TRACES, Table, isolated, timed
from .lp import solve_and_round

SECONDS = 300


def _billion() -> ck.Instance:
    document = ck.examples.random(0, nodes=7, coflows=6).to_dict()
    for coflow in document["coflows"]:
        coflow["release"] = coflow.get("release", 0) * 1e9
        for flow in coflow["flows"]:
            flow["demand"] *= 1e9
    return ck.Instance.from_dict(document)


def _large() -> Iterator[tuple[str, ck.Instance, float | None]]:
    yield "6 coflows, demands and releases × 10⁹", _billion(), 0.2
    for workload in WORKLOADS:
        trace, instance = placed(Figure("swan", ""), workload, TRACES, 2000, 0)
        yield f"2,000 jobs of {trace.name}", instance, None
    for path in Path(TRACES).rglob("FB2010*.txt") if TRACES else ():
        instance = ck.workloads.place(ck.workloads.read_trace(path), "swan")
        yield "the whole Facebook trace on SWAN", instance, None


def _load(path: Path) -> int:
    return flow_count(ck.load(path))


def _files() -> Iterator[Path]:
    yield from Path(TRACES).rglob("FB2010*.txt") if TRACES else ()
    with TemporaryDirectory() as folder:
        for rows in (50_000, 500_000):
            path = Path(folder, "table.csv")
            flows = (f"job{k // 100},a,b,{k % 97 + 1}.5\n" for k in range(rows))
            path.write_text("from,to,capacity\na,b,1\ncoflow,from,to,demand\n" + "".join(flows))
            yield path


def tables() -> Iterator[str]:
    """Each run is stopped after five minutes."""
    table = Table("instance", "flows", "model", "ε", "LP (s)", "rounding (s)", "peak (MB)")
    for name, instance, epsilon in _large():
        for model in ("single_path", "free_path"):
            run = isolated(solve_and_round, instance, model, epsilon, seconds=SECONDS)
            times = [f"{t:.1f}" for t in run.result[2:]] if run.result else [f"> {SECONDS}", ""]
            table.add(
                name,
                f"{flow_count(instance):,}",
                model,
                epsilon or "",
                *times,
                f"{run.megabytes:.0f}",
            )
    yield str(table)
    table = Table("file", "flows kept", "load (s)", "peak (MB)")
    for path in _files():
        run = isolated(_load, path)
        table.add(path.name, f"{run.result:,}", f"{run.seconds:.1f}", f"{run.megabytes:.0f}")
    yield str(table)
    _, seconds = timed(lambda: ck.experiments.run(quick=True, progress=False))
    yield f"All of Figures 6 to 12 at the quick size: {seconds:.0f} s."
