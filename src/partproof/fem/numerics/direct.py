"""The exact inverse of a system, by Cholesky factorisation."""

import numpy as np

from partproof.fem.numerics.cholesky import Cholesky
from partproof.fem.numerics.compiled import Floats, indices
from partproof.fem.numerics.dissection import Dissection, dissect
from partproof.fem.numerics.fronts import plan_fronts
from partproof.fem.numerics.pattern import Pattern
from partproof.fem.numerics.system import Operator, System
from partproof.fem.numerics.tets import Tets
from partproof.fem.numerics.triangle import anchor, ranks, take_nodes, upper_triangle

_LEAF = 4  # corners; with their edges, about a hundred unknowns


def direct_inverse(system: System) -> Operator:
    """Raises LinAlgError if the matrix is not positive definite."""
    dissection, width = _dissect_corners(system.mesh), system.width
    order, rank, anchors = dissection.order, ranks(dissection.order), system.anchors()
    upper = upper_triangle(system, order)
    rates = anchor(upper, rank[anchors], 1.0)
    factor = Cholesky(upper, plan_fronts(Pattern(upper.indptr, upper.indices), dissection, width))

    def solve(loads: Floats) -> Floats:
        return take_nodes(factor.solve(take_nodes(loads, order)), rank)

    unknowns = (anchors[:, None] * width + np.arange(width)).ravel()
    released = np.zeros((len(unknowns), system.size))
    released[np.arange(len(unknowns)), unknowns] = np.repeat(np.sqrt(rates), width)
    return system.bordered(solve, released)


def _dissect_corners(mesh: Tets) -> Dissection:
    """Only corners need cutting: a mid-edge node goes with whichever of its ends is eliminated first."""
    corners = dissect(mesh.points[mesh.corners], mesh.corner_pattern, _LEAF)
    rank = np.empty(len(mesh.points), np.int32)
    rank[mesh.corners] = ranks(corners.order)
    first, second = np.sort(rank[mesh.ends], axis=1).T
    order = indices(np.lexsort((second, first)))
    return Dissection(order, *(np.searchsorted(first[order], starts) for starts in (corners.fronts, corners.branches)))
