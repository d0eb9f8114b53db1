"""Improve a schedule by planning a span of slots again: all of it if small, else span by span."""

from collections.abc import Iterator

import numpy as np

from ...model.limits import limits, overtime
from ...model.network import Network
from ...model.schedule import RawTransfer, Schedule, raw_transfers, schedule_from
from ...model.slots import Floats, last_slot
from .deadlines import EFFORTS, Deadlines

_PASSES = ((3, 0), (4, 1), (6, 0), (6, 1), (10, 1), (16, 1), (8, 2))  # slots a span, and effort
FEW_SENDS = 3000  # flows times slots, for a search to take in the whole schedule at once
_MOST_SENDS = 2 * FEW_SENDS


class Draft:
    """A schedule as arrays that a span can be cut out of."""

    def __init__(self, net: Network, plan: Schedule) -> None:
        self.net = net
        self._fill(raw_transfers(plan))

    def _fill(self, rows: list[RawTransfer]) -> None:
        self.rows = rows
        self.flow, self.start, self.end, self.amount = (
            np.array([row[k] for row in rows]) for k in (0, 2, 3, 4)
        )
        self.slot = last_slot(self.start, self.end)
        self.completion: Floats = np.zeros(len(self.net.weight))
        np.maximum.at(self.completion, self.net.owner[self.flow], self.slot)

    @property
    def cost(self) -> float:
        """Σ w_j C_j."""
        return float(self.net.weight @ self.completion)

    def replan(self, low: float, high: float, effort: int) -> None:
        """Send the same amounts between two times, so that the coflows ending there end sooner."""
        inside = (self.slot > low) & (self.start < high)
        start = np.maximum(self.start, low)
        end = np.where(self.slot <= high, self.end, high)
        share = np.where(inside, (end - start) / (self.end - self.start), 0)
        amounts = np.bincount(self.flow, share * self.amount, len(self.net.demand)).astype(float)
        flows = np.flatnonzero(amounts)
        if not len(flows) or len(flows) * (high - low) > _MOST_SENDS:
            return
        part, coflows = self.net.part(flows, amounts[flows], low), np.unique(self.net.owner[flows])
        movable = self.completion[coflows] <= high
        before = (np.minimum(self.completion[coflows], high) - low).astype(np.int64)
        soonest = np.maximum.reduceat(part.release, part.first[:-1]) + 1
        if not (movable & (before > soonest)).any():
            return
        search = Deadlines(part, int(high - low), movable)
        after = search.improve(before, effort)
        with overtime():
            found = None if np.array_equal(after, before) else search.amounts(after)
        if found is None:
            return
        rows = [row for row, cut in zip(self.rows, inside.tolist(), strict=True) if not cut]
        for k in np.flatnonzero(inside & (share < 1)):
            rows += _outside(self.rows[k], low, high if self.slot[k] > high else np.inf)
        rows += [
            (int(flows[f]), path, low + t, low + t + 1, amount) for f, t, path, amount in found
        ]
        old_rows, old_cost = self.rows, self.cost
        self._fill(rows)
        if self.cost >= old_cost:
            self._fill(old_rows)


def _outside(row: RawTransfer, low: float, high: float) -> Iterator[RawTransfer]:
    flow, path, start, end, amount = row
    for a, b in ((start, low), (high, end)):
        if a < b:
            yield flow, path, a, b, amount * (b - a) / (end - start)


def whole_span(net: Network, makespan: float) -> tuple[float, float] | None:
    """Slots that hold a schedule with room to rearrange it, if one search can cover them."""
    low = float(net.release.min())
    high = float(makespan + 2 + (makespan - low) // 4)
    small = len(net.weight) <= 12 and len(net.demand) * (high - low) <= FEW_SENDS
    return (low, high) if small else None


def refine(net: Network, plan: Schedule) -> Schedule:
    """A schedule that costs no more. Stops when nothing helps, or at the current time limit."""
    draft = Draft(net, plan)
    if span := whole_span(net, draft.completion.max()):
        draft.replan(*span, EFFORTS - 1)
    else:
        for slots, effort in _PASSES:
            high = 0.0
            while len(later := draft.completion[draft.completion > high - slots // 2]):
                if limits().expired():
                    break
                high = max(high + (slots + 1) // 2, float(later.min()) + 1)
                draft.replan(max(0.0, high - slots), high, effort)
                limits().report(f"improving the schedule: cost {draft.cost:,.7g}")
    return schedule_from(net, draft.rows) if draft.cost < plan.cost * (1 - 1e-12) else plan
