"""What the LP says: a bound, fractional completion times, prices, and a schedule to stretch."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from ..model.display import Displayable, number, text_table
from ..model.errors import CoflowError, printable, quote
from ..model.names import ByName, name_among
from ..model.network import Network
from ..model.schedule import Schedule, labelled, schedule_from
from ..model.slots import Floats, Ints, tidy
from ..model.values import choice
from .grid import Grid
from .paths import Amount

if TYPE_CHECKING:
    import pandas as pd


_OWN = "Your own fractions come with no {}. Read their cost as .value, or use ck.solve_lp."


class LPTransfers:
    """The LP's schedule as arrays with an entry a transfer, sorted by flow and time.

    In a ``steady`` grid, an interval is a run of slots that all carry the same.
    """

    def __init__(
        self, net: Network, grid: Grid, amounts: list[Amount], steady: bool = False
    ) -> None:
        self.net, self._steady = net, steady
        flow, interval, self.path, amount = zip(*sorted(amounts), strict=True)
        self.flow: Ints = np.array(flow)
        self.amount: Floats = np.array(amount)
        self.start: Floats = grid.start[list(interval)]
        self.end: Floats = self.start + grid.length[list(interval)]
        self.times: list[Floats] = []  # for each coflow, the ends of the intervals it uses
        self.sent: list[Floats] = []  # and each of its flows' fraction sent by those times
        self.before, self.after = np.zeros((2, len(flow)))  # that fraction around each transfer
        bounds = np.searchsorted(self.flow, net.first)
        for j in range(len(net.weight)):
            part = slice(bounds[j], bounds[j + 1])
            times = np.union1d(self.start[part], self.end[part])
            row, column = self.flow[part] - net.first[j], np.searchsorted(times, self.end[part])
            sent = np.zeros((net.first[j + 1] - net.first[j], len(times)))
            np.add.at(sent, (row, column), self.amount[part])
            sent = np.cumsum(sent, axis=1)
            sent /= sent[:, -1:]
            self.before[part], self.after[part] = sent[row, column - 1], sent[row, column]
            self.times.append(times)
            self.sent.append(sent)

    def completions(self) -> Floats:
        """C*_j by (3) and (16), with X_j as large as (2) allows."""
        slots = [(t[:-1] + 1 + t[1:]) / 2 if self._steady else t[:-1] + 1 for t in self.times]
        return np.array([t @ np.diff(x.min(axis=0)) for t, x in zip(slots, self.sent, strict=True)])

    def schedule(self, index: Ints, start: Floats, end: Floats, amount: Floats) -> Schedule:
        """These transfers, or parts of them, at other times."""
        columns = (start.tolist(), end.tolist(), amount.tolist())
        paths = [self.path[k] for k in index.tolist()]
        return schedule_from(self.net, zip(self.flow[index].tolist(), paths, *columns, strict=True))


@dataclass(frozen=True)
class Proof:
    """What the rounds of solving established."""

    bound: float | None  # None for a user's own solution, or if flows were made to wait
    final: bool
    arc_prices: Floats | None  # None for a user's own solution
    variables: int


class LPSolution(Displayable):
    """The result of `solve_lp`."""

    def __init__(self, transfers: LPTransfers, epsilon: float | None, proof: Proof) -> None:
        self._transfers, self._proof = transfers, proof
        self.instance, self.model = transfers.net.instance, transfers.net.model
        self.epsilon = epsilon
        self.final = bool(proof.final)  #: False if the time limit came first
        self.variables = proof.variables  #: the size of the largest LP that was solved
        times = transfers.completions()
        #: C*_j, by coflow name
        self.completion_times: dict[str, float] = ByName(
            (c.name, tidy(time)) for c, time in zip(self.instance.coflows, times, strict=True)
        )
        self.value = tidy(transfers.net.weight @ times)  #: Σ w_j C*_j

    @property
    def lower_bound(self) -> float:
        """No schedule costs less. It equals `value` once the solution is `final`."""
        if (bound := bound_of(self)) is None:
            if self._proof.arc_prices is None:
                raise CoflowError(_OWN.format("lower bound"))
            raise CoflowError(
                "With releases='wait' flows start late, so the LP's value is not a lower bound. "
                "Read it as .value, or solve with releases='split'."
            )
        return bound

    @cached_property
    def schedule(self) -> Schedule:
        """The LP's own transfers, which are the heuristic of Section 6.2."""
        s = self._transfers
        plan = s.schedule(np.arange(len(s.flow)), s.start, s.end, s.amount)
        return labelled(plan, "lp", bound_of(self), final=self.final)

    @property
    def prices(self) -> dict[tuple[str, str], float]:
        """Shadow prices by link and direction: how fast `value` falls as the capacity grows.

        At a corner of the LP several prices are right, and the real gain can be smaller.
        """
        if self._proof.arc_prices is None:
            raise CoflowError(_OWN.format("prices"))
        net = self._transfers.net
        ends = (net.visible(arc) for arc in zip(net.tail, net.head, strict=True))
        pairs = zip(ends, self._proof.arc_prices, strict=True)
        return ByName(((e[0], e[1]), float(f"{price:.9g}")) for e, price in pairs if len(e) == 2)

    def progress(self, coflow: str) -> tuple[Floats, Floats]:
        """Times τ and the fractions X_j(τ) complete by then. Between them X_j is linear, (13)."""
        names = list(self.completion_times)
        j = names.index(choice(name_among(coflow, names.__contains__), "coflow", names))
        times, done = self._transfers.times[j], self._transfers.sent[j].min(axis=0)
        return (times.copy(), done) if times[0] == 0 else (np.append(0, times), np.append(0, done))

    def to_frame(self) -> pd.DataFrame:
        """Each coflow's C*_j beside its completion in the LP's own schedule."""
        frame = self.schedule.to_frame("completions").drop(columns="finish")
        frame.insert(3, "lp_completion", list(self.completion_times.values()))
        return frame

    def __repr__(self) -> str:
        return f"<LPSolution: {lp_headline(self, 'epsilon')}>"

    def __str__(self) -> str:
        return printable(f"{lp_headline(self, 'epsilon')}\n\n{text_table(lp_rows(self))}")


def transfers_of(lp: object) -> LPTransfers:
    """The arrays behind a solution, for the algorithms."""
    if not isinstance(lp, LPSolution):
        raise CoflowError(f"Expected the result of ck.solve_lp(instance), not {quote(lp)}.")
    return lp._transfers


def bound_of(lp: LPSolution) -> float | None:
    """The lower bound, or None if the LP gives none."""
    bound = lp._proof.bound
    if bound is None:
        return None
    exact = lp.final and lp.value - bound <= 1e-7 * lp.value
    return lp.value if exact else min(float(bound), lp.value)


def limit_prices(lp: LPSolution) -> dict[tuple[str, str], float]:
    """The shadow prices of the nodes' limits, by node and ``"ingress"`` or ``"egress"``."""
    net, prices = lp._transfers.net, lp._proof.arc_prices
    return {
        (net.names[min(u, v)], "ingress" if u < v else "egress"): float(price)
        for u, v, price in zip(net.tail, net.head, () if prices is None else prices, strict=False)
        if max(u, v) >= len(net.names)
    }


def guarantee(lp: LPSolution) -> float:
    """What Stretch's expected cost cannot exceed: Theorems 4.4 and 4.5."""
    return (2 + (lp.epsilon or 0)) * lp.value


def lp_headline(lp: LPSolution, symbol: str = "ε") -> str:
    """One line on the LP and what its value means."""
    grid = "" if lp.epsilon is None else f", {symbol} = {lp.epsilon:g}"
    bound = bound_of(lp)
    why = "your own fractions" if lp._proof.arc_prices is None else "flows wait for an interval"
    meaning = f"value {number(lp.value)} (not a lower bound: {why})"
    if bound is not None:
        meaning = f"lower bound {number(bound)}"
    state = (
        "" if lp.final else f"; not final: stopped at the time limit, at value {number(lp.value)}"
    )
    return f"LP, {lp.model.replace('_', ' ')}{grid}: {meaning}{state}"


def lp_rows(lp: LPSolution) -> list[list[str]]:
    """A heading and a row a coflow."""
    columns = (lp.instance.releases, lp.completion_times, lp.schedule.completion_times)
    return [["coflow", "weight", "release", "LP's C*", "really done"]] + [
        [c.name, number(c.weight), *(number(column[c.name]) for column in columns)]
        for c in lp.instance.coflows
    ]
