import csv
import json
import os

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import coflowkit as ck
from coflowkit.files import limits
from coflowkit.widgets.studio.drafts import python_code

from .instances import CASES, varied

NAMES = st.text(st.characters(exclude_categories=["C"]), min_size=1, max_size=8).filter(str.strip)
AMOUNTS = st.floats(1e-9, 1e12)


@st.composite
def instances(draw):
    names = draw(st.lists(NAMES, min_size=2, max_size=4, unique=True))
    graph = nx.path_graph(names)
    for edge in graph.edges:
        graph.edges[edge]["capacity"] = draw(AMOUNTS)
    graph.nodes[names[0]].update(x=draw(st.floats(-9, 9)), y=0.5, egress=draw(st.none() | AMOUNTS))
    flow = ck.Flow(
        names[0],
        names[-1],
        draw(AMOUNTS),
        draw(st.sampled_from([None, names])),
        release=draw(st.none() | AMOUNTS),
    )
    coflows = [
        ck.Coflow(name, [flow], draw(AMOUNTS))
        for name in draw(st.lists(NAMES, max_size=3, unique=True))
    ]
    return ck.Instance(graph, coflows, name=draw(NAMES))


@settings(max_examples=60)
@given(instances())
def test_files_and_copied_code_give_the_instance_back(tmp_path, instance):
    ck.save(instance, tmp_path / "i.json")
    assert ck.load(tmp_path / "i.json") == instance
    exec(python_code(instance.to_dict()), made := {})
    assert made["instance"] == instance


@pytest.mark.parametrize("seed", range(3))
def test_a_schedule_comes_back_from_json(tmp_path, seed):
    ck.save(plan := ck.schedule(varied(seed)), tmp_path / "s.json")
    saved = json.loads((tmp_path / "s.json").read_text())
    again = ck.Schedule(plan.instance, saved["model"], saved["transfers"])
    assert again.to_dict() == plan.to_dict()
    assert set(plan.to_dict()) == {"cost", "completion_times", "transfers"}


@pytest.mark.parametrize("table", ["transfers", "completions"])
def test_a_name_that_looks_like_a_formula_stays_text(tmp_path, table):
    graph = nx.Graph([("@a", "é", {"capacity": 1})])
    plan = ck.schedule(ck.Instance(graph, [ck.Coflow("=1+1", [ck.Flow("@a", "é", 1)])]))
    ck.save(plan, tmp_path / "s.csv", table=table)
    row = next(csv.DictReader((tmp_path / "s.csv").read_text("utf-8-sig").splitlines()))
    assert row["coflow"] == "'=1+1"
    assert row.get("path", "'@a > é") == "'@a > é"
    assert plan.to_frame(table)["coflow"][0] == "=1+1"


def test_a_failed_save_leaves_the_old_file(tmp_path, monkeypatch):
    def full(_):
        raise OSError(28, "No space left on device")

    ck.save(ck.examples.figure2(), tmp_path / "i.json")
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(ck.FileError, match="No space left"):
        ck.save(ck.examples.figure1(), tmp_path / "i.json")
    assert ck.load(tmp_path / "i.json") == ck.examples.figure2()
    assert len(list(tmp_path.iterdir())) == 1


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda t: t.replace("coflowkit/1", "coflowkit/2"), "newer than this coflowkit"),
        (lambda t: t.replace('"coflows"', '"coflow"'), "Did you mean 'coflows'"),
        (lambda t: t[: len(t) // 2], r"line \d+, column \d+.*cut short"),
        (lambda t: t.replace('"demand"', '"demand": 1, "demand"'), "'demand' appears twice"),
        (lambda t: "[" * 10_000, "levels of nesting"),
    ],
)
def test_a_damaged_instance_file(tmp_path, change, message):
    (tmp_path / "i.json").write_text(change((CASES / "figure2.json").read_text()))
    with pytest.raises(ck.FileError, match=f"i.json.*{message}"):
        ck.load(tmp_path / "i.json")


@pytest.mark.parametrize(
    ("limit", "what"), [("BYTES", "bytes"), ("LINKS", "links"), ("FLOWS", "flows")]
)
def test_limits(monkeypatch, limit, what):
    monkeypatch.setattr(limits, limit, 3)
    with pytest.raises(ck.FileError, match=f"more than the limit of 3 {what}"):
        ck.load(CASES / "figure2.json")


def test_a_missing_file(tmp_path):
    with pytest.raises(ck.FileError, match="Cannot read"):
        ck.load(tmp_path / "none.json")
