import signal
import time

import cvxpy as cp
import networkx as nx
import numpy as np
import pytest

import coflowkit as ck
from coflowkit.course import plain_lp
from coflowkit.lp.engine import slots as chosen
from coflowkit.lp.engine import windows
from coflowkit.lp.formulation import Formulation
from coflowkit.lp.grid import Grid, geometric_ends, safe_horizon
from coflowkit.model.network import Network

from .instances import EXPECTED, MODELS, case, on_one_link, scaled, varied, wan


@pytest.mark.parametrize("row", EXPECTED, ids=lambda row: f"{row['case']}-{row['model']}")
def test_the_independent_answers(row):
    instance, model = case(row["case"]), row["model"]
    assert ck.solve_lp(instance, model).lower_bound == pytest.approx(float(row["lp"]), rel=1e-6)
    for algorithm in ("optimal", "best"):
        plan = ck.schedule(instance, model, algorithm)
        plan.check()
        assert plan.final
        assert plan.cost == pytest.approx(float(row["optimum"]))


@pytest.mark.parametrize(
    "name", ["figure1", "figure2", "late-crumb", "thin-middle", "short-horizon", "four-small"]
)
def test_the_examples_are_the_cases(name):
    example = getattr(ck.examples, name.replace("-", "_"))()
    for row in (row for row in EXPECTED if row["case"] == name):
        assert ck.solve_lp(example, row["model"]).value == pytest.approx(float(row["lp"]))


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize("whole_windows", [3000, 0], ids=["small", "sparse"])
def test_it_equals_the_plain_transcription(seed, model, whole_windows, monkeypatch):
    monkeypatch.setattr(windows, "WHOLE_WINDOWS_UP_TO", whole_windows)
    monkeypatch.setattr(chosen, "EVERY_SLOT_UP_TO", 2 * whole_windows)
    lp = ck.solve_lp(instance := varied(seed), model)
    lp.schedule.check()
    assert lp.lower_bound == pytest.approx(plain_lp(instance, model, 45), rel=1e-7)


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.parametrize("seed", range(3))
def test_the_geometric_lp_equals_the_plain_transcription(seed, model):
    instance = scaled(ck.examples.random(seed), demand=20, release=7)
    ends = geometric_ends(0.3, 2000, instance.releases.values())[1:]
    value = ck.solve_lp(instance, model, epsilon=0.3).lower_bound
    assert value == pytest.approx(plain_lp(instance, model, ends), rel=1e-7)


@pytest.mark.parametrize("model", MODELS)
def test_the_papers_lp_gives_a_solution_to_stretch(model):
    net = Network(instance := varied(2), model)
    paper = Formulation(net, Grid.between(np.arange(safe_horizon(net, net.release.max()))))
    lp, numbers = paper.solve(), [name.split()[0] for name in paper.constraints if name[0] == "("]
    assert numbers == [
        f"({k})" for k in (1, 2, 3, 4, 5, *([7, 8, 9, 10] if model == "free_path" else [6]))
    ]
    assert lp.lower_bound == pytest.approx(ck.solve_lp(instance, model).lower_bound, rel=1e-7)
    ck.stretch(lp, 0.6, compact=True).check()
    assert max(lp.prices.values()) > 0


def test_more_freedom_never_costs_more():
    values = [[ck.solve_lp(varied(seed), model).value for model in MODELS] for seed in range(6)]
    assert all(a >= b - 1e-7 >= c - 2e-7 for a, b, c in values)
    assert any(a > b + 0.1 for a, b, _ in values)


@pytest.mark.parametrize("solver", ["clarabel", "SCS", "SCIPY", "OSQP"])
@pytest.mark.parametrize("model", ["single_path", "free_path"])
@pytest.mark.parametrize("seed", range(2))
def test_other_solvers_agree(solver, model, seed):
    lp = ck.solve_lp(instance := ck.examples.random(seed), model, solver=solver)
    lp.schedule.check()
    assert lp.value == pytest.approx(ck.solve_lp(instance, model).value, rel=1e-5)


@pytest.mark.parametrize("model", MODELS)
def test_node_limits_bind_at_the_ends_only_and_stay_hidden(model):
    graph = nx.path_graph("abc")
    graph.nodes["b"].update(ingress=1, egress=2)
    flows = {"through": ("a", "c"), "in": ("a", "b"), "out": ("b", "c")}
    for (name, ends), slots in zip(flows.items(), (1, 4, 2), strict=True):
        coflows = [ck.Coflow(name, [ck.Flow(*ends, 4)])]
        plan = ck.schedule(ck.Instance(graph, coflows, default_capacity=4), model)
        assert plan.cost == slots
        assert {stop for t in plan.transfers for stop in t.path} <= set("abc")


def test_a_price_is_the_slope_of_the_value():
    values = [ck.solve_lp(on_one_link((5,), (3, 2), capacity=c)) for c in (1.7, 1.701)]
    assert values[0].prices["a", "b"] == pytest.approx((values[0].value - values[1].value) / 0.001)
    assert values[0].prices["b", "a"] == 0


@pytest.mark.parametrize("limit", [1e-3, 1.0])
def test_a_time_limit_leaves_a_bound_and_a_schedule(limit):
    instance = wan(300)
    lp = ck.solve_lp(instance, time_limit=limit)
    assert not lp.final
    assert "not final" in repr(lp)
    lp.schedule.check()
    assert 0 < lp.lower_bound < lp.value <= lp.schedule.cost


def test_a_stopped_bound_is_below_the_true_one():
    instance = wan(25)
    assert ck.solve_lp(instance, time_limit=0.2).lower_bound <= ck.solve_lp(instance).value


@pytest.mark.skipif(not hasattr(signal, "setitimer"), reason="needs a timer signal")
def test_a_long_solve_reports_progress_and_can_be_interrupted():
    lines, instance = [], wan(300)

    def listen(line):
        lines.append(line)
        if len(lines) == 1:
            signal.setitimer(signal.ITIMER_REAL, 0.5)

    previous = signal.signal(signal.SIGALRM, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            ck.solve_lp(instance, progress=listen)
            time.sleep(1)
    finally:
        signal.signal(signal.SIGALRM, previous)
    assert lines
    assert ck.solve_lp(ck.examples.figure2()).value == 5


def test_what_would_not_fit_is_refused_with_advice(monkeypatch):
    with pytest.raises(ck.TooLargeError, match=r"epsilon=.*longer slots"):
        plain_lp(on_one_link((1e9,)), "single_path", 10**9)
    with pytest.raises(ck.TooLargeError, match="GB"):
        ck.solve_lp(on_one_link((1e12,)), epsilon=1e-11)
    monkeypatch.setenv("MEM_LIMIT", "1")
    with pytest.raises(ck.TooLargeError, match=r"0\.0 GB are free"):
        ck.solve_lp(wan(300))


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"model": "free"}, "no model 'free'. Did you mean 'free_path'"),
        ({"epsilon": 0}, "epsilon is 0"),
        ({"epsilon": float("nan")}, "finite"),
        ({"solver": "nonesuch"}, "no solver"),
        ({"time_limit": -1}, "time_limit is -1"),
        ({"releases": "never"}, "rule for releases"),
    ],
)
def test_bad_options(options, message):
    with pytest.raises(ck.CoflowError, match=message):
        ck.solve_lp(ck.examples.figure2(), **options)


def test_a_users_own_highs_solves_may_ask_for_threads_between_ours():
    x = cp.Variable()
    for threads in (4, 2):
        assert ck.solve_lp(ck.examples.figure2()).value == 5
        assert cp.Problem(cp.Minimize(x), [x >= 3]).solve(solver=cp.HIGHS, threads=threads) == 3
    assert ck.solve_lp(ck.examples.figure2()).value == 5
