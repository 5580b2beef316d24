"""Solves `problem.npz` with NGSolve, and writes `answer.npz`. It needs only NGSolve and NumPy.

Turning the mesh, supports and load into NGSolve's own form is not timed.
"""

import sys
import time

import ngsolve as ng
import numpy as np
from netgen import meshing
from ngsolve.krylovspace import CGSolver

EDGES = np.array([(0, 1), (1, 2), (0, 2), (0, 3), (1, 3), (2, 3)])
MIDDLE = -1 / 8  # NGSolve's edge function, halfway along its edge


class Model:
    """NGSolve's unknowns are the corners' values, then each edge's departure from a straight line."""

    def __init__(self, points: np.ndarray, tets: np.ndarray) -> None:
        self.corners, cells = np.unique(tets[:, :4], return_inverse=True)
        cells, raw = cells.reshape(-1, 4), meshing.Mesh(dim=3)
        raw.AddPoints(np.ascontiguousarray(points[self.corners]))
        raw.AddElements(dim=3, index=raw.AddRegion("solid", dim=3), data=cells[:, [0, 2, 1, 3]].astype("i4", order="C"))
        self.mesh = ng.Mesh(raw)
        self.ends = np.array([[vertex.nr for vertex in edge.vertices] for edge in self.mesh.edges])
        key = [len(self.corners), 1]
        known, first = np.unique(np.sort(cells[:, EDGES]) @ key, return_index=True)
        self.middles = tets[:, 4:].ravel()[first[np.searchsorted(known, np.sort(self.ends) @ key)]]
        bulge = (points[self.middles] - points[self.corners][self.ends].mean(axis=1)) / MIDDLE
        self.curving = ng.GridFunction(ng.VectorH1(self.mesh, order=2))
        self.curving.vec.FV().NumPy()[:] = np.vstack([np.zeros((len(self.corners), 3)), bulge]).T.ravel()
        self.mesh.SetDeformation(self.curving)

    def forces(self, nodal: np.ndarray) -> np.ndarray:
        at_corners = nodal[self.corners]
        np.add.at(at_corners, self.ends, nodal[self.middles, None] / 2)
        return np.vstack([at_corners, MIDDLE * nodal[self.middles]])

    def nodal(self, values: np.ndarray) -> np.ndarray:
        result = np.empty_like(values)
        result[self.corners] = values[: len(self.corners)]
        result[self.middles] = values[self.ends].mean(axis=1) + MIDDLE * values[len(self.corners) :]
        return result


def solve(problem: dict, method: str) -> tuple[float, np.ndarray]:
    model, (young, poisson, _) = Model(problem["points"], problem["tets"]), problem["material"].tolist()
    shear, lame = young / (2 + 2 * poisson), young * poisson / ((1 + poisson) * (1 - 2 * poisson))
    # BDDC's coarse space is the corners alone; with the edges too, it would be the whole problem.
    space = ng.VectorH1(model.mesh, order=2, wb_withedges=False)
    for unknown in np.flatnonzero(np.tile(problem["held"][np.r_[model.corners, model.middles]], 3)).tolist():
        space.FreeDofs()[unknown] = space.FreeDofs(True)[unknown] = False
    moved, load = ng.GridFunction(space), ng.GridFunction(space)
    load.vec.FV().NumPy()[:] = model.forces(problem["load"]).T.ravel()

    def stress(field: ng.CoefficientFunction) -> ng.CoefficientFunction:
        return 2 * shear * ng.Sym(ng.Grad(field)) + lame * ng.div(field) * ng.Id(3)

    start = time.perf_counter()
    trial, test = space.TnT()
    form = ng.BilinearForm(space, symmetric=True)
    form += ng.InnerProduct(stress(trial), ng.Sym(ng.Grad(test))).Compile() * ng.dx
    bddc = ng.Preconditioner(form, "bddc", inverse="sparsecholesky") if method == "bddc" else None
    form.Assemble()
    if bddc:
        moved.vec.data = CGSolver(form.mat, bddc.mat, tol=1e-7, maxiter=20_000) * load.vec
    else:
        moved.vec.data = form.mat.Inverse(space.FreeDofs(), inverse="sparsecholesky") * load.vec
    ng.GridFunction(ng.L2(model.mesh, order=1, dim=9)).Set(stress(moved))
    return time.perf_counter() - start, model.nodal(moved.vec.FV().NumPy().reshape(3, -1).T)


if __name__ == "__main__":
    ng.SetNumThreads(int(sys.argv[2]))
    with ng.TaskManager():
        seconds, answer = solve(dict(np.load("problem.npz")), sys.argv[1])
    np.savez("answer.npz", seconds=seconds, answer=answer)
