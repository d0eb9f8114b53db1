"""A feasible solution on a grid: from nothing, or from a solver's nearly feasible numbers."""

from collections.abc import Iterable

import numpy as np
import scipy.sparse as sp

from ..model.limits import limits
from ..model.memory import require_room
from ..model.network import Network
from ..model.schedule import Schedule, schedule_from
from ..model.slots import NOISE, Floats, Ints
from .grid import Grid
from .paths import Amount

_OVERLOAD = 2e-7  # left to an inexact solver; the feasibility check allows five times as much


class Spare:
    """What is left of every arc in every interval, as a share of its room."""

    def __init__(self, net: Network, grid: Grid) -> None:
        # An entry of this table, or of the prices, takes far less memory than a variable.
        require_room(len(grid.start) * (len(net.capacity) + np.diff(net.first).max()) / 30)
        self.net, self.length = net, grid.length
        self.share: Floats = np.ones((len(net.capacity), len(grid.length)))

    def take(self, amount: Amount) -> None:
        """Book an amount, whether or not it fits."""
        _, t, path, units = amount
        arcs = self.net.arcs(path)
        self.share[arcs, t] -= units / (self.net.capacity[arcs] * self.length[t])

    def send_earliest(self, flow: int, units: float, opens: int) -> list[Amount]:
        """Send on the flow's first path as early as there is room."""
        path = self.net.paths[flow][0]
        arcs = self.net.arcs(path)
        capacity, span = self.net.capacity[arcs, None], 16
        while True:
            part = slice(opens, opens + span)
            share = np.where(self.share[arcs, part] > 1e-9, self.share[arcs, part], 0)
            room = (share * capacity).min(axis=0) * self.length[part]
            if room.sum() >= units * (1 - 1e-14) or opens + span >= len(self.length):
                break
            span *= 4
        left = units - np.append(0, np.cumsum(room)[:-1])
        sent = np.where(left > 1e-14 * units, np.minimum(room, left), 0)
        self.share[arcs, part] -= sent / (capacity * self.length[part])
        return [(flow, opens + int(k), path, float(sent[k])) for k in np.flatnonzero(sent)]


def greedy(net: Network, grid: Grid, opens: Ints) -> list[Amount]:
    """Coflows in order of bottleneck time over weight, each flow as early as there is room."""
    demands = sp.csr_array((net.demand, np.arange(len(net.demand)), net.first))
    alone = (demands @ net.first_routes / net.capacity).max(axis=1).toarray().ravel()
    spare, amounts = Spare(net, grid), list[Amount]()
    for j in np.argsort(alone / net.weight, kind="stable"):
        limits().seconds_left()  # raises if the work was cancelled
        for f in range(net.first[j], net.first[j + 1]):
            amounts += spare.send_earliest(f, net.demand[f], int(opens[f]))
    return amounts


def repair(
    net: Network, grid: Grid, opens: Ints, raw: Iterable[Amount], exact: bool = True
) -> list[Amount]:
    """Deliver every demand in full, although the solver's dust has been dropped.

    What a flow lacks is spread over its amounts. If that overloads a link, the excess moves to the
    earliest spare room, unless it would take less than `NOISE` of a slot, as for every scheduler.
    A solver that is not ``exact`` may overload a link as far as the check allows.
    """
    raw = list(raw)
    total = np.bincount([a[0] for a in raw], [a[3] for a in raw], len(net.demand))
    amounts = [(f, t, path, float(a * net.demand[f] / total[f])) for f, t, path, a in raw]
    spare, missing = Spare(net, grid), np.where(total == 0, net.demand, 0)
    for amount in amounts:
        spare.take(amount)
    if spare.share.min() < -1e-13:
        worst = np.array([1 - spare.share[net.arcs(path), t].min() for _, t, path, _ in amounts])
        flow, units = (np.array([a[k] for a in amounts]) for k in (0, 3))
        excess = units * np.maximum(0, 1 - 1 / np.maximum(worst, 1))
        delay = np.bincount(flow, excess, len(total)) / net.demand * net.time_alone
        late = exact & (delay > NOISE + 1e-12 * net.time_alone)
        for k in np.flatnonzero((excess > 0) & (late[flow] | (worst > 1 + _OVERLOAD))):
            f, t, path, _ = amounts[k]
            amounts[k] = (f, t, path, float(units[k] - excess[k]))
            missing[f] += excess[k]
            spare.take((f, t, path, -excess[k]))
    for f in np.flatnonzero(missing).tolist():
        amounts += spare.send_earliest(f, missing[f], int(opens[f]))
    return amounts


def schedule_on(net: Network, grid: Grid, amounts: Iterable[Amount]) -> Schedule:
    """Each amount, sent steadily through its interval."""
    start, end = grid.start.tolist(), grid.end.tolist()
    return schedule_from(net, [(f, path, start[t], end[t], units) for f, t, path, units in amounts])
