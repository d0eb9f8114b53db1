"""The end of lesson 3: the student changes the package's formulation."""

from typing import Any

import cvxpy as cp
import numpy as np

from ...algorithms.registry import schedule
from ...catalog import examples
from ...lp.formulation import formulate
from ...model.display import number
from ..marking import call, exercise, require
from .building import constraints_in


@exercise(
    "deadline",
    "f.X[j, t] is the fraction of coflow j that is complete after slot t + 1. Red is coflow 0.",
    """
    def answer(f):
        return [f.X[1, 4] == 1]
    """,
)
def _deadline(answer: Any) -> None:
    f = formulate(examples.stretch_wins(), "single_path")
    lp = f.solve(constraints_in(call(answer, f)))
    end = lp.schedule.completion_times["green"]
    require(end <= 5, f"With your constraint, green is still done only in slot {end}.")
    least = f.solve([f.X[1, 4] == 1]).value
    require(
        np.isclose(lp.value, least),
        f"Green is in time, but you ask for more than that: the value is {number(lp.value)}, "
        f"where {number(least)} is possible.",
    )


@exercise(
    "other-objective",
    "cp.max gives the largest entry of a vector, and f.C has a completion time for each coflow.",
    """
    def answer(f):
        return cp.max(f.C)
    """,
)
def _other_objective(answer: Any) -> None:
    for instance in (examples.stretch_wins(), examples.crumbs(), examples.random(0)):
        f = formulate(instance, "single_path")
        yours, least = (
            max(f.solve(objective=goal).completion_times.values())
            for goal in (call(answer, f), cp.max(f.C))
        )
        require(
            yours <= least + 1e-4,
            f"On '{instance.name}' your objective gives a largest C of {number(yours)}, where "
            f"{number(least)} is possible.",
        )


@exercise(
    "whole-x",
    "cp.Variable(f.X.shape, boolean=True) is a table of new variables that are each 0 or 1.",
    """
    def answer(f):
        return [f.X == cp.Variable(f.X.shape, boolean=True)]
    """,
)
def _whole_x(answer: Any) -> None:
    for instance in (examples.stretch_wins(), examples.crumbs()):
        f = formulate(instance, "single_path")
        lp = f.solve(constraints_in(call(answer, f)))
        nearest = np.rint(f.X.value)
        require(np.allclose(f.X.value, nearest, atol=1e-6), "Your X still has fractions in it.")
        least = schedule(instance, "single_path", "optimal").cost
        require(
            np.isclose(lp.value, least),
            f"On '{instance.name}' your X is whole, but the value is {number(lp.value)}, and the "
            f"optimum is {number(least)}. Leave the solver free to choose the slots.",
        )
