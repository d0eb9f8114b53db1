"""The lessons' sliders. None needs the kernel once it is shown."""

from .lessons.experiments import rounding
from .lessons.gaps_and_hardness import orders
from .lessons.long_horizons import intervals
from .lessons.reading_critically import horizon
from .lessons.stretch import own_stretch
from .lessons.the_lp import capacity
from .lessons.why_coflows import sharing
from .lessons.why_two import areas, densities, proof, weighing

__all__ = [
    "areas",
    "capacity",
    "densities",
    "horizon",
    "intervals",
    "orders",
    "own_stretch",
    "proof",
    "rounding",
    "sharing",
    "weighing",
]
