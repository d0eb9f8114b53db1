"""The kernel's side of the widgets. tests/browser has the rest."""

import gc
import json
import math
import sys
import threading
import weakref
from contextvars import ContextVar
from types import ModuleType

import ipywidgets
import pytest

import coflowkit as ck
from coflowkit.lp.engine import solver
from coflowkit.model.limits import limited, limits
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
        while limits().seconds_left():
            limits().cancel.wait(1)
        yield done.append("old")

    def quick():
        yield done.append("new")

    worker.submit(endless(), print)
    started.wait()
    worker.submit(quick(), print)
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
    studio = ck.Studio(on_one_link((1e10,)), epsilon=1e-11)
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


def test_a_page_stays_under_two_megabytes(tmp_path, monkeypatch):
    monkeypatch.setattr("coflowkit.widgets.results._SEARCH_SECONDS", 0.5)
    ck.explore(ck.examples.random(3, nodes=9, coflows=13), "single_path", epsilon=0.5).export(
        tmp_path / "p.html"
    )
    assert (tmp_path / "p.html").stat().st_size < 2e6


def test_a_job_sees_the_callers_context_but_not_its_time_limit():
    cell, worker, seen = ContextVar("cell"), Worker(), []

    def job():
        yield seen.extend([cell.get(), limits().seconds_left()])

    cell.set("the running cell")
    with limited(1):
        worker.submit(job(), print)
    worker.join()
    assert seen == ["the running cell", math.inf]


@pytest.fixture(params=["no threads", "colab"])
def no_background(request, monkeypatch):
    def refuse(_thread):
        raise RuntimeError("can't start new thread")

    if request.param == "colab":
        monkeypatch.setitem(sys.modules, "google.colab", ModuleType("google.colab"))
    else:
        monkeypatch.setattr(threading.Thread, "start", refuse)


def test_without_a_thread_the_current_picture_comes_first(no_background):
    studio = ck.Studio(ck.examples.figure2(), "single_path", lam=0.5)
    assert [frame["lam"] for frame in json.loads(studio._single_path)["frames"]] == [0.5]
    assert not studio._free_path
    seen = 0
    while seen < (seen := studio._turn):
        studio._handle_custom_msg({"do": "continue"}, [])
    assert len(json.loads(studio._single_path)["frames"]) >= 96
    optima = {model: part["optimum"]["cost"] for model, part in json.loads(studio._extras).items()}
    assert optima == {"single_path": 7, "multi_path": 7, "free_path": 5}


@pytest.mark.filterwarnings("ignore::coflowkit.CoflowWarning")
def test_without_a_thread_large_lps_and_experiments_run(no_background, monkeypatch, in_engine):
    monkeypatch.setattr(solver, "SIMPLEX_UP_TO", 0)
    assert in_engine(ck.examples.figure2(), "single_path").value == pytest.approx(6)
    table = ck.experiments.run([11], workloads=["fb", "tpc-h"], jobs=3)
    assert table["workload"].nunique() == 2


def test_show_takes_known_names():
    assert ck.explore(varied(0), show=("network", "λ"))._show == ["network", "lambda"]
    with pytest.raises(ck.CoflowError, match="Did you mean 'gantt'"):
        ck.explore(varied(0), show="gant")
