"""A file a lesson: its predictions, exercises and demonstrations. Each computes its answers."""

from . import (  # noqa: F401  (they register their questions)
    experiments,
    gaps_and_hardness,
    long_horizons,
    reading_critically,
    stretch,
    the_example,
    the_lp,
    why_coflows,
    why_two,
)
