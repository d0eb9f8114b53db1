"""What an exercise is, and how its verdict looks."""

import html
import os
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from ...model.errors import printable
from . import answers
from .answers import Wrong

Judge = Callable[[Any], None]
Truth = tuple[float, Mapping[float, str]]  # the right number, and what to say of the usual slips
Range = tuple[float, float, bool, str]  # numbers from one to another, and the verdict on them
RIGHT, NOT_YET = "✓ Right.", "✗ Not yet."


@dataclass(frozen=True)
class Exercise:
    """``solution`` is code that sets ``answer``; the tests run it.

    One with ``choices`` (by their labels) or with ``ranges`` can be answered in the page.
    """

    judge: Judge
    hint: str
    solution: str
    choices: Mapping[str, Any] | None = None
    ranges: Callable[[Judge], Sequence[Range]] | None = None  # is given the judge
    percent: bool = False


def around(value: float, right: bool, words: str) -> Range:
    """The numbers that count as this one."""
    slack = 1e-6 * abs(value) + 1e-12
    return value - slack, value + slack, right, words


def ranges_of(truth: float, slips: Mapping[float, str]) -> list[Range]:
    """The verdict on every number. The first range that holds a number counts."""
    return [
        around(truth, True, RIGHT),
        *(around(value, False, f"{NOT_YET} {words}") for value, words in slips.items()),
        (-1e300, truth, False, f"{NOT_YET} That is too low."),
        (truth, 1e300, False, f"{NOT_YET} That is too high."),
    ]


def require(condition: object, complaint: str) -> None:
    """Complain unless the condition holds."""
    if not condition:
        raise Wrong(complaint)


def expect_number(
    answer: object, truth: float, slips: Mapping[float, str], percent: bool = False
) -> None:
    """Complain unless the answer is the truth."""
    given = answers.numbers(answer, percent=percent)
    for low, high, right, words in ranges_of(truth, slips):
        if any(low <= value <= high for value in given):
            return require(right, words.removeprefix(NOT_YET).strip())


def call(function: object, *arguments: object) -> Any:
    """A student's function's result."""
    if not callable(function):
        raise Wrong("The answer should be a function; pass its name without calling it.")
    try:
        result = function(*arguments)
    except Exception as error:  # it is the student's code: any error is a finding
        if "ellipsis" in str(error).lower():
            raise Unanswered from None
        raise Wrong(f"Your function raised {type(error).__name__}: {error}") from None
    if result is ...:
        raise Unanswered
    require(result is not None, "Your function returned nothing. Is a return missing?")
    return result


class Unanswered(Exception):
    """The answer still has the ``...`` that the lesson came with."""


def unanswered() -> str:
    """What to say then. Voilà hides the code, and the static site sets the same variable."""
    if os.environ.get("SERVER_SOFTWARE", "").startswith(("voila", "coflowkit")):
        return "This exercise is answered in Python, so it needs JupyterLab."
    return "Not answered yet: replace the ... and run the cell again."


def folded(title: str, body: str) -> str:
    """HTML that shows its body only when it is opened."""
    return f"<details><summary>{title}</summary>{body}</details>"


def help_of(exercise: Exercise, hint: bool = True) -> str:
    """An exercise's hint and solution, folded."""
    solution = folded("Solution", f"<pre>{html.escape(exercise.solution)}</pre>")
    return folded("Hint", html.escape(exercise.hint)) * hint + solution


def boxed(body: str, colour: str) -> str:
    """HTML with a coloured edge, which MathJax leaves alone."""
    style = f"border-left: 4px solid {colour}; padding-left: 10px"
    return f'<div class="tex2jax_ignore mathjax_ignore" style="{style}">{body}</div>'


@dataclass(frozen=True)
class Verdict:
    """True if the answer is right. In a notebook it has the hint and the solution, folded."""

    right: bool | None  #: None while unanswered
    message: str
    _exercise: Exercise

    def __bool__(self) -> bool:
        return bool(self.right)

    def __repr__(self) -> str:
        return printable(self.message)

    def _repr_html_(self) -> str:
        colour = {True: "#169a52", False: "#e53935", None: "#8590a0"}[self.right]
        return boxed(
            f"<b>{html.escape(self.message)}</b>{help_of(self._exercise, not self.right)}", colour
        )
