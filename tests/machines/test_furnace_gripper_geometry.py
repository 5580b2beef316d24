"""The solids do what the kinematics say, also when the main dimensions change."""

import importlib
import random
from contextlib import contextmanager
from dataclasses import replace
from functools import reduce
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

from assemblies.furnace_gripper._fitting import level
from assemblies.furnace_gripper.machine import HELD, furnace_gripper, held
from calcs.furnace_gripper.frame import width
from params.furnace_gripper import FurnaceGripper
from partproof.core import InputError, Verdict, load_params
from partproof.fit import check_fit
from partproof.model import Assembly, store

ROOT = Path(__file__).parents[2]
MAIN_DIMENSIONS = (
    "shank.diameter", "inner_arm.thickness", "outer_arm.thickness", "outer_arm.eye_height", "linkage.jaw_lever",
    "linkage.spring_lever", "linkage.roller_lever", "roller.diameter", "cross.cheek", "body.flange_thickness",
)  # fmt: skip
FILES = sorted((ROOT / "parts" / "furnace_gripper").glob("[a-z]*.py"))
MODULES = [importlib.import_module(f"parts.furnace_gripper.{path.stem}") for path in FILES]
SCRIPTS = [
    script
    for module in MODULES
    for script in vars(module).values()
    if getattr(script, "partproof_kind", "") == "part" and script.__module__ == module.__name__
]


def gripper(overrides=None):
    return load_params(FurnaceGripper, ROOT / "params" / "furnace_gripper.toml", overrides)


def draws(count):
    """Every main dimension at once, each by up to ±20 %."""
    chance, p = random.Random(20), gripper()
    defaults = {key: reduce(getattr, key.split("."), p) for key in MAIN_DIMENSIONS}
    return [{key: value * chance.uniform(0.8, 1.2) for key, value in defaults.items()} for _ in range(count)]


@contextmanager
def each_part_once():
    made = {}
    token = store.supplier.set(lambda kind, script, params, make: made.get(script) or made.setdefault(script, make()))
    try:
        yield
    finally:
        store.supplier.reset(token)


def assembled(p):
    with each_part_once():
        return furnace_gripper(p)


def accepted(changes):
    """The parameters, or None after a refusal that says what to change."""
    try:
        return gripper(changes)
    except InputError as error:
        assert all(problem.key and problem.remedy for problem in error.problems)
        return None


@pytest.fixture(scope="module")
def p():
    return gripper()


@pytest.fixture(scope="module")
def whole(p):
    return assembled(p)


def gap(assembly, first, second):
    [one], [other] = assembly.under(first), assembly.under(second)
    return one.solid.distance(other.solid)


def test_every_made_part_is_used(whole):
    made = {leaf.part.name for leaf in whole.leaves() if leaf.part.made}
    assert len(made) >= 30
    assert {script.__name__ for script in SCRIPTS} - made == {*HELD, "paddle"}


def test_the_rollers_ride_on_the_cam(whole):
    for state in [*whole.poses.values(), *whole.motion.values()]:
        assert gap(state, "jaw_2/inner/roller", "rotor/cam") == approx(0, abs=1e-3)


def test_the_open_arm_clears_the_back_of_the_next_lobe(whole):
    assert gap(whole.poses["open"], "jaw/inner/inner_arm", "rotor/cam") > 0.5


def test_the_pads_close_on_the_shank(whole):
    gaps = {name: gap(pose, "jaw/pad/jaw_pad", "held/stopper") for name, pose in whole.poses.items()}
    assert gaps["open"] > 2
    assert (gaps["touching"], gaps["closed"]) == approx((0, 0), abs=1e-4)


def test_the_stop_pin_and_the_tip_pin_meet_their_slots_ends_when_open(whole):
    [tip_pin] = [leaf.path for leaf in whole.under("jaw/pad") if "Dowel" in leaf.path]
    for pin in ("jaw/inner/stop_pin", tip_pin):
        assert gap(whole.poses["open"], pin, "jaw/outer/outer_arm") == approx(0, abs=1e-3)
        assert gap(whole.poses["closed"], pin, "jaw/outer/outer_arm") == approx(0.1, abs=1e-3)


def test_each_end_of_the_travel_presses_its_own_switch(whole):
    ends = {"open": "", "closed": "_2"}
    for pose, own in ends.items():
        for suffix in ends.values():
            found = gap(whole.poses[pose], f"rotor/switch_stop{suffix}", f"motor_deck/Micro switch{suffix}")
            assert (found < 1e-4) == (suffix == own)


def test_the_width_check_bounds_the_solids(p, whole):
    leaves = [leaf for pose in whole.poses.values() for leaf in pose.under("jaw") if leaf.part.made]
    points = [
        point.toTuple() for leaf in leaves for edge in leaf.solid.Edges() for point in edge.positions([0, 0.3, 0.6])
    ]
    measured = 2 * np.hypot(*np.transpose(points)[:2]).max()
    assert measured <= width(p).values["width_mm"] <= 1.05 * measured


@pytest.mark.parametrize("tool", HELD[1:])
def test_the_jaws_close_on_each_tool(p, whole, tool):
    front = Assembly("front", [item for item in whole.instances if item.name == "jaw"])
    front.add(held(p, tool), level(p.shank_end))
    assert check_fit(front).verdict == Verdict.PASS


def test_most_draws_are_accepted():
    assert sum(accepted(changes) is not None for changes in draws(100)) >= 80


@pytest.mark.parametrize("changes", draws(3))
def test_an_accepted_draw_gives_valid_solids(changes):
    p = accepted(changes)
    assert p is None or all(script(p).solid.isValid() for script in SCRIPTS)


@pytest.mark.parametrize(
    "changes",
    [
        {"shank.diameter": 34, "inner_arm.thickness": 25, "outer_arm.thickness": 3},
        {"shank.diameter": 46, "inner_arm.thickness": 12.5, "outer_arm.thickness": 8},
    ],
)
def test_a_changed_gripper_fits_when_closed_and_open(changes):
    whole = assembled(gripper(changes))
    result = check_fit(replace(whole, poses={name: whole.poses[name] for name in ("closed", "open")}, motion={}))
    assert result.verdict == Verdict.PASS, result.reason


@pytest.mark.slow
@pytest.mark.parametrize(
    "changes",
    [
        *({"shank.diameter": diameter} for diameter in (34, 46)),
        *({"inner_arm.thickness": thickness} for thickness in (12.5, 25)),
        *({"outer_arm.thickness": thickness} for thickness in (2, 10)),
        {"linkage.pin_diameter": 10},
        {"workpiece.shown": "paddle_holder"},
    ],
    ids=str,
)
def test_a_changed_gripper_fits_throughout_its_motion(changes):
    result = check_fit(assembled(gripper(changes)))
    assert result.verdict == Verdict.PASS, result.reason


@pytest.mark.slow
@pytest.mark.parametrize("changes", draws(12))
def test_an_accepted_draw_fits(changes):
    if p := accepted(changes):
        result = check_fit(replace(assembled(p), motion={}))
        assert result.verdict == Verdict.PASS, result.reason
