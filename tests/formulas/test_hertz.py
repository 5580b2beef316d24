import math

import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.integrate import quad

from partproof.core import InputError, Material, material
from partproof.formulas.hertz import FLAT, contact_modulus, point_contact, pressure_limit, stresses_below

MODULUS = contact_modulus(
    Material(youngs_modulus=190_000, poisson_ratio=0.305), Material(youngs_modulus=207_000, poisson_ratio=0.3)
)
BALL = (6, 6)


@pytest.mark.parametrize(
    ("force", "other", "expected"),
    [
        (120.8, -12.2, (0.672, 127.6, -23.0, -102.0, 39.5)),
        (115.8, 22, (0.146, 2605, -469.9, -2084, 807)),
        (163.7, -40, (0.213, 1724, -311.0, -1380, 534)),
    ],
)
def test_sphere_on_sphere(force, other, expected):
    contact = point_contact(force, BALL, (other / 2, other / 2), MODULUS)
    assert contact.major == contact.minor
    assert (contact.major, contact.pressure, *stresses_below(contact.pressure)) == pytest.approx(expected, rel=0.005)


def test_ball_on_a_flat_closes_up_by_the_textbook_amount():
    contact = point_contact(500, BALL, (FLAT, FLAT), MODULUS)
    assert contact.approach == pytest.approx((9 * 500**2 / (16 * 6 * MODULUS**2)) ** (1 / 3))


@pytest.mark.parametrize(("degrees", "major", "minor"), [(30, 2.731, 0.493), (60, 1.486, 0.717), (80, 1.128, 0.893)])
def test_ellipses_match_the_table_in_timoshenko_and_goodier(degrees, major, minor):
    skew = math.cos(math.radians(degrees))
    contact = point_contact(100, (1 / (1 + skew), 1 / (1 - skew)), (FLAT, FLAT), MODULUS)
    round_radius = (3 * 100 / (4 * MODULUS)) ** (1 / 3)
    assert (contact.major / round_radius, contact.minor / round_radius) == pytest.approx((major, minor), rel=0.003)


@given(st.floats(1, 5000), st.floats(6.05, 100))
def test_the_pressure_found_dents_the_bodies_by_the_approach(force, hollow):
    """Boussinesq's point load, summed over the ellipse ray by ray."""
    contact = point_contact(force, BALL, (-hollow, FLAT), MODULUS)
    rays, _ = quad(lambda t: 1 / math.hypot(math.cos(t) / contact.major, math.sin(t) / contact.minor), 0, math.pi / 2)
    assert contact.pressure * rays / MODULUS == pytest.approx(contact.approach, rel=1e-6)


def test_the_wedge_driven_home_on_a_plain_piston():
    pressures = [point_contact(force, BALL, (11, FLAT), MODULUS).pressure for force in (3200, 970)]
    assert pressures == pytest.approx([6900, 4600], rel=0.01)


def test_limits():
    assert pressure_limit(material("11 420"), hardened=False) == pytest.approx(644)
    assert pressure_limit(material("16MnCr5 hardened"), hardened=True) == 4200


def test_no_force_gives_no_pressure():
    assert point_contact(0, BALL, (11, FLAT), MODULUS).pressure == 0


@pytest.mark.parametrize("other", [(-6, FLAT), (-5, -5), (0, 3)])
def test_what_is_no_point_contact_is_refused(other):
    with pytest.raises(InputError):
        point_contact(1, BALL, other, MODULUS)
