"""What a prediction is."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field

from ...widgets.flipbook import Page


@dataclass(frozen=True)
class Prediction:
    """The student gives a ``number``, or picks one of the ``choices``, each true or false."""

    question: str
    explanation: str
    choices: Mapping[str, bool] = field(default_factory=dict)
    number: float = 0
    pages: Sequence[Page] = ()  # the result: one picture, or several with a slider
    start: int = 0
    code: str = ""  # how to get that result


PREDICTIONS: dict[str, Callable[[], Prediction]] = {}


def prediction(make: Callable[[], Prediction]) -> Callable[[], Prediction]:
    """Register a prediction under its function's name, with hyphens."""
    PREDICTIONS[make.__name__.replace("_", "-")] = make
    return make


def yes_or_no(truth: object) -> dict[str, bool]:
    """The choices for a question that can be answered so."""
    return {"Yes": bool(truth), "No": not truth}
