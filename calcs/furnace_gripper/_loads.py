"""Forces on one jaw, at any cam angle. The checks and the studies take their loads from here."""

import math
from dataclasses import dataclass

from assemblies.furnace_gripper.drive import rotor
from assemblies.furnace_gripper.jaw import jaw
from params.furnace_gripper import FurnaceGripper
from params.furnace_gripper import standard as std
from params.furnace_gripper.motion import Position
from params.furnace_gripper.plane import Point, lever, swung
from partproof.core import GRAVITY, Worked

SPRINGS_PER_JAW = 2


def jaw_force(p: FurnaceGripper) -> Worked:
    """What the closed outer arms put on the jaw pin, towards the shank."""
    primary, secondary, link = p.primary_spring.fitted_force, p.secondary_spring, p.linkage
    angle = math.radians(secondary.angle)
    opening = secondary.axial_lever * math.cos(angle) + secondary.radial_lever * math.sin(angle)
    return Worked(
        (primary * link.spring_lever - secondary.fitted_force * opening) / link.jaw_lever,
        "Force of one jaw", "[F1·b − F2·(c·cos α + d·sin α)] / a", "N",
        F1=primary, b=(link.spring_lever, "mm"), F2=secondary.fitted_force, c=(secondary.axial_lever, "mm"),
        d=(secondary.radial_lever, "mm"), α=(secondary.angle, "°"), a=(link.jaw_lever, "mm"),
    )  # fmt: skip


def spring_moment(p: FurnaceGripper, position: Position) -> float:
    """What the springs set against closing the inner arm, in N·mm."""
    moment = SPRINGS_PER_JAW * p.tension_spring.force(position.tension_length) * tension_lever(position)
    if position.outer == 0:
        return moment + primary_push(p, position) * lever(position.inner_eye, position.primary_heading)
    if position.free_gap >= 0:
        return moment
    # The shank pushes on the pad's heel, just hard enough to turn it against the secondary spring.
    seat = (p.plate_seat[0], p.plate_seat[1] - p.linkage.jaw_lever)
    tipping = -p.secondary_spring.force(position.secondary_length) * lever(seat, p.secondary_heading)
    touch = p.shank.diameter / 2 * math.cos(math.radians(p.jaw.face_angle))
    heel = swung((touch - p.pivot_radius, -p.pad_length / 2), position.pad)[1]
    return moment + tipping / -heel * (position.jaw_pin[1] + heel)


def primary_push(p: FurnaceGripper, position: Position) -> float:
    """Until the pad lies flat, the stop pin holds the primary spring and the cam does not feel it."""
    return p.primary_spring.force(position.primary_length) if position.outer == 0 else 0


def tension_lever(position: Position) -> float:
    return -lever(position.stop_pin, position.tension_heading)


@dataclass(frozen=True)
class Weights:
    """Each moving group's mass and centre in the closed jaw, and the mass that turns with the cam."""

    inner: tuple[float, Point]
    outer: tuple[float, Point]
    rotor: float

    @classmethod
    def of(cls, p: FurnaceGripper) -> "Weights":
        inner = jaw(p).mass_properties("inner", "fork_end", "primary_spring")
        outer = jaw(p).mass_properties("outer", "pad", "piston_end", "secondary_spring")
        return cls((inner.mass, inner.centre[:2]), (outer.mass, outer.centre[:2]), rotor(p).mass)

    @property
    def jaw(self) -> float:
        return self.inner[0] + self.outer[0]

    def moment(self, p: FurnaceGripper, position: Position) -> float:
        """About the pivot, with the gripper held whichever way makes it greatest."""
        inner, outer = swung(self.inner[1], position.inner), swung(self.outer[1], position.outer)
        first_moment = [self.inner[0] * a + self.outer[0] * b for a, b in zip(inner, outer, strict=True)]
        return (GRAVITY + p.robot.acceleration) * math.hypot(*first_moment)


@dataclass(frozen=True)
class Closing:
    """The forces while the cam turns through this position."""

    position: Position
    roller_force: float
    cam_torque: float


def closing(p: FurnaceGripper, position: Position, weights: Weights) -> Closing:
    radius, pressure = p.roller.diameter / 2, math.radians(position.pressure_angle)
    friction_circle = p.friction.bushing * p.linkage.pin_diameter / 2
    drag = (friction_circle + p.friction.rolling_arm) / radius
    push = primary_push(p, position)
    along_axis = push + SPRINGS_PER_JAW * p.tension_spring.force(position.tension_length) + GRAVITY * weights.jaw
    # The pivot's load is bounded by the sum of its two components; the strut's two pins share one turn.
    resisted = spring_moment(p, position) + weights.moment(p, position) + friction_circle * (along_axis + push)
    force = resisted / ((math.cos(pressure) - drag * math.sin(pressure)) * position.roller_lever - friction_circle)
    centre = p.pivot_radius + position.roller_centre[0]
    lobes = std.JAWS * force * (centre * math.sin(pressure) + drag * (centre * math.cos(pressure) - radius))
    bushings = p.friction.cam_bushing * std.JOURNAL / 2 * (force + GRAVITY * weights.rotor)
    return Closing(position, force, lobes + bushings)


def stroke(p: FurnaceGripper) -> list[Closing]:
    """In steps of one degree, and just after the primary springs take up their load."""
    angles = {*range(math.ceil(p.cam.closed_angle)), p.flat_angle + 1e-6, p.cam.closed_angle}
    weights = Weights.of(p)
    return [closing(p, Position(p, angle), weights) for angle in sorted(angles)]


def design_torque(p: FurnaceGripper, steps: list[Closing]) -> Worked:
    peak, margin = max(step.cam_torque for step in steps), p.drive.torque_margin
    return Worked(margin * peak, "Design torque on the cam", "k·T", "N·mm", k=(margin, ""), T=(peak, "N·mm"))
