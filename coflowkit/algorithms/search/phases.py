"""The best completion times for one order of events: a tiny programme, whatever the demands.

Releases and completions cut time into phases. Within a phase rates may as well be steady, so a flow
needs only one amount for each phase, and a link's room grows with the phase's length.
"""

from collections.abc import Sequence

import numpy as np

from ...lp.amounts import repair, schedule_on
from ...lp.engine.program import Program
from ...lp.engine.routing import routing_for
from ...lp.engine.solver import Highs
from ...lp.grid import Grid
from ...lp.solvers import Status
from ...model.arrays import pack, spans, unpack
from ...model.limits import overtime
from ...model.network import Network
from ...model.schedule import Schedule
from ...model.slots import Floats, round_up
from ..task import OutOfTime


class Phases:
    """Groups of coflows complete in turn, each at its ``earliest`` time or later.

    No completion passes a release: it stays between the two that its earliest time is between.
    """

    def __init__(self, net: Network, groups: Sequence[Sequence[int]], earliest: Floats) -> None:
        self.net, self.earliest = net, earliest
        flows = np.flatnonzero(np.isin(net.owner, np.concatenate(groups)))
        releases = np.unique(net.release[flows])
        # At a tie the completion comes first: it may be delayed up to a release, but no further.
        events = np.argsort(np.append(earliest, releases), kind="stable")
        place = np.argsort(events)
        self._times = times = np.append(earliest, releases)[events]
        self._ends = place[: len(groups)]
        self._spare = np.append(releases, np.inf)[np.searchsorted(releases, earliest)] - earliest
        self.weight = np.array([net.weight[list(group)].sum() for group in groups])
        due = np.zeros(len(net.weight), np.int64)
        for group, end in zip(groups, self._ends, strict=True):
            due[list(group)] = end
        self._opens = place[len(groups) :][np.searchsorted(releases, net.release[flows])]
        row, phase = spans(self._opens, due[net.owner[flows]])

        # Phase k runs from event k to event k + 1. All rooms are counted in one typical length.
        self._program = program = Program()
        typical = max(1.0, float(net.time_alone[flows].mean()))
        grid = Grid(times[:-1], np.full(len(times) - 1, typical))
        self.delay = program.variables(
            len(groups), self._spare, cost=self.weight / self.weight.min()
        )
        self._routing = routing = routing_for(program, net, grid, pack(flows[row], phase))
        sent = (routing.unit, np.searchsorted(flows, routing.flow), routing.x)
        program.constraints(len(flows), [sent], "==", 1)
        delay = np.full(len(times), -1)
        delay[self._ends] = self.delay
        # A row for each link in each phase, and one more for each phase: its length is not
        # negative.
        phase = np.append(unpack(routing.links)[1], np.arange(len(times) - 1))
        terms = [routing.load]
        for sign, event in ((1, phase), (-1, phase + 1)):
            rows = np.flatnonzero(delay[event] >= 0)
            terms.append((np.full(len(rows), sign / typical), rows, delay[event[rows]]))
        program.constraints(len(phase), terms, "<=", np.diff(times)[phase] / typical)
        self._solver = Highs(program)

    def relaxed(self) -> Floats | None:
        """The cheapest completion times if they need not be whole; None if there are none."""
        return self._completions(self._solver)

    def whole(self) -> Floats | None:
        """The cheapest whole completion times."""
        self._program.integer[self.delay] = True
        times = self._completions(Highs(self._program))
        return None if times is None else np.rint(times)

    def _completions(self, solver: Highs) -> Floats | None:
        if (status := solver.solve()) not in (Status.SOLVED, Status.NO_OPTIMUM):
            raise OutOfTime  # or the solver failed: either way nothing more can be proven
        return self.earliest + solver.value(self.delay) if status is Status.SOLVED else None

    def schedule(self, completions: Floats) -> Schedule | None:
        """A schedule that meets whole completion times, if there is one."""
        net, solver, times = self.net, self._solver, self._times.copy()
        times[self._ends] = completions
        solver.bound(self.delay, *[completions - self.earliest] * 2)
        for variables, cost in self._routing.tie_breaks:
            solver.charge(variables, cost)
        with overtime():
            if solver.solve() is not Status.SOLVED:
                return None
        # Whatever the solver's tolerance hid can go into one more slot at the end.
        ends = np.unique([*times, times.max() + 1])
        grid, long = Grid.between(ends), np.diff(times) > 0
        interval, found = (
            grid.first_from(times).tolist(),
            self._routing.amounts(solver.value, 1e-11),
        )
        raw = [(f, interval[k], path, amount) for f, k, path, amount in found if long[k]]
        return schedule_on(net, grid, repair(net, grid, grid.first_from(net.release), raw))


def makespan(net: Network, coflows: Sequence[int]) -> float:
    """The first whole time by which these coflows can all be done."""
    flows = np.isin(net.owner, coflows)
    release = net.release[flows]
    if net.model == "single_path":  # if each link has room for all that is released after each time
        loads = [
            ((net.demand * (flows & (net.release >= r))) @ net.first_routes / net.capacity).max()
            + r
            for r in np.unique(release)
        ]
        return float(max(round_up(max(loads)), release.max() + 1))
    found = Phases(net, [coflows], np.array([release.max() + 1])).relaxed()
    return float(release.max() + 1 if found is None else round_up(found[0]))
