"""What a file contributes to an instance: a network, coflows, or both."""

from dataclasses import dataclass, field

from ..model.records import Coflow, Link, Node
from ..model.values import choice, positive


@dataclass(frozen=True)
class Options:
    """The answers to what a file may leave open."""

    capacity: str | None = None
    default_capacity: float | None = None
    directed: bool | None = None
    decimal: str | None = None

    def __post_init__(self) -> None:
        if self.default_capacity is not None:
            positive(self.default_capacity, "default_capacity")
        if self.decimal is not None:
            choice(self.decimal, "decimal mark", (".", ","))


@dataclass
class Part:
    """Unchecked records. ``origins`` maps a place in the instance to its file and row."""

    source: str
    name: str = ""
    nodes: list[Node] | None = None
    links: list[Link] | None = None
    coflows: list[Coflow] | None = None
    origins: dict[tuple[str | int, ...], str] = field(default_factory=dict)
