"""Solves `problem.npz` as a study does, and writes `answer.npz`."""

import sys
import time

import numpy as np
from skfem import MeshTet, MeshTet2

from partproof.fem import numerics


def solve(problem: dict, method: str) -> np.ndarray:
    young, poisson, density = problem["material"]
    mesh, modes = numerics.Tets(problem["points"], problem["tets"]), int(problem["modes"])
    matrix = numerics.stiffness(mesh, young, poisson)
    solver = numerics.Solver(mesh, matrix, problem["held"], method=method, solves=numerics.EIGEN_SOLVES if modes else 1)
    if modes:
        return np.sqrt(numerics.natural_modes(solver, numerics.mass(mesh, density), modes)[0]) / (2 * np.pi)
    moved = solver.solve(problem["load"]).values
    numerics.stresses(mesh, moved, young, poisson)
    return moved.reshape(-1, 3)


def load_kernels(modes: int) -> None:
    """A build's workers live long, so loading compiled code counts with the imports, as start-up."""
    cube = MeshTet2.from_mesh(MeshTet().refined(1))
    points = cube.doflocs.T
    tiny = {"points": points, "tets": cube.dofs.element_dofs.T, "held": points[:, 0] == 0, "load": points}
    for method in ("direct", "multigrid"):
        solve(tiny | {"material": (1, 0.3, 1), "modes": modes}, method)


if __name__ == "__main__":
    given = dict(np.load("problem.npz"))
    with numerics.threads(int(sys.argv[2])):
        load_kernels(given["modes"])
        start = time.perf_counter()
        answer = solve(given, sys.argv[1])
    np.savez("answer.npz", seconds=time.perf_counter() - start, answer=answer)
