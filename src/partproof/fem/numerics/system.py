"""A symmetric matrix with its supports: held directions, low-rank springs and exact ties.

Sets of vectors are arrays with one vector in each row.
"""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike
from scipy import linalg, sparse

from partproof.core.errors import InputError
from partproof.fem.numerics.compiled import Floats, Indices, floats
from partproof.fem.numerics.tets import Tets

Operator = Callable[[Floats], Floats]


class System:
    """K + U Uᵀ on the motions that the supports allow: those free at each node, with Cᵀu = 0."""

    def __init__(
        self,
        mesh: Tets,
        matrix: sparse.sparray,
        held: ArrayLike | None,
        springs: ArrayLike | None,
        ties: ArrayLike | None,
    ) -> None:
        count = len(mesh.points)
        if matrix.shape not in ((count, count), (3 * count, 3 * count)):
            raise ValueError("the matrix does not belong to the mesh")
        self.mesh, self.size, self.width = mesh, matrix.shape[0], matrix.shape[0] // count
        self.matrix = matrix.tobsr((self.width, self.width))
        self.held_nodes, self.held = projectors(held, count, self.width)
        self.springs, self.ties = self._rows(springs), self._rows(ties)
        # Ties may repeat each other or the held directions, so work with an orthonormal set.
        lengths = np.maximum(np.linalg.norm(self.ties, axis=1), np.finfo(float).tiny)
        left, sizes, right = np.linalg.svd(self.free(self.ties) / lengths[:, None], full_matrices=False)
        kept = sizes > 1e-10
        self.tie_basis = right[kept]
        #: tie_basis = tie_mixture @ free(ties)
        self.tie_mixture = (left[:, kept] / sizes[kept]).T / lengths

    def free(self, vectors: Floats) -> Floats:
        """The vectors without their held components."""
        nodal = np.array(vectors, float, order="C").reshape(len(vectors), len(self.mesh.points), self.width)
        nodal[:, self.held_nodes] -= np.einsum("nij,knj->kni", self.held, nodal[:, self.held_nodes])
        return nodal.reshape(vectors.shape)

    def allowed(self, vectors: Floats) -> Floats:
        """The part of each vector that every support allows."""
        free = self.free(vectors)
        return free - free @ self.tie_basis.T @ self.tie_basis if len(self.tie_basis) else free

    def forces(self, vectors: Floats) -> Floats:
        """(K + U Uᵀ) u, reactions included."""
        return self.with_springs(vectors, floats((self.matrix @ vectors.T).T))

    def with_springs(self, vectors: Floats, forces: Floats) -> Floats:
        return forces + vectors @ self.springs.T @ self.springs if len(self.springs) else forces

    def imposed(self, given: ArrayLike | None, tied: ArrayLike | None) -> Floats:
        """A motion that meets every support: the held part of `given`, and the values `tied`."""
        motion = np.zeros((1, self.size)) if given is None else floats(given).reshape(1, self.size)
        motion = motion - self.free(motion)
        wanted = floats(0.0 if tied is None else tied, len(self.ties))
        motion += self.tie_mixture @ (wanted - self.ties @ motion[0]) @ self.tie_basis
        allowance = 1e-8 * (np.linalg.norm(self.ties, axis=1) * np.linalg.norm(motion) + np.abs(wanted))
        if (np.abs(self.ties @ motion[0] - wanted) > allowance).any():
            raise InputError("the supports contradict each other", key="supports", remedy="Remove or move one of them.")
        return motion

    def rounding(self, values: Floats) -> float:
        """The residual that rounding alone may leave: large where large motions cause small strains."""
        stiffest = self.matrix.diagonal() + (self.springs**2).sum(axis=0)
        return float(100 * np.finfo(float).eps * np.linalg.norm(stiffest * values))

    def anchors(self) -> Indices:
        """Three corners far apart. Springs there make the matrix definite if only ties or springs hold it."""
        if not len(self.springs) + len(self.tie_basis):
            return np.empty(0, np.int32)
        corners = self.mesh.corners
        points = self.mesh.points[corners]
        first = np.linalg.norm(points - points.mean(axis=0), axis=1).argmax()
        second = np.linalg.norm(points - points[first], axis=1).argmax()
        third = np.linalg.norm(np.cross(points - points[first], points[second] - points[first]), axis=1).argmax()
        return corners[[first, second, third]]

    def bordered(self, inverse: Operator, released: Floats) -> Operator:
        """Woodbury's formula: put the springs and ties into an inverse, and take the `released` springs out."""
        border = np.vstack([self.free(self.springs), self.tie_basis, self.free(released)])
        if not len(border):
            return inverse
        signs = np.repeat([1.0, 0.0, -1.0], [len(self.springs), len(self.tie_basis), len(released)])
        responses = inverse(border)
        coupling = border @ responses.T
        scale = 1 / np.sqrt(np.abs(coupling.diagonal()) + np.abs(signs))
        factor = linalg.lu_factor((coupling + np.diag(signs)) * np.outer(scale, scale))

        def apply(loads: Floats) -> Floats:
            moved = inverse(loads)
            shares = linalg.lu_solve(factor, (moved @ border.T * scale).T, check_finite=False).T * scale
            return moved - shares @ responses

        return apply

    def _rows(self, columns: ArrayLike | None) -> Floats:
        return np.empty((0, self.size)) if columns is None else floats(floats(columns).reshape(self.size, -1).T)


def projectors(held: ArrayLike | None, count: int, width: int) -> tuple[Indices, Floats]:
    """The nodes that are held at all, and the projector onto the held directions of each."""
    given = np.zeros(count * width, bool) if held is None else np.asarray(held)
    if given.ndim == 3:
        nodes = np.flatnonzero(given.reshape(count, width * width).any(axis=1))
        matrices = floats(given[nodes])
        if not np.allclose(matrices @ matrices.transpose(0, 2, 1), matrices, rtol=0, atol=1e-9):
            raise ValueError("held must be an orthogonal projector at each node")
        return nodes, matrices
    mask = np.broadcast_to(given.reshape(count, -1), (count, width))
    nodes = np.flatnonzero(mask.any(axis=1))
    return nodes, mask[nodes, :, None] * np.eye(width)
