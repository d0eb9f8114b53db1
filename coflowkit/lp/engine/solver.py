"""The engine's programmes, in a solver.

HiGHS is called directly, because CVXPY's `Problem.solve` can neither be interrupted nor go on from
the last basis after a bound has changed. Every other solver is reached through `Problem.solve`.
"""

import itertools
import math
import threading
from collections.abc import Callable
from typing import Any

import cvxpy as cp
import highspy
import numpy as np
from numpy.typing import ArrayLike

from ...model.limits import limits, start_thread
from ...model.slots import Floats, Ints
from ..solvers import OPTIONS, Status, own_thread_pool, run
from .program import Program

SIMPLEX_UP_TO = 14_000  # variables; beyond this the interior-point method is quicker
_QUICK_UP_TO = 3000  # variables; such a solve ends too soon to need interrupting
_GRACE = 0.3  # seconds that HiGHS gets to stop
_STATUS = {
    "kOptimal": Status.SOLVED,
    "kInfeasible": Status.NO_OPTIMUM,
    "kUnboundedOrInfeasible": Status.NO_OPTIMUM,
    "kTimeLimit": Status.STOPPED,
    "kInterrupt": Status.STOPPED,
}


class Cvxpy:
    """Any solver but HiGHS, through CVXPY."""

    def __init__(self, program: Program, name: str) -> None:
        self.name, self._equal = name, program.is_equality
        self._v = v = cp.Variable(len(program.cost), nonneg=True)
        matrix, bounded = program.matrix().tocsr(), np.isfinite(program.upper)
        self._at_most = matrix[~self._equal] @ v <= program.limit[~self._equal]
        rules = [self._at_most, matrix[self._equal] @ v == program.limit[self._equal]]
        rules += [v[bounded] <= program.upper[bounded]] if bounded.any() else []
        self._problem = cp.Problem(cp.Minimize(program.cost @ v), rules)

    def solve(self) -> Status:
        """Solve within the current time limit."""
        return run(self._problem, self.name)

    def value(self, variables: Ints) -> Floats:
        """The solution."""
        return np.asarray(self._v.value[variables])

    def dual(self, constraints: Ints) -> Floats:
        """The prices of ``<=`` constraints."""
        duals = np.zeros(len(self._equal))
        duals[~self._equal] = self._at_most.dual_value
        return np.asarray(np.maximum(0, duals[constraints]))


class Highs:
    """A programme loaded into HiGHS, to be solved, changed and solved again."""

    def __init__(self, program: Program) -> None:
        self.highs = highspy.Highs()
        for key, value in OPTIONS["HIGHS"].items():
            self.highs.setOptionValue(key, value)
        self.highs.passModel(_model(program))
        self._size, self._integer = len(program.cost), bool(program.integer.any())
        self._solution: Floats | None = None
        self._busy, self._stop = False, threading.Event()
        if self._size > _QUICK_UP_TO or self._integer:
            stop, cancel, highs = self._stop, limits().cancel, self.highs
            hooks = [highs.cbIpmInterrupt, highs.cbSimplexInterrupt]
            for hook in [highs.cbMipInterrupt] if self._integer else hooks:
                hook.subscribe(lambda event: event.interrupt(stop.is_set() or cancel.is_set()))

    def bound(self, variables: Ints, lower: Floats, upper: Floats) -> None:
        """Change the bounds of variables."""
        self.highs.changeColsBounds(len(variables), variables, lower, upper)

    def charge(self, variables: Ints, cost: ArrayLike) -> None:
        """Change coefficients in the objective."""
        costs = np.zeros(len(variables)) + np.asarray(cost)
        self.highs.changeColsCost(len(variables), variables, costs)

    def require(self, equalities: Ints, values: Floats) -> None:
        """Change the right-hand sides of equalities."""
        for row, value in zip(equalities.tolist(), values.tolist(), strict=True):
            self.highs.changeRowBounds(row, value, value)

    def recast(self, constraints: Ints, variable: int, values: Floats) -> None:
        """Change one variable's coefficients in some constraints."""
        for row, value in zip(constraints.tolist(), values.tolist(), strict=True):
            self.highs.changeCoeff(row, variable, value)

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
        status = self._run()
        if status is Status.FAILED:  # numerical trouble: once more from nothing, the other way
            self.highs.clearSolver()
            self.highs.setOptionValue("solver", "choose" if self._integer else "simplex")
            self.highs.setOptionValue("presolve", "off")
            status = self._run()
        return status

    def to_vertex(self) -> bool:
        """Move a solution to a vertex of the optimal face, where few variables are in use."""
        if self.highs.getBasis().valid:
            return True
        solution = self.highs.getSolution()
        self._solution = np.array(solution.col_value)
        # The model's status stays unknown after a crossover, so judge the result itself.
        failed = self._call(lambda: self.highs.crossover(solution)) in (
            None,
            highspy.HighsStatus.kError,
        )
        if failed or not self.highs.getInfo().max_primal_infeasibility < 1e-7:
            return False
        self._solution = None
        return True

    def _run(self) -> Status:
        self._solution = None
        if self._call(self.highs.run) is None:
            return Status.STOPPED
        return _STATUS.get(self.highs.getModelStatus().name, Status.FAILED)

    def _call(self, method: Callable[[], Any]) -> Any:
        """HiGHS's answer, or None if the time limit came first.

        A slow call gets a thread, so that this one can take Ctrl-C and cancellation. HiGHS is asked
        to stop then; in a phase that does not listen, it is left to end by itself.
        """
        if (left := limits().seconds_left()) <= 0 or self._busy:
            return None
        self.highs.setOptionValue("time_limit", self.highs.getRunTime() + left)
        answer, done = [None], threading.Event()

        def call() -> None:
            try:
                with own_thread_pool():
                    answer[0] = method()
            finally:
                self._busy = False
                done.set()

        self._busy = True
        slow = self._size > _QUICK_UP_TO or self._integer
        if not (slow and start_thread(call, "coflowkit-highs", daemon=False)):
            call()
        try:
            ticks = itertools.count(1)
            while not done.wait(0.02) and limits().seconds_left() > -_GRACE:
                if next(ticks) % 100 == 0:
                    limits().report(f"the solver is at work on {self._size:,} variables")
        finally:
            if not done.is_set():
                self._stop.set()
                done.wait(_GRACE)
        limits().seconds_left()  # raises if the call was cancelled
        return answer[0]

    def value(self, variables: Ints) -> Floats:
        """The solution."""
        if self._solution is None:
            self._solution = np.array(self.highs.getSolution().col_value)
        return np.asarray(self._solution[variables])

    def dual(self, constraints: Ints) -> Floats:
        """The prices of ``<=`` constraints."""
        return np.asarray(np.maximum(0, -np.array(self.highs.getSolution().row_dual)[constraints]))

    def has_solution(self) -> bool:
        """Whether a stopped integer solve has found anything. If not, its values are all zero."""
        feasible = highspy.SolutionStatus.kSolutionStatusFeasible
        return not self._busy and bool(self.highs.getInfo().primal_solution_status == int(feasible))

    def integer_bound(self) -> float:
        """What branch and bound has proven about the objective."""
        info = self.highs.getInfo()
        return float(info.mip_dual_bound) if info.valid and not self._busy else -math.inf


def _model(program: Program) -> highspy.HighsLp:
    lp, matrix = highspy.HighsLp(), program.matrix()
    lp.num_row_, lp.num_col_ = matrix.shape
    lp.col_cost_, lp.col_lower_, lp.col_upper_ = program.cost, np.zeros(lp.num_col_), program.upper
    lp.row_lower_ = np.where(program.is_equality, program.limit, -np.inf)
    lp.row_upper_ = program.limit
    lp.a_matrix_.start_, lp.a_matrix_.index_ = matrix.indptr, matrix.indices
    lp.a_matrix_.value_ = matrix.data
    if program.integer.any():
        lp.integrality_ = [highspy.HighsVarType(int(whole)) for whole in program.integer]
    return lp
