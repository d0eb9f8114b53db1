"""What a table's columns mean."""

import re
import unicodedata
from difflib import get_close_matches
from typing import Any

from ..model.errors import FileError, quote, warn

_NAMES = {
    "source": "source src from origin sender sourcenode fromnode srcnode node1 nodea u",
    "target": "target dst dest destination to sink receiver targetnode tonode dstnode "
    "node2 nodeb v",
    "capacity": "capacity cap bandwidth bw speed linkspeed linkcapacity",
    "directed": "directed oneway",
    "demand": "demand size volume amount bytes data flowsize",
    "coflow": "coflow job group coflowid jobid coflowname jobname",
    "weight": "weight w",
    "release": "release releasetime arrival arrivaltime start starttime",
    "path": "path paths route routes",
    "node": "node site",
    "name": "name",
    "x": "x longitude lon",
    "y": "y latitude lat",
    "ingress": "ingress",
    "egress": "egress",
}
_MEANING = {name: meaning for meaning, names in _NAMES.items() for name in names.split()}
_UNIT = re.compile(r"[(\[].*|[ _]([kmgt]i?b(ps|it|its|/s)?|[kmgt]bit/s|bps|slots?)$")
USED = {
    "links": ("source", "target", "capacity", "directed"),
    "flows": ("source", "target", "demand", "coflow", "weight", "release", "path"),
    "nodes": ("node", "x", "y", "ingress", "egress"),
}


def _key(cell: Any) -> str:
    text = unicodedata.normalize("NFKC", str(cell or "")[:200]).casefold()
    return re.sub(r"[\W_]", "", _UNIT.sub("", text))


def is_header(row: list[Any]) -> bool:
    """Whether a row names the columns of links, flows or nodes."""
    meanings = {_MEANING.get(_key(cell)) for cell in row}
    if meanings >= {"source", "target"}:
        return True
    return bool(meanings & {"node", "name"} and meanings & {"x", "ingress", "egress"})


def read_header(row: list[Any], where: str, capacity: str | None) -> tuple[str, dict[str, int]]:
    """The kind of table, and the column of each meaning that it uses."""
    meanings = [_MEANING.get(_key(cell)) for cell in row]
    if capacity is not None and (chosen := [_key(cell) == _key(capacity) for cell in row]).count(
        True
    ):
        others = [None if meaning == "capacity" else meaning for meaning in meanings]
        meanings = ["capacity" if yes else m for yes, m in zip(chosen, others, strict=True)]
    if "capacity" in meanings and "demand" in meanings:
        raise FileError(f"{where}: there is both a capacity and a demand. Use one table for each.")
    kind = "nodes"
    if "source" in meanings and "target" in meanings:
        about_flows = "capacity" not in meanings and {"demand", "coflow"} & set(meanings)
        kind = "flows" if about_flows else "links"
    named = {"flows": "coflow", "nodes": "node"}.get(kind)
    if named not in meanings:
        meanings = [named if meaning == "name" else meaning for meaning in meanings]
    columns: dict[str, int] = {}
    for k, meaning in enumerate(meanings):
        if meaning in columns:
            both = f"{quote(row[columns[meaning]])} and {quote(row[k])}"
            raise FileError(f"{where}: {both} could both be the {meaning}. Remove or rename one.")
        if meaning is not None and meaning in USED[kind]:
            columns[meaning] = k
    _mention_the_rest(row, where, kind, columns)
    return kind, columns


def _mention_the_rest(row: list[Any], where: str, kind: str, columns: dict[str, int]) -> None:
    unused = [cell for k, cell in enumerate(row) if cell is not None and k not in columns.values()]
    wanted = [*USED[kind], *["demand"] * (kind == "links" and "capacity" not in columns)]
    absent = [
        name for m in wanted if m not in columns for name in _NAMES[m].split() if len(name) > 3
    ]
    for cell in unused:
        if _key(cell) not in _MEANING and (close := get_close_matches(_key(cell), absent, 1, 0.8)):
            raise FileError(
                f"{where}: the column {quote(cell)} is unknown. Did you mean '{close[0]}'?"
            )
    if kind == "flows" and "demand" not in columns:
        raise FileError(f"{where}: the flows have no column called demand or size.")
    if unused:
        warn(f"{where}: left out the columns {', '.join(map(quote, unused[:10]))}.")
    for meaning in ("capacity", "demand"):
        if meaning in columns and _UNIT.search(str(row[columns[meaning]]).casefold()):
            warn(
                f"{where}: the unit in {quote(row[columns[meaning]])} is not converted. "
                "Capacities count the demands' unit in each slot."
            )
