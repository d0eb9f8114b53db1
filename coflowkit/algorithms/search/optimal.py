"""The exact optimum: by orders for a few coflows, else by the LP with X_j(t) either 0 or 1."""

import numpy as np

from ...lp.amounts import schedule_on
from ...lp.engine.rounds import tidy_amounts
from ...lp.engine.solver import Highs
from ...lp.engine.windowed import WindowedLP
from ...lp.engine.windows import Windows
from ...lp.grid import Grid
from ...lp.solvers import Status
from ...model.limits import limited, limits, overtime
from ...model.network import Network
from ...model.schedule import Schedule, cheapest, labelled
from ...model.slots import tidy
from ..task import Task
from . import orders
from .best import searched
from .refinement import FEW_SENDS

SECONDS = 60  # unless the task has a time limit
_MOST_SLOTS = 200_000  # over all flows; a larger integer programme would prove nothing in time


def optimal(task: Task) -> Schedule:
    """The optimum; after the time limit, the best schedule found and its bound, not ``final``."""
    net = task.net
    with limited(task.time_limit or SECONDS):
        _ = task.lp  # outside the short limit that follows
        with limited(max(limits().seconds_left() / 4, 1e-3)):
            known, bound, _ = searched(task)
        slots = len(net.demand) * (max(known.completion_times.values()) - net.release.min())
        few = len(net.weight) <= orders.MOST_COFLOWS
        if bound < known.cost * (1 - 1e-10) and (few or slots <= _MOST_SLOTS):
            method = orders.search if few and slots > FEW_SENDS else _by_slots
            known, proven = method(net, known)
            bound = max(bound, proven)
    final = bound >= known.cost * (1 - 1e-10)
    return labelled(known, "optimal", known.cost if final else tidy(bound), final=final)


def _by_slots(net: Network, known: Schedule) -> tuple[Schedule, float]:
    """The cheapest schedule that branch and bound finds, and a lower bound.

    A coflow may leave its window and pay as if it ended in the next slot, so every round's value is
    a lower bound. When none leaves, no longer horizon could do better.
    """
    since, bound = net.release.min(), 0.0
    opens = (net.release - since).astype(np.int64)
    last = (np.array([*known.completion_times.values()]) + 1 - since).astype(np.int64)
    if (last.max() - opens).sum() <= FEW_SENDS:
        last[:] = last.max()
    while bound < known.cost * (1 - 1e-10) and not limits().expired():
        limits().report(f"integer programme: the best so far costs {known.cost:,.9g}")
        grid = Grid.between(since + np.arange(last.max() + 9))
        ip = WindowedLP(net, grid, Windows.between(net, opens, last), leave=True, integer=True)
        solver = Highs(ip.program)
        if solver.solve() not in (Status.SOLVED, Status.STOPPED):
            break
        bound = max(bound, (ip.offset + ip.scale * solver.integer_bound()) * (1 + 1e-9))
        if not solver.has_solution():
            break
        left = np.bincount(ip.coflow, solver.value(ip.z)) < 0.5
        if not left.any():
            with overtime():
                amounts = tidy_amounts(ip, solver)
            return cheapest([known, schedule_on(net, grid, amounts)]), bound
        last[left] += (last - np.minimum.reduceat(opens, net.first[:-1]))[left] + 1
    return known, bound
