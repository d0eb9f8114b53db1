"""What every algorithm is given."""

from dataclasses import dataclass
from functools import cached_property

from ..lp.solution import LPSolution
from ..lp.solve import solve_lp
from ..lp.solver import solver_name
from ..model.errors import CoflowError
from ..model.instance import Instance
from ..model.network import Network
from ..model.values import generator, positive


class OutOfTime(CoflowError):
    """An algorithm with no partial answer reached its time limit."""


@dataclass
class Task:
    """An instance, a model and the options. Algorithms that share a task share its LP."""

    instance: Instance
    model: str
    epsilon: float | None = None
    seed: int | None = None
    time_limit: float | None = None
    solver: str = "HIGHS"

    def __post_init__(self) -> None:
        self.net = Network(self.instance, self.model)
        self.solver = solver_name(self.solver)
        generator(self.seed)
        for option in ("epsilon", "time_limit"):
            if getattr(self, option) is not None:
                positive(getattr(self, option), option)

    @cached_property
    def lp(self) -> LPSolution:
        """The LP's solution. Part of a time limit is kept for what comes after it."""
        limit = None if self.time_limit is None else 0.7 * self.time_limit
        return solve_lp(
            self.instance, self.model, epsilon=self.epsilon, solver=self.solver, time_limit=limit
        )
