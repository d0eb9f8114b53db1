"""A user's program that calls everything in this version's manual. Run it in an empty folder."""

import json
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import networkx as nx

import coflowkit as ck
from coflowkit import course
from coflowkit.cli import main

graph = nx.Graph([("a", "b", {"bw": 2}), ("b", "c")])
flow = ck.Flow("a", "c", 4, path=["a", "b", "c"], paths=None, release=1)
coflows = [ck.Coflow("x", [flow], weight=2, release=0), ck.Coflow("y", [("a", "b", 2)])]
mine = ck.Instance(graph, coflows, name="mine", capacity="bw", default_capacity=2)
assert (mine.name, len(mine.nodes), len(mine.links), len(mine.graph)) == ("mine", 3, 2, 3)
assert mine.releases == {"x": 1, "y": 0}
assert list(mine.paths(mine.coflows[0].flows[0], "single_path")) == [("a", "b", "c")]
assert mine.with_capacity(5, ("a", "b")).links[0].capacity == 5
assert ck.Instance.from_dict(mine.with_coflows(mine.coflows).to_dict()) == mine
ck.save(mine, "mine.json")
assert ck.load("mine.json") == mine

story, model = ck.examples.stretch_wins(), "single_path"
lp = ck.solve_lp(story, model, releases="split", solver="HIGHS", time_limit=600, progress=False)
assert (lp.value, lp.lower_bound, lp.final, lp.epsilon) == (30.4, 30.4, True, None)
assert (lp.instance, lp.model, lp.variables > 0) == (story, model, True)
assert lp.completion_times["red"] == lp.to_frame()["lp_completion"][0] == 2.6
assert lp.prices["a", "b"] == 6
assert lp.progress("blue")[1].tolist() == [0, 0, 1]
assert ck.solve_lp(story, model, epsilon=0.5, releases="wait").value > 0
assert ck.lp_from_fractions(story, model, course.fractions(lp)).value == 30.4

assert ck.stretch(lp, 0.5, compact=True).cost == 43
assert ck.stretch(lp, seed=1).lam == ck.draw_lambda(1)
stages = ck.stretch_stages(lp, 0.5)
assert [s.cost for s in (stages.lp, stages.stretched, stages.trimmed, stages.compacted)] == [
    50,
    100,
    47,
    43,
]
curve = ck.cost_curve(lp, smallest=0.05)
assert curve.exact and len(curve.edges) == len(curve.costs) + 1
assert ck.best_stretch(lp).cost <= ck.expected_cost(lp) <= 2 * lp.value
assert set(ck.expected_completion_times(lp)) == {"red", "green", "blue"}

for name in (
    "best",
    "lp",
    "stretch",
    "jahanjou",
    "jahanjou_batched",
    "sincronia",
    "varys",
    "fifo",
    "fair",
):
    ck.schedule(story, model, name, epsilon=0.5, seed=0, time_limit=600, progress=False).check()
ck.schedule(story, "free_path", "terra", solver="HIGHS").check()
plan = ck.schedule(story, model, "optimal")
assert (plan.cost, plan.lower_bound, plan.gap, plan.flow_time, plan.lam) == (42, 42, 0, 37, None)
assert plan.final and plan.algorithm == "optimal" and plan.continuous_cost <= plan.cost
assert plan.finish_times["blue"] <= plan.completion_times["blue"]
assert (
    ck.Schedule(plan.instance, plan.model, plan.to_frame("transfers")).to_dict() == plan.to_dict()
)
assert ck.Transfer("x", 0, ("a", "b"), 0, 2, 3).rate == 1.5
ck.save(plan, "plan.csv", table="transfers")
assert ck.load_schedule("plan.csv", story, model).cost == 42
assert ck.in_order(story, model, ["red", "blue", "green"]).cost >= 42
table = ck.compare(story, model, lambda i: i.coflows, algorithms=["lp"], epsilon=None, seed=0)
assert table.schedules["lp"].cost == 50

view = ck.explore(story, model, lam=0.5, stage="compacted", by="link", epsilon=None, show=["gantt"])
studio = ck.Studio(story, model, show=["network", "more"])
studio.instance, studio.lam = mine, 0.5
assert (view.schedule.cost, view.lp.value, view.instance, studio.schedule.lam) == (
    43,
    30.4,
    story,
    0.5,
)
assert ck.explore(lp).lp is lp
lecture = ck.walkthrough(story, model, chapters=["The LP"], step=2)
assert lecture.step == 2
for widget in (view, studio, lecture):
    widget.export("page.html")
    widget.close()

trace = ck.workloads.synthetic("fb", 6, 0)
with ThreadPoolExecutor(1) as pool:
    rows = ck.experiments.run([11], traces={"mine": trace}, jobs=3, executor=pool, cache="cache")
for backend in ("matplotlib", "plotly"):
    for chart, *arguments in [
        (ck.plot.gantt, plan, "link"),
        (ck.plot.stages, lp, 0.5, "coflow"),
        (ck.plot.gaps, lp, stages.trimmed, plan),
        (ck.plot.curve, lp, 0.5),
        (ck.plot.network, story),
        (ck.plot.traffic, plan, 1),
        (ck.plot.comparison, table),
        (ck.plot.experiment, rows),
        (ck.plot.sizes, trace),
    ]:
        assert chart(*arguments, backend=backend).show

examples = "figure1 figure2 figure5 late_crumb crumbs two_jobs thin_middle short_horizon four_small"
assert all(getattr(ck.examples, name)().coflows for name in examples.split())
assert len(ck.examples.random(1, nodes=4, coflows=2, releases=False).coflows) == 2
assert (len(ck.topologies.swan()), len(ck.topologies.gscale())) == (5, 12)
assert len(ck.topologies.big_switch(3, 2)) == 4
assert len(ck.topologies.topohub("sndlib/abilene", multigraph=False)) == 12
Path("trace.txt").write_text("2 1\n1 0 1 0 1 1:5.0\n")
assert len(ck.workloads.place(ck.workloads.read_trace("trace.txt")).coflows) == 1
shop = ck.open_shop.from_schedule(ck.schedule(ck.open_shop.to_instance([[2], [1]], [1, 1])))
assert (shop.cost, shop.operations[0]) == (4, ck.open_shop.Operation(1, 0, 0, 1))

assert course.predict("lp-charge") and course.ask("c-star") and course.check("c-star", 2.75)
mine_x = course.yours("write-lp", ...)(course.tables(story), 10)
assert ck.lp_from_fractions(story, model, mine_x).value == 30.4
assert course.Game(ck.examples.figure2(), model).schedule.transfers == ()
assert course.plain_lp(ck.examples.thin_middle(), "free_path", 10, as_printed=True) == 1
for demo, *arguments in [
    ("sharing",),
    ("capacity",),
    ("own_stretch", lp, course.yours("write-stretch", ...)),
    ("proof", lp, "red"),
    ("areas", lp, "red"),
    ("weighing", lp, "red"),
    ("densities",),
    ("orders", [[2], [1]]),
    ("intervals", story),
    ("horizon",),
]:
    getattr(course.demos, demo)(*arguments).close()

for command in (
    "solve mine.json --model single_path --algorithm fifo --json -o out.json",
    "export mine.json -o page.html",
    "walkthrough mine.json -o page.html",
    "experiment 11 --jobs 2 --workloads fb",
    "homework 1",
):
    assert main(command.split()) == 0
assert json.loads(Path("out.json").read_text())["cost"] == 7
