"""The published reference values, the mechanics against closed forms, and a way to fail each check."""

import math
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

from calcs.furnace_gripper import _holding as holding
from calcs.furnace_gripper import _loads as loads
from calcs.furnace_gripper import drive, frame, grip, heat, springs
from params.furnace_gripper import FurnaceGripper
from params.furnace_gripper.motion import Position
from partproof.core import InputError, Verdict, load_params
from partproof.formulas import gears
from partproof.model import store

FILE = Path(__file__).parents[2] / "params" / "furnace_gripper.toml"
STATED = 0.005


def gripper(overrides=None):
    return load_params(FurnaceGripper, FILE, overrides)


@pytest.fixture(scope="module")
def p():
    return gripper()


@pytest.fixture(scope="module", autouse=True)
def default_solids(p):
    """The checks need solids for their masses alone, so every test here shares those of the default gripper."""
    made = {}

    def supply(kind, script, params, make):
        if script not in made:
            made[script] = make() if params is p else script.__globals__[script.__name__](p)
        return made[script]

    token = store.supplier.set(supply)
    yield
    store.supplier.reset(token)


def test_spring_rates_and_forces(p):
    stated = [(p.primary_spring, 51.93, 830.6), (p.secondary_spring, 0.22, 9.6), (p.tertiary_spring, 12.15, 62.5)]
    for spring, rate, force in stated:
        assert (spring.rate, spring.fitted_force) == approx((rate, force), rel=STATED)
    assert p.tension_spring.force(Position(p, 76.55).tension_length) == approx(15.1)


def test_grip_force(p):
    values = grip.grip_force(p).values
    assert (values["jaw_N"], values["total_N"]) == approx((874.4, 2623.2), rel=STATED)
    assert values["stopper_kg"] == approx(1.3, rel=0.02)


def test_least_grip_by_statics_and_by_the_published_route(p):
    least = holding.least_grip(p, 1.3, 0.5)
    assert least == approx(130, rel=STATED)
    assert least / math.cos(math.radians(30)) ** 2 == approx(174, rel=STATED)


def test_most_grip():
    assert holding.most_grip(933.97, 1150, 30) == approx(7441e3, rel=STATED)
    assert holding.most_grip(933.97, 470 / 8, 30) == approx(380.2e3, rel=STATED)


def test_drive_from_the_published_torque(p):
    duty = drive.PinionDuty(p, 39_000)
    assert (duty.useful_torque, duty.torque, duty.speed, duty.power) == approx((4330, 4400, 3.83, 5.2), rel=STATED)
    assert gears.separating_force(4400, p.gears.pinion) == approx(123.19, rel=STATED)
    assert p.gears.centre_distance == approx(52)


def test_the_gearhead_alone_could_not_carry_the_tooth_force(p):
    whole, allowed = gears.tooth_force(4400, p.gears.pinion), drive.PinionDuty(p, 39_000).allowed_radial_load
    assert (whole, allowed) == approx((360.2, 197.3), rel=STATED)


def test_wrist_moment():
    assert frame.cantilever_moment(170, 1070) == approx(182e3, rel=STATED)


def test_the_three_phases_follow_each_other(p):
    free, tipping, squeezing = (Position(p, angle) for angle in (p.touch_angle - 1, p.flat_angle - 1, p.flat_angle + 1))
    assert free.pad == approx(free.outer - p.jaw.tip) and free.heel_gap(free.pad) > 0
    assert tipping.outer - p.jaw.tip < tipping.pad < 0 and tipping.heel_gap(tipping.pad) == approx(0, abs=1e-9)
    assert free.primary_length == approx(tipping.primary_length)
    assert (squeezing.outer, squeezing.pad) == (0, 0) and 33 < squeezing.primary_length < tipping.primary_length


@pytest.mark.parametrize("phase", range(3))
def test_without_friction_the_cams_work_is_what_the_springs_store(phase):
    p = gripper({"friction.bushing": 0, "friction.cam_bushing": 0, "friction.rolling_arm": 0})
    weightless = loads.Weights((0, (0, 0)), (0, (0, 0)), 0)
    start, end = (0, p.touch_angle, p.flat_angle, p.cam.closed_angle)[phase : phase + 2]

    def stored(angle):
        at = Position(p, angle)
        lengths = [(p.primary_spring, at.primary_length), (p.secondary_spring, at.secondary_length)]
        lengths += 2 * [(p.tension_spring, at.tension_length)]
        return 3 * sum(spring.force(length) ** 2 / (2 * spring.rate) for spring, length in lengths)

    edges = np.linspace(start, end, 401)
    torques = [loads.closing(p, Position(p, angle), weightless).cam_torque for angle in (edges[1:] + edges[:-1]) / 2]
    assert np.mean(torques) * math.radians(end - start) == approx(stored(end) - stored(start), rel=0.01)


def test_the_closed_gripper_locks_itself(p):
    assert Position(p, p.cam.top_angle).pressure_angle == Position(p, p.cam.closed_angle).pressure_angle == 0


def test_a_thinner_wire_lowers_grip_and_torque_alike(p):
    thin = gripper({"primary_spring.wire_diameter": 3.6})
    assert loads.jaw_force(thin) / loads.jaw_force(p) == approx(0.9**4, rel=0.01)
    peaks = [drive.cam_torque(params).values["peak_torque_Nmm"] for params in (thin, p)]
    assert peaks[0] / peaks[1] == approx(0.9**4, rel=0.05)


def test_tipping_without_friction_is_that_of_two_twisted_pads(p):
    normal = 874.4 / 2 / math.cos(math.radians(30))
    assert holding.tipping_capacity(p, 874.4, 0, 0) == approx(math.sqrt(3) * normal * p.pad_length / 2)
    assert holding.tipping_capacity(p, 874.4, 5000, 0) == 0


def test_the_paddle_and_the_heat_are_information(p):
    tipping, heating = grip.tipping_moment(p), heat.heating_time(p)
    assert tipping.information and "only with the help of friction" in tipping.reason
    assert "do not hold it" in grip.tipping_moment(gripper({"friction.aluminium": 0.02})).reason
    assert heating.information and 0 < heating.values["gripper_limit_s"] < heating.values["bushing_limit_s"]
    assert "stays under 250" in heat.heating_time(gripper({"heat.stopper": 200})).reason


@pytest.mark.parametrize(
    ("check", "change", "unmet"),
    [
        (grip.grip_force, {"primary_spring.free_length": 34}, "slipping, stopper"),
        (grip.crushing, {"workpiece.stopper_wall": 2}, "stem"),
        (grip.sag, {"primary_spring.wire_diameter": 2.5}, "Sag of the stopper"),
        (springs.springs, {"primary_spring.free_length": 55}, "Primary spring's stress"),
        (springs.springs, {"primary_spring.wire_diameter": 4.2}, "Primary spring's shortest length"),
        (springs.jaw_return, {"tension_spring.fitted_force": 11}, "one spring"),
        (drive.roller_force, {"primary_spring.free_length": 110}, "Contact pressure"),
        (drive.cam_torque, {"primary_spring.free_length": 65}, "Design torque"),
        (drive.drive, {"drive.closing_time": 5}, "Motor speed"),
        (drive.drive, {"drive.radial_load": 150}, "Radial load"),
        (drive.gear_teeth, {"gears.profile_shift": 0}, "pinion's profile shift"),
        (frame.bushings, {"primary_spring.free_length": 100}, "cross"),
        (frame.pins, {"primary_spring.free_length": 60}, "pivot pin"),
        (frame.central_pin, {"drive.torque_margin": 3}, "central pin"),
        (frame.screws, {"drive.torque_margin": 3}, "wheel screw"),
        (frame.robot_wrist, {"robot.wrist_moment": "50 N·m"}, "wrist"),
        (frame.width, {"workpiece.stopper_diameter": 140}, "Circle"),
    ],
)
def test_each_check_passes_and_can_fail(p, check, change, unmet):
    assert check(p).verdict == Verdict.PASS
    failed = check(gripper(change))
    assert failed.verdict == Verdict.FAIL and unmet in failed.reason


@pytest.mark.parametrize(
    ("key", "value", "words"),
    [
        ("primary_spring.wire_diameter", 4.8, "fitted length"),
        ("linkage.jaw_lever", 41, "pad's length"),
        ("cam.base_radius", 30, "open pad and shank"),
        ("linkage.pin_diameter", 9, "pin_diameter: there is no standard"),
        ("cam.closed_angle", 69, "dwell"),
        ("cam.top_angle", 60, "rise starts"),
        ("cam.top_radius", 26, "lift"),
        ("roller.crown_radius", 50, "beyond its contact"),
        ("body.diameter", 80, "motor and body"),
    ],
)
def test_impossible_values_are_refused_with_the_reason(key, value, words):
    with pytest.raises(InputError, match=words):
        gripper({key: value})
