"""A two-level preconditioner: Gauss-Seidel on the ten-node mesh, and an exact solve on its linear elements."""

from contextlib import suppress

import numpy as np
from scipy import sparse

from partproof.fem.numerics.cholesky import Cholesky
from partproof.fem.numerics.compiled import Floats, Indices, indices, kernel
from partproof.fem.numerics.dissection import dissect
from partproof.fem.numerics.fronts import Fronts, plan_fronts
from partproof.fem.numerics.pattern import Pattern, place_of
from partproof.fem.numerics.sweeps import Blocks, Sweeps
from partproof.fem.numerics.system import Operator, System
from partproof.fem.numerics.tets import Tets
from partproof.fem.numerics.triangle import anchor, ranks

_LEAF = 12
MASSIVE = 2e10  # operations in the coarse factorisation
#: Anchors this soft make the coarse matrix definite without spoiling it as an approximation.
_ANCHOR_SHARE = 1e-7


class CoarseLevel:
    """The linear elements in their order of elimination. Its `fronts` also tell what a direct solve would cost."""

    def __init__(self, mesh: Tets) -> None:
        starts, columns = mesh.corner_pattern
        dissection = dissect(mesh.points[mesh.corners], mesh.corner_pattern, _LEAF)
        rank = ranks(dissection.order)
        self.rank = np.empty(len(mesh.points), np.int32)
        self.rank[mesh.corners] = rank
        joined = sparse.coo_array((np.ones(len(columns), bool), (np.repeat(rank, np.diff(starts)), rank[columns])))
        upper = sparse.triu(joined, format="csr").sorted_indices()
        self.pattern = Pattern(indices(upper.indptr), indices(upper.indices))
        self.fronts: Fronts = plan_fronts(self.pattern, dissection, 3)


def multigrid_inverse(system: System, sweeps: Sweeps, coarse: CoarseLevel) -> Operator:
    """One symmetric V-cycle. Raises LinAlgError if the coarse matrix is not positive definite."""
    ends, count = coarse.rank[system.mesh.ends[sweeps.order]], len(system.mesh.corners)
    blocks = np.zeros((len(coarse.pattern.columns), 3, 3))
    _galerkin(sweeps.matrix, ends, coarse.pattern, blocks)
    diagonal = coarse.pattern.starts[:-1]
    blocks[diagonal] += blocks[diagonal].transpose(0, 2, 1)
    upper = sparse.bsr_array((blocks, coarse.pattern.columns, coarse.pattern.starts), shape=(3 * count, 3 * count))
    anchor(upper, coarse.rank[system.anchors()], _ANCHOR_SHARE)
    factor = _factor(upper, coarse.fronts, anchored=bool(len(system.anchors())))

    def cycle(loads: Floats) -> Floats:
        loads_inside = [sweeps.enter(load) for load in loads]
        smoothed, gathered = [], np.zeros((len(loads), count, 3))
        for load, into in zip(loads_inside, gathered, strict=True):
            moved, left = sweeps.descend(load)
            _restrict(ends, left, into)
            smoothed.append(moved)
        corrections = factor.solve(gathered.reshape(len(loads), -1)).reshape(gathered.shape)
        result = np.empty_like(loads)
        for index, (load, moved) in enumerate(zip(loads_inside, smoothed, strict=True)):
            _prolong(ends, corrections[index], moved)
            sweeps.ascend(load, moved)
            result[index] = sweeps.leave(moved)
        return result

    return system.bordered(cycle, np.empty((0, system.size)))


def _factor(upper: sparse.bsr_array, fronts: Fronts, *, anchored: bool) -> Cholesky:
    """A massive part is well conditioned, and single precision halves its cost. Anchors would be lost in that."""
    if fronts.operations > MASSIVE and not anchored:
        with suppress(np.linalg.LinAlgError):
            return Cholesky(upper, fronts, np.float32, np.float32)
    return Cholesky(upper, fronts, np.float32)


@kernel
def _restrict(ends: Indices, fine: Floats, coarse: Floats) -> None:
    for node in range(len(ends)):
        for end in range(2):
            for axis in range(3):
                coarse[ends[node, end], axis] += 0.5 * fine[node, axis]


@kernel
def _prolong(ends: Indices, coarse: Floats, fine: Floats) -> None:
    for node in range(len(ends)):
        for axis in range(3):
            fine[node, axis] += 0.5 * (coarse[ends[node, 0], axis] + coarse[ends[node, 1], axis])


@kernel
def _galerkin(fine: Blocks, ends: Indices, pattern: Pattern, coarse: Floats) -> None:
    """The upper triangle of PᵀAP, except that each diagonal block still lacks its own transpose."""
    count = len(pattern.starts) - 1
    blocks, flat = fine.blocks.reshape(-1, 9), coarse.reshape(-1, 9)
    sums, slots, touched = np.empty((count, 9)), np.full(count, -1, np.int32), np.empty(count, np.int32)
    for row in range(len(ends)):
        used = 0
        for entry in range(fine.starts[row], fine.starts[row + 1]):
            weight = 0.125 if fine.columns[entry] == row else 0.25
            for end in range(2):
                corner = ends[fine.columns[entry], end]
                if slots[corner] < 0:
                    slots[corner], touched[used] = used, corner
                    for part in range(9):
                        sums[used, part] = 0.0
                    used += 1
                slot = slots[corner]
                for part in range(9):
                    sums[slot, part] += weight * blocks[entry, part]
        for slot in range(used):
            corner = touched[slot]
            slots[corner] = -1
            for end in range(2):
                own = ends[row, end]
                place = place_of(pattern.starts, pattern.columns, min(own, corner), max(own, corner))
                # An entry outside the mesh's pattern is left to the smoother.
                if pattern.columns[place] == max(own, corner):
                    for part in range(9):
                        flat[place, part] += sums[slot, part if own <= corner else 3 * (part % 3) + part // 3]
