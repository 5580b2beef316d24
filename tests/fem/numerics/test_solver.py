"""The solver against dense linear algebra, for every way of holding a part."""

import numpy as np
import pytest
from scipy import linalg

from partproof.fem import numerics

METHODS = ["direct"]


@pytest.fixture(scope="module")
def mesh(block):
    return block(cells=(4, 2, 2), bend=0.04)[1]


def supports(mesh, kind):
    count, random = len(mesh.points), np.random.default_rng(4)
    wall = mesh.points[:, 0] == 0
    held = np.zeros((count, 3, 3))
    springs = ties = np.empty((3 * count, 0))
    on_wall = numerics.rigid_motions(mesh.points) * np.repeat(wall, 3)[:, None]
    if kind == "fixed":
        held[wall] = np.eye(3)
    elif kind == "floating":
        ties = numerics.mass(mesh, 1.0) @ numerics.rigid_motions(mesh.points)
    elif kind == "springs":
        springs = 30 * on_wall
    else:
        normal = np.array([2, 1, 2]) / 3
        held[wall] = np.outer(normal, normal)
        springs, ties = random.standard_normal((3 * count, 2)), on_wall[:, [0, 1, 3]]
    return {"held": held, "springs": springs, "ties": ties}


def dense(mesh, held, springs, ties):
    """The full stiffness, and every constraint as a row."""
    matrix = numerics.stiffness(mesh, 2e5, 0.3).toarray() + springs @ springs.T
    return matrix, np.vstack([linalg.block_diag(*held), ties.T])


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("kind", ["fixed", "floating", "springs", "mixed"])
def test_solution_and_reactions_equal_the_dense_ones(mesh, kind, method):
    holding, random = supports(mesh, kind), np.random.default_rng(5)
    matrix, rows = dense(mesh, **holding)
    load, given = random.standard_normal((2, len(matrix))) * [[100], [1e-3]]
    tied = holding["ties"].T @ given
    allowed = linalg.null_space(rows)
    expected = given + allowed @ np.linalg.solve(allowed.T @ matrix @ allowed, allowed.T @ (load - matrix @ given))

    solver = numerics.Solver(mesh, numerics.stiffness(mesh, 2e5, 0.3), **holding, method=method)
    solution = solver.solve(load, given, tied)
    assert solver.method == method
    assert solution.values == pytest.approx(expected, abs=1e-7 * abs(expected).max())
    balance = load + solution.reactions + holding["ties"] @ solution.tie_forces
    assert balance == pytest.approx(matrix @ expected, abs=1e-4)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("kind", ["fixed", "floating", "mixed"])
def test_frequencies_equal_the_dense_ones(mesh, kind, method):
    holding, mass = supports(mesh, kind), numerics.mass(mesh, 7.85e-9)
    matrix, rows = dense(mesh, **holding)
    allowed = linalg.null_space(rows)
    expected = linalg.eigvalsh(allowed.T @ matrix @ allowed, allowed.T @ mass @ allowed)[:8]
    solver = numerics.Solver(mesh, numerics.stiffness(mesh, 2e5, 0.3), **holding, method=method)
    squares, shapes = numerics.natural_modes(solver, mass, 8)
    assert squares == pytest.approx(expected, rel=1e-6)
    assert shapes @ mass @ shapes.T == pytest.approx(np.eye(8), abs=1e-6)
