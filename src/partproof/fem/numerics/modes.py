"""Natural frequencies and buckling factors.

Both are the largest θ in G x = θ K x, found by block Davidson iteration. With an exact inverse of K that is
block Lanczos. The block starts random and is larger than the number wanted, so repeated modes all show.
"""

from dataclasses import dataclass

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import LinearOperator

from partproof.core.errors import ToolError
from partproof.fem.numerics.compiled import Floats, floats
from partproof.fem.numerics.solver import Solver
from partproof.fem.numerics.system import Operator, System

#: Of a mode's residual, in the energy norm. The error of its eigenvalue is about the square of this.
_TOLERANCE = 1e-4
_SPARE = 2  # modes carried beyond those wanted
_BLOCKS = 6  # kept before a restart


@dataclass(frozen=True)
class _Modes:
    """Largest first, with unit strain energy. The first `converged` are final."""

    values: Floats
    shapes: Floats
    converged: int


def natural_modes(solver: Solver, mass: sparse.sparray | LinearOperator, count: int) -> tuple[Floats, Floats]:
    """The lowest ω², and their shapes (count, 3n) with unit modal mass."""
    modes = _largest(solver.system, solver.inverse, mass, count, 300)
    if modes.converged < count:
        raise ToolError(f"only {modes.converged} of {count} natural frequencies converged")
    return 1 / modes.values, modes.shapes / np.sqrt(modes.values)[:, None]


def buckling_modes(solver: Solver, geometric: sparse.sparray, count: int) -> tuple[Floats, Floats]:
    """The lowest positive factors λ that make K + λ Kg singular, and their shapes."""
    modes = _largest(solver.system, solver.inverse, -geometric, count, 300)
    if not modes.converged:
        raise ToolError("the buckling factors did not converge")
    kept = np.flatnonzero(modes.values[: modes.converged] > 0)
    return 1 / modes.values[kept], modes.shapes[kept]


def _largest(
    system: System, inverse: Operator, other: sparse.sparray | LinearOperator, count: int, steps: int
) -> _Modes:
    block = count + _SPARE
    # The basis, K-orthonormal, with its products by K and by G.
    basis, stiff, heavy = spaces = np.empty((3, _BLOCKS * block, system.size))
    projected = np.empty((_BLOCKS * block,) * 2)
    noise = system.allowed(np.random.default_rng(0).standard_normal((block, system.size)))
    fresh = system.allowed(inverse(system.allowed((other @ noise.T).T)))
    used, previous = 0, np.empty((0, 0))
    values, ritz, errors = np.empty(0), np.empty((0, 0)), np.empty(0)
    for _ in range(steps):
        fresh, forces = _orthonormal(system, fresh, basis[:used], stiff[:used])
        if not len(fresh):
            break
        new = slice(used, used := used + len(fresh))
        basis[new], stiff[new], heavy[new] = fresh, forces, (other @ fresh.T).T
        projected[new, :used] = heavy[new] @ basis[:used].T
        all_values, vectors = np.linalg.eigh(projected[:used, :used])
        previous, values, ritz = ritz, all_values[::-1][:block], floats(vectors.T[::-1][:block])
        residuals = system.allowed(ritz @ heavy[:used] - (values[:, None] * ritz) @ stiff[:used])
        fresh = system.allowed(inverse(residuals))
        errors = np.sqrt(np.abs(np.einsum("ij,ij->i", fresh, residuals))) / np.abs(values)
        if (errors[:count] < _TOLERANCE).all():
            break
        fresh = fresh[errors > _TOLERANCE / 10]
        if used + len(fresh) > len(basis):
            # Keeping the step before as well makes a restart cost almost nothing in convergence.
            kept = np.linalg.qr(np.vstack([ritz, np.pad(previous, ((0, 0), (0, used - previous.shape[1])))]).T)[0].T
            for space in spaces:
                space[: len(kept)] = kept @ space[:used]
            projected[: len(kept), : len(kept)] = kept @ vectors * all_values @ (kept @ vectors).T
            used, ritz = len(kept), ritz @ kept.T
    converged = int(np.cumprod(errors[:count] < _TOLERANCE).sum())
    return _Modes(values[:count], ritz[:count] @ basis[:used], converged)


def _orthonormal(system: System, fresh: Floats, basis: Floats, stiff: Floats) -> tuple[Floats, Floats]:
    """What is new in `fresh`, made K-orthonormal to itself and the basis, and its product by K."""
    for _ in range(2):
        fresh = fresh - fresh @ stiff.T @ basis
    fresh = system.allowed(fresh)
    forces = system.forces(fresh)
    gram = fresh @ forces.T
    scale = 1 / np.sqrt(np.maximum(gram.diagonal(), np.finfo(float).tiny))
    sizes, vectors = np.linalg.eigh(gram * scale * scale[:, None])
    kept = sizes > 1e-8
    mixture = (vectors[:, kept] / np.sqrt(sizes[kept])).T * scale
    return mixture @ fresh, mixture @ forces
