"""What a lesson holds: its predictions and exercises, in the order in which it asks them."""

import textwrap
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from ...widgets.flipbook.widget import Page
from .exercise import Exercise, Judge, Truth, expect_number, ranges_of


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


def yes_or_no(truth: object) -> dict[str, bool]:
    """The choices for a question that can be answered so."""
    return {"Yes": bool(truth), "No": not truth}


@dataclass
class Lesson:
    """Its methods are decorators. Never rename a question: students' files have its name."""

    title: str
    questions: dict[str, Exercise | Callable[[], Prediction]] = field(default_factory=dict)

    def prediction(self, make: Callable[[], Prediction]) -> Callable[[], Prediction]:
        """Add a prediction under its function's name, with hyphens."""
        self.questions[make.__name__.replace("_", "-")] = make
        return make

    def exercise(
        self, name: str, hint: str, solution: str, **form: Any
    ) -> Callable[[Judge], Judge]:
        """Add a function that raises `Wrong` unless its argument is a right answer."""

        def add(judge: Judge) -> Judge:
            self.questions[name] = Exercise(judge, hint, textwrap.dedent(solution).strip(), **form)
            return judge

        return add

    def number_exercise(
        self, name: str, hint: str, solution: str, percent: bool = False
    ) -> Callable[[Callable[[], Truth]], None]:
        """Add a function that works out the right number."""

        def add(truth: Callable[[], Truth]) -> None:
            form = {"ranges": lambda _: ranges_of(*truth()), "percent": percent}
            add_judge = self.exercise(name, hint, solution, **form)
            add_judge(lambda answer: expect_number(answer, *truth(), percent))

        return add
