"""Lessons 3 and 4: the student writes the LP and Stretch."""

from collections.abc import Callable
from typing import Any

import cvxpy as cp
import networkx as nx
import numpy as np

from ...algorithms.stretch.steps import stretch
from ...catalog import examples
from ...lp.solution import LPSolution, transfers_of
from ...lp.solve import solve_lp
from ...model.display import number
from ...model.schedule import Schedule, schedule_from
from .. import answers
from ..arrays import fractions
from ..marking import Unanswered, call, exercise, require
from .own_lp import judge_lp


def constraints_in(result: Any) -> list[Any]:
    """What a student's function returned, as a flat list of linear constraints."""
    if result is ...:
        raise Unanswered
    if isinstance(result, cp.Constraint):
        require(result.is_dcp(), "The constraints must be linear.")
        return [result]
    if result is True:  # a sum of nothing, compared with 0
        return []
    require(not isinstance(result, str), "Return a list of CVXPY constraints.")
    return [
        rule for part in answers.items(result, "CVXPY constraints") for rule in constraints_in(part)
    ]


def _most(quantity: Any, rules: list[Any]) -> float:
    """How large a quantity can be; minus infinity if the rules cannot be met."""
    return float(cp.Problem(cp.Maximize(quantity), rules).solve(solver=cp.HIGHS))


@exercise(
    "release-rule",
    "x[0] is slot 1, the time from 0 to 1. A flow released at time 2 may use slot 3.",
    """
    def answer(x, release):
        return [x[t] == 0 for t in range(release)]
    """,
)
def _release_rule(answer: Any) -> None:
    for release in (1, 3, 2, 5):
        x = cp.Variable(7, nonneg=True)
        rules = [cp.sum(x) == 1, *constraints_in(call(answer, x, release))]
        for slot in range(1, 8):
            most, subject = (
                _most(x[slot - 1], rules),
                f"With your rule, a flow released at {release}",
            )
            if slot <= release:
                require(most < 1e-7, f"{subject} may send {most:.0%} of itself in slot {slot}.")
            else:
                require(most > 1 - 1e-7, f"{subject} may not use slot {slot} freely.")


@exercise(
    "write-lp",
    "cp.cumsum(x[f]) is the running sum of a row. d.uses[e] * d.demand is what link e would carry.",
    """
    def answer(d, T):
        flows, coflows, links = range(len(d.demand)), range(len(d.weight)), range(len(d.capacity))
        x = cp.Variable((len(flows), T), nonneg=True)
        X, C = cp.Variable((len(coflows), T)), cp.Variable(len(coflows))
        rules = [cp.sum(x[f]) == 1 for f in flows]
        rules += [X[d.coflow[f]] <= cp.cumsum(x[f]) for f in flows]
        rules += [C[j] >= 1 + cp.sum(1 - X[j]) for j in coflows]
        rules += [x[f, t] == 0 for f in flows for t in range(d.release[f])]
        rules += [(d.uses[e] * d.demand) @ x <= d.capacity[e] for e in links]
        cp.Problem(cp.Minimize(d.weight @ C), rules).solve(solver=cp.HIGHS)
        return x
    """,
)
def _write_lp(answer: Any) -> None:
    judge_lp(answer, examples.stretch_wins(), probe=True)
    for instance in (examples.crumbs(), examples.random(0), examples.random(3)):
        judge_lp(answer, instance, probe=False)


@exercise(
    "free-paths",
    "Add up y over the links whose first end is a node, and over those whose second end is.",
    """
    def answer(y, x, source, target, nodes):
        def leaving(v):
            return sum(y[a, b] for a, b in y if a == v)

        def entering(v):
            return sum(y[a, b] for a, b in y if b == v)

        between = [entering(v) == leaving(v) for v in nodes if v not in (source, target)]
        return [leaving(source) == x, entering(target) == x, *between]
    """,
)
def _free_paths(answer: Any) -> None:
    cases = ((examples.thin_middle(), "s", "t"), (examples.figure1(), "HK", "BA"))
    for instance, source, target in cases:
        graph, x = instance.graph, cp.Variable(nonneg=True)
        y = {
            (a, b): cp.Variable(nonneg=True) for a, b in graph.edges if b != source and a != target
        }
        rules = constraints_in(call(answer, y, x, source, target, list(graph)))
        rules += [x <= 1000, *(y[link] <= graph.edges[link]["capacity"] for link in y)]
        most, real = _most(x, rules), nx.maximum_flow_value(graph, source, target)
        require(most < real + 1e-6, "With your rules, data can appear or vanish on the way.")
        require(most > real - 1e-6, "Your rules forbid some ways of sending that are possible.")
        for v in graph:
            gain = sum(y[a, b] * ((b == v) - (a == v)) for a, b in y) - x * (
                (v == target) - (v == source)
            )
            lost = max(_most(gain, rules), _most(-gain, rules))
            require(lost < 1e-6, f"With your rules, data can appear or vanish at the node {v}.")


def stretched_by(function: Callable[..., Any], lp: LPSolution, lam: float) -> Schedule:
    """The schedule that a student's Stretch makes. It is not checked."""
    net, transfers = transfers_of(lp).net, []
    for piece in answers.items(call(function, fractions(lp), lam), "a list of transfers"):
        parts = answers.items(piece, "transfers as (f, start, end, fraction)")
        if ... in parts:
            raise Unanswered
        require(len(parts) == 4, "Give each transfer as (f, start, end, fraction).")
        f, start, end, fraction = (answers.number(part, "A part of a transfer") for part in parts)
        require(f in range(len(net.demand)), f"There is no flow {f:g}.")
        if abs(fraction) > 1e-9:
            transfers.append(
                (int(f), net.paths[int(f)][0], start, end, fraction * net.demand[int(f)])
            )
    return schedule_from(net, transfers)


@exercise(
    "write-stretch",
    "Slot t + 1 becomes the time from t/lam to (t + 1)/lam, and could carry x[f, t]/lam. If less "
    "is left, send only that, and stop in proportion earlier.",
    """
    def answer(x, lam):
        transfers = []
        for f, row in enumerate(x):
            left = 1.0
            for t, share in enumerate(row):
                if share > 0 and left > 1e-9:
                    start, could = t / lam, share / lam
                    sent = min(could, left)
                    transfers.append((f, start, start + sent / could / lam, sent))
                    left -= sent
        return transfers
    """,
)
def _write_stretch(answer: Any) -> None:
    for instance in (examples.stretch_wins(), examples.crumbs()):
        lp = solve_lp(instance, "single_path")
        for lam in (0.5, 1, 0.83, 0.37):
            plan, right = stretched_by(answer, lp, lam), stretch(lp, lam)
            plan.check()
            for name, end in right.finish_times.items():
                require(
                    np.isclose(plan.finish_times[name], end),
                    f"On '{instance.name}' at λ = {lam:g}, your '{name}' ends at time "
                    f"{number(plan.finish_times[name])}; Stretch ends it at another time.",
                )
