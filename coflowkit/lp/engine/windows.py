"""Which of the LP's many variables are written down."""

from dataclasses import astuple, dataclass
from typing import Self

import numpy as np

from ...model.arrays import pack, spans, unpack
from ...model.network import Network
from ...model.slots import Ints
from ..paths import Amount

_LONG = 3  # slots; a flow that needs more is long


@dataclass(frozen=True)
class Windows:
    """When each flow may send, and when each coflow may make progress: sorted, packed pairs."""

    sends: Ints
    checkpoints: Ints

    @classmethod
    def of(cls, net: Network, sends: Ints, checkpoints: Ints) -> Self:
        """Sort the pairs, and drop sends after their coflow's last checkpoint."""
        sends, checkpoints = np.unique(sends), np.unique(checkpoints)
        flow, interval = unpack(sends)
        return cls(sends[interval <= last_of(checkpoints)[net.owner[flow]]], checkpoints)

    @classmethod
    def between(cls, net: Network, opens: Ints, last: Ints) -> Self:
        """Every interval from each flow's opening to its coflow's last one.

        A coflow makes no progress before all of its flows are open.
        """
        all_open = np.maximum.reduceat(opens, net.first[:-1])
        return cls(pack(*spans(opens, last[net.owner] + 1)), pack(*spans(all_open, last + 1)))

    def __eq__(self, other: object) -> bool:
        pairs = zip(astuple(self), astuple(other), strict=True)  # type: ignore[call-overload]
        return all(np.array_equal(*pair) for pair in pairs)

    def size(self, net: Network) -> int:
        """About how many variables the LP will have."""
        flow, interval = unpack(self.sends)
        leads = int(np.diff(net.first)[unpack(self.checkpoints)[0]].sum())
        if net.model != "free_path":
            return len(flow) + leads
        commodities = len(np.unique(pack(net.source[flow], interval)))
        return len(flow) + leads + commodities * len(net.capacity)


def last_of(keys: Ints) -> Ints:
    """Each row's last interval, from sorted pairs in which every row appears."""
    row, interval = unpack(keys)
    return np.asarray(interval[np.append(row[1:] != row[:-1], True)])


def first_windows(
    net: Network, opens: Ints, intervals: int, greedy: list[Amount]
) -> tuple[Windows, bool]:
    """Windows that hold a greedy solution, and whether they hold little else.

    They have only that solution's own variables, and prices find the rest. But prices add only
    about an interval a round to a flow, so coflows with long flows get every interval up to a
    little after that solution.
    """
    flow, interval = np.array([amount[:2] for amount in greedy]).T
    last = last_of(np.unique(pack(net.owner[flow], interval)))
    # A flow that spans many intervals is likely to set its coflow's pace in them.
    paces = np.bincount(flow)[flow] > _LONG
    paces &= interval >= np.maximum.reduceat(opens, net.first[:-1])[net.owner[flow]]
    sends = pack(flow, interval)
    checkpoints = np.append(
        pack(np.arange(len(last)), last), pack(net.owner[flow], interval)[paces]
    )
    if long := mostly_long(net):
        whole = Windows.between(net, opens, np.minimum(last + 2, intervals - 1))
        large = np.maximum.reduceat(net.time_alone, net.first[:-1]) > 1
        sends = np.append(sends, whole.sends[large[net.owner[unpack(whole.sends)[0]]]])
        checkpoints = np.append(checkpoints, whole.checkpoints[large[unpack(whole.checkpoints)[0]]])
    return Windows.of(net, sends, checkpoints), not long


def mostly_long(net: Network) -> bool:
    """Whether flows that need several slots are a third of the work or more."""
    return bool(net.time_alone[net.time_alone > _LONG].sum() > net.time_alone.sum() / 3)
