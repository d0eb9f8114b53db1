"""The form in which a student answers a homework."""

import traitlets

from ....charts.stage import to_json
from ....model.values import whole
from ....widgets.assets import script, styles
from ....widgets.base import Json
from ..kept import Keeping
from .variants import QUESTIONS

FORMAT = "coflowkit-hand-in/1"


class Form(Keeping):
    """The widget of `hand_in`."""

    _esm = script("question/form.js")
    _css = styles("question/question.css")
    _words = "Your answers are still saved."

    _blank = traitlets.Unicode().tag(sync=True)  # the hand-in before anything is typed

    def _offline_state(self) -> Json:
        return {"_name": self._name, "_blank": self._blank}


def hand_in(homework: str, variant: int) -> Form:
    """Fields for a name and the answers to a variant, and a button that downloads them."""
    blank = {"format": FORMAT, "homework": str(homework), "variant": whole(variant, "The variant")}
    blank |= dict.fromkeys(["name", *QUESTIONS, "explanation"], "")
    return Form(f"homework {homework} {variant}", _blank=to_json(blank))
