"""The rigid motions that the supports leave free, and their names."""

import numpy as np

from partproof.core.errors import InputError
from partproof.fem import wording
from partproof.fem.numerics.compiled import Floats
from partproof.fem.physics.supports import Supports

#: A motion that the supports resist less than this, as a squared share of the best held one, is free.
_FREE = 1e-10


def free_motions(supports: Supports, *, allowed: bool) -> Floats:
    """One column (3n,) for each free motion. Unless they are `allowed`, any is an error that names them."""
    points = supports.mesh.points
    gripped = np.concatenate([points[np.unique(hold.patch.nodes)] for hold in supports.holds] or [points])
    centre = gripped.mean(axis=0)
    reach = float(np.linalg.norm(gripped - centre, axis=1).max())
    arms = (points - centre) / reach
    motions = np.stack([np.broadcast_to(a, arms.shape) for a in np.eye(3)] + [np.cross(a, arms) for a in np.eye(3)], -1)
    resistance = np.zeros((6, 6))
    for hold in supports.holds:
        nodes, _, _ = hold.rows()
        if len(nodes):
            resistance += np.einsum("kia,kib->ab", motions[nodes], supports.held[nodes] @ motions[nodes]) / len(nodes)
        if hold.bed is not None:
            there = motions[np.unique(hold.patch.nodes)]
            resistance += np.einsum("kia,kib->ab", there, hold.bed @ there) / (len(there) * np.trace(hold.bed))
    tied = supports.tie_columns().T @ motions.reshape(-1, 6)
    values, vectors = np.linalg.eigh(resistance + tied.T @ tied)
    free = vectors[:, values <= _FREE * values[-1]]
    if free.size and not allowed:
        raise InputError(
            f"the part is {wording.listed(_names(free, centre, reach))}",
            key="supports",
            remedy="Add a support that stops this or, if the loads balance, set inertia_relief = true.",
        )
    return motions.reshape(-1, 6) @ free


def _names(free: Floats, centre: Floats, reach: float) -> list[str]:
    axes, amounts, mixtures = np.linalg.svd(free[3:])
    turning = np.count_nonzero(amounts > 1e-6)
    names = [f"free to slide along {wording.direction(along)}" for along in _plain(free[:3] @ mixtures[turning:].T)]
    for axis in _plain(axes[:, :turning]):
        motion = free @ np.linalg.lstsq(free[3:], axis, rcond=1e-6)[0]
        through = centre + reach * np.cross(axis, motion[:3])
        names.append(f"free to turn about {wording.direction(axis)} through {wording.place(through)}")
    return names


def _plain(basis: Floats) -> list[Floats]:
    """Directions that span the same space, with X, Y and Z among them wherever they lie in it."""
    rest, found = basis @ basis.T, []
    for _ in range(basis.shape[1]):
        column = rest[:, np.round(rest.diagonal(), 6).argmax()]
        found.append(column / np.linalg.norm(column))
        rest = rest - np.outer(found[-1], found[-1])
    return found
