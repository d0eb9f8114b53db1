"""From link prices to a lower bound over the whole horizon, and to the variables worth adding.

Replace the capacities by a price p(e, t) ≥ 0 a unit. The coflows no longer compete: each picks the
completion time C for which w·C plus its bill is least, sending every flow at the cheapest time and
on the cheapest path before C. Their outlay, less what all the capacity is worth, is below the LP's
optimum whatever the prices are. When it meets the value over the windows, that value is exact.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import scipy.sparse as sp
from scipy.sparse.csgraph import dijkstra

from ...model.arrays import pack, unpack
from ...model.network import Network
from ...model.slots import Floats, Ints
from ..grid import Grid
from .windows import Windows


@dataclass(frozen=True)
class Pricing:
    """A proven bound, and where the coflows would rather be at these prices."""

    bound: float
    sends: Ints
    checkpoints: Ints


class Pricer:
    """Answers "what would each coflow do?" for any prices."""

    def __init__(self, net: Network, grid: Grid, opens: Ints) -> None:
        self.net, self.grid, self.opens = net, grid, opens
        # Flows with the same choice of paths pay the same; price each choice once.
        choices: dict[object, int] = {}
        keys = zip(net.source, net.sink, strict=True) if net.model == "free_path" else net.paths
        self._choice = np.array([choices.setdefault(key, len(choices)) for key in keys])
        self._example = np.unique(self._choice, return_index=True)[1]
        listed = [net.paths[f] for f in self._example]
        self._routes = net.incidence([path for paths in listed for path in paths])
        self._first_route = np.cumsum([0, *map(len, listed)])[:-1]

    def _distances(self, prices: Floats) -> Floats:
        """The cheapest way to send one unit, for each choice of paths and each interval."""
        net = self.net
        if net.model != "free_path":
            return np.asarray(np.minimum.reduceat(self._routes @ prices, self._first_route))
        sources, source = np.unique(net.source[self._example], return_inverse=True)
        distances = np.zeros((len(source), prices.shape[1]))
        for t in np.flatnonzero(prices.any(axis=0)):
            graph = sp.csr_array((prices[:, t], (net.tail, net.head)), shape=(net.vertices,) * 2)
            distances[:, t] = dijkstra(graph, indices=sources)[source, net.sink[self._example]]
        return distances

    def _outlays(self, prices: Floats) -> Iterator[tuple[int, Floats, Floats, Floats]]:
        """For each coflow its first interval, and three tables over the intervals from there.

        They are each flow's price in the interval, its least price so far, and the coflow's outlay
        if it completes there.
        """
        net, horizon = self.net, np.arange(prices.shape[1])
        distances, completion = self._distances(prices), self.grid.start + 1
        for j, weight in enumerate(net.weight):
            flows = net.flows_of(j)
            start = self.opens[flows].min()
            distance = distances[self._choice[flows], start:]
            distance[horizon[start:] < self.opens[flows, None]] = np.inf
            cheapest = np.minimum.accumulate(distance, axis=1)
            outlay = weight * completion[start:] + (net.demand[flows, None] * cheapest).sum(axis=0)
            yield start, distance, cheapest, outlay

    def _worth(self, prices: Floats) -> float:
        return float(self.net.capacity @ prices @ self.grid.length)

    def bound(self, prices: Floats) -> float:
        """What the prices prove. They have a row an arc and a column an interval."""
        paid = sum(outlay.min() for *_, outlay in self._outlays(prices))
        return float(paid) - self._worth(prices)

    def answer(self, prices: Floats, windows: Windows) -> Pricing:
        """The `bound`, and what to add to the windows."""
        net, horizon, bound = self.net, np.arange(prices.shape[1]), -self._worth(prices)
        coflow, interval = unpack(windows.checkpoints)
        held = np.split(interval, np.searchsorted(coflow, np.arange(1, len(net.weight))))
        sends, checkpoints = [], []
        for j, (start, distance, cheapest, outlay) in enumerate(self._outlays(prices)):
            flows = net.flows_of(j)
            bound += outlay.min()
            own = held[j] - start
            better = np.argsort(outlay, kind="stable")[: 1 + len(own) // 5]
            better = better[outlay[better] <= outlay[own].min()]
            ends = np.union1d(own, better)
            latest_cheapest = np.where(distance <= cheapest, horizon[start:], 0)
            when = np.maximum.accumulate(latest_cheapest, axis=1)[:, ends]
            sends.append(pack(np.arange(flows.start, flows.stop)[:, None], when).ravel())
            checkpoints.append(pack(j, ends + start))
        return Pricing(bound, np.concatenate(sends), np.concatenate(checkpoints))
