"""The parameter file's sections, apart from the springs and the cam."""

from typing import Annotated, Literal

from partproof.core import (
    Acceleration,
    Angle,
    Film,
    Force,
    Length,
    Mass,
    Number,
    Params,
    Stress,
    Temperature,
    Time,
    Torque,
    TurningSpeed,
    Unit,
    Worked,
    derived,
    param,
)
from partproof.formulas import gears

Held = Literal["stopper", "door_hook", "paddle_holder", "carrier_lifter", "boat_lifter"]
HeatFlux = Annotated[float, Unit("W/m²")]


class Shank(Params):
    diameter: Length = param("Diameter of the shank that the stopper and the tools share", 28, 56, assumed=True)
    length: Length = param("Its length", 50, 200, assumed=True)


class Workpiece(Params):
    shown: Held = param("What the gripper holds in the assembly")
    stopper_diameter: Length = param("The stopper's cone, at its wide end", 110, 300, assumed=True)
    stopper_length: Length = param("The cone's length", 40, 250, assumed=True)
    stopper_wall: Length = param("The stopper's wall", 2, 10, assumed=True)
    paddle_length: Length = param("Length of the SiC paddle", 800, 3000)
    tool_reach: Length = param("Reach of the hook and the two lifters", 300, 1500, assumed=True)


class InnerArm(Params):
    thickness: Length = param("Thickness of the plate", 12, 25, assumed=True)
    pivot_boss: Length = param("Diameter round the pivot", 18, 24, assumed=True)
    eye_boss: Length = param("Diameter round the spring's eye and the stop pin", 16, 22, assumed=True)
    fillet: Length = param("Radius beside the primary spring", 2, 7, assumed=True)
    lug: Length = param("Thickness of the lug behind the roller", 5, 12, assumed=True)


class OuterArm(Params):
    thickness: Length = param("Thickness of the sheet", 1, 12, assumed=True)
    pivot_boss: Length = param("Diameter round the pivot and the stop slot", 18, 24, assumed=True)
    eye_boss: Length = param("Diameter round the spring's eye", 14, 22, assumed=True)
    fillet: Length = param("Radius beside the primary spring", 2, 7, assumed=True)
    eye_height: Length = param("The spring's eye, ahead of the pivot", 26, 45, assumed=True)


class Linkage(Params):
    jaw_lever: Length = param("Pivot to jaw pin, along the axis", 40, 70)
    spring_lever: Length = param("Pivot to primary spring, across the axis", 40, 75)
    roller_lever: Length = param("Pivot to roller, along the axis", 24, 45, assumed=True)
    stop_travel: Angle = param("How far the arms can turn against each other", 2, 8)
    squeeze: Angle = param("How much of that is used when closed", 1, 6, assumed=True)
    pin_diameter: Length = param("Diameter of the linkage's pins", 8, 10)


class Jaw(Params):
    face_angle: Angle = param("Angle between a pad face's normal and the jaw's line", 20, 35)
    face_share: Number = param("The pad's width, in shank diameters", 0.6, 0.9, assumed=True)
    least_pad: Length = param("The pad's least thickness under the V", 8, 16, assumed=True)
    pin_height: Length = param("The jaw pin, above the pad's back", 11, 14, assumed=True)
    tip: Angle = param("How far the open jaw tips outward", 1, 8, assumed=True)
    screw: Literal["M3", "M4"] = param("The pad's screws", assumed=True)
    screw_spacing: Length = param("Distance between them", 18, 26, assumed=True)


class Roller(Params):
    diameter: Length = param("Diameter", 17, 30, assumed=True)
    width: Length = param("Width", 10, 20, assumed=True)
    crown_radius: Length = param("Radius of its barrel shape", 16, 60, assumed=True)


class Gears(Params):
    module: Length = param("Module", 1, 3)
    pinion_teeth: int = param("Teeth on each pinion", 10, 30)
    wheel_teeth: int = param("Teeth on the wheel", 25, 90)
    pinion_width: Length = param("The pinions' face width", 6, 16)
    wheel_width: Length = param("The wheel's face width", 8, 16)
    pressure_angle: Angle = param("Pressure angle", 14.5, 25)
    profile_shift: Number = param("Of the pinion; the wheel gets the opposite", 0, 0.5, assumed=True)
    backlash: Length = param("Play along the pitch circle", 0.02, 0.3, assumed=True)
    efficiency: Number = param("Efficiency of the mesh", 0.8, 1)

    @property
    def pinion(self) -> gears.Gear:
        return self._gear(self.pinion_teeth, self.pinion_width, self.profile_shift)

    @property
    def wheel(self) -> gears.Gear:
        return self._gear(self.wheel_teeth, self.wheel_width, 0 - self.profile_shift)

    @derived("mm")
    def centre_distance(self) -> Worked:
        """From the gripper's axis to each pinion's"""
        return gears.centre_distance(self.pinion, self.wheel)

    def _gear(self, teeth: int, width: float, shift: float) -> gears.Gear:
        return gears.Gear(self.module, teeth, width, self.pressure_angle, shift, self.backlash / 2)


class Drive(Params):
    closing_time: Time = param("Time to close", 1, 60)
    torque_margin: Number = param("Factor on the cam's peak torque", 1, 3)
    motor_speed: TurningSpeed = param("The motor's nominal speed", 100, 20_000)
    motor_torque: Torque = param("The motor's nominal torque", 1, 500)
    ratio: Number = param("The gearhead's ratio", 1, 5000)
    efficiency: Number = param("The gearhead's efficiency", 0.2, 1)
    gearhead_torque: Torque = param("The gearhead's continuous torque", 100, 50_000)
    radial_load: Force = param("Radial load allowed on the gearhead's shaft", 10, 2000)
    radial_load_at: Length = param("Where that load is stated, from the gearhead's face", 2, 20)
    pinion_at: Length = param("The pinion's middle, from the gearhead's face", 8, 14)
    diameter: Length = param("Diameter of motor and gearhead", 32, 42)
    length: Length = param("Their length", 40, 120)
    mass: Mass = param("Their mass", 0.05, 2, assumed=True)


class Cross(Params):
    thickness: Length = param("Thickness along the axis", 24, 30, assumed=True)
    cheek: Length = param("Thickness of the cheek each side of a jaw", 6, 12, assumed=True)
    screw: Literal["M3", "M4"] = param("Screws for the anchor and the guide plate", assumed=True)


class Body(Params):
    diameter: Length = param("The tube's outside diameter", 60, 80, assumed=True)
    bore: Length = param("Its bore", 40, 56, assumed=True)
    screw: Literal["M4", "M5"] = param("Screws at its ends and in the ribs", assumed=True)
    flange_thickness: Length = param("Thickness of the base flange", 12, 25, assumed=True)
    rib_thickness: Length = param("Thickness of a rib", 8, 12, assumed=True)


class Plunger(Params):
    head_diameter: Length = param("Diameter of its head", 12, 30, assumed=True)
    travel: Length = param("How far the shank pushes it in", 2, 8, assumed=True)
    sensor_gap: Length = param("Rod to sensor, when the stopper is home", 0.3, 1.5, assumed=True)
    sensor_adjustment: Length = param("The sensor's adjustment, either way", 2, 8)


class Robot(Params):
    payload: Mass = param("Payload", 1, 1000)
    wrist_offset: Length = param("Wrist axis to flange", 0, 500, assumed=True)
    wrist_moment: Torque = param("Moment allowed at the wrist", 1e3, 1e7, assumed=True)
    acceleration: Acceleration = param("Acceleration with a part held", 0, 50)


class Friction(Params):
    bushing: Number = param("In the PTFE bushings", 0, 0.5)
    cam_bushing: Number = param("In the cam's bronze bushings", 0, 0.5)
    rolling_arm: Length = param("Arm of the roller's rolling resistance", 0, 0.5)
    quartz: Number = param("Quartz on the pads", 0.01, 1.5)
    aluminium: Number = param("An aluminium shank on the pads", 0.01, 1.5)


class Heat(Params):
    stopper: Temperature = param("The stopper's temperature", 20, 1000)
    contact_film: Film = param("Heat transfer from stopper to pad", 10, 10_000)
    radiation: HeatFlux = param("From the reactor, on forward faces", 0, 60_000)
    air: Temperature = param("The air's temperature", 0, 60)
    air_film: Film = param("Heat transfer to the air", 1, 200)
    bushing_limit: Temperature = param("What the PTFE bushings stand", 60, 400)
    gripper_limit: Temperature = param("What the gripper may briefly reach", 60, 400)


class Limits(Params):
    safety_factor: Number = param("Least factor against yield", 1, 20)
    pin_factor: Number = param("The same for the pins", 1, 20, assumed=True)
    grip_factor: Number = param("Least factor against slipping", 1, 50, assumed=True)
    bushing_pressure: Stress = param("Pressure that the PTFE bushings take", 1, 250)
    contact_pressure: Stress = param("Peak pressure between hardened steels", 100, 4600, assumed=True)
    root_stress: Stress = param("Bending stress allowed in the teeth", 10, 1000, assumed=True)
    flank_stress: Stress = param("Contact stress allowed on the teeth", 100, 2000, assumed=True)
    stopper_sag: Length = param("Sag allowed with the stopper held", 0.01, 5, assumed=True)
    width_ratio: Number = param("The gripper's greatest width, in stopper diameters", 0.5, 5)
