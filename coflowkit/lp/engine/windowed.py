"""The LP of `formulation.py`, with only the variables of some windows, as a sparse matrix.

The paper's symbols, for flow i of coflow j and interval t:

    x_j^i(t)   the fraction of the flow sent in t              routing.x, in routing.unit
    X_j(t)     the fraction of the coflow complete after t     the running sum of z
    C_j        the coflow's completion time                    completion

Constraint (2) says that no flow is behind its coflow. We give that margin a name,
lead(t) = Σ_{ℓ≤t} x_j^i(ℓ) − X_j(t) ≥ 0, so that each row needs only the one before it.
"""

import numpy as np

from ...model.arrays import pack, spans, unpack
from ...model.memory import require_room
from ...model.network import Network
from ...model.slots import Floats
from ..grid import Grid
from .program import Program
from .routing import Reader, routing_for
from .windows import Windows


class WindowedLP:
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
        self.program = program = Program()
        self.coflow, self.interval = unpack(windows.checkpoints)
        first = np.searchsorted(self.coflow, np.arange(len(net.weight) + 1))

        # (3), (16) as Propositions 3.1 and A.1 begin: C_j = Σ_t (τ_(t−1) + 1) (X_j(t) − X_j(t−1)).
        # Counting from the window's edge keeps the numbers small when releases are late.
        completion = grid.start[self.interval] + 1
        edge = completion[first[1:] - 1] + 1 if leave else completion[first[:-1]]
        self.cost = cost = net.weight[self.coflow] * (completion - edge[self.coflow])
        self.offset = float(net.weight @ edge)
        self.scale = max(float(net.weight.min()), float(np.abs(cost).max()) / 1e7)
        self.z = z = program.variables(
            len(cost), 1 if integer else np.inf, cost=cost / self.scale, integer=integer
        )
        # (1), (14): each coflow completes once.
        program.constraints(len(net.weight), [(1, self.coflow, z)], "<=" if leave else "==", 1)

        # One row of (2), (15) for each flow and each checkpoint of its coflow.
        flow, checkpoint = spans(first[net.owner], first[net.owner + 1])
        rows = np.arange(len(flow))
        # In the end a flow is level with its coflow, so it has been sent exactly once.
        in_the_end = np.append(flow[1:] != flow[:-1], True)
        lead = program.variables(len(rows), np.where(in_the_end, 0, np.inf))
        self.routing = routing = routing_for(program, net, grid, windows.sends)
        # (6), (10)
        self.capacity = program.constraints(len(routing.links), [routing.load], "<=", 1)
        row_of_x = np.searchsorted(
            pack(flow, self.interval[checkpoint]), pack(routing.flow, routing.interval)
        )
        program.constraints(
            len(rows),
            [
                (1, rows, lead),
                (-1, rows[~in_the_end] + 1, lead[~in_the_end]),
                (-routing.unit, row_of_x, routing.x),
                (1, rows, z[checkpoint]),
            ],
            "==",
            0,
        )

    def rates(self, read: Reader) -> Floats:
        """The fraction of each coflow that is completed per slot, in each interval."""
        rates = np.zeros((len(self.net.weight), len(self.grid.start)))
        z = read(self.z)
        rates[self.coflow, self.interval] = np.where(z > 1e-13, z, 0)
        return rates / self.grid.length
