"""The LP of Section 3, as the paper prints it. Start reading here.

It has a variable for every flow and every slot, so it grows with the horizon. `solve_lp` gets the
same value from `engine/`, and the tests hold the two equal. With intervals in the place of slots,
it is the LP (14)-(23) of Appendix A.
"""

import cvxpy as cp
import numpy as np
import scipy.sparse as sp

from ..model.errors import CoflowError
from ..model.network import Network
from .grid import Grid
from .paths import Amount, split_into_paths
from .solution import LPSolution, LPTransfers, Proof


class Formulation:
    """Rows of the variables are flows or coflows, and columns are the slots t = 1, ..., T.

    With ``gross``, (7) and (8) are taken to the letter, and data may then go in circles.
    """

    def __init__(self, net: Network, grid: Grid, gross: bool = False) -> None:
        self.net, self.grid = net, grid
        flows, coflows, T = len(net.demand), len(net.weight), len(grid.start)
        self.x = x = cp.Variable((flows, T))  # the fraction of a flow that is sent in slot t
        X = cp.Variable((coflows, T))  # the fraction of a coflow that is complete after slot t
        C = cp.Variable(coflows)  # a coflow's completion time
        too_early = net.release[:, None] >= grid.start + grid.length
        self.constraints = {
            "(1) every flow is sent in full": cp.sum(x, axis=1) == 1,
            "(2) a coflow is no further than any of its flows": X[net.owner]
            <= cp.cumsum(x, axis=1),
            "(3) every unfinished slot delays it": 1 + (1 - X) @ grid.length <= C,
            "(4) nothing is sent before its release": cp.multiply(too_early, x) == 0,
            "(5) no fraction is negative": x >= 0,
        }
        room = np.outer(net.capacity, grid.length)  # c(e), for each link and slot
        if net.model == "free_path":
            self.constraints |= self._free_paths(room, gross)
        else:
            self.constraints |= self._given_paths(room)
        self.problem = cp.Problem(cp.Minimize(net.weight @ C), list(self.constraints.values()))

    def _given_paths(self, room: np.ndarray) -> dict[str, cp.Constraint]:
        net = self.net
        self._paths = [(f, path) for f, paths in enumerate(net.paths) for path in paths]
        flow = np.array([f for f, _ in self._paths])
        uses = net.incidence([path for _, path in self._paths]).T  # 1 if a link is on a path
        several = len(flow) > len(net.demand)  # the multi path model divides x among the paths
        self.y = y = cp.Variable((len(flow), room.shape[1]), nonneg=True) if several else self.x
        self.capacity = (uses * net.demand[flow]) @ y <= room
        rules = {"(6) no link is over its capacity": self.capacity}
        if several:
            of_flow = sp.csr_array(np.equal.outer(range(len(net.demand)), flow))
            rules["a flow's paths carry it together"] = of_flow @ y == self.x
        return rules

    def _free_paths(self, room: np.ndarray, gross: bool) -> dict[str, cp.Constraint]:
        net, nodes = self.net, np.arange(self.net.vertices)
        links, T = room.shape
        # x(t, e), the fraction of a flow that crosses link e in slot t: the links, flow by flow.
        self.y = y = cp.Variable((len(net.demand) * links, T), nonneg=True)
        out, into = (1.0 * np.equal.outer(nodes, end) for end in (net.tail, net.head))
        back = 0 if gross else 1  # what returns to the source, or leaves the sink, must not count
        ends = list(zip(net.source, net.sink, strict=True))
        leaving = sp.block_diag([(out - back * into)[[s]] for s, _ in ends])
        arriving = sp.block_diag([(into - back * out)[[t]] for _, t in ends])
        staying = sp.block_diag([(into - out) * ~np.isin(nodes, pair)[:, None] for pair in ends])
        self.capacity = sp.kron(net.demand[None], sp.eye(links)) @ y <= room
        return {
            "(7) what is sent leaves the source": leaving @ y == self.x,
            "(8) and reaches the sink": arriving @ y == self.x,
            "(9) other nodes pass on what they get": staying @ y == 0,
            "(10) no link is over its capacity": self.capacity,
        }

    def value(self) -> float:
        """Solve, and return Σ w·C. It is a lower bound if the horizon is long enough."""
        self.problem.solve(solver=cp.HIGHS, canon_backend=cp.SCIPY_CANON_BACKEND)
        if self.problem.status != cp.OPTIMAL:
            end = self.grid.start[-1] + self.grid.length[-1]
            raise CoflowError(f"The coflows do not fit before time {end:g}; use a longer horizon.")
        return float(f"{self.problem.value:.10g}")

    def solve(self) -> LPSolution:
        """Solve, and read the fractions as transfers. The horizon must be a `safe_horizon`."""
        net, value, amounts = self.net, self.value(), list[Amount]()
        for f, t in zip(*np.nonzero(self.x.value > 1e-9), strict=True):
            if net.model == "free_path":
                carried = net.demand[f] * self.y.value[:, t].reshape(len(net.demand), -1)[f]
                wanted = [(f, net.demand[f] * self.x.value[f, t])]
                paths = split_into_paths(net, np.arange(len(carried)), carried, wanted)
                amounts += [(f, t, path, amount) for _, path, amount in paths]
            else:
                shares = zip(self._paths, self.y.value[:, t], strict=True)
                amounts += [
                    (f, t, p, net.demand[f] * y) for (g, p), y in shares if g == f and y > 1e-9
                ]
        prices = self.capacity.dual_value @ self.grid.length
        size = sum(variable.size for variable in self.problem.variables())
        return LPSolution(
            LPTransfers(net, self.grid, amounts), None, Proof(value, True, prices, size)
        )
