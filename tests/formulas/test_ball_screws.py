"""Reference values: the published sizing of a gantry cutter's Z axis, recomputed; and beam theory."""

import math

import pytest

from partproof.core import GRAVITY, InputError
from partproof.formulas import ball_screws as screws


def near(*values):
    return pytest.approx(values, rel=5e-3)


def test_speeds_and_buckling():
    acceleration, speed = screws.triangular_move(120, 1)
    turning = screws.turning_speed(speed, 4)
    assert (acceleration, speed, turning, 12 * turning) == near(0.48, 0.24, 3600, 43_200)
    assert (screws.critical_speed(12, 370), screws.buckling_load(12, 370)) == near(16_480, 31_050)


@pytest.mark.parametrize(("mass", "expected"), [(0.655, (97.3, 151.07, 20_850)), (10, (100, 155.6, 19_090))])
def test_torque_and_life_as_published_and_with_the_load_reflected(mass, expected):
    weight, guide, bearing = screws.drive_torque(10 * GRAVITY, 4, 0.92 * 0.98 * 0.92), 0.263, 1.181
    assert (weight, weight + guide + bearing) == near(75.3, 76.7)
    inertia = 6 + 6.8 + 2.52 + 11.8 + screws.reflected_inertia(mass, 4)
    dynamic = weight + guide + bearing + screws.accelerating_torque(inertia, 0.48, 4)
    force = (dynamic - bearing) * math.tau / 4
    assert (dynamic, force, screws.life_hours(1980, force, 1800)) == near(*expected)


def test_angular_acceleration():
    assert screws.accelerating_torque(1000, 0.48, 4) == pytest.approx(754, rel=1e-3)


def test_a_long_screw_cannot_reach_the_speed_of_a_linear_motor():
    assert (0.8 * screws.critical_speed(32, 2100), screws.turning_speed(3, 50)) == near(1091, 3600)


@pytest.mark.parametrize(
    ("mounting", "root", "length_factor"),
    [
        ("fixed-free", 1.875, 2),
        ("supported-supported", math.pi, 1),
        ("fixed-supported", 3.927, 0.699),
        ("fixed-fixed", 4.730, 0.5),
    ],
)
def test_the_factors_are_those_of_an_euler_bernoulli_beam(mounting, root, length_factor):
    diameter, length, modulus, density = 20, 1000, 210_000, 7.85e-9
    whirling = (root / length) ** 2 * diameter / 4 * math.sqrt(modulus / density) * 60 / math.tau
    euler = math.pi**3 * modulus * diameter**4 / 64 / (length_factor * length) ** 2
    assert screws.critical_speed(diameter, length, mounting) == pytest.approx(whirling, rel=0.03)
    assert screws.buckling_load(diameter, length, mounting) == pytest.approx(euler, rel=0.02)


def test_bad_input_is_refused():
    with pytest.raises(InputError, match="fixed-free"):
        screws.critical_speed(12, 370, "fixed-fre")
    with pytest.raises(InputError, match="force"):
        screws.life_hours(1980, -100, 1800)
