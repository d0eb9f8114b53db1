"""The plain records that an instance is made of. `Instance` checks them."""

from collections.abc import Sequence
from dataclasses import dataclass

Path = tuple[str, ...]


@dataclass(frozen=True, slots=True)
class Node:
    """A site. The limits cap the traffic that ends or starts here, not what passes through."""

    name: str
    x: float | None = None
    y: float | None = None
    ingress: float | None = None
    egress: float | None = None


@dataclass(frozen=True, slots=True)
class Link:
    """A link of ``capacity`` units a slot: in each direction, unless it is directed."""

    source: str
    target: str
    capacity: float
    directed: bool = False


@dataclass(frozen=True, slots=True)
class Flow:
    """``demand`` units to move from ``source`` to ``target``.

    The single path model uses ``path``, else the first of ``paths``, else a shortest path.
    The multi path model uses all that are given. ``release`` replaces the coflow's.
    """

    source: str
    target: str
    demand: float
    path: Sequence[str] | None = None
    paths: Sequence[Sequence[str]] | None = None
    release: float | None = None


@dataclass(frozen=True, slots=True)
class Coflow:
    """Flows that count as done only when the last one is."""

    name: str
    flows: Sequence[Flow]
    weight: float = 1
    release: float = 0
