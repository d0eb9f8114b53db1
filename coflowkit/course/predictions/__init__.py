"""The lessons' predictions. Each works out what really happens; none looks it up."""

from . import basics, experiments, practice, theory  # noqa: F401  (they register their predictions)
from .prediction import PREDICTIONS

__all__ = ["PREDICTIONS"]
