"""Solve the LP over an endless horizon: solve over some windows, price, widen, repeat."""

import math

import numpy as np

from ..model.errors import CoflowError
from ..model.instance import Instance
from ..model.network import Network
from ..model.slots import Floats, Ints
from ..model.values import choice, positive
from .formulation import Formulation
from .grid import Grid
from .memory import require_room
from .pieces import greedy, settle
from .pricing import Pricer
from .routing import Piece
from .solution import LPSolution, Proof, Sends
from .solver import Highs, Other, Status, failure, solver_name
from .watch import Progress, watch, watching
from .windows import Windows, last_of, pack, unpack

WHOLE_WINDOWS_UP_TO = 3000  # sends; a larger LP starts from the greedy schedule's variables alone
GAP = 1e-8  # between the value and the price bound, relative, at which the value counts as exact
_PRUNE_ABOVE = 1e-4  # the gap below which variables are only added, so that the rounds must end
_BLENDS = (0.5, 0.8)  # shares of the best prices so far in the further prices that are tried


def solve_lp(
    instance: Instance,
    model: str = "free_path",
    *,
    epsilon: float | None = None,
    releases: str = "split",
    solver: str = "HIGHS",
    time_limit: float | None = None,
    progress: Progress = True,
) -> LPSolution:
    """Solve the LP (1)-(10) for ``"single_path"``, ``"multi_path"`` or ``"free_path"``.

    ``epsilon`` uses the geometric intervals of Appendix A. A release inside an interval then
    splits it, or with ``releases="wait"`` makes the flow wait for the next one (Section 6.3).
    After ``time_limit`` seconds the result has a valid bound and a feasible schedule, and is not
    ``final``. ``progress`` is True (report long solves), False, or a function that takes a line.

    >>> import coflowkit as ck
    >>> ck.solve_lp(ck.examples.figure2(), "single_path").lower_bound
    6.0
    """
    net = Network(instance, model)
    wait = choice(releases, "rule for releases", ("split", "wait")) == "wait"
    if epsilon is not None and (epsilon := positive(epsilon, "epsilon")) > 100:
        raise CoflowError(f"epsilon is {epsilon:g}; it must be at most 100. Try 0.2.")
    grid = Grid(epsilon, () if wait else net.release.tolist())
    require_room(grid.estimate(net.release.max()) / 30)
    with watching(time_limit, progress):
        rounds = _Rounds(net, grid, solver_name(solver))
        final = rounds.run()
    relaxation = np.array_equal(grid.tau(rounds.opens), net.release)
    proof = Proof(
        bound=rounds.bound if relaxation else None,
        final=final,
        arc_prices=rounds.prices @ grid.length(np.arange(rounds.prices.shape[1])),
        variables=rounds.variables,
        rounds=rounds.count,
    )
    return LPSolution(Sends(net, grid, rounds.pieces), epsilon, proof)


class _Rounds:
    """The best schedule and the best bound so far, and the loop that brings them together."""

    def __init__(self, net: Network, grid: Grid, solver: str) -> None:
        self.net, self.grid, self.solver = net, grid, solver
        self.opens = grid.first_from(net.release)
        self.pricer = Pricer(net, grid, self.opens)
        self.pieces = greedy(net, grid, self.opens)
        self.prices: Floats = np.zeros((len(net.capacity), 1))
        last_opening = np.maximum.reduceat(self.opens, net.first[:-1])
        self.bound = float(net.weight @ (grid.tau(last_opening) + 1))
        self.variables = self.count = 0

    def run(self) -> bool:
        """Whether the optimum was reached in time."""
        windows, solved, previous = self._first_windows(), None, math.inf
        while not watch().expired():
            lp, solver, status = self._solve(windows, vertex=False)
            if status is Status.STOPPED:
                break
            solved = lp, solver
            value = lp.offset + float(lp.cost @ solver.value(lp.z))
            gap = (value - self.bound) / value
            prune = self.inexact and gap > _PRUNE_ABOVE and value < previous * (1 - GAP)
            wider = self._widen(lp, solver, self._used(lp, solver) if prune else windows)
            gap, previous = (value - self.bound) / value, value
            watch().report(f"LP round {self.count}: between {self.bound:,.7g} and {value:,.7g}")
            if gap <= GAP or _same(wider, windows):
                if gap > 1e-5:
                    raise failure(self.solver)
                self._keep(lp, solver)
                return True
            windows = wider
        if solved:
            self._keep(*solved)
        return False

    def _first_windows(self) -> Windows:
        flow, interval = np.array([piece[:2] for piece in self.pieces]).T
        last = last_of(np.unique(pack(self.net.owner[flow], interval)))
        padded = last + 2
        if (padded[self.net.owner] + 1 - self.opens).sum() <= WHOLE_WINDOWS_UP_TO:
            return Windows.between(self.net, self.opens, padded)
        # A flow that spans intervals is likely to set its coflow's pace in them.
        long = np.bincount(flow)[flow] > 3
        all_open = np.maximum.reduceat(self.opens, self.net.first[:-1])
        long &= interval >= all_open[self.net.owner[flow]]
        paced = pack(self.net.owner[flow[long]], interval[long])
        checkpoints = np.append(pack(np.arange(len(last)), last), paced)
        return Windows.of(self.net, pack(flow, interval), checkpoints)

    def _solve(self, windows: Windows, vertex: bool) -> tuple[Formulation, Highs | Other, Status]:
        lp = Formulation(self.net, self.grid, windows)
        self.count += 1
        self.variables = max(self.variables, sum(v.size for v in lp.problem.variables()))
        solver: Highs | Other
        if self.solver == "HIGHS":
            solver = Highs(lp.problem)
            status = solver.solve(vertex=vertex)
            self.inexact = solver.large
        else:
            solver = Other(lp.problem, self.solver)
            status = solver.solve()
            self.inexact = False
        if status in (Status.FAILED, Status.INFEASIBLE) and not vertex:
            raise failure(self.solver)
        return lp, solver, status

    def _used(self, lp: Formulation, solver: Highs | Other) -> Windows:
        sending, moving = solver.value(lp.routing.x) > 1e-9, solver.value(lp.z) > 1e-9
        sends = pack(lp.routing.flow[sending], lp.routing.interval[sending])
        return Windows.of(self.net, sends, pack(lp.coflow[moving], lp.interval[moving]))

    def _widen(self, lp: Formulation, solver: Highs | Other, kept: Windows) -> Windows:
        """Raise the bound with the new prices, and add what the coflows would do at them."""
        arc, interval = unpack(lp.routing.links)
        beyond = 2 + np.bincount(lp.coflow).max() // 2 if self.grid.epsilon is None else 2
        width = max(lp.interval.max() + 1 + beyond, self.prices.shape[1])
        prices = np.zeros((len(self.net.capacity), width))
        room = self.net.capacity[arc] * self.grid.length(interval)
        prices[arc, interval] = solver.dual(lp.routing.capacity) * lp.scale / room
        best = np.pad(self.prices, ((0, 0), (0, width - self.prices.shape[1])))
        sends: list[Ints] = [kept.sends]
        checkpoints: list[Ints] = [kept.checkpoints]
        for blend in (0, *_BLENDS) if best.any() else (0,):
            tried = (1 - blend) * prices + blend * best
            offer = self.pricer.offer(tried, kept)
            if offer.bound >= self.bound:
                self.bound, self.prices = offer.bound, tried
            sends.append(offer.sends)
            checkpoints.append(offer.checkpoints)
        return Windows.of(self.net, np.concatenate(sends), np.concatenate(checkpoints))

    def _keep(self, lp: Formulation, solver: Highs | Other) -> None:
        """Take a solution's transfers, from a vertex if there is time to find one."""
        dust = 1e-7
        if self.inexact:
            corner, highs, status = self._solve(self._used(lp, solver), vertex=True)
            if status is Status.SOLVED:
                lp, solver, dust = corner, highs, 1e-9
        elif isinstance(solver, Highs):
            self.pieces = tidy_pieces(lp, solver)
            return
        self.pieces = settle(self.net, self.grid, self.opens, lp.routing.pieces(solver.value, dust))


def tidy_pieces(lp: Formulation, solver: Highs) -> list[Piece]:
    """A solution's transfers without needless detours or waits, which the objective ignores."""
    raw = list(lp.routing.pieces(solver.value, 1e-9))
    if not solver.large:
        z = solver.value(lp.z)
        solver.bound(lp.z, z, z)
        for variable, cost in lp.routing.untidiness:
            solver.charge(variable, cost)
        if solver.solve() is Status.SOLVED:
            raw = list(lp.routing.pieces(solver.value, 1e-9))
    return settle(lp.net, lp.grid, lp.grid.first_from(lp.net.release), raw)


def _same(a: Windows, b: Windows) -> bool:
    return np.array_equal(a.sends, b.sends) and np.array_equal(a.checkpoints, b.checkpoints)
