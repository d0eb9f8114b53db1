"""Marking an exercise that is answered in Python."""

import os
from collections.abc import Callable
from typing import Any

import cvxpy

from ...model.errors import CoflowError
from ...model.values import choice
from ..lessons import EXERCISES
from .answers import Wrong
from .exercise import NOT_YET, RIGHT, SOLUTION, Unanswered
from .verdict import Verdict, image


def _unanswered() -> str:
    """Voilà hides the code, and the static site sets the same variable."""
    if os.environ.get("SERVER_SOFTWARE", "").startswith(("voila", "coflowkit")):
        return "This exercise is answered in Python, so it needs JupyterLab."
    return "Not answered yet. Replace each ... with your answer, and run the cell again."


def judged(name: str, answer: object) -> Verdict:
    """The verdict on any object at all."""
    exercise = EXERCISES[choice(name, "exercise", EXERCISES)]
    try:
        if answer is ...:
            raise Unanswered
        remark = exercise.judge(answer)
    except Unanswered:
        return Verdict(None, _unanswered(), exercise)
    except CoflowError as error:
        picture = error.picture if isinstance(error, Wrong) else None
        more = image(picture, "Your result beside the right one") if picture else ""
        return Verdict(False, f"{NOT_YET} {error}", exercise, more)
    except Exception as error:
        fault = f"The exercise asks for another kind of answer ({type(error).__name__}: {error})."
        return Verdict(False, f"{NOT_YET} {fault}", exercise)
    return Verdict(True, f"{RIGHT} {remark}" if remark else RIGHT, exercise)


def check(name: str, answer: object = ...) -> Verdict:
    """Mark the answer to a lesson's exercise. No answer makes it raise.

    >>> check("certificate", "25%")
    ✓ Right.
    """
    return judged(name, answer)


def yours(name: str, answer: Callable[..., Any]) -> Callable[..., Any]:
    """Your function if it passes that exercise, and until then the solution, to go on with."""
    if judged(name, answer):
        return answer
    print("This uses the exercise's solution, until your own function passes.")
    exec(EXERCISES[name].solution, names := dict[str, Any](cp=cvxpy, __name__=SOLUTION))
    function: Callable[..., Any] = names["answer"]
    return function
