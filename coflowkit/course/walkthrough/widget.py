"""Figures 2 to 5 as a lecture: one step, one sentence, one change."""

from collections.abc import Callable, Iterable
from functools import partial
from typing import Any

import traitlets

from ...catalog import examples
from ...charts.network import instance_picture
from ...charts.spec import Picture
from ...charts.stage import to_json
from ...charts.stages import stages_picture
from ...files.disk import StrPath, write_atomically
from ...model.errors import CoflowError, TooLargeError, quote
from ...model.instance import Instance, flow_count, require_instance, size_of
from ...model.values import MODELS, choice, whole
from ...widgets import offline
from ...widgets.assets import script, styles
from ...widgets.base import Json, Widget
from . import bound, figure5, schedules, setting, stretching
from .script import Script, Telling

PAPER = ("Figure 2", "Figure 3", "Figure 4", "The LP", "Figure 5")
OWN = ("The task", "Given paths", "Free paths", "The LP", "Stretch")
MOST_NODES, MOST_LINKS, MOST_COFLOWS, MOST_FLOWS = 12, 24, 8, 20
_MOST_BYTES = 800_000


class Walkthrough(Widget):
    """The widget of `walkthrough`. Its trait ``step`` counts from 1."""

    _esm = script("walkthrough/walkthrough.js")
    _css = styles("stage/stage.css", "stage/equations.css", "walkthrough/walkthrough.css")

    step = traitlets.Any(1).tag(sync=True)
    _story = traitlets.Unicode().tag(sync=True)

    def __init__(self, story: Script, still: Callable[[], Picture], title: str) -> None:
        self._draw_still, self._title, self._steps = still, title, len(story.steps)
        super().__init__(_story=to_json(vars(story)))

    @traitlets.validate("step")
    def _checked(self, proposal: Any) -> int:
        return whole(proposal.value, "The step", 1, self._steps)

    def export(self, path: StrPath) -> None:
        """Write one HTML page that needs no kernel and no network. Printed, it is a handout."""
        page = offline.alone(self._title, self._esm, self._css, self._offline_state())
        write_atomically(path, page)

    def _offline_state(self) -> Json:
        return {"step": self.step, "_story": self._story}

    def _picture(self) -> Picture:
        return self._draw_still()


def _too_large(reason: str) -> TooLargeError:
    return TooLargeError(
        f"{reason} Leave some coflows out with instance.with_coflows(...), or look at all of them "
        "with ck.explore(instance)."
    )


def _require_classroom(instance: Instance) -> None:
    sizes = (len(instance.nodes), len(instance.links), len(instance.coflows), flow_count(instance))
    limits = (MOST_NODES, MOST_LINKS, MOST_COFLOWS, MOST_FLOWS)
    if any(size > most for size, most in zip(sizes, limits, strict=True)):
        raise _too_large(
            f"A walkthrough has room for {MOST_NODES} nodes, {MOST_LINKS} links, {MOST_COFLOWS} "
            f"coflows and {MOST_FLOWS} flows, and this instance has {size_of(instance)}."
        )


def walkthrough(
    instance: Instance | None = None,
    model: str = "single_path",
    *,
    chapters: str | Iterable[str] | None = None,
    step: int = 1,
) -> Walkthrough:
    """Step through the paper's Figures 2 to 5, or through the same story about your instance.

    The story has a schedule on given paths and one on free paths; its LP and Stretch are those of
    ``model``. ``chapters`` keeps only those named, and ``step`` is where it opens.

    >>> import coflowkit as ck
    >>> view = ck.walkthrough(chapters=["Figure 3", "Figure 4"])
    >>> view.step = 3
    >>> view.close()
    """
    names, story = PAPER if instance is None else OWN, Script()
    first = examples.figure2() if instance is None else require_instance(instance)
    _require_classroom(first)
    told = Telling(story, first, choice(model, "model", MODELS))
    if chapters is None:
        chapters = names
    listed = (
        list(chapters)
        if isinstance(chapters, Iterable) and not isinstance(chapters, str)
        else [chapters]
    )
    if not (wanted := [choice(name, "chapter", names) for name in listed]):
        raise CoflowError(f"chapters is {quote(chapters)}; it must name one or more.")
    tellers = (
        setting.tell,
        schedules.given_paths,
        schedules.free_paths,
        bound.tell,
        figure5.tell if instance is None else stretching.tell,
    )
    for name, tell in zip(names, tellers, strict=True):
        if name in wanted:
            story.open(name)
            tell(told)
    title = "Coflow scheduling, step by step" if instance is None else instance.name or "Coflows"
    still = partial(instance_picture, first)
    if wanted == [PAPER[-1]]:
        still = partial(stages_picture, examples.figure5_lp(), stretching.PAPERS_LAMBDA, "slot")
    view = Walkthrough(story, still, title)
    if len(view._story) > _MOST_BYTES:
        view.close()
        raise _too_large("This instance's schedules have too many transfers to walk through.")
    view.step = step
    return view
