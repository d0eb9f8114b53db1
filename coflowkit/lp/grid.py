"""Time cut into intervals: single slots, or the geometric intervals of Appendix A."""

import math
from bisect import bisect_right
from collections.abc import Iterable

import numpy as np
from numpy.typing import ArrayLike

from ..model.slots import Floats, Ints


class Grid:
    """An endless sequence of intervals. Interval k, counted from 0, runs from τ_k to τ_(k+1).

    Geometric ends are whole numbers with τ_k ≤ (1 + ε)(τ_(k−1) + 1). The paper's (1 + ε)^(k−1)
    will not do: Proposition A.1 says that what ends after τ ends at τ + 1 or later, which is true
    of whole τ only. Every time in ``cuts`` is made an end too.
    """

    def __init__(self, epsilon: float | None = None, cuts: Iterable[float] = ()) -> None:
        self.epsilon = epsilon
        self._cuts = [*sorted(set(cuts)), math.inf]
        self._ends = [0.0]

    def _extend(self, epsilon: float) -> None:
        last = self._ends[-1]
        grown = max(last + 1, math.floor((1 + epsilon) * (last + 1)))
        self._ends.append(min(grown, self._cuts[bisect_right(self._cuts, last)]))

    def tau(self, k: ArrayLike) -> Floats:
        """τ_k, the time at which interval k starts."""
        k = np.asarray(k)
        if self.epsilon is None:
            return k.astype(float)
        needed = k.max(initial=0)
        while len(self._ends) <= needed:
            self._extend(self.epsilon)
        return np.asarray(np.array(self._ends)[k])

    def length(self, k: ArrayLike) -> Floats:
        """The slots in interval k."""
        return self.tau(np.asarray(k) + 1) - self.tau(k)

    def first_from(self, times: ArrayLike) -> Ints:
        """The first interval that starts at or after each time."""
        times = np.asarray(times, dtype=float)
        if self.epsilon is None:
            return np.asarray(np.ceil(times), np.int64)
        latest = times.max()
        while self._ends[-1] < latest:
            self._extend(self.epsilon)
        return np.asarray(np.searchsorted(self._ends, times))

    def estimate(self, horizon: float) -> float:
        """About how many intervals reach the horizon, without making them."""
        if self.epsilon is None:
            return horizon
        return math.log1p(self.epsilon * horizon) / math.log1p(self.epsilon) * 2 + len(self._cuts)
