"""Local search over completion times.

Once every coflow has a deadline, whether a schedule exists is an LP without integer variables. So
the problem is to choose the deadlines, and a warm solver answers each guess in about a millisecond.
"""

from collections.abc import Iterator, Sequence
from itertools import permutations

import numpy as np

from ...lp.engine.rounds import tidy_amounts
from ...lp.engine.solver import Highs
from ...lp.engine.windowed import WindowedLP
from ...lp.engine.windows import Windows
from ...lp.grid import Grid
from ...lp.paths import Amount
from ...lp.solvers import Status
from ...model.arrays import pack, spans
from ...model.limits import limits
from ...model.network import Network
from ...model.slots import Flags, Ints

NONE = 1 << 30  # the deadline of a coflow that is left out
EFFORTS = 3
# The coflows to take out and put back in this order, and one to delay by some slots first.
Move = tuple[Sequence[int], tuple[int, int] | None]


class Deadlines:
    """Slots 1 to ``horizon``. Coflows that are not ``movable`` are due at the horizon."""

    def __init__(self, net: Network, horizon: int, movable: Flags) -> None:
        self.net, self.horizon, self.movable = net, horizon, np.flatnonzero(movable).tolist()
        opens = net.release.astype(np.int64)
        all_open = np.where(movable, np.maximum.reduceat(opens, net.first[:-1]), horizon - 1)
        sends, checkpoints = (pack(*spans(k, np.full(len(k), horizon))) for k in (opens, all_open))
        self._lp = WindowedLP(
            net, Grid.between(range(horizon + 2)), Windows(sends, checkpoints), leave=True
        )
        self._solver = Highs(self._lp.program)
        self._solver.charge(self._lp.z, 0)
        self._soonest = all_open + 1
        self._met = np.empty((0, len(movable)), np.int64)
        self._missed = self._met.copy()

    def _impose(self, deadlines: Ints) -> bool:
        due = (self._lp.interval + 1 == deadlines[self._lp.coflow]).astype(float)
        self._solver.bound(self._lp.z, due, due)
        return self._solver.solve() is Status.SOLVED

    def feasible(self, deadlines: Ints) -> bool:
        """Whether all these deadlines can be met. Later ones than a known yes need no LP."""
        if (self._met <= deadlines).all(axis=1).any():
            return True
        if (deadlines < self._soonest).any() or (self._missed >= deadlines).all(axis=1).any():
            return False
        if self._impose(deadlines):
            self._met = np.vstack([self._met, deadlines])
            return True
        self._missed = np.vstack([self._missed, deadlines])
        return False

    def _earliest(self, deadlines: Ints, j: int, latest: int) -> int | None:
        """The first deadline that coflow j can have beside the others, if any up to ``latest``."""
        trial = deadlines.copy()
        low, step = self._soonest[j] - 1, 1  # low is too early
        trial[j] = high = min(latest, self.horizon)
        if not self.feasible(trial):
            return None
        while high - low > 1:
            trial[j] = max(high - step, (low + high) // 2)
            if self.feasible(trial):
                high, step = trial[j], 2 * step
            else:
                low = trial[j]
        return int(high)

    def _try(self, current: Ints, move: Move) -> Ints | None:
        """The deadlines after a move, if they cost less."""
        order, delay = move
        trial, weight = current.copy(), self.net.weight
        if delay:
            trial[delay[0]] += delay[1]
            if trial[delay[0]] > self.horizon:
                return None
            for j in self.movable:
                if j != delay[0]:
                    trial[j] = self._earliest(trial, j, trial[j]) or trial[j]
        trial[list(order)] = NONE
        for j in order:
            hope = np.where(trial == NONE, self._soonest, trial)
            spare = weight @ (current - hope) * (1 - 1e-12) / weight[j]
            latest = hope[j] + int(min(np.ceil(spare), NONE)) - 1
            if (earliest := self._earliest(trial, j, latest)) is None:
                return None
            trial[j] = earliest
        return trial if weight @ (current - trial) > 1e-12 * (weight @ current) else None

    def _moves(self, current: Ints, effort: int) -> Iterator[Move]:
        order = sorted(self.movable, key=lambda j: (current[j], -self.net.weight[j]))
        late = [j for j in order if current[j] > self._soonest[j]]
        yield from (((j,), None) for j in late)
        if effort >= 1 and late:
            yield from (((j,), (j, 1)) for j in order)
            yield from (((j,), (j, self.horizon - current[j])) for j in order)
            yield from (((i, j), None) for i in late for j in order if i != j)
        if effort >= 2 and late:
            yield from (((j,), (j, slots)) for slots in (2, 3) for j in order)
            yield from ((three, None) for three in permutations(order, 3) if three[0] in late)
            for old, new in permutations(range(len(order)), 2):
                rest = order[:old] + order[old + 1 :]
                yield [*rest[:new], order[old], *rest[new:]], None

    def improve(self, deadlines: Ints, effort: int) -> Ints:
        """Descend from feasible deadlines until no move helps, or time is up."""
        self._met = np.vstack([self._met, deadlines])
        if effort:
            others = np.where(np.isin(np.arange(len(deadlines)), self.movable), NONE, deadlines)
            for j in self.movable:
                self._soonest[j] = self._earliest(others, j, deadlines[j]) or self._soonest[j]
        improved = True
        while improved:
            improved = False
            for move in self._moves(deadlines, effort):
                if limits().expired():
                    return deadlines
                if (better := self._try(deadlines, move)) is not None:
                    deadlines, improved = better, True
        return deadlines

    def amounts(self, deadlines: Ints) -> list[Amount] | None:
        """A schedule that meets feasible deadlines."""
        return tidy_amounts(self._lp, self._solver) if self._impose(deadlines) else None
