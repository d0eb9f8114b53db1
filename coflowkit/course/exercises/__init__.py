"""The lessons' exercises. Each judge computes the truth; none looks it up."""

from ...model.errors import CoflowError
from ...model.values import choice
from ..marking import EXERCISES, Unanswered, Verdict
from . import basics, practice, theory  # noqa: F401  (they register their exercises)


def check(name: str, answer: object = ...) -> Verdict:
    """Mark the answer to a lesson's exercise. It never raises because an answer is wrong.

    >>> check("certificate", 25)
    ✓ Right.
    """
    exercise = EXERCISES[choice(name, "exercise", EXERCISES)]
    try:
        if answer is ...:
            raise Unanswered
        exercise.judge(answer)
    except Unanswered:
        return Verdict(None, "Not answered yet: replace the ... and run the cell again.", exercise)
    except CoflowError as error:
        return Verdict(False, f"✗ Not yet. {error}", exercise)
    return Verdict(True, "✓ Right.", exercise)
