"""What the gripper holds, the conditions it works in, and the limits it must keep."""

from typing import Annotated, Literal

from partproof.core import (
    Film,
    Length,
    Number,
    Params,
    Stress,
    Temperature,
    Unit,
    param,
)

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
