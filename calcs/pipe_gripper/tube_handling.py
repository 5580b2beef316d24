"""Holding the tube, turning it, and what the robot has to carry."""

import math

import numpy as np

from assemblies.pipe_gripper.frame import robot_face
from assemblies.pipe_gripper.machine import UPRIGHT, pipe_gripper
from params.pipe_gripper import LAND, PipeGripper
from partproof.core import GRAVITY, Check, Published, Worked, at_least, at_most, check
from partproof.formulas import v_jaws
from partproof.model import at

LEAST_GAP = 1  # mm, between the open jaws and the tube


def tube_load(p: PipeGripper) -> Worked:
    mass, acceleration = p.tube.mass, p.robot.acceleration
    return Worked(
        mass * (GRAVITY + acceleration), "Weight and inertia of the tube", "m·(g + a)", "N", m=(mass, "kg"),
        g=(GRAVITY, "m/s²"), a=(acceleration, "m/s²"),
    )  # fmt: skip


def overhang(p: PipeGripper) -> float:
    """From the jaws' middle to the tube's centre of gravity, when they hold its very end."""
    return (p.tube.length - p.jaws.length) / 2


@check
def clamping_force(p: PipeGripper) -> Check:
    """Clamping force"""
    load, jaws = tube_load(p), p.jaws
    # A tipping moment is carried as a couple between the jaws' two ends, and a twist by friction round the tube.
    couple = math.hypot(overhang(p), p.tube.eccentricity) / jaws.length
    twist = p.tube.eccentricity / (p.tube.diameter / 2)

    def parts(x: float, y: float, z: float) -> tuple[Worked, Worked, Worked]:
        stroke = Worked(
            y * (1 + couple),
            "Clamping force along the stroke",
            "Ry·(1 + r/l)",
            "N",
            Ry=(y, "N"),
            **{"r/l": (couple, "")},
        )
        along = v_jaws.along_force(x * (1 + twist), jaws.angle, jaws.friction)
        return along, stroke, v_jaws.across_force(z * (1 + 2 * couple), jaws.angle)

    # The sum is largest when the load leans towards each axis in step with that axis's part.
    worst = np.array(parts(1, 1, 1))
    along, stroke, across = parts(*(load * worst / np.linalg.norm(worst)))
    needed = Worked(
        p.safety.factor * (along + stroke + across), "Clamping force needed", "k·(Fx + Fy + Fz)", "N",
        k=(p.safety.factor, ""), Fx=along, Fy=stroke, Fz=across,
    )  # fmt: skip
    gap = p.v_lip + p.clamp.opening - p.tube.diameter / 2
    return Check(
        [
            at_most("Clamping force needed", needed, p.clamp.force),
            at_least("Gap between an open jaw and the tube", gap, LEAST_GAP, "mm"),
        ],
        working=[load],
        values={"along_N": along, "stroke_N": stroke, "across_N": across, "needed_N": needed},
        assumptions=[
            "The tube is held at its very end, and its weight and inertia act together in the worst direction.",
        ],
    )


@check
def drive_torque(p: PipeGripper) -> Check:
    """Motor torque and speed"""
    loop, head, gripper = p.gears.loop, p.gearhead, pipe_gripper(p).poses["clamped"]
    step = loop.wheel.count / loop.pinion.count
    ratio, wheel = step * head.ratio, gripper.mass_properties("wheel", "clamp")
    # The assembly stands with the tube along Y.
    off_axis, field = math.hypot(wheel.centre[0], wheel.centre[2]), GRAVITY + p.robot.acceleration
    inertia = wheel.inertia[1][1] + wheel.mass * off_axis**2
    inertia += p.tube.mass * (p.tube.eccentricity**2 + p.tube.diameter**2 / 4) + p.motor.inertia * ratio**2
    for path, gear in (("pinion_unit", loop.pinion), ("idler", loop.idler), ("idler_2", loop.idler)):
        inertia += gripper.mass_properties(path).inertia[1][1] * (loop.wheel.count / gear.count) ** 2
    speeding = inertia * 1e-3 * math.tau * p.wheel.speed / 60 / p.wheel.ramp
    unbalance = wheel.mass * field * off_axis + tube_load(p) * p.tube.eccentricity
    tipping = tube_load(p) * (overhang(p) + _clamp_level(p)) + wheel.mass * field * abs(wheel.centre[1])
    rubbing = p.wheel.friction * ((wheel.mass * field + tube_load(p)) * p.shoulder / 2 + tipping)
    # The teeth press the hub into its bore in step with the torque, which acts as a loss of efficiency.
    loss = p.wheel.friction * p.journal / loop.wheel.base_diameter
    at_wheel = Worked(
        (speeding + unbalance + rubbing) / (1 - loss), "Torque at the wheel", "(J·ε + Tu + Tf) / (1 − μ·D/db)", "N·mm",
        **{"J·ε": (speeding, "N·mm"), "μ·D/db": (loss, "")}, Tu=(unbalance, "N·mm"), Tf=(rubbing, "N·mm"),
    )  # fmt: skip
    at_motor = Worked(
        at_wheel / ratio / head.efficiency, "Torque at the motor", "T / (i·η)", "N·mm", T=at_wheel, i=(ratio, ""),
        η=(head.efficiency, ""),
    )  # fmt: skip
    return Check(
        [
            at_most("Motor's torque", at_motor, p.motor.rated_torque),
            at_most("Motor's speed", p.wheel.speed * ratio, p.motor.speed, "rpm"),
            at_most("Gearhead's torque in a stall", p.motor.peak_torque * head.ratio, head.rated_torque, "N·mm"),
        ],
        values={"wheel_torque_Nmm": at_wheel, "motor_torque_Nmm": at_motor, "inertia_kg_mm2": inertia},
        assumptions=["The tube turns freely: the bending head lets go of it first. The hoses' drag is left out."],
    )


@check
def payload(p: PipeGripper) -> Check:
    """Load on the robot"""
    gripper = pipe_gripper(p)
    own, plate = gripper.mass_properties(), gripper.mass_properties("frame/vertical_plate")
    flange = np.array((UPRIGHT * at(robot_face(p))).toTuple()[0])
    tube = np.array((UPRIGHT * at((0, 0, _clamp_level(p) + overhang(p)))).toTuple()[0])
    mass = own.mass + p.tube.mass
    lever = (own.mass * (own.centre - flange) + p.tube.mass * (tube - flange)) / mass
    reach = float(np.linalg.norm(lever)) + p.tube.eccentricity * p.tube.mass / mass
    moment = Worked(
        mass * GRAVITY * reach, "Moment on the flange", "m·g·r", "N·mm", m=(mass, "kg"), g=(GRAVITY, "m/s²"),
        r=(reach, "mm"),
    )  # fmt: skip
    return Check(
        [
            at_most("Mass with the tube", mass, p.robot.payload, "kg"),
            at_most("Moment on the robot's flange", moment, p.robot.wrist_moment),
        ],
        values={"gripper_kg": own.mass, "with_tube_kg": mass, "centre_from_flange_mm": reach, "moment_Nmm": moment},
        published=[
            Published("Mass of the vertical plate", plate.mass, 0.990, "kg"),
            Published("Mass of the gripper", own.mass, 6, "kg", "The published figure is for the design it replaced"),
        ],
    )


def _clamp_level(p: PipeGripper) -> float:
    return p.gear_level + p.gears.width + LAND + p.clamp.depth / 2
