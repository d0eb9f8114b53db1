"""The slot-by-slot LP on a few chosen slots t_1 < ... < t_K, however long the horizon is.

Give t_k the capacity of (t_(k+1) − t_(k−1))/2 slots. That is a relaxation: whatever a solution
sends in a skipped slot can be shared between its two chosen neighbours so as to keep its mean time.
Conversely, spreading each chosen slot's traffic over the runs on both sides of it gives a real
solution. That costs more only where the rate of progress changes across a gap, so those gaps are
cut until none is left.
"""

import itertools
from collections import defaultdict

import numpy as np

from ...model.network import Network
from ...model.slots import Flags, Floats, Ints
from ..grid import Grid, safe_horizon
from ..paths import Amount
from .windows import mostly_long

_SHORT_GAP = 40
_GROWTH = 1.5  # of the first gaps after a release


def fixed_slots(net: Network) -> Floats:
    """The first slot, the last, and those on both sides of each release."""
    ends = [1, safe_horizon(net, net.release.max())]
    return np.unique(np.concatenate([ends, net.release, net.release + 1]).clip(min=1))


def first_slots(net: Network) -> Floats:
    """Ever longer gaps after each release."""
    fixed = fixed_slots(net)
    step = max(1, np.median(net.time_alone) / 2)
    offsets = np.ceil(step * _GROWTH ** np.arange(np.log(fixed[-1]) / np.log(_GROWTH)))
    if not mostly_long(net):  # then something changes in nearly every busy slot
        busy = (net.demand @ net.first_routes / net.capacity).max()
        offsets = np.append(offsets, np.arange(1, 1.2 * busy))
    gaps = [(a, b) for a, b in itertools.pairwise(fixed) if b - a > 1]
    return np.unique(np.concatenate([fixed, *(a + offsets[offsets < b - a] for a, b in gaps)]))


def grid_of(slots: Floats) -> Grid:
    """Each chosen slot with the capacity of those that are nearest to it."""
    padded = np.concatenate([[0], slots, [slots[-1] + 1]])
    return Grid(slots - 1, (padded[2:] - padded[:-2]) / 2)


def spreading_costs(slots: Floats, rate: Floats) -> Floats:
    """What spreading adds to the cost in each gap, given the weighted rate of progress."""
    return np.asarray((np.diff(slots) ** 2 - 1) / 4 * -np.diff(rate))


def refined(slots: Floats, rate: Floats, costly: Flags, at_once: bool) -> Floats:
    """New slots: where the rate of progress seems to jump, and in the middle of each costly gap.

    An LP that is slow to solve again gets them ``at_once``: all slots of the short gaps near by.
    """
    gap = np.flatnonzero(
        np.convolve(costly, np.ones(1 + 4 * at_once))[2 * at_once :][: len(costly)]
    )
    k = np.unique([gap, gap + 1]).clip(1, len(slots) - 2)
    before, here, after = rate[k - 1], rate[k], rate[k + 1]
    # A slot whose rate lies between its neighbours' stands for some slots of each.
    mixed = (before - here) * (here - after) > 0
    share = (here - after)[mixed] / (before - after)[mixed]
    low, high = ((slots[k] + slots[k + side])[mixed] / 2 for side in (-1, 1))
    ends = zip(slots[gap], slots[gap + 1], strict=True)
    cuts = [np.arange(a, b) if at_once and b - a <= _SHORT_GAP else [(a + b) / 2] for a, b in ends]
    return np.asarray(np.floor(np.concatenate([low + share * (high - low), *cuts])))


def unchanged(rates: Floats) -> Flags:
    """For each pair of neighbouring columns, whether every coflow progresses alike in both."""
    close = np.abs(np.diff(rates)) <= 1e-7 * np.maximum(rates[:, 1:], rates[:, :-1])
    return np.asarray(close.all(axis=0))


def covering(old: Floats, new: Floats, k: Ints) -> tuple[Ints, Ints]:
    """From which to before which of the new slots the traffic of old slot k may have to go."""
    padded = np.concatenate([[0], old, [old[-1] + 1]])
    first = np.searchsorted(new, padded[k] + 1, "right") - 1
    return first, np.searchsorted(new, padded[k + 2] - 1) + 1


def spread(
    net: Network, slots: Floats, amounts: list[Amount], rates: Floats | None
) -> tuple[Grid, list[Amount]]:
    """A real solution, on runs of slots. Runs in which all progress alike are joined into one."""
    runs = np.diff(slots, prepend=0)
    left = (runs + 1) / 2 / grid_of(slots).length  # a slot's share that goes to the run before it
    joined = np.zeros(len(slots) - 1, bool)
    if rates is not None:
        own = (runs + 1) / (2 * runs)
        joined = unchanged(own * rates + (1 - own) * np.roll(rates, 1, axis=1))
        joined &= ~np.isin(slots[:-1], net.release)
        group = np.append(0, np.cumsum(~joined))
        joined &= np.bincount(group, runs > 1)[group[1:]] > 0  # single slots stay as they are
    group = np.append(0, np.cumsum(~joined)).tolist()
    sums: dict[tuple[int, int, tuple[str, ...]], float] = defaultdict(float)
    for f, k, path, amount in amounts:
        sums[f, group[k], path] += amount * left[k]
        if left[k] < 1:
            sums[f, group[k + 1], path] += amount * (1 - left[k])
    ends = np.append(0, slots[np.append(~joined, True)])
    return Grid.between(ends), [(*key, amount) for key, amount in sums.items()]
