"""What furnace_gripper.toml may hold, and the layout that follows from it.

The axis is Z, with the pivots at z = 0 and the robot behind them. `layout.py` lays out a jaw, and `levels.py` the rest.
"""

import math
from collections.abc import Iterator

from scipy.optimize import brentq

from params.furnace_gripper import standard as std
from params.furnace_gripper.duty import Friction, Heat, Limits
from params.furnace_gripper.levels import Levels
from params.furnace_gripper.motion import Position
from partproof.core import Problem, derived, needs, rule, thread


class FurnaceGripper(Levels):
    """Furnace gripper"""

    friction: Friction
    heat: Heat
    limits: Limits

    @derived("°")
    def touch_angle(self) -> float:
        """Cam angle at which the pads' heels meet the shank"""
        return float(brentq(lambda angle: Position(self, angle).free_gap, 0, self.cam.top_angle))

    @derived("°")
    def flat_angle(self) -> float:
        """Cam angle at which the pads lie flat and the primary springs begin to give"""
        return float(brentq(lambda angle: self.swing(angle) + self.linkage.squeeze, 0, self.cam.top_angle))

    @rule
    def jaw_opens_and_closes(self) -> Iterator[Problem]:
        spare = self.linkage.stop_travel - self.linkage.squeeze
        yield from needs("linkage.squeeze", "the stop pin's spare travel", spare, 0.5, "Squeeze less.", "°")
        room = self.cam.flank_radius - self.roller.diameter / 2
        yield from needs("roller.diameter", "the room in the cam's hollow", room, 3, "Use a smaller roller.")
        opened = Position(self, 0)
        remedy = "Give the cam more lift, shorten linkage.roller_lever, or lower jaw.tip."
        yield from needs("cam.top_radius", "the gap between open pad and shank", opened.free_gap, 0.5, remedy)
        land = self.roller.width / 2 + opened.contact_shift
        remedy = "Use a wider roller or a smaller crown_radius, or lengthen linkage.roller_lever."
        yield from needs("roller.width", "the roller's width beyond its contact when open", land, 0.2, remedy)
        yield from needs(
            "roller.width", "the lobe behind that contact", -opened.roller_lever - self.lobes[0], 0.5, remedy
        )

    @rule
    def jaw_parts_have_room(self) -> Iterator[Problem]:
        longer = "Lengthen it."
        screws = self.jaw.screw_spacing + thread(self.jaw.screw).head_diameter + 3
        yield from needs("linkage.jaw_lever", "the pad's length", self.pad_length, screws, longer)
        seat = self.linkage.jaw_lever - self.plate_seat[1] - std.PLATE_SEAT / 2
        yield from needs("linkage.jaw_lever", "jaw pin to spring seat", seat, self.bushing.outside / 2 + 2, longer)
        gripped = self.linkage.jaw_lever + self.pad_length / 2 - self.shank_end
        yield from needs("shank.length", "the shank's length", self.shank.length, gripped + 5, longer)
        angle = math.radians(self.jaw.face_angle)
        touch = self.shank.diameter / 2 * math.sin(angle)
        yield from needs(
            "jaw.face_angle", "the pad's face inside its contact", touch - std.PAD_GROOVE / 2, 1, "Widen it."
        )
        corner = (self.vee_radius - self.pad_width / 2 * math.tan(angle), self.pad_width / 2)
        apart = 2 * math.hypot(*corner) * math.sin(math.pi / std.JAWS - math.atan2(corner[1], corner[0]))
        yield from needs("jaw.face_share", "the gap between two pads", apart, std.CLEARANCE, "Narrow the pads.")
        around = self.shank.diameter - self.plunger.head_diameter
        yield from needs("plunger.head_diameter", "the room round the plunger", around, 2, "Make its head smaller.")

    @rule
    def arms_have_walls(self) -> Iterator[Problem]:
        pin, sleeve = self.linkage.pin_diameter, self.bushing.outside
        for key, outside, bore in (
            ("inner_arm.thickness", self.inner_arm.thickness, pin),
            ("inner_arm.eye_boss", self.inner_arm.eye_boss, sleeve),
            ("outer_arm.eye_boss", self.outer_arm.eye_boss, pin),
            ("roller.diameter", self.roller.diameter, sleeve + 2),
        ):
            yield from needs(key, "the wall round its bore", (outside - bore) / 2, std.LEAST_WALL, "Enlarge it.")
        longer = "Lengthen it."
        wall = self.linkage.roller_lever - self.roller_gap / 2 - pin - sleeve / 2
        yield from needs("linkage.roller_lever", "the wall ahead of the roller's pin", wall, std.LEAST_WALL, longer)
        lobe = self.cam_front + self.linkage.roller_lever
        yield from needs("linkage.roller_lever", "the lobe ahead of the roller's middle", lobe, 2, longer)
        beside = self.spring_post[0] - self.outer_arm.pivot_boss / 2 - self.tension_spring.outside_diameter / 2
        yield from needs("linkage.spring_lever", "the gap between tension spring and cross", beside, 1, longer)
        apart = math.dist(self.spacer_centre, self.stop_pin) - (std.SPACER + self.inner_arm.eye_boss) / 2
        yield from needs("secondary_spring.axial_lever", "the gap between spacer and inner arm", apart, 1.5, longer)

    @rule
    def springs_fit_their_guides(self) -> Iterator[Problem]:
        wider = "Widen the coil, or use a thinner wire."
        for name, least in (
            ("primary_spring", std.PISTON_BUSHING + 4),
            ("secondary_spring", 6),
            ("tertiary_spring", thread(std.PLUNGER_THREAD).diameter + 0.3),
        ):
            yield from needs(f"{name}.mean_diameter", "the spring's bore", getattr(self, name).inside, least, wider)
        seat = std.PLATE_SEAT - self.secondary_spring.outside
        yield from needs("secondary_spring.mean_diameter", "the seat's spare length", seat, 1, "Narrow the coil.")

    @rule
    def drive_has_room(self) -> Iterator[Problem]:
        gap = self.gears.centre_distance - (self.drive.diameter + self.body.diameter) / 2
        yield from needs(
            "body.diameter", "the gap between motor and body", gap, 1, "Use a thinner body or larger gears."
        )
        rim = (self.gears.wheel.root_diameter - std.CAM_FLANGE) / 2
        yield from needs("gears.wheel_teeth", "the wheel's rim", rim, self.gears.module, "Use a larger wheel.")
        bearing = std.PINION_BEARING
        hub = self.gears.pinion.root_diameter - bearing.bore
        yield from needs("gears.pinion_teeth", "the pinion's root beyond its journal", hub, 6, "Use a larger pinion.")
        behind = min(self.pinion_back, self.wheel_back - 1) - self.motor_face - std.MOTOR_PLATE
        yield from needs(
            "drive.pinion_at", "the gap between gears and motor plate", behind, 0.5, "Move the pinion out."
        )
        ahead = self.bearing_back - self.pinion_back - self.gears.pinion_width
        yield from needs("gears.pinion_width", "the gap between pinion and bearing", ahead, 0.5, "Narrow the pinion.")
        wall = (self.body.diameter - self.body.bore) / 2
        yield from needs(
            "body.bore", "the body's wall", wall, 2 * thread(self.body.screw).diameter, "Use a smaller bore."
        )
