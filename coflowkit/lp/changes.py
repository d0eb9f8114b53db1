"""What a user adds to the formulation, checked before it is solved."""

from collections.abc import Iterable, Iterator, Mapping
from typing import Any, NamedTuple

import cvxpy as cp
import numpy as np

from ..model.errors import CoflowError, quote
from .solvers import solver_name

_LINEAR_ONLY = ("HIGHS", "SCIPY")
_NO_INTEGERS = ("CLARABEL", "SCS", "OSQP")


class Change(NamedTuple):
    """More constraints, another expression to minimise, and the solver for the result."""

    solver: str
    rules: tuple[cp.Constraint, ...] = ()
    goal: cp.Expression | None = None
    linear: bool = True
    integer: bool = False

    @property
    def made(self) -> bool:
        """Whether the LP is no longer the paper's."""
        return bool(self.rules) or self.goal is not None


def _flat(given: Any) -> Iterator[Any]:
    if isinstance(given, Iterable) and not isinstance(given, str | cp.Expression | np.ndarray):
        for part in given.values() if isinstance(given, Mapping) else given:
            yield from _flat(part)
    elif given is not None:
        yield given


def _rule(given: Any, position: int) -> cp.Constraint:
    if not isinstance(given, cp.Constraint):
        found = "an expression" if isinstance(given, cp.Expression) else quote(given)
        raise CoflowError(
            f"Your constraint number {position} is {found}; it must compare the LP's variables, "
            "as in f.X[0, 2] == 1. An objective is given as objective=."
        )
    if not given.is_dcp():
        raise CoflowError(
            f"Your constraint number {position} is not convex, so CVXPY cannot solve it. For "
            "either-or rules, use a cp.Variable(boolean=True)."
        )
    return given


def _goal(given: Any) -> cp.Expression:
    if isinstance(given, cp.Minimize | cp.Maximize):
        given = given.expr if isinstance(given, cp.Minimize) else -given.expr
    if not isinstance(given, cp.Expression) or not given.is_scalar():
        found = f"has the shape {given.shape}" if isinstance(given, cp.Expression) else None
        raise CoflowError(
            f"The objective {found or f'is {quote(given)}'}; it must be one number that is made of "
            "the LP's variables, such as cp.max(f.C)."
        )
    if not given.is_convex():
        raise CoflowError(
            "CVXPY cannot solve this objective: it can only minimise a convex expression, or "
            "maximise a concave one."
        )
    return given


def change_of(printed: cp.Problem, constraints: Any, objective: Any, solver: str | None) -> Change:
    """The arguments of `Formulation.solve`. Without a solver, it is HiGHS if that can do it."""
    rules = tuple(_rule(given, k) for k, given in enumerate(_flat(constraints), 1))
    goal = None if objective is None else _goal(objective)
    added = cp.Problem(cp.Minimize(0 if goal is None else goal), list(rules))
    ours = {variable.id for variable in printed.variables()}
    if added.variables() and ours.isdisjoint(variable.id for variable in added.variables()):
        raise CoflowError(
            "Your change uses none of this LP's variables. If you have called ck.formulate again, "
            "write the constraints again with the new x, X and C."
        )
    for known in (*added.parameters(), *added.constants()):
        if known.value is None or not np.isfinite(np.sum(known.value)):
            raise CoflowError(f"Your change has {known}, where it needs finite numbers.")
    linear = added.objective.expr.is_pwl() and added.is_qp()
    integer = added.is_mixed_integer()
    name = solver_name(solver) if solver is not None else "HIGHS" if linear else "CLARABEL"
    if integer and name in _NO_INTEGERS:
        advice = "Leave solver= out." if linear else "Keep the other parts of your change linear."
        raise CoflowError(f"The solver {name} takes no integer variables. {advice}")
    if not linear and name in _LINEAR_ONLY:
        raise CoflowError(f"Your change is not linear, so leave solver={quote(solver)} out.")
    return Change(name, rules, goal, linear, integer)
