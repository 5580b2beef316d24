"""One jaw's layout when closed, in the plane of `plane.py`. Widths count sideways from the jaw's middle."""

import math

from scipy.optimize import brentq

from params.furnace_gripper import standard as std
from params.furnace_gripper.cam import Cam
from params.furnace_gripper.duty import Shank, Workpiece
from params.furnace_gripper.frame import Cross
from params.furnace_gripper.jaw import InnerArm, Jaw, Linkage, OuterArm, Roller
from params.furnace_gripper.plane import Point, ahead, swung
from params.furnace_gripper.springs import CompressionSpring, SecondarySpring, TensionSpring
from partproof.core import InputError, Params, derived, sizes

STOP_PIN_AHEAD = 4  # of the pivot, so that the tension springs' anchor stays beside the cam


class JawLayout(Params):
    shank: Shank
    workpiece: Workpiece
    inner_arm: InnerArm
    outer_arm: OuterArm
    linkage: Linkage
    jaw: Jaw
    roller: Roller
    primary_spring: CompressionSpring
    secondary_spring: SecondarySpring
    tertiary_spring: CompressionSpring
    tension_spring: TensionSpring
    cam: Cam
    cross: Cross

    @property
    def bushing(self) -> sizes.FlangedBushing:
        try:
            return sizes.flanged_bushing(self.linkage.pin_diameter)
        except InputError as error:
            raise error.within(key="linkage.pin_diameter") from None

    @property
    def vee_radius(self) -> float:
        """From the gripper's axis to the foot of a pad's V."""
        return self.shank.diameter / 2 / math.cos(math.radians(self.jaw.face_angle))

    @derived("mm")
    def pivot_radius(self) -> float:
        """From the gripper's axis to the pivots and jaw pins: room for the pad, and for the roller"""
        for_pad = self.vee_radius + self.jaw.least_pad + self.jaw.pin_height
        return math.ceil(max(for_pad, self.cam.top_radius + self.roller.diameter / 2 + 1))

    @derived("mm")
    def shank_end(self) -> float:
        """Where the shank meets the plunger, ahead of the pivots"""
        return self.cross.thickness / 2 + std.GUIDE_PLATE + self.tertiary_spring.fitted_length + std.PLUNGER_HEAD

    @derived("mm")
    def pad_length(self) -> float:
        """A pad's length: from just past the shank's end to as far ahead of its pin"""
        return 2 * math.floor(self.linkage.jaw_lever - self.shank_end - 1)

    @derived("mm")
    def pad_width(self) -> float:
        """A pad's width"""
        return round(self.jaw.face_share * self.shank.diameter)

    @property
    def jaw_pin(self) -> Point:
        return 0, self.linkage.jaw_lever

    @property
    def tip_pin(self) -> Point:
        return ahead(self.jaw_pin, std.TIP_PIN_RADIUS, std.TIP_PIN_ANGLE)

    @property
    def roller_centre(self) -> Point:
        return self.cam.top_radius + self.roller.diameter / 2 - self.pivot_radius, -self.linkage.roller_lever

    @property
    def eye_boss(self) -> float:
        return max(self.inner_arm.eye_boss, self.outer_arm.eye_boss)

    @property
    def eye_to_seat(self) -> float:
        """From the fork's or the piston's pin to the primary spring."""
        return self.eye_boss / 2 + std.CLEARANCE + std.SPRING_SEAT

    @property
    def outer_eye(self) -> Point:
        return self.linkage.spring_lever, self.outer_arm.eye_height

    @property
    def inner_eye(self) -> Point:
        between = self.primary_spring.fitted_length + 2 * self.eye_to_seat
        return self.linkage.spring_lever, self.outer_arm.eye_height - between

    @property
    def seat_width(self) -> float:
        return 2 * math.ceil(self.primary_spring.outside / 2)

    @property
    def throat(self) -> float:
        """How far out the arms reach beside the primary spring."""
        return self.linkage.spring_lever - self.seat_width / 2 - std.CLEARANCE - 1

    @property
    def stop_pin(self) -> Point:
        return self.throat - self.outer_arm.pivot_boss / 2, STOP_PIN_AHEAD

    @property
    def spring_post(self) -> Point:
        spring = self.tension_spring
        return ahead(self.stop_pin, spring.fitted_length - std.HOOK_NECK, -90 - spring.angle)

    @property
    def secondary_heading(self) -> float:
        """Of the secondary spring, from the spacer to the jaw plate."""
        return 180 - self.secondary_spring.angle

    @property
    def plate_seat(self) -> Point:
        """Where the secondary spring's line meets the jaw plate."""
        spring = self.secondary_spring
        distance = (spring.radial_lever - std.PLATE_SEAT_X) / math.cos(math.radians(spring.angle))
        return ahead((spring.radial_lever, spring.axial_lever), distance, self.secondary_heading)

    @property
    def spacer_centre(self) -> Point:
        return ahead(self.plate_seat, -self.secondary_spring.fitted_length - std.SPACER_FLAT, self.secondary_heading)

    @property
    def roller_gap(self) -> float:
        """Between the inner arm's lugs."""
        return self.roller.width + 2 * self.bushing.flange_thickness

    @property
    def lug_tip(self) -> float:
        """How far the lug behind the roller reaches towards the cam."""
        return self.roller_centre[0] - self.linkage.pin_diameter / 2 - std.CUTTER_RADIUS

    @property
    def gap_back(self) -> float:
        return self.roller_centre[0] + self.roller.diameter / 2 + std.CUTTER_RADIUS

    @property
    def inner_arm_rear(self) -> float:
        lug = self.roller_centre[1] - self.roller_gap / 2 - self.inner_arm.lug
        return min(lug, self.inner_eye[1] - self.inner_arm.eye_boss / 2 - 1)

    @property
    def outer_arm_side(self) -> float:
        """The outer arm's inner face. A bushing's flange lies between the arms."""
        return self.inner_arm.thickness / 2 + self.bushing.flange_thickness

    @property
    def jaw_side(self) -> float:
        return self.outer_arm_side + self.outer_arm.thickness

    @property
    def cheek_side(self) -> float:
        return self.jaw_side + self.bushing.flange_thickness

    @property
    def spring_side(self) -> float:
        """The plane of a tension spring."""
        return self.jaw_side + std.HOOK_ROOM

    @derived("°")
    def open_swing(self) -> float:
        """The inner arm's angle in the open gripper"""
        return self.swing(0)

    def swing(self, cam_angle: float) -> float:
        """The inner arm's angle at which its roller rests on the cam: 0 when closed, negative otherwise."""
        radius, crown = self.roller.diameter / 2, self.roller.crown_radius
        pressure = math.radians(self.cam.follower(cam_angle, radius)[1])

        def gap(angle: float) -> float:
            # Seen along the cam's axis, a tilted barrel is a little thicker than its diameter.
            tilt = math.sin(math.radians(angle)) * math.cos(pressure)
            seen = crown - (crown - radius) * math.sqrt(1 - tilt**2)
            return self.pivot_radius + swung(self.roller_centre, angle)[0] - self.cam.follower(cam_angle, seen)[0]

        return 0.0 if cam_angle >= self.cam.top_angle else float(brentq(gap, -30, 1))
