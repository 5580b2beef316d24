"""The solver against dense linear algebra, for every way of holding a part."""

import numpy as np
import pytest
from scipy import linalg, sparse

from partproof.core import InputError, ToolError
from partproof.fem import numerics
from partproof.fem.numerics import multigrid

METHODS = ["direct", "multigrid"]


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


def clamped(mesh):
    return np.repeat(mesh.points[:, 0] == 0, 3)


@pytest.mark.parametrize("method", METHODS)
def test_patch_test_on_curved_elements(block, method):
    mesh = block(cells=(4, 3, 3), bend=0.05)[1]
    x, y, z = block(cells=(4, 3, 3))[1].points.T
    outside = (x % 4 == 0) | (y % 2 == 0) | (z % 1 == 0)
    given = mesh.points @ np.array([[3, 1, 0], [1, -1, 2], [0, 0, 0]]) * 1e-4
    solver = numerics.Solver(mesh, numerics.stiffness(mesh, 2e5, 0.25), outside, method=method)
    stress = numerics.stresses(mesh, solver.solve(np.zeros(given.size), given).values, 2e5, 0.25)
    assert abs(stress - [64, 0, 16, 16, 16, 0]).max() < 1e-8 * 64


@pytest.mark.parametrize("method", METHODS)
def test_repeated_frequencies_all_appear(block, method):
    """Four equal bars, each held at its own end, have every frequency four times."""
    bar = block(size=(4, 1, 0.7), cells=(3, 1, 1))[1]
    mesh = numerics.Tets(
        np.vstack([bar.points + np.array([0, 2 * n, 0]) for n in range(4)]),
        np.vstack([bar.tets + n * len(bar.points) for n in range(4)]),
    )

    def squares(mesh, count):
        solver = numerics.Solver(mesh, numerics.stiffness(mesh, 1.0, 0.3), clamped(mesh), method=method)
        return numerics.natural_modes(solver, numerics.mass(mesh, 1.0), count)[0]

    assert squares(mesh, 8) == pytest.approx(np.repeat(squares(bar, 2), 4), rel=1e-6)


@pytest.mark.parametrize("tension", [-1, 1, 3000])
def test_buckling_factors_equal_the_dense_ones(block, tension):
    """The outer half of a strip is in compression; the inner half may be pulled very much harder."""
    mesh = block(size=(40, 2, 0.08), cells=(16, 1, 1))[1]
    stress = np.zeros((len(mesh.tets), 4, 6))
    stress[..., 0] = np.where(mesh.gauss_points()[0][..., 0] < 20, tension, -1)
    matrix, geometric = numerics.stiffness(mesh, 2e5, 0.3), numerics.geometric_stiffness(mesh, stress)
    free = np.ix_(~clamped(mesh), ~clamped(mesh))
    expected = 1 / linalg.eigvalsh(-geometric.toarray()[free], matrix.toarray()[free])[::-1][:2]
    factors, _ = numerics.buckling_modes(numerics.Solver(mesh, matrix, clamped(mesh)), geometric, 2)
    assert factors == pytest.approx(expected, rel=1e-4)


@pytest.mark.parametrize("tension", [0, 10])
def test_a_part_with_no_compression_does_not_buckle(mesh, tension):
    solver = numerics.Solver(mesh, numerics.stiffness(mesh, 2e5, 0.3), clamped(mesh))
    geometric = numerics.geometric_stiffness(mesh, [tension, 0, 0, 0, 0, 0])
    assert len(numerics.buckling_modes(solver, geometric, 3)[0]) == 0


def test_heat_flows_linearly_between_two_temperatures(block):
    straight = block()[1]
    x = straight.points[:, 0]
    solution = numerics.Solver(straight, numerics.conduction(straight, 5.0), x % 4 == 0).solve(0 * x, 25 * x)
    assert solution.values == pytest.approx(25 * x)
    assert solution.reactions[x == 4].sum() == pytest.approx(5 * 25 * 2)


@pytest.mark.parametrize("method", METHODS)
def test_a_loose_part_gives_no_answer(mesh, method):
    with pytest.raises(ToolError, match="held"):
        numerics.Solver(mesh, numerics.stiffness(mesh, 2e5, 0.3), method=method).solve(np.ones(mesh.points.size))


def test_a_wrong_inverse_is_caught_by_the_residual(mesh):
    solver = numerics.Solver(mesh, numerics.stiffness(mesh, 2e5, 0.3), clamped(mesh))
    solver.inverse = lambda loads: loads
    with pytest.raises(ToolError, match="residual"):
        solver.solve(np.ones(mesh.points.size))


def test_ties_that_contradict_the_held_nodes_are_refused(mesh):
    solver = numerics.Solver(mesh, numerics.stiffness(mesh, 2e5, 0.3), clamped(mesh), ties=clamped(mesh) * 1.0)
    with pytest.raises(InputError, match="contradict"):
        solver.solve(np.zeros(mesh.points.size), tied=[1.0])


@pytest.mark.parametrize("method", METHODS)
def test_a_spring_between_distant_nodes(block, method):
    mesh = block(size=(12, 2, 2), cells=(12, 2, 2))[1]
    ends = np.zeros(mesh.points.size)
    ends[3 * mesh.tets[mesh.locate([(2, 1, 1), (11, 1, 1)])[0], 0] + 1] = 30, -30
    matrix, load = numerics.stiffness(mesh, 2e5, 0.3), np.ones(mesh.points.size)
    spring = sparse.csr_array(ends[None]).T @ sparse.csr_array(ends[None])
    expected = numerics.Solver(mesh, matrix, clamped(mesh), springs=ends).solve(load).values
    with numerics.threads(2):
        found = numerics.Solver(mesh, matrix + spring, clamped(mesh), method=method).solve(load).values
    assert found == pytest.approx(expected, abs=1e-7 * expected.max())


@pytest.fixture(scope="module")
def compact(block):
    mesh = block(size=(3, 2, 2), cells=(14, 9, 9))[1]
    return mesh, numerics.stiffness(mesh, 2e5, 0.3), clamped(mesh)


def test_a_compact_part_takes_multigrid_and_a_good_start_shortens_it(compact):
    solver, load = numerics.Solver(*compact), np.ones(compact[0].points.size)
    cold = solver.solve(load)
    assert solver.method == "multigrid"
    assert cold.iterations < 30
    assert solver.solve(load, start=cold.values * (1 + 1e-5)).iterations < cold.iterations / 2
    assert numerics.Solver(*compact, solves=100).method == "direct"


def test_stalling_iterations_fall_back_on_the_factorisation(compact):
    mesh = numerics.Tets(compact[0].points * (1, 1, 0.03), compact[0].tets)
    solver = numerics.Solver(mesh, numerics.stiffness(mesh, 2e5, 0.3), clamped(mesh))
    assert solver.method == "multigrid"
    assert solver.solve(np.ones(mesh.points.size)).iterations < solver.patience
    assert solver.method == "direct"


@pytest.mark.parametrize("method", METHODS)
def test_threads_give_the_same_solution(compact, method):
    def solved(count):
        with numerics.threads(count):
            return numerics.Solver(*compact, method=method).solve(np.ones(compact[0].points.size)).values

    assert solved(3) == pytest.approx(solved(1), rel=0, abs=1e-12)


def test_a_foil_at_the_limit_of_rounding_still_gives_eulers_load(block):
    mesh = block(size=(40, 2, 0.02), cells=(16, 1, 1))[1]
    solver = numerics.Solver(mesh, numerics.stiffness(mesh, 2e5, 0.0), clamped(mesh))
    factors, _ = numerics.buckling_modes(solver, numerics.geometric_stiffness(mesh, [-1, 0, 0, 0, 0, 0]), 2)
    assert factors[0] == pytest.approx(np.pi**2 * 2e5 * 0.02**2 / 12 / (4 * 40**2), rel=0.02)


def test_a_massive_part_is_preconditioned_in_single_precision_as_well(compact, monkeypatch):
    load = np.ones(compact[0].points.size)
    double = numerics.Solver(*compact, method="multigrid").solve(load)
    monkeypatch.setattr(multigrid, "MASSIVE", 0)
    single = numerics.Solver(*compact, method="multigrid").solve(load)
    assert single.iterations <= double.iterations + 1
    assert single.values == pytest.approx(double.values, abs=1e-7 * double.values.max())


def test_what_multigrid_took_on_a_coarser_mesh_decides_the_method(compact):
    solver = numerics.Solver(*compact)
    assert solver.solve(np.ones(compact[0].points.size)).iterations == solver.iterations
    assert numerics.Solver(*compact, iterations=2 * solver.patience).method == "direct"
