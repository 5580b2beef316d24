"""What three V-shaped pads can hold."""

import math
from itertools import product

import numpy as np
from scipy.optimize import linprog

from assemblies.furnace_gripper.machine import held
from params.furnace_gripper import FurnaceGripper
from params.furnace_gripper import standard as std
from params.furnace_gripper.duty import Held
from partproof.core import GRAVITY, Worked

FACES = 2 * std.JAWS


def mass_and_overhang(p: FurnaceGripper, name: Held) -> tuple[float, float]:
    """Of the stopper or a tool, from its solids. The overhang is from the jaw pins to its centre of gravity."""
    parts = [leaf.part for leaf in held(p, name).leaves()]
    mass = sum(part.mass for part in parts)
    centre = sum(part.mass * part.mass_properties.centre[2] for part in parts) / mass
    return mass, p.shank_end + centre - p.linkage.jaw_lever


def weight(p: FurnaceGripper, mass: float) -> Worked:
    acceleration = p.robot.acceleration
    return Worked(
        mass * (GRAVITY + acceleration), "Weight, with the robot's acceleration", "m·(g + a)", "N",
        m=(mass, "kg"), g=(GRAVITY, "m/s²"), a=(acceleration, "m/s²"),
    )  # fmt: skip


def least_grip(p: FurnaceGripper, mass: float, friction: float) -> Worked:
    """The sum of the jaws' forces that just holds a part hanging down, with the plunger pushing it out."""
    load, push, angle = weight(p, mass), p.tertiary_spring.fitted_force, p.jaw.face_angle
    return Worked(
        (load + push) * math.cos(math.radians(angle)) / friction, "Least grip", "(W + F3)·cos γ / f", "N",
        W=load, F3=push, γ=(angle, "°"), f=(friction, ""),
    )  # fmt: skip


def most_grip(face_area: float, stress: float, face_angle: float) -> Worked:
    """The published limit, which spreads the grip evenly over the pads' faces."""
    return Worked(
        FACES * face_area * stress / math.cos(math.radians(face_angle)), "Most grip, if the faces bore evenly",
        "6·A·σ / cos γ", "N", A=(face_area, "mm²"), σ=(stress, "MPa"), γ=(face_angle, "°"),
    )  # fmt: skip


def face_area(p: FurnaceGripper) -> float:
    return p.pad_length * (p.pad_width - std.PAD_GROOVE) / 2 / math.cos(math.radians(p.jaw.face_angle))


def tipping_capacity(p: FurnaceGripper, jaw_force: float, side_load: float, friction: float) -> float:
    """The moment about the jaw pins at which the shank starts to tilt, for the gripper's worst roll."""
    return min(_capacity(p, jaw_force, side_load, friction, math.radians(roll)) for roll in range(0, 61, 10))


def _capacity(p: FurnaceGripper, jaw_force: float, side_load: float, friction: float, roll: float) -> float:
    """Limit analysis: the largest moment that pushes at the ends of the six contact lines can balance.

    Each jaw pushes with its set force and is free to turn on its pin. Friction acts along the shank only.
    """
    columns = []
    for jaw, side, end, slip in product(range(std.JAWS), (-1, 1), (-1, 1), (-1, 1)):
        outward, normal = (_direction(std.JAW_ANGLES[jaw] + share * p.jaw.face_angle) for share in (0, side))
        point = p.shank.diameter / 2 * normal + (0, 0, end * p.pad_length / 2)
        force = (0, 0, slip * friction) - normal
        about_pin = np.cross(point - p.pivot_radius * outward, force) @ np.cross((0, 0, 1), outward)
        own = np.eye(std.JAWS)[jaw]
        columns.append([*force, *np.cross(point, force)[:2], *(-force @ outward * own), *(about_pin * own)])
    down = _direction(math.degrees(roll))
    moment = [0, 0, 0, *np.cross((0, 0, 1), down)[:2], *np.zeros(2 * std.JAWS)]
    given = [*(-side_load * down), 0, 0, *[jaw_force] * std.JAWS, *np.zeros(std.JAWS)]
    best = linprog([0] * len(columns) + [-1], A_eq=np.transpose([*columns, moment]), b_eq=given)
    return float(best.x[-1]) if best.success else 0.0


def _direction(degrees: float) -> np.ndarray:
    return np.array([math.cos(math.radians(degrees)), math.sin(math.radians(degrees)), 0])
