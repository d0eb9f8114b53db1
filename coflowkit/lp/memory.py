"""Refuse an LP that would not fit, before it is built."""

import os
from pathlib import Path

import psutil

from ..model.errors import TooLargeError

BYTES_PER_VARIABLE = 3000  # peak over CVXPY and HiGHS, with the variable's share of the rows
_SURELY_FITS = 50e6
_CGROUP_LIMITS = ("/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes")


def available_bytes() -> float:
    """Free memory, within the container's limit. Binder and JupyterHub state it in MEM_LIMIT."""
    stated = [os.environ.get("MEM_LIMIT", "")]
    stated += [path.read_text().strip() for path in map(Path, _CGROUP_LIMITS) if path.is_file()]
    used = psutil.Process().memory_info().rss
    limits = [int(text) - used for text in stated if text.isdecimal() and int(text)]
    return float(max(0, min([psutil.virtual_memory().available, *limits])))


def require_room(variables: float) -> None:
    """Raise `TooLargeError` unless an LP of this many variables fits."""
    needed = variables * BYTES_PER_VARIABLE
    if needed > _SURELY_FITS and needed > (free := available_bytes()):
        raise TooLargeError(
            f"This LP needs about {needed / 1e9:,.1f} GB of memory, and {free / 1e9:,.1f} GB are "
            "free. Use geometric intervals (epsilon=0.2, or a larger one), longer slots (multiply "
            "the capacities and divide the releases by the same number), or fewer flows."
        )
