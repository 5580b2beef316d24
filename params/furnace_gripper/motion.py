"""The linkage at any cam angle, solved from its geometry with a shank in the gripper."""

import math
from dataclasses import dataclass
from functools import cached_property

from scipy.optimize import brentq

from params.furnace_gripper import standard as std
from params.furnace_gripper.layout import JawLayout
from params.furnace_gripper.plane import Point, ahead, heading, swung


@dataclass(frozen=True, eq=False)
class Position:
    """Angles are counted from the closed gripper, so all are negative or zero."""

    p: JawLayout
    cam_angle: float

    @cached_property
    def inner(self) -> float:
        return self.p.swing(self.cam_angle)

    @cached_property
    def outer(self) -> float:
        """The primary spring holds the outer arms against the stop pin until the shank stops them."""
        return min(self.inner + self.p.linkage.squeeze, 0)

    @cached_property
    def pad(self) -> float:
        """The pad is tipped out until its heel meets the shank, and then turns flat about that heel."""
        tipped = self.outer - self.p.jaw.tip
        if self.heel_gap(tipped) >= 0:
            return tipped
        return 0.0 if self.outer == 0 else float(brentq(self.heel_gap, tipped, 1))

    @property
    def free_gap(self) -> float:
        """Between the shank and the fully tipped pad; negative once the pad has begun to turn flat."""
        return self.heel_gap(self.outer - self.p.jaw.tip)

    def heel_gap(self, pad_angle: float) -> float:
        p, angle = self.p, math.radians(pad_angle)
        depth = p.pivot_radius - p.vee_radius
        foot = p.pivot_radius + self.jaw_pin[0] + swung((-depth, -p.pad_length / 2), pad_angle)[0]
        slope = math.tan(math.radians(p.jaw.face_angle)) * math.cos(angle)
        return foot / math.hypot(1, slope) - p.shank.diameter / 2

    @property
    def jaw_pin(self) -> Point:
        return swung(self.p.jaw_pin, self.outer)

    @property
    def inner_eye(self) -> Point:
        return swung(self.p.inner_eye, self.inner)

    @property
    def outer_eye(self) -> Point:
        return swung(self.p.outer_eye, self.outer)

    @property
    def stop_pin(self) -> Point:
        return swung(self.p.stop_pin, self.inner)

    @property
    def primary_length(self) -> float:
        return primary_length(self.p, self.inner - self.outer)

    @property
    def primary_heading(self) -> float:
        return heading(self.inner_eye, self.outer_eye)

    @property
    def secondary_length(self) -> float:
        return secondary_length(self.p, self.pad - self.outer)

    @property
    def tension_length(self) -> float:
        return math.dist(self.stop_pin, self.p.spring_post) + std.HOOK_NECK

    @property
    def tension_heading(self) -> float:
        return heading(self.stop_pin, self.p.spring_post)

    @cached_property
    def pressure_angle(self) -> float:
        return self.p.cam.follower(self.cam_angle, self.p.roller.diameter / 2)[1]

    @property
    def roller_centre(self) -> Point:
        return swung(self.p.roller_centre, self.inner)

    @property
    def contact_shift(self) -> float:
        """How far along the tilted roller its contact with the cam has moved from the middle."""
        return self.p.roller.crown_radius * math.sin(math.radians(self.inner))

    @property
    def roller_lever(self) -> float:
        """The cam's force passes through the centre of the roller's crown."""
        roller = self.p.roller
        return -ahead(self.roller_centre, roller.crown_radius - roller.diameter / 2, self.inner)[1]


def primary_length(p: JawLayout, turned: float) -> float:
    """With the inner arm turned this much further than the outer arms."""
    return math.dist(swung(p.inner_eye, turned), p.outer_eye) - 2 * p.eye_to_seat


def secondary_length(p: JawLayout, turned: float) -> float:
    """Along the spring's axis, with the jaw plate turned this much further than the outer arms."""
    # In a frame along the spring, with its origin on the jaw pin.
    along, aside = swung((p.plate_seat[0] - p.jaw_pin[0], p.plate_seat[1] - p.jaw_pin[1]), -p.secondary_heading)
    angle = math.radians(turned)
    return p.secondary_spring.fitted_length + (along - aside * math.sin(angle)) / math.cos(angle) - along
