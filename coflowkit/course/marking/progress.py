"""The student's view of all that is kept."""

import traitlets

from ...charts.stage import to_json
from ...widgets.assets import script, styles
from ...widgets.base import Json
from ..lessons import EXERCISES, LESSONS
from .kept import Keeping
from .verdict import boxed

_STILL = "<b>Your progress</b> shows here when this cell has run."


class Progress(Keeping):
    """The widget of `progress`."""

    _esm = script("question/progress.js")
    _css = styles("question/question.css")

    _words = "Your answers are still saved."

    _lessons = traitlets.Unicode().tag(sync=True)

    def _offline_state(self) -> Json:
        return {"_lessons": self._lessons}

    def _still(self) -> Json:
        return {"text/html": boxed(_STILL, "#8590a0")}


def progress() -> Progress:
    """What you have answered in each lesson. Download it all as one file, or restore from one."""
    lessons = [
        (lesson.title, [(name, name in EXERCISES) for name in lesson.questions])
        for lesson in LESSONS
    ]
    return Progress(_lessons=to_json(lessons))
