"""The two arms of the closed gripper, each in its own frame: x outward from the pivot, y forward."""

from calcs.furnace_gripper._statics import SPRINGS_PER_JAW
from params.furnace_gripper import FurnaceGripper
from params.furnace_gripper.motion import Position
from params.furnace_gripper.plane import swung
from partproof.core import Check, Published
from partproof.model import X
from partproof.model.study import Bearing, Fixed, Load, Pin, Require, Results, Study, study
from parts.furnace_gripper.inner_arm import inner_arm as inner_arm_part
from parts.furnace_gripper.outer_arm import outer_arm as outer_arm_part

# Stress in MPa, displacement in mm and safety factor, on the published arms with their bores rigidly fixed.
PUBLISHED = {"inner": (193.4, 0.013, 2.4), "outer": (30.5, 0.007, 7.5)}


@study
def inner_arm(p: FurnaceGripper) -> Study:
    """Inner arm, on its pins"""
    return Study(
        inner_arm_part(p),
        supports=[Pin(region="pivot", bearing=True), Pin(region="roller_pin", direction=X, axial=False)],
        loads=_on_inner_arm(p),
        require=Require(safety_factor=p.limits.safety_factor),
        assumptions=["The closed gripper's roller is on the dwell, so it pushes straight outward."],
        review=lambda results: _beside_published("inner", results),
    )


@study
def outer_arm(p: FurnaceGripper) -> Study:
    """Outer arm, on its pins"""
    return Study(
        outer_arm_part(p),
        supports=[Pin(region="pivot", bearing=True), Pin(region="jaw_eye", direction=X, axial=False)],
        loads=_on_outer_arm(p),
        require=Require(safety_factor=p.limits.safety_factor),
        assumptions=["The two outer arms share each spring's force equally."],
        review=lambda results: _beside_published("outer", results),
    )


@study
def inner_arm_fixed(p: FurnaceGripper) -> Study:
    """Inner arm with its bores rigidly fixed, as published"""
    return Study(
        inner_arm_part(p),
        supports=[Fixed(region="pivot"), Fixed(region="roller_pin")],
        loads=_on_inner_arm(p),
        information=True,
        review=lambda results: _beside_published("inner", results),
    )


@study
def outer_arm_fixed(p: FurnaceGripper) -> Study:
    """Outer arm with its bores rigidly fixed, as published"""
    return Study(
        outer_arm_part(p),
        supports=[Fixed(region="pivot"), Fixed(region="jaw_eye")],
        loads=_on_outer_arm(p),
        information=True,
        review=lambda results: _beside_published("outer", results),
    )


def _on_inner_arm(p: FurnaceGripper) -> list[Load]:
    pull, heading = SPRINGS_PER_JAW * p.tension_spring.fitted_force, Position(p, p.cam.closed_angle).tension_heading
    return [
        Bearing(region="spring_eye", force=(0, -p.primary_spring.fitted_force, 0)),
        Bearing(region="stop_pin", force=(*swung((pull, 0), heading), 0)),
    ]


def _on_outer_arm(p: FurnaceGripper) -> list[Load]:
    return [
        Bearing(region="spring_eye", force=(0, p.primary_spring.fitted_force / 2, 0)),
        Bearing(region="spacer", force=(*swung((-p.secondary_spring.fitted_force / 2, 0), p.secondary_heading), 0)),
    ]


def _beside_published(arm: str, results: Results) -> Check:
    case, (stress, displacement, factor) = results.case(), PUBLISHED[arm]
    note = "Another outline, on one 1 mm mesh with rigidly fixed faces"
    return Check(
        published=[
            Published("Stress", case.stress.value, stress, "MPa", note),
            Published("Displacement", case.displacement.value, displacement, "mm"),
            Published("Safety factor", case.safety_factor.value, factor),
        ]
    )
