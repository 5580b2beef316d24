import cmath
import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from partproof.core import InputError
from partproof.formulas import bolts

RECTANGLE = [(x, y) for x in (0, 40) for y in (-50, 50)]


def test_the_published_m4_joint():
    screw, clamped = bolts.screw_stiffness("M4", 1.4, 3.1), bolts.clamped_stiffness("M4", 4.5, 9)
    factor = bolts.load_factor(screw, clamped)
    found = (screw, clamped, factor, bolts.screw_stress("M4", 3000, 390.2, factor))
    assert found == pytest.approx((445_700, 3_178_000, 0.123, 347.2), rel=0.001)


def test_an_open_joint_puts_the_whole_load_on_the_screw():
    assert bolts.residual_clamp(1000, 2000, 0.2) == pytest.approx(-600)
    assert bolts.slip_resistance(-600, 0.15) == 0
    assert bolts.screw_stress("M6", 1000, 2000, 0.2) == pytest.approx(2000 / 20.12, rel=0.001)


def test_tightening_torque():
    assert bolts.tightening_torque("M6", 8000) == pytest.approx(9600)


@given(st.integers(3, 12), st.floats(0, math.tau))
def test_a_bolt_circle_follows_the_flange_formula(count, first):
    places = [cmath.rect(25, first + math.tau * index / count) for index in range(count)]
    found = bolts.group_tension([(place.real, place.imag) for place in places], 600, 10_000)
    assert found == pytest.approx(600 / count + 4 * 10_000 / (count * 50))


def test_a_rectangle_of_screws():
    assert bolts.group_tension(RECTANGLE, 0, 8000, about=(0, 1)) == pytest.approx(100)
    assert bolts.group_tension(RECTANGLE, 0, 8000, about=(1, 0)) == pytest.approx(40)
    assert bolts.group_tension(RECTANGLE, 0, 8000) == pytest.approx(math.hypot(100, 40))
    assert bolts.group_shear(RECTANGLE, 400, 8000) == pytest.approx(100 + 2000 / math.hypot(20, 50))


@pytest.mark.parametrize(
    "ask",
    [
        lambda: bolts.group_tension([(0, 0), (9, 9)], 0, 1),
        lambda: bolts.group_shear([(0, 0)], 0, 1),
        lambda: bolts.group_tension([], 1, 0),
        lambda: bolts.clamped_stiffness("M6", 10, 6),
        lambda: bolts.proof_strength("9.9"),
    ],
)
def test_refusals(ask):
    with pytest.raises(InputError):
        ask()
