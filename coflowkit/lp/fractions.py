"""A user's own solution of the LP, checked against the paper's constraints."""

from fractions import Fraction
from typing import Any

import numpy as np

from ..model.check import overloads
from ..model.errors import CoflowError, NotApplicableError, ScheduleError, quote
from ..model.instance import Instance
from ..model.network import Network
from ..model.schedule import schedule_from
from ..model.slots import Floats
from .amounts import repair
from .grid import Grid, safe_horizon
from .solution import LPSolution, LPTransfers, Proof

_SLACK = 1e-5  # what a solver may leave; it is repaired


def _table(x: Any, flows: int) -> Floats:
    if getattr(x, "value", ...) is None:
        raise CoflowError("x has no value: solve the problem first, and check that it is optimal.")
    try:
        table = np.array(getattr(x, "value", x), dtype=float, ndmin=2)
    except (TypeError, ValueError):
        raise CoflowError(f"x is {quote(x)}; it must be a table of numbers.") from None
    if table.ndim != 2 or len(table) != flows or not np.isfinite(table).all():
        raise CoflowError(
            f"x must be a table of finite numbers, with a row for each of the {flows} flows and a "
            f"column for each slot. Its shape is {table.shape}."
        )
    return table


def _require_feasible(net: Network, x: Floats) -> None:
    def broken(equation: int, f: int | np.integer, fault: str) -> ScheduleError:
        coflow = net.instance.coflows[net.owner[f]]
        flow = coflow.flows[f - net.first[net.owner[f]]]
        return ScheduleError(
            f"Constraint ({equation}) is broken: row {f} of x, the flow {flow.source}→"
            f"{flow.target} of {quote(coflow.name)}, {fault}."
        )

    for f, t in np.argwhere(x < -_SLACK):
        raise broken(5, f, f"sends the negative fraction {x[f, t]:.6g} in slot {t + 1}")
    for f in np.flatnonzero(abs(x.sum(axis=1) - 1) > _SLACK):
        raise broken(1, f, f"has fractions that add up to {x[f].sum():.6g}, not 1")
    for f, t in np.argwhere((x > _SLACK) & (np.arange(x.shape[1]) < net.release[:, None])):
        raise broken(4, f, f"is sent in slot {t + 1}, but released at time {net.release[f]:g}")
    sent = [(f, net.paths[f][0], t, t + 1, x[f, t] * net.demand[f]) for f, t in np.argwhere(x > 0)]
    for over in overloads(net.instance, schedule_from(net, sent).transfers):
        if over.rate > over.capacity * (1 + 10 * _SLACK):
            raise ScheduleError(
                f"Constraint (6) is broken. {over.where} carries {over.rate:.6g} in slot "
                f"{over.end:g}, over its capacity of {over.capacity:.6g}."
            )


def lp_from_fractions(instance: Instance, model: str, x: Any) -> LPSolution:
    """Your own solution as an `LPSolution`, to stretch, plot and explore.

    ``x[f, t]`` is the fraction of flow f that is sent in slot t + 1, with the flows in the
    instance's order. It may be a solved CVXPY variable. Nothing is known about other solutions, so
    the result has no lower bound.

    >>> import coflowkit as ck
    >>> x = [[1, 0, 0, 0], [1, 0, 0, 0], [1, 0, 0, 0], [0, 1 / 3, 1 / 3, 1 / 3]]
    >>> ck.lp_from_fractions(ck.examples.figure2(), "single_path", x).value
    6.0
    """
    net = Network(instance, model)
    if model == "free_path" or any(len(paths) > 1 for paths in net.paths):
        raise NotApplicableError(
            "x[flow, slot] does not say which paths a flow takes, so every flow must have one "
            "given path. Use the model 'single_path'."
        )
    _require_feasible(net, table := _table(x, len(net.demand)))
    # A solver's 0.59999999 is 0.6, and Stretch at λ = 0.6 must see it so.
    simple = np.vectorize(lambda v: float(Fraction(v).limit_denominator(1000)))(table)
    table = np.where(abs(simple - table) < 1e-7, simple, table)
    grid = Grid.between(np.arange(safe_horizon(net, table.shape[1]) + 1))
    opens = grid.first_from(net.release)
    amounts = [
        (f, t, net.paths[f][0], table[f, t] * net.demand[f])
        for f, t in np.argwhere(table > _SLACK / 100).tolist()
        if t >= opens[f]
    ]
    transfers = LPTransfers(net, grid, repair(net, grid, opens, amounts, exact=False))
    return LPSolution(transfers, None, Proof("own", None, True, None, table.size))
