"""Pins, bushings and the frame, up to the robot's wrist."""

import math

from assemblies.furnace_gripper.machine import HELD, furnace_gripper
from calcs.furnace_gripper import _holding as holding
from calcs.furnace_gripper._loads import design_torque, jaw_force, stroke
from params.furnace_gripper import FurnaceGripper
from params.furnace_gripper import standard as std
from params.furnace_gripper.motion import Position
from partproof.core import Check, Published, Worked, at_least, at_most, check, material, sizes, thread
from partproof.formulas import bolts
from parts.furnace_gripper import cam
from parts.furnace_gripper._bought import flanged_bushing
from parts.furnace_gripper.body import base_flange, body_screws, small_flange
from parts.furnace_gripper.central_pin import central_pin as central_pin_part
from parts.furnace_gripper.deck import motor_plate
from parts.furnace_gripper.strut import FORK_CHEEK

PRELOAD = 0.6  # of a class 8.8 screw's proof load; assumed
JOINT_FRICTION = 0.15  # assumed


@check
def bushings(p: FurnaceGripper) -> Check:
    """Pressure on the PTFE bushings"""
    roller, spring, jaw = _closed_forces(p)
    loads = {
        "roller": (roller, p.roller.width / 2),
        "inner arm's pivot": (math.hypot(roller, spring), p.inner_arm.thickness / 2),
        "cross": (roller + jaw, p.cross.cheek),
        "jaw plate": (jaw, p.inner_arm.thickness / 2),
        "spring eyes": (spring, p.inner_arm.thickness / 2),
    }
    pin = p.linkage.pin_diameter
    pressures = {
        place: Worked(
            force / (2 * pin * _sleeve(p, room)), f"Bushing pressure, {place}", "F / (2·d·l)", "MPa",
            F=(force, "N"), d=(pin, "mm"), l=(_sleeve(p, room), "mm"),
        )
        for place, (force, room) in loads.items()
    }  # fmt: skip
    return Check(
        [at_most(pressure.name, pressure, p.limits.bushing_pressure) for pressure in pressures.values()],
        values={"highest_pressure_MPa": max(pressures.values())},
    )


@check
def pins(p: FurnaceGripper) -> Check:
    """Bending of the linkage's pins"""
    roller, spring, jaw = _closed_forces(p)
    # Where each force acts, sideways from the jaw's middle.
    inner, outer = (
        (p.inner_arm.thickness - _sleeve(p, p.inner_arm.thickness / 2)) / 2,
        (p.outer_arm_side + p.jaw_side) / 2,
    )
    cheek = p.cheek_side + _sleeve(p, p.cross.cheek) / 2
    on_stop = spring * p.linkage.spring_lever / math.hypot(*p.stop_pin)
    moments = {
        "pivot pin": math.hypot(roller * (cheek - inner) + jaw * (cheek - outer), spring * (outer - inner)) / 2,
        "jaw pin": max(jaw, spring) / 2 * (outer - inner),
        "fork pin": spring / 2 * (p.outer_arm_side + FORK_CHEEK / 2 - inner),
        "stop pin": on_stop / 2 * (outer - p.inner_arm.thickness / 4),
        "roller pin": roller * (p.roller_gap + p.inner_arm.lug) / 4,
    }
    pin, allowed = p.linkage.pin_diameter, material(std.HARDENED).strength() / p.limits.pin_factor
    stresses = [
        Worked(
            32 * moment / (math.pi * pin**3),
            f"Bending, {name}",
            "32·M / (π·d³)",
            "MPa",
            M=(moment, "N·mm"),
            d=(pin, "mm"),
        )
        for name, moment in moments.items()
    ]
    return Check(
        [at_most(stress.name, stress, allowed) for stress in stresses], values={"highest_stress_MPa": max(stresses)}
    )


@check
def central_pin(p: FurnaceGripper) -> Check:
    """The central pin, where it leaves the small flange"""
    moment, torque, part = _moment_at(p, p.shoulder)[1], design_torque(p, stroke(p)), central_pin_part(p)
    outside, bore = std.FLANGE_SEAT, part.holes["bore"][0].diameter
    stress = Worked(
        32 * outside * math.sqrt(moment**2 + 0.75 * torque**2) / (math.pi * (outside**4 - bore**4)),
        "Stress in the central pin", "32·D·√(M² + ¾T²) / (π·(D⁴ − d⁴))", "MPa",
        M=moment, T=torque, D=(outside, "mm"), d=(bore, "mm"),
    )  # fmt: skip
    key, hub = sizes.key(outside), material(small_flange(p).material or "")
    flank = (key.height - key.shaft_depth) * (std.FLANGE_KEY - key.width)
    on_key = Worked(
        2 * torque / (outside * flank), "Pressure on the small flange's keyway", "2·T / (D·A)", "MPa",
        T=torque, D=(outside, "mm"), A=(flank, "mm²"),
    )  # fmt: skip
    return Check(
        [
            at_most(stress.name, stress, material(part.material or "").strength() / p.limits.pin_factor),
            at_most(on_key.name, on_key, hub.strength() / p.limits.pin_factor),
        ],
        values={"stress_MPa": stress},
        assumptions=["Nominal stress under static load, with the worst tool held level while the cam is driven."],
    )


@check
def screws(p: FurnaceGripper) -> Check:
    """The screwed joints that carry the drive's torque"""
    torque = design_torque(p, stroke(p))
    weight, moment = _moment_at(p, p.body_back)
    requirements = []
    for name, size, points, load, tipping in (
        ("wheel", cam.WHEEL_SCREW, cam.wheel_screws(p), 0.0, 0.0),
        ("body", p.body.screw, body_screws(p), weight, moment),
    ):
        preload = PRELOAD * bolts.proof_strength("8.8") * thread(size).stress_area
        clamp = bolts.residual_clamp(preload, bolts.group_tension(points, load, tipping), 0)
        grip = bolts.slip_resistance(clamp, JOINT_FRICTION)
        requirements.append(at_least(f"Friction at one {name} screw", grip, bolts.group_shear(points, load, torque)))
    return Check(
        requirements,
        assumptions=[
            f"Class 8.8 screws at {PRELOAD:.0%} of their proof load, and a friction of {JOINT_FRICTION} in the joints.",
            "The ribs' share of the body's moment is left out.",
        ],
    )


@check
def robot_wrist(p: FurnaceGripper) -> Check:
    """Load on the robot's wrist"""
    moment = _moment_at(p, p.robot_face - p.robot.wrist_offset)[1]
    own = furnace_gripper(p).mass
    mass = own + max(holding.mass_and_overhang(p, name)[0] for name in HELD)
    return Check(
        [at_most("Moment at the wrist", moment, p.robot.wrist_moment), at_most("Payload", mass, p.robot.payload, "kg")],
        values={"moment_Nmm": moment, "gripper_mass_kg": own},
        published=[Published("Moment at the wrist", moment / 1000, 182, "N·m", "170 N at 1070 mm")],
    )


@check
def width(p: FurnaceGripper) -> Check:
    """Width, against the stopper's"""
    reach = max(
        math.hypot(p.pivot_radius + eye[0] + max(p.eye_boss, p.seat_width) / 2, p.spring_side)
        for position in (Position(p, angle) for angle in (0, p.flat_angle, p.cam.closed_angle))
        for eye in (position.inner_eye, position.outer_eye)
    )
    across = max(2 * reach, *(2 * part(p).box[1][0] for part in (base_flange, motor_plate)))
    allowed = p.limits.width_ratio * p.workpiece.stopper_diameter
    return Check([at_most("Circle round the gripper", across, allowed, "mm")], values={"width_mm": across})


def cantilever_moment(weight: float, distance: float) -> Worked:
    return Worked(weight * distance, "Moment of the weight", "W·e", "N·mm", W=(weight, "N"), e=(distance, "mm"))


def _moment_at(p: FurnaceGripper, z: float) -> tuple[float, Worked]:
    """The weight and moment of all that lies ahead of this height, with the gripper level and the worst part held."""
    bodies = [
        leaf.part.mass_properties.moved(leaf.matrix)
        for leaf in furnace_gripper(p).leaves()
        if leaf.part.process != "reference"
    ]
    own = [(body.mass, body.centre[2] - z) for body in bodies if body.centre[2] > z]
    tools = [holding.mass_and_overhang(p, name) for name in HELD]
    worst = max(((mass, overhang + p.linkage.jaw_lever - z) for mass, overhang in tools), key=math.prod)
    mass = sum(mass for mass, _ in [*own, worst])
    weight = holding.weight(p, mass)
    return weight, cantilever_moment(weight, sum(map(math.prod, [*own, worst])) / mass)


def _closed_forces(p: FurnaceGripper) -> tuple[float, float, float]:
    """The greatest on the roller, in the primary spring and at the jaw."""
    return max(step.roller_force for step in stroke(p)), p.primary_spring.fitted_force, jaw_force(p)


def _sleeve(p: FurnaceGripper, room: float) -> float:
    """The length of a flanged bushing that bears."""
    return -flanged_bushing(p, room).box[0][2]
