"""Solves `problem.npz` with scikit-fem's own forms and SuperLU in symmetric mode, and writes `answer.npz`."""

import time

import numpy as np
from scipy.sparse.linalg import splu
from skfem import Basis, ElementTetP2, ElementVector, MeshTet2
from skfem.helpers import sym_grad
from skfem.models.elasticity import lame_parameters, linear_elasticity, linear_stress


def solve(problem: dict) -> np.ndarray:
    tets, lame = problem["tets"], lame_parameters(*problem["material"][:2])
    mesh = MeshTet2(problem["points"].T, tets.T)
    ours = np.empty(len(problem["points"]), int)  # MeshTet2 numbers the nodes anew
    ours[mesh.dofs.element_dofs] = tets.T
    basis = Basis(mesh, ElementVector(ElementTetP2()), intorder=2)
    free = np.flatnonzero(np.repeat(~problem["held"][ours], 3))
    matrix = linear_elasticity(*lame).assemble(basis)[free][:, free].tocsc()
    factor = splu(matrix, "MMD_AT_PLUS_A", diag_pivot_thresh=0, options={"SymmetricMode": True})
    moved = basis.zeros()
    moved[free] = factor.solve(problem["load"][ours].ravel()[free])
    linear_stress(*lame)(sym_grad(basis.interpolate(moved)))
    return moved.reshape(-1, 3)[np.argsort(ours)]


if __name__ == "__main__":
    given = dict(np.load("problem.npz"))
    start = time.perf_counter()
    answer = solve(given)
    np.savez("answer.npz", seconds=time.perf_counter() - start, answer=answer)
