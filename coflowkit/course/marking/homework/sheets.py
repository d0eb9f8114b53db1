"""Seeded homework: the same questions on a different instance for each student."""

import math
from collections.abc import Iterable, Sequence
from pathlib import Path

import numpy as np
import pandas as pd

from ....algorithms.registry import schedule
from ....catalog import examples
from ....files.disk import make_folder, write_atomically
from ....files.save import save
from ....lp.solve import solve_lp
from ....model.display import number
from ....model.instance import Instance
from ....model.values import generator, whole

_SHEET = """# Coflow scheduling, variant {variant}

Links carry their capacity in each direction. `ck.load("{file}")` gives this instance.

{links}

{flows}

By hand:

1. On the paths given, and with the network to itself, how many slots does coflow c1 need?
2. An LP sends these fractions of a one-flow coflow in slots 1 to 5: {fractions}. What is its C*?
3. In which slot does that coflow end under Stretch with λ = {lam}?
4. Find a single path schedule for the instance that costs as little as possible. What does it cost?

With coflowkit:

5. What is the LP's value in the single path model?
6. What is it in the free path model? Explain why it cannot be higher.
"""


def markdown_table(head: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    """Rows under a heading."""
    lines = [head, ["---"] * len(head), *rows]
    cells = ([number(c) if isinstance(c, float) else str(c) for c in line] for line in lines)
    return "\n".join(f"| {' | '.join(line)} |" for line in cells)


def _variant(variant: int, seed: int, folder: Path) -> dict[str, float]:
    rng = generator(1000 * seed + variant)
    drawn = examples.random(1000 * seed + variant, nodes=4, coflows=3, releases=False)
    instance = drawn.with_coflows(drawn.coflows, name=f"Homework variant {variant}")
    tenths, lam = rng.multinomial(9, [0.2] * 5) + np.eye(5, dtype=int)[4], int(rng.integers(4, 10))
    save(instance, folder / (file := f"variant-{variant}.json"))
    sheet = _SHEET.format(
        variant=variant,
        file=file,
        links=markdown_table(
            ("link", "capacity"), [(f"{k.source}–{k.target}", k.capacity) for k in instance.links]
        ),
        flows=markdown_table(
            ("coflow", "weight", "path", "demand"),
            [
                (c.name, c.weight, "→".join(instance.paths(f)[0]), f.demand)
                for c in instance.coflows
                for f in c.flows
            ],
        ),
        fractions=", ".join(f"{n / 10:g}" for n in tenths),
        lam=lam / 10,
    )
    write_atomically(folder / f"variant-{variant}.md", sheet)
    sent = np.cumsum(tenths)
    slot = int(np.searchsorted(sent, lam))
    reached = slot + 1 - (sent[slot] - lam) / tenths[slot]
    answers = (
        _optimum(instance.with_coflows([{"name": "c1", "flows": instance.coflows[0].flows}])),
        tenths @ np.arange(1, 6) / 10,
        math.ceil(10 * reached / lam - 1e-9),
        _optimum(instance),
        *(round(solve_lp(instance, model).value, 4) for model in ("single_path", "free_path")),
    )
    return {"variant": variant} | {f"question {k}": a for k, a in enumerate(answers, 1)}


def _optimum(instance: Instance) -> float:
    return schedule(instance, "single_path", "optimal").cost


def write_homework(variants: int, seed: int, folder: Path) -> Path:
    """Sheets and instances go in ``folder/sheets``. Returns the answer key, which is not in it."""
    numbers = range(1, whole(variants, "The number of variants", 1, 999) + 1)
    sheets = make_folder(folder / "sheets")
    key = [_variant(variant, whole(seed, "The seed", 0), sheets) for variant in numbers]
    save(pd.DataFrame(key), folder / "answers.csv")
    return folder / "answers.csv"
