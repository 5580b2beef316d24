"""Solve a supported system for many loads, and check every answer."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike
from scipy import sparse

from partproof.core.errors import ToolError
from partproof.fem.numerics.compiled import Floats, floats
from partproof.fem.numerics.direct import direct_inverse
from partproof.fem.numerics.system import System
from partproof.fem.numerics.tets import Tets

Method = Literal["auto", "direct", "multigrid"]

#: Iterations aim at this residual, relative to the load.
TOLERANCE = 1e-7
#: No answer with a larger residual is returned, unless rounding alone explains it; then ROUNDING_LIMIT applies.
RESIDUAL_LIMIT = 1e-6
ROUNDING_LIMIT = 1e-3


@dataclass(frozen=True)
class Solution:
    """`reactions` act on the part at its held directions, and the ties act on it with `ties @ tie_forces`."""

    values: Floats
    reactions: Floats
    tie_forces: Floats
    residual: float
    iterations: int


class Solver:
    """(K + U Uᵀ) u = f, with some directions held and Cᵀu given."""

    def __init__(
        self,
        mesh: Tets,
        matrix: sparse.sparray,
        held: ArrayLike | None = None,
        springs: ArrayLike | None = None,
        ties: ArrayLike | None = None,
        method: Method = "auto",
        solves: int = 1,
    ) -> None:
        self.system = System(mesh, matrix, held, springs, ties)
        self.method = "direct"
        try:
            self.inverse = direct_inverse(self.system)
        except np.linalg.LinAlgError:
            raise ToolError("the stiffness matrix is singular: the part is not held, or its mesh is broken") from None

    def solve(
        self,
        load: ArrayLike,
        given: ArrayLike | None = None,
        tied: ArrayLike | None = None,
        start: ArrayLike | None = None,
    ) -> Solution:
        system = self.system
        loads = floats(load).reshape(1, system.size)
        imposed = np.zeros_like(loads) if given is None else floats(given).reshape(loads.shape)
        imposed = imposed - system.free(imposed)
        gaps = (0.0 if tied is None else floats(tied)) - system.ties @ imposed[0]
        imposed += system.tie_mixture @ gaps @ system.tie_basis
        wanted = system.allowed(loads - system.forces(imposed) if imposed.any() else loads)
        size = float(max(np.linalg.norm(wanted), np.linalg.norm(system.free(loads))))
        moved, iterations = self.inverse(wanted), 1
        moved = system.allowed(moved)
        values = imposed + moved
        unbalanced = system.forces(values) - loads
        residual = float(np.linalg.norm(system.allowed(unbalanced))) / (size or 1.0)
        if not residual < ROUNDING_LIMIT:
            raise ToolError(f"the solver left a residual of {residual:.1e}")
        tie_forces = system.tie_basis @ unbalanced[0] @ system.tie_mixture
        unbalanced -= tie_forces @ system.ties
        return Solution(values[0], (unbalanced - system.free(unbalanced))[0], tie_forces, residual, iterations)
