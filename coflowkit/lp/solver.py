"""The one place that talks to a solver.

CVXPY compiles every problem. With HiGHS we then hold on to the compiled model ourselves, because
`Problem.solve` can neither be interrupted nor go on from the last basis after a bound has changed.
"""

import itertools
import math
import threading
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from enum import Enum
from typing import Any

import cvxpy as cp
import highspy
import numpy as np
from numpy.typing import ArrayLike

from ..model.errors import CoflowError
from ..model.slots import Floats
from ..model.values import choice
from .watch import watch

SIMPLEX_UP_TO = 6000  # variables; beyond this the interior-point method is quicker
_HIGHS_OPTIONS = {
    "output_flag": False,
    "primal_feasibility_tolerance": 1e-9,
    "dual_feasibility_tolerance": 1e-9,
    "mip_feasibility_tolerance": 1e-9,
    "ipm_optimality_tolerance": 1e-9,
    "small_matrix_value": 1e-12,
    "mip_rel_gap": 0.0,  # by default "optimal" means within 0.01%
    "mip_abs_gap": 0.0,
}
_OTHER_OPTIONS: dict[str, dict[str, Any]] = {
    "CLARABEL": {"tol_gap_abs": 1e-11, "tol_gap_rel": 1e-11, "tol_feas": 1e-11},
    "SCS": {"eps_abs": 1e-10, "eps_rel": 1e-10, "max_iters": 200_000},
    "OSQP": {"eps_abs": 1e-9, "eps_rel": 1e-9, "max_iter": 500_000},
}
_TIME_OPTION = {"CLARABEL": "time_limit", "SCS": "time_limit_secs", "OSQP": "time_limit"}


class Status(Enum):
    """How a solve ended."""

    SOLVED = "solved"
    INFEASIBLE = "infeasible"
    STOPPED = "stopped"
    FAILED = "failed"


_STATUS = {
    "kOptimal": Status.SOLVED,
    "kInfeasible": Status.INFEASIBLE,
    "kUnboundedOrInfeasible": Status.INFEASIBLE,
    "kTimeLimit": Status.STOPPED,
    "kInterrupt": Status.STOPPED,
    cp.OPTIMAL: Status.SOLVED,
    cp.OPTIMAL_INACCURATE: Status.SOLVED,
    cp.INFEASIBLE: Status.INFEASIBLE,
}


def solver_name(name: object) -> str:
    """One of CVXPY's installed solvers, in any case."""
    upper = name.upper() if isinstance(name, str) else name
    return "HIGHS" if upper == "HIGHS" else choice(upper, "solver", cp.installed_solvers())


def failure(solver: str) -> CoflowError:
    """What to raise when a problem that has a solution comes back without one."""
    advice = "Try solver='HIGHS'" if solver != "HIGHS" else "Try solver='CLARABEL'"
    return CoflowError(
        f"The solver {solver} could not solve this LP accurately. {advice}, or bring the smallest "
        "and largest demands, capacities and weights closer together."
    )


class Other:
    """Any solver but HiGHS, through `Problem.solve`."""

    def __init__(self, problem: cp.Problem, name: str) -> None:
        self.problem, self.name = problem, name

    def solve(self) -> Status:
        """Solve within the current time limit."""
        options = dict(_OTHER_OPTIONS.get(self.name, {}))
        if self.name in _TIME_OPTION and math.isfinite(left := watch().seconds_left()):
            options[_TIME_OPTION[self.name]] = max(left, 1e-3)
        try:
            with warnings.catch_warnings():
                warnings.simplefilter("ignore")  # the price bound judges the accuracy
                self.problem.solve(solver=self.name, **options)
            status = _STATUS.get(self.problem.status, Status.FAILED)
        except cp.SolverError:
            status = Status.FAILED
        return Status.STOPPED if watch().expired() else status

    def value(self, variable: cp.Variable) -> Floats:
        """A variable's solution."""
        return np.asarray(variable.value)

    def dual(self, constraint: cp.Constraint) -> Floats:
        """The prices of a ``<=`` constraint."""
        return np.asarray(np.maximum(0, constraint.dual_value))


class Highs:
    """A CVXPY problem loaded into HiGHS, to be solved, changed and solved again."""

    def __init__(self, problem: cp.Problem) -> None:
        data = problem.get_problem_data(cp.HIGHS)[0]
        compiled = data[cp.settings.PARAM_PROB]
        self._column = compiled.var_id_to_col
        starts = np.cumsum([0, *(c.size for c in compiled.constraints)])
        self._row = {c.id: int(k) for c, k in zip(compiled.constraints, starts, strict=False)}
        self.highs = highspy.Highs()
        for key, value in _HIGHS_OPTIONS.items():
            self.highs.setOptionValue(key, value)
        self.highs.passModel(_model(data))
        self._size = len(data[cp.settings.C])
        self._integer = bool(data[cp.settings.INT_IDX])
        self._solution: Floats | None = None

    def columns(self, variable: cp.Variable) -> np.ndarray:
        """Where a variable is in the compiled model."""
        return np.arange(variable.size, dtype=np.int32) + np.int32(self._column[variable.id])

    def rows(self, constraint: cp.Constraint) -> np.ndarray:
        """Where a constraint is in the compiled model."""
        return np.arange(constraint.size, dtype=np.int32) + np.int32(self._row[constraint.id])

    def bound(self, variable: cp.Variable, lower: Floats, upper: Floats) -> None:
        """Change a variable's bounds."""
        self.highs.changeColsBounds(variable.size, self.columns(variable), lower, upper)

    def charge(self, variable: cp.Variable, cost: ArrayLike) -> None:
        """Change a variable's coefficients in the objective."""
        costs = np.zeros(variable.size) + np.asarray(cost)
        self.highs.changeColsCost(variable.size, self.columns(variable), costs)

    def require(self, equality: cp.Constraint, values: Floats) -> None:
        """Change the right-hand side of an equality."""
        for row, value in zip(self.rows(equality).tolist(), values.tolist(), strict=True):
            self.highs.changeRowBounds(row, value, value)

    def recast(self, constraint: cp.Constraint, scalar: cp.Variable, values: Floats) -> None:
        """Change a scalar variable's coefficients in a constraint."""
        column = self._column[scalar.id]
        for row, value in zip(self.rows(constraint).tolist(), values.tolist(), strict=True):
            self.highs.changeCoeff(row, column, value)

    @property
    def large(self) -> bool:
        """Whether a first solve is long enough for the interior-point method."""
        return self._size > SIMPLEX_UP_TO

    def solve(self, *, vertex: bool = True) -> Status:
        """Solve within the current time limit.

        With ``vertex=False`` a large LP is left in the middle of its optimal face. Prices from
        there lead to the missing variables in fewer rounds.
        """
        cold = not self.highs.getBasis().valid
        interior = self.large and cold and not self._integer
        self.highs.setOptionValue("solver", "ipm" if interior else "choose")
        self.highs.setOptionValue("run_crossover", "on" if vertex else "off")
        status = self._run(slow=interior or self._integer)
        if status is Status.FAILED:  # numerical trouble: once more from nothing, the other way
            self.highs.clearSolver()
            self.highs.setOptionValue("solver", "choose" if self._integer else "simplex")
            self.highs.setOptionValue("presolve", "off")
            status = self._run(slow=True)
        return status

    def to_vertex(self) -> bool:
        """Move a solution to a vertex of the optimal face, where few variables are in use."""
        if self.highs.getBasis().valid:
            return True
        solution = self.highs.getSolution()
        self._solution = np.array(solution.col_value)
        if (left := watch().seconds_left()) <= 0:
            return False
        self.highs.setOptionValue("time_limit", self.highs.getRunTime() + left)
        # The model's status stays unknown after a crossover, so judge the result itself.
        failed = self.highs.crossover(solution) == highspy.HighsStatus.kError
        if failed or not self.highs.getInfo().max_primal_infeasibility < 1e-7:
            return False
        self._solution = None
        return True

    def _run(self, slow: bool) -> Status:
        self._solution = None
        left = watch().seconds_left()
        if left <= 0:
            return Status.STOPPED
        self.highs.setOptionValue("time_limit", self.highs.getRunTime() + left)
        if slow:
            self._run_interruptibly()
        else:
            self.highs.run()
        return _STATUS.get(self.highs.getModelStatus().name, Status.FAILED)

    def _run_interruptibly(self) -> None:
        """Solve in a thread, so that this one can take Ctrl-C and cancellation."""
        done = threading.Event()

        def run() -> None:
            try:
                self.highs.run()
            finally:
                done.set()

        with self._stoppable() as stop:
            threading.Thread(target=run, name="coflowkit-highs").start()
            try:
                ticks = itertools.count(1)
                while not done.wait(0.02):
                    watch().seconds_left()
                    if next(ticks) % 100 == 0:
                        watch().report(f"the solver is at work on {self._size:,} variables")
            finally:
                stop.set()
                done.wait()

    @contextmanager
    def _stoppable(self) -> Iterator[threading.Event]:
        stop = threading.Event()
        highs = self.highs
        hooks = [highs.cbMipInterrupt]
        if not self._integer:
            hooks = [highs.cbIpmInterrupt, highs.cbSimplexInterrupt]
        for hook in hooks:
            hook.subscribe(lambda event: event.interrupt(stop.is_set()))
        try:
            yield stop
        finally:
            for hook in hooks:
                hook.clear()

    def value(self, variable: cp.Variable) -> Floats:
        """A variable's solution."""
        if self._solution is None:
            self._solution = np.array(self.highs.getSolution().col_value)
        return np.asarray(self._solution[self.columns(variable)])

    def dual(self, constraint: cp.Constraint) -> Floats:
        """The prices of a ``<=`` constraint."""
        duals = np.array(self.highs.getSolution().row_dual)[self.rows(constraint)]
        return np.asarray(np.maximum(0, -duals))

    def has_solution(self) -> bool:
        """Whether a stopped integer solve has found anything. If not, its values are all zero."""
        feasible = highspy.SolutionStatus.kSolutionStatusFeasible
        return bool(self.highs.getInfo().primal_solution_status == int(feasible))

    def integer_bound(self) -> float:
        """What branch and bound has proven about the objective."""
        info = self.highs.getInfo()
        return float(info.mip_dual_bound) if info.valid else -math.inf


def _model(data: dict[str, Any]) -> highspy.HighsLp:
    """CVXPY's form, equalities first and then ``A x <= b``, as HiGHS takes it."""
    keys = cp.settings
    matrix, upper = data[keys.A].tocsc(), data[keys.B]
    lp = highspy.HighsLp()
    lp.num_row_, lp.num_col_ = matrix.shape
    lp.col_cost_ = data[keys.C]
    lp.col_lower_ = data[keys.LOWER_BOUNDS]
    ceiling = data[keys.UPPER_BOUNDS]
    lp.col_upper_ = np.full(lp.num_col_, np.inf) if ceiling is None else ceiling
    lp.row_lower_ = np.where(np.arange(len(upper)) < data[keys.DIMS].zero, upper, -np.inf)
    lp.row_upper_ = upper
    lp.a_matrix_.start_, lp.a_matrix_.index_ = matrix.indptr, matrix.indices
    lp.a_matrix_.value_ = matrix.data
    if whole := set(data[keys.INT_IDX]):
        kinds = highspy.HighsVarType
        lp.integrality_ = [
            kinds.kInteger if k in whole else kinds.kContinuous for k in range(lp.num_col_)
        ]
    return lp
