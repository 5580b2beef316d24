"""Every kernel equals the plain scikit-fem form, on a mesh of straight and curved elements of mixed materials."""

from types import SimpleNamespace

import numpy as np
import pytest
from scipy import sparse
from skfem import Basis, BilinearForm, ElementTetP2, ElementVector, LinearForm
from skfem.helpers import div, dot, eye, grad, sym_grad, trace
from skfem.models.elasticity import lame_parameters, linear_elasticity

from partproof.fem import numerics
from partproof.fem.numerics.element import CURVED_ORDER, HIGH

VOIGT = ([0, 1, 2, 0, 1, 0], [0, 1, 2, 1, 2, 2])


@pytest.fixture(scope="module")
def case(block):
    plain, mesh = block(cells=(4, 1, 1), bend=0.05)
    assert 0 < mesh.curved.sum() < len(mesh.tets)
    random = np.random.default_rng(1)
    young, poisson, density = random.uniform((7e4, 0.1, 2), (2e5, 0.45, 8), (len(mesh.tets), 3)).T
    return SimpleNamespace(
        plain=plain,
        mesh=mesh,
        vector=Basis(plain, ElementVector(ElementTetP2()), intorder=CURVED_ORDER),
        scalar=Basis(plain, ElementTetP2(), intorder=CURVED_ORDER),
        young=young,
        poisson=poisson,
        density=density,
        lame=lame_parameters(young[:, None], poisson[:, None]),
        moved=random.standard_normal(mesh.points.size),
        rise=random.standard_normal(len(mesh.points)),
    )


def assert_same(ours, theirs):
    assert abs(ours - theirs).max() < 1e-11 * abs(theirs).max()


def test_stiffness(case):
    assert_same(
        numerics.stiffness(case.mesh, case.young, case.poisson), linear_elasticity(*case.lame).assemble(case.vector)
    )


def test_mass_and_body_load(case):
    plain = BilinearForm(lambda u, v, _: case.density[:, None] * dot(u, v)).assemble(case.vector)
    assert_same(numerics.mass(case.mesh, case.density), plain)
    assert_same(numerics.body_load(case.mesh, case.density, case.moved.reshape(-1, 3)), plain @ case.moved)
    assert_same(numerics.body_load(case.mesh, case.density, (1, 2, 3)), plain @ np.tile((1, 2, 3), len(case.rise)))


def test_conduction(case):
    plain = BilinearForm(lambda u, v, _: case.density[:, None] * dot(grad(u), grad(v))).assemble(case.scalar)
    assert_same(numerics.conduction(case.mesh, case.density), plain)


def test_geometric_stiffness(case):
    linear = np.random.default_rng(2).standard_normal((len(case.mesh.tets), 4, 3, 3))
    linear += linear.swapaxes(2, 3)

    def stress(at):
        return np.einsum("qc,ecij->ijeq", np.c_[np.ones(len(at)), at], linear)

    form = BilinearForm(lambda u, v, _: np.einsum("ij...,ki...,kj...->...", stress(HIGH.points), grad(u), grad(v)))
    ours = numerics.geometric_stiffness(case.mesh, stress(numerics.GAUSS)[VOIGT].transpose(1, 2, 0))
    assert_same(ours, form.assemble(case.vector))


def test_thermal_load(case):
    lam, shear = case.lame
    form = LinearForm(lambda v, w: (3 * lam + 2 * shear) * 1e-5 * w.rise * div(v))
    plain = form.assemble(case.vector, rise=case.scalar.interpolate(case.rise))
    assert_same(numerics.thermal_load(case.mesh, case.young, case.poisson, 1e-5, case.rise), plain)


@pytest.mark.parametrize("at", [numerics.NODES, numerics.GAUSS, np.array([[0.1, 0.2, 0.3]])], ids=len)
def test_stresses_and_gradients(case, at):
    rule = at.T, np.ones(len(at))
    rise = Basis(case.plain, ElementTetP2(), quadrature=rule).interpolate(case.rise)
    strain = sym_grad(Basis(case.plain, ElementVector(ElementTetP2()), quadrature=rule).interpolate(case.moved))
    strain = strain - eye(0.1 * np.asarray(rise), 3)
    lam, shear = case.lame
    plain = (2 * shear * strain + eye(lam * trace(strain), 3))[VOIGT].transpose(1, 2, 0)
    state = case.mesh, case.moved, case.young, case.poisson
    assert_same(numerics.stresses(*state, at, 0.1, case.rise), plain)
    assert_same(numerics.stresses_at(*state, [7, 20], at[[0, -1]], 0.1, case.rise), plain[[7, 20], [0, -1]])
    assert_same(numerics.gradients(case.mesh, case.rise, at), rise.grad.transpose(1, 2, 0))


def test_von_mises_of_tension_shear_and_pressure():
    states = [[5, 0, 0, 0, 0, 0], [0, 0, 0, 0, 2, 0], [7, 7, 7, 0, 0, 0]]
    assert numerics.von_mises(states) == pytest.approx([5, 2 * 3**0.5, 0])


def test_volumes_and_gauss_points(case):
    assert_same(case.mesh.volumes(), case.scalar.dx.sum(axis=1))
    plain = Basis(case.plain, ElementTetP2(), intorder=2)
    places, weights = case.mesh.gauss_points()
    assert_same(places, np.asarray(plain.global_coordinates()).transpose(1, 2, 0))
    assert_same(weights, plain.dx)


@pytest.mark.parametrize(("middle", "valid"), [(0.5, True), (0.26, True), (0.24, False)])
def test_an_element_inverts_when_a_node_passes_the_quarter_point(middle, valid):
    points = numerics.NODES.copy()
    points[4, 0] = middle
    assert (numerics.Tets(points, [range(10)]).min_jacobian()[0] > 0) == valid


def test_a_mirrored_element_is_inverted():
    assert numerics.Tets(-numerics.NODES, [range(10)]).min_jacobian() == pytest.approx([-1])


def test_threads_do_not_change_a_single_bit(case):
    def everything():
        stress = numerics.stresses(case.mesh, case.moved, case.young, case.poisson, numerics.GAUSS)
        matrices = numerics.stiffness(case.mesh, case.young, case.poisson), numerics.mass(case.mesh, case.density)
        return [stress, *(matrix.data for matrix in (*matrices, numerics.geometric_stiffness(case.mesh, stress)))]

    with numerics.threads(3):
        threaded = everything()
    assert all(map(np.array_equal, threaded, everything()))


def test_add_to_keeps_to_the_pattern(case):
    matrix = numerics.stiffness(case.mesh, 1.0, 0.3)
    extra = numerics.mass(case.mesh, 1.0)
    expected = matrix + extra
    numerics.add_to(matrix, extra)
    assert_same(matrix, expected)
    left, right = case.mesh.points[:, 0].argmin(), case.mesh.points[:, 0].argmax()
    with pytest.raises(ValueError, match="share no element"):
        numerics.add_to(matrix, sparse.coo_array(([1.0], ([3 * left], [3 * right])), shape=matrix.shape))


def test_locate_finds_points_in_long_curved_elements(block):
    _, mesh = block(cells=(2, 8, 8), bend=0.02)
    random = np.random.default_rng(3)
    elements, reference = random.integers(len(mesh.tets), size=200), random.dirichlet(np.ones(4), 200)[:, :3]
    found, where, outside = mesh.locate(mesh.positions(reference)[elements, np.arange(200)])
    assert np.array_equal(found, elements)
    assert where == pytest.approx(reference, abs=1e-8)
    assert not outside.any()
    assert mesh.locate([(-0.1, 1, 0.5)])[2] == pytest.approx([0.1], rel=0.01)


def test_transfer_carries_a_quadratic_field_to_a_finer_mesh(block):
    coarse, fine = block()[1], block(cells=(5, 3, 3))[1]
    carried = numerics.transfer(coarse, (coarse.points**2).ravel(), fine.points)
    assert carried == pytest.approx((fine.points**2).ravel(), abs=1e-9)


def test_principal_stresses_are_the_eigenvalues():
    random = np.random.default_rng(8)
    stress = np.vstack([random.standard_normal((200, 6)), np.zeros(6), [5, 5, 5, 0, 0, 0], [3, -1, -1, 0, 0, 0]])
    expected = np.linalg.eigvalsh(stress[:, [[0, 3, 5], [3, 1, 4], [5, 4, 2]]])
    assert np.transpose(numerics.principal_range(stress)) == pytest.approx(expected[:, ::2], abs=1e-6)
