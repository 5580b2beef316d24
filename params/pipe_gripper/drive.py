"""The motor, the four gears and what they turn on."""

from typing import Annotated, Literal

from partproof.core import (
    Angle,
    InputError,
    Length,
    Mass,
    MaterialName,
    Number,
    Params,
    Stress,
    Time,
    Torque,
    TurningSpeed,
    Unit,
    derived,
    param,
)
from partproof.formulas.gear_loop import GearLoop, close_loop
from partproof.formulas.gears import Gear

Screw = Literal["M3", "M4", "M5", "M6", "M8"]


class Gears(Params):
    module: Length = param("Module of all four gears", 1, 4)
    pressure_angle: Angle = param("Pressure angle", 14, 25)
    pinion_teeth: int = param("Teeth of the pinion", 12, 50)
    idler_teeth: int = param("Teeth of each idler", 12, 50)
    wheel_teeth: int = param("Teeth of the wheel, counting those that the slot takes away", 40, 140)
    wanted_distance: Length = param("Wanted distance from the pinion to the wheel", 50, 300)
    close_loop: bool = param("Move the pinion to the nearest distance at which the teeth fit")
    width: Length = param("Width of the teeth", 9, 25, assumed=True)
    thinning: Length = param("Thinning of each gear's teeth", 0.005, 0.3, assumed=True)
    material: MaterialName = param("Material of the gears and the hub")
    load_factor: Number = param("Allowance for shock and misalignment", 1, 4, assumed=True)
    root_limit: Stress = param("Allowed root stress under a load that keeps its direction", 50, 1000, assumed=True)
    flank_limit: Stress = param("Allowed flank pressure", 100, 2000, assumed=True)
    backlash_limit: Angle = param("Allowed backlash at the wheel", 0.01, 5, assumed=True)

    @property
    def pinion(self) -> Gear:
        return self._gear(self.pinion_teeth)

    @property
    def idler(self) -> Gear:
        return self._gear(self.idler_teeth)

    @property
    def wheel(self) -> Gear:
        return self._gear(self.wheel_teeth)

    @property
    def loop(self) -> GearLoop:
        return GearLoop(self.pinion, self.idler, self.wheel, self.distance)

    @derived("mm")
    def distance(self) -> float:
        """From the pinion to the wheel"""
        solve = close_loop if self.close_loop else GearLoop
        try:
            return solve(self.pinion, self.idler, self.wheel, self.wanted_distance).distance
        except InputError as error:
            raise error.within(key="gears.wanted_distance") from None

    def _gear(self, count: int) -> Gear:
        return Gear(self.module, count, self.width, self.pressure_angle, backlash=self.thinning)


class Wheel(Params):
    rim: Length = param("From the roots of the teeth in to the hub's shoulder", 1, 40, assumed=True)
    ring: Length = param("Wall of the hub", 13, 30, assumed=True)
    shoulder: Length = param("Height of the hub's shoulder above its journal", 4, 12, assumed=True)
    shoulder_thickness: Length = param("Thickness of that shoulder", 2, 10, assumed=True)
    end_play: Length = param("Axial play of the wheel in the plate", 0.02, 0.15, assumed=True)
    stand_off: Length = param("From the plate to the teeth", 1.5, 4, assumed=True)
    screw: Literal["M4", "M5", "M6"] = param("Screws in the hub")
    friction: Number = param("Friction of the hub in its bore", 0.01, 0.5, assumed=True)
    speed: TurningSpeed = param("Top speed of the tube", 1, 500, assumed=True)
    ramp: Time = param("Time to reach that speed", 0.005, 5, assumed=True)


class Idlers(Params):
    bearing: Literal["61800", "61900", "6000", "61901"] = param("The two bearings in each idler", assumed=True)
    screw: Literal["M5", "M6"] = param("Screws at both ends of each idler's pin")


class Motor(Params):
    side: Length = param("Side of its square body", 20, 60, assumed=True)
    length: Length = param("Length of its body", 30, 200, assumed=True)
    mass: Mass = param("Mass", 0.1, 5, assumed=True)
    speed: TurningSpeed = param("Rated speed", 100, 10_000, assumed=True)
    rated_torque: Torque = param("Rated torque", 10, 10_000, assumed=True)
    peak_torque: Torque = param("Peak torque", 10, 30_000, assumed=True)
    inertia: Annotated[float, Unit("kg·mm²")] = param("Inertia of the rotor", 0.1, 500, assumed=True)


class Gearhead(Params):
    ratio: Number = param("Reduction", 1, 100)
    efficiency: Number = param("Efficiency from the motor to the wheel", 0.3, 1, assumed=True)
    rated_torque: Torque = param("Rated output torque", 1000, 200_000, assumed=True)
    backlash: Angle = param("Backlash at the output", 0, 2, assumed=True)
    mass: Mass = param("Mass", 0.1, 5, assumed=True)
    body: Length = param("Diameter behind the flange", 30, 100, assumed=True)
    length: Length = param("Length behind the flange's face", 20, 120, assumed=True)
    flange: Length = param("Diameter of the flange", 40, 120, assumed=True)
    flange_thickness: Length = param("Thickness of the flange", 2, 10, assumed=True)
    flange_circle: Length = param("Pitch circle of the flange's eight screws", 35, 115, assumed=True)
    pilot: Length = param("Diameter that centres it", 25, 90, assumed=True)
    reach: Length = param("From the flange's face to the output face", 10, 40, assumed=True)
    output: Length = param("Diameter of the output face", 18, 60, assumed=True)
    output_circle: Length = param("Pitch circle of the output's four screws and its dowel", 12, 50, assumed=True)
    recess: Length = param("Diameter of the recess in the output face", 5, 32, assumed=True)
    screw: Screw = param("Screws of the flange and the output")
