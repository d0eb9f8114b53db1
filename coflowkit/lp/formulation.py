"""The LP (1)-(10) of Section 3; on a geometric grid, (14)-(23) of Appendix A.

The paper's symbols, for flow i of coflow j and interval t:

    x_j^i(t)   the fraction of the flow sent in t              routing.x, in routing.unit
    X_j(t)     the fraction of the coflow complete after t     the running sum of z
    C_j        the coflow's completion time                    completion

Constraint (2) says that no flow is behind its coflow. We give that margin a name,
lead(t) = Σ_{ℓ≤t} x_j^i(ℓ) − X_j(t) ≥ 0, so that each row needs only the one before it.
"""

import cvxpy as cp
import numpy as np

from ..model.network import Network
from .grid import Grid
from .memory import require_room
from .routing import FreePaths, GivenPaths, matrix
from .windows import Windows, pack, spans, unpack


class Formulation:
    """The LP over some windows. The windows never open before a release, which is (4) and (17).

    With ``leave``, a coflow may leave its window unfinished and pay as if it ended in the next
    slot: a relaxation, whatever the windows. With ``integer``, it ends in one slot, all at once.
    """

    def __init__(
        self,
        net: Network,
        grid: Grid,
        windows: Windows,
        *,
        leave: bool = False,
        integer: bool = False,
    ) -> None:
        require_room(windows.size(net))
        self.net, self.grid = net, grid
        model = FreePaths if net.model == "free_path" else GivenPaths
        self.routing = routing = model(net, grid, windows.sends)
        self.coflow, self.interval = unpack(windows.checkpoints)
        coflows, checkpoints = len(net.weight), len(self.coflow)
        self.z = cp.Variable(checkpoints, bounds=[0, 1 if integer else np.inf], integer=integer)

        # One row of (2) for each flow and each checkpoint of its coflow.
        first = np.searchsorted(self.coflow, np.arange(coflows + 1))
        flow, checkpoint = spans(first[net.owner], first[net.owner + 1])
        rows = np.arange(len(flow))
        row_of_x = np.searchsorted(
            pack(flow, self.interval[checkpoint]), pack(routing.flow, routing.interval)
        )
        sent = matrix(routing.unit, row_of_x, np.arange(len(row_of_x)), (len(rows), len(row_of_x)))
        completed = matrix(1.0, rows, checkpoint, (len(rows), checkpoints))
        # (1), (14): in the end a flow is level with its coflow, so it has been sent exactly once.
        in_the_end = np.append(flow[1:] != flow[:-1], True)
        lead = cp.Variable(len(rows), bounds=[np.zeros(len(rows)), np.where(in_the_end, 0, np.inf)])
        later = rows[:-1][~in_the_end[:-1]] + 1
        step = matrix(1.0, rows, rows, (len(rows),) * 2) - matrix(
            1.0, later, later - 1, (len(rows),) * 2
        )
        progress = step @ lead == sent @ routing.x - completed @ self.z  # (2), (15)

        of_coflow = matrix(1.0, self.coflow, np.arange(checkpoints), (coflows, checkpoints))
        done = of_coflow @ self.z
        finished = done <= 1 if leave else done == 1  # (1), (14)

        # (3), (16) as Propositions 3.1 and A.1 begin: C_j = Σ_t (τ_(t−1) + 1) (X_j(t) − X_j(t−1)).
        # Counting from the window's edge keeps the numbers small when releases are late.
        completion = grid.tau(self.interval) + 1
        edge = grid.tau(self.interval[first[1:] - 1] + 1) + 1 if leave else completion[first[:-1]]
        cost = net.weight[self.coflow] * (completion - edge[self.coflow])
        self.offset = float(net.weight @ edge)
        self.scale = max(float(net.weight.min()), float(np.abs(cost).max()) / 1e7)
        self.problem = cp.Problem(
            cp.Minimize(cost / self.scale @ self.z), [finished, progress, *routing.constraints]
        )
        self.cost = cost
