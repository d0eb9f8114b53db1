"""Solve a small part of the LP, see from its prices and its gaps what it lacks, and repeat."""

import math
from collections.abc import Callable

import numpy as np

from ...model.arrays import pack, spans, unpack
from ...model.limits import limits
from ...model.network import Network
from ...model.slots import Floats, Ints
from ..amounts import greedy, repair
from ..grid import Grid
from ..paths import Amount
from ..solution import ROUGH, tolerance
from ..solvers import Status, failure
from . import slots as chosen
from .pricing import Pricer
from .solver import SIMPLEX_UP_TO, Cvxpy, Highs
from .windowed import WindowedLP
from .windows import Windows, first_windows

_PRUNE_ABOVE = 1e-4  # the relative gap below which variables are only added
_CHEAP = 1500  # variables; rounds of this size are worth taking after the value is exact
_BLENDS = (0.5, 0.8)  # shares of the best prices so far in the further prices that are tried

Found = tuple[Grid, list[Amount]]


class Rounds:
    """The best solution and the best bound so far, and the loop that brings them together.

    With a ``grid`` of intervals, that is the LP's time. Without, it is every slot, and the rounds
    also choose which slots to write down.
    """

    def __init__(self, net: Network, grid: Grid | None, solver: str) -> None:
        self.net, self.solver = net, solver
        self.slots = None if grid else chosen.first_slots(net)
        self._use(grid or chosen.grid_of(chosen.first_slots(net)))
        self.prices: Floats = np.zeros((len(net.capacity), len(self.grid.start)))
        self.arc_prices: Floats = np.zeros(len(net.capacity))
        last_opening = np.maximum.reduceat(self.opens, net.first[:-1])
        self.bound = self._bound_here = float(net.weight @ (self.grid.start[last_opening] + 1))
        self.variables = self.count = 0
        self.final = self._sparse = False
        self._value = self._gap = math.inf  # the last value, and the narrowest gap so far

    def _use(self, grid: Grid) -> None:
        self.grid, self.opens = grid, grid.first_from(self.net.release)
        self.pricer = Pricer(self.net, grid, self.opens)

    def run(self, offer: Callable[[Callable[[], Found]], None]) -> Found:
        """The optimum, or the last solution before the time limit. Each is offered on the way."""
        start = greedy(self.net, self.grid, self.opens)
        first, self._sparse = first_windows(self.net, self.opens, len(self.grid.start), start)
        windows: Windows | None = first
        grid, slots = self.grid, self.slots
        solved: tuple[WindowedLP, Highs | Cvxpy] | None = None

        def found(amounts_of: Callable[..., list[Amount]] = _rough_amounts) -> Found:
            amounts, rates = start, None
            if solved:
                amounts, rates = amounts_of(*solved), solved[0].rates(solved[1].value)
            if slots is None:
                return grid, amounts
            return chosen.spread(self.net, slots, amounts, rates)

        while windows and not limits().expired():
            offer(found)
            lp = WindowedLP(self.net, self.grid, windows)
            if (solver := self._solve(lp)) is None:
                break
            grid, slots, solved = self.grid, self.slots, (lp, solver)
            windows = self._next_windows(lp, solver, windows)
        self.final = self.final or windows is None
        return found(_amounts)

    def _next_windows(self, lp: WindowedLP, solver: Highs | Cvxpy, old: Windows) -> Windows | None:
        """What the next round is to solve, on new slots if need be; None at the optimum."""
        net, slots, size = self.net, self.slots, len(lp.program.cost)
        value, rates = lp.offset + float(lp.cost @ solver.value(lp.z)), lp.rates(solver.value)
        extra = np.zeros(0) if slots is None else chosen.spreading_costs(slots, net.weight @ rates)
        real = value + extra.sum()
        enough = tolerance(net.weight * (rates * self.grid.length @ (self.grid.start + 1)))

        # Unused variables and slots are dropped only while the rounds gain, so that they must end.
        gaining = value < self._value - enough and self.bound < value * (1 - _PRUNE_ABOVE)
        closing = size <= SIMPLEX_UP_TO and enough < extra.sum() and real - self.bound < self._gap
        wider = self._widen(
            lp, solver, _used(lp, solver) if (self._sparse and gaining) or closing else old
        )
        gap, unpriced = real - self.bound, value - self.bound
        closing &= gap < self._gap / 1.5
        self._value, self._gap, self.final = value, min(self._gap, gap), bool(gap <= enough)
        limits().report(f"LP round {self.count}: between {self.bound:,.9g} and {real:,.9g}")

        costly = np.abs(extra) > max(enough, 0.1 * unpriced) / (1 + len(extra))
        if self.final:  # a few long flows go on until every change is at its very slot
            if slots is None or size > _CHEAP or self.count > 80 or not isinstance(solver, Highs):
                return None
            costly = (np.diff(slots) > 1) & ~chosen.unchanged((net.weight @ rates)[None])
        if slots is not None and costly.any() and (self.final or extra.sum() > 0.3 * unpriced):
            added = chosen.refined(slots, net.weight @ rates, costly, size > SIMPLEX_UP_TO)
            self._value = math.inf
            return self._choose_slots(slots, added, rates, wider, closing)
        if self.final or wider == old:
            if gap > ROUGH * value:
                raise failure(self.solver)
            return None
        return wider

    def _solve(self, lp: WindowedLP) -> Highs | Cvxpy | None:
        """A solver that holds the solution, or None if time ran out."""
        self.count += 1
        self.variables = max(self.variables, len(lp.program.cost))
        solver = Highs(lp.program) if self.solver == "HIGHS" else Cvxpy(lp.program, self.solver)
        status = solver.solve(vertex=False) if isinstance(solver, Highs) else solver.solve()
        if status in (Status.FAILED, Status.NO_OPTIMUM):
            raise failure(self.solver)
        return solver if status is Status.SOLVED else None

    def _widen(self, lp: WindowedLP, solver: Highs | Cvxpy, kept: Windows) -> Windows:
        """Raise the bound with the new prices, and add what the coflows would do at them."""
        arc, interval = unpack(lp.routing.links)
        prices, best = np.zeros(self.prices.shape), self.prices
        room = self.net.capacity[arc] * self.grid.length[interval]
        prices[arc, interval] = solver.dual(lp.capacity) * lp.scale / room
        sends: list[Ints] = [kept.sends]
        checkpoints: list[Ints] = [kept.checkpoints]
        for blend in (0, *_BLENDS) if best.any() else (0,):
            tried = (1 - blend) * prices + blend * best
            answer = self.pricer.answer(tried, kept)
            sends.append(answer.sends)
            checkpoints.append(answer.checkpoints)
            if answer.bound >= self._bound_here:
                self._bound_here, self.prices = answer.bound, tried
            if answer.bound >= self.bound:
                self.bound, self.arc_prices = answer.bound, tried @ self.grid.length
        return Windows.of(self.net, np.concatenate(sends), np.concatenate(checkpoints))

    def _choose_slots(
        self, old: Floats, added: Floats, rates: Floats, windows: Windows, prune: bool
    ) -> Windows:
        """Add slots, and drop those in the middle of steady runs."""
        steady = np.concatenate([[False], chosen.unchanged(rates), [False]])
        needless = prune & steady[1:] & steady[:-1] & rates.any(axis=0)
        self.slots = new = np.unique([*old[~needless], *added, *chosen.fixed_slots(self.net)])
        self._use(chosen.grid_of(new))
        self.prices = np.array([np.interp(new, old, row) for row in self.prices])
        self._bound_here = -math.inf if needless.any() else self._bound_here

        def carried_over(keys: Ints) -> Ints:
            row, k = unpack(keys)
            which, slot = spans(*chosen.covering(old, new, k))
            return pack(row[which], slot)

        return Windows.of(self.net, carried_over(windows.sends), carried_over(windows.checkpoints))


def _used(lp: WindowedLP, solver: Highs | Cvxpy) -> Windows:
    sending, moving = solver.value(lp.routing.x) > 1e-9, solver.value(lp.z) > 1e-12
    sends = pack(lp.routing.flow[sending], lp.routing.interval[sending])
    return Windows.of(lp.net, sends, pack(lp.coflow[moving], lp.interval[moving]))


def _amounts(lp: WindowedLP, solver: Highs | Cvxpy) -> list[Amount]:
    """A solution's amounts, from a vertex if there is time to find one."""
    if isinstance(solver, Highs) and solver.to_vertex():
        return tidy_amounts(lp, solver)
    return _rough_amounts(lp, solver)


def _rough_amounts(lp: WindowedLP, solver: Highs | Cvxpy) -> list[Amount]:
    raw = lp.routing.amounts(solver.value, 1e-7)
    return repair(lp.net, lp.grid, lp.grid.first_from(lp.net.release), raw, exact=False)


def tidy_amounts(lp: WindowedLP, solver: Highs) -> list[Amount]:
    """A solution's amounts without needless detours or waits, which the objective ignores."""
    raw = list(lp.routing.amounts(solver.value, 1e-9))
    if not solver.large:
        z = solver.value(lp.z)
        solver.bound(lp.z, z, z)
        for variable, cost in lp.routing.tie_breaks:
            solver.charge(variable, cost)
        if solver.solve() is Status.SOLVED:
            raw = list(lp.routing.amounts(solver.value, 1e-9))
    return repair(lp.net, lp.grid, lp.grid.first_from(lp.net.release), raw)
