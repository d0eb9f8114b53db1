"""The kernel's side of the widgets. tests/browser has the rest."""

import gc
import json
import threading
import weakref

import ipywidgets
import pytest

import coflowkit as ck
from coflowkit.lp.watch import watch
from coflowkit.widgets.worker import Worker

from .instances import on_one_link, varied


def test_every_frame_is_stretch_at_that_lambda():
    view = ck.explore(varied(2))
    frames = json.loads(view._free_path)["frames"]
    assert {frame["lam"] for frame in frames} >= {k / 100 for k in range(5, 101)}
    for frame in frames[::7]:
        for stage in ("trimmed", "compacted"):
            plan = ck.stretch(view.lp, frame["lam"], compact=stage == "compacted")
            assert (frame[stage]["cost"], frame[stage]["done"]) == (
                plan.cost,
                list(plan.completion_times.values()),
            )


def test_traits_link_and_refuse_bad_values():
    view, slider = ck.explore(ck.examples.figure2()), ipywidgets.FloatSlider(0.5, max=1)
    ipywidgets.link((slider, "value"), (view, "lam"))
    assert view.schedule.lam == 0.5
    for trait, value in (
        ("lam", 2),
        ("model", "any"),
        ("stage", "x"),
        ("by", "row"),
        ("epsilon", -1),
    ):
        with pytest.raises(ck.CoflowError):
            setattr(view, trait, value)
    assert view.lam == 0.5


def test_a_newer_job_cancels_the_older():
    worker, started, done = Worker(), threading.Event(), []

    def endless():
        started.set()
        while watch().seconds_left():
            watch().cancel.wait(1)
        done.append("old")

    worker.submit(endless, print)
    started.wait()
    worker.submit(lambda: done.append("new"), print)
    worker.join()
    assert done == ["new"]


def test_the_studio_reads_and_writes_its_instance():
    studio = ck.Studio(varied(0))
    assert studio.instance == varied(0)
    studio.instance = ck.examples.figure2()
    assert ck.Instance.from_dict(json.loads(studio._draft)["document"]) == ck.examples.figure2()
    with pytest.raises(ck.CoflowError, match="Expected an Instance"):
        studio.instance = "figure2.json"
    assert studio.schedule.cost == 5


def test_the_studio_shows_a_refusal_and_recovers_with_epsilon():
    studio = ck.Studio(on_one_link((1e9,)))
    studio._worker.join()
    assert "epsilon=" in json.loads(studio._status)["error"]
    studio.epsilon = 0.5
    studio._worker.join()
    assert json.loads(studio._free_path)["stamp"] == json.loads(studio._status)["stamp"]


def test_a_closed_widget_is_freed():
    studio = ck.Studio(varied(0))
    studio.close()
    studio._worker.join()
    reference = weakref.ref(studio)
    del studio
    gc.collect()
    assert reference() is None


def test_a_page_stays_under_two_megabytes(tmp_path):
    ck.explore(ck.examples.random(3, nodes=9, coflows=13), "single_path", epsilon=0.5).export(
        tmp_path / "p.html"
    )
    assert (tmp_path / "p.html").stat().st_size < 2e6
