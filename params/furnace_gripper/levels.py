"""Where things stand along the gripper's axis. The pivots are at z = 0, and the robot is at the back."""

import math

from params.furnace_gripper import standard as std
from params.furnace_gripper.drive import Drive, Gears
from params.furnace_gripper.frame import Body, Plunger, Robot
from params.furnace_gripper.layout import JawLayout
from params.furnace_gripper.plane import swung
from partproof.core import derived

BRACKET_BEHIND_MOTORS, BRACKET_FOOT = 15, 32  # the foot's length is without its adjustment
FLAT_DEPTH = 1
LOBE_PLAY = 0.3
SENSOR_AHEAD = 8  # of its bracket


class Levels(JawLayout):
    gears: Gears
    drive: Drive
    body: Body
    plunger: Plunger
    robot: Robot

    @property
    def anchor_back(self) -> float:
        return -self.cross.thickness / 2 - std.ANCHOR_WEB

    @property
    def cam_front(self) -> float:
        return self.anchor_back - std.SHIM - std.CAM_BUSHING.flange_thickness

    @property
    def lobes(self) -> tuple[float, float]:
        """Their back and front. They pass between the inner arm's lugs, also when the open arm tilts those."""
        middle = -self.linkage.roller_lever
        tip = min(self.lug_tip, -self.inner_arm.pivot_boss / 2), middle - self.roller_gap / 2
        back = math.ceil(2 * (swung(tip, self.open_swing)[1] + LOBE_PLAY)) / 2
        return back, min(middle + self.roller.width / 2 - std.CLEARANCE - 1, self.cam_front)

    @derived("mm")
    def deck(self) -> float:
        """The front of the cam's flange and of the bearing plate, clear of the open arms"""
        corner = swung((self.inner_eye[0] / 2, self.inner_arm_rear), self.open_swing)
        return math.floor(corner[1]) - std.SWITCH_ROOM

    @property
    def wheel_front(self) -> float:
        return self.deck - std.CAM_FLANGE_THICKNESS

    @property
    def wheel_back(self) -> float:
        return self.wheel_front - self.gears.wheel_width

    @property
    def pinion_back(self) -> float:
        return self.wheel_front - (self.gears.wheel_width + self.gears.pinion_width) / 2

    @property
    def bearing_back(self) -> float:
        """Of the pinions' bearings, and of the plate that holds them."""
        return self.deck - std.PINION_BEARING.width - 1

    @property
    def motor_face(self) -> float:
        return self.wheel_front - self.gears.wheel_width / 2 - self.drive.pinion_at

    @property
    def shoulder(self) -> float:
        """Where the central pin meets the small flange."""
        return self.wheel_back - std.CAM_BUSHING.flange_thickness - std.END_PLAY

    @property
    def nut_face(self) -> float:
        return self.shoulder - std.FLANGE_LENGTH

    @property
    def pin_end(self) -> float:
        return self.nut_face - std.LOCK_NUT.washer_thickness - std.LOCK_NUT.width - 2

    @property
    def body_front(self) -> float:
        return self.motor_face - std.FLANGE_DISC

    @property
    def bracket_level(self) -> float:
        """The back of the leg that holds the sensor. Its screws are behind the motors, where a key can reach."""
        return self.motor_face - self.drive.length - BRACKET_BEHIND_MOTORS

    @property
    def rod_end(self) -> float:
        return self.bracket_level + SENSOR_AHEAD + self.plunger.sensor_gap

    @property
    def body_back(self) -> float:
        return self.bracket_level - BRACKET_FOOT - 3 * self.plunger.sensor_adjustment - std.CLEARANCE

    @derived("mm")
    def robot_face(self) -> float:
        """The robot's flange, from the pivots"""
        return self.body_back - self.body.flange_thickness

    @property
    def flat_radius(self) -> float:
        """From the axis to the body's flats, which seat the ribs and the sensor's bracket."""
        return self.body.diameter / 2 - FLAT_DEPTH
