"""The lessons' exercises. Each judge computes the truth; none looks it up."""

from collections.abc import Callable
from typing import Any

import cvxpy

from ...model.errors import CoflowError
from ...model.values import choice
from ..lessons import EXERCISES
from .exercise import NOT_YET, RIGHT, Unanswered, Verdict, unanswered


def check(name: str, answer: object = ...) -> Verdict:
    """Mark the answer to a lesson's exercise. No answer makes it raise.

    >>> check("certificate", "25%")
    ✓ Right.
    """
    exercise = EXERCISES[choice(name, "exercise", EXERCISES)]
    try:
        if answer is ...:
            raise Unanswered
        exercise.judge(answer)
    except Unanswered:
        return Verdict(None, unanswered(), exercise)
    except CoflowError as error:
        return Verdict(False, f"{NOT_YET} {error}", exercise)
    except Exception as error:  # the answer is any object at all
        fault = (
            f"That is not the kind of answer that is asked for ({type(error).__name__}: {error})."
        )
        return Verdict(False, f"{NOT_YET} {fault}", exercise)
    return Verdict(True, RIGHT, exercise)


def yours(name: str, answer: Callable[..., Any]) -> Callable[..., Any]:
    """Your function if it passes that exercise, and until then the solution, to go on with."""
    if check(name, answer):
        return answer
    print("This uses the exercise's solution, until your own function passes.")
    exec(EXERCISES[name].solution, names := dict[str, Any](cp=cvxpy))
    function: Callable[..., Any] = names["answer"]
    return function
