"""X and Y are the same kind of axis: a linear motor between two rails on a vertical face."""

import math
from collections.abc import Iterator
from typing import Annotated

from params.gantry_cutter.names import GuidewayName, ThreadName
from partproof.core import (
    Force,
    Length,
    Mass,
    Number,
    Params,
    Problem,
    Temperature,
    Unit,
    derived,
    needs,
    param,
    rule,
)
from partproof.formulas.guides import Guideway, guideway

Current = Annotated[float, Unit("A")]
MassPerMetre = Annotated[float, Unit("kg/m")]

SCALE_LANE = 13  # between the forcer and a block, for the scale and its read head


class LinearMotor(Params):
    name: str = param("Type")
    force_constant: Annotated[float, Unit("N/A")] = param("Force constant", 1, 2000)
    motor_constant: Number = param("Motor constant, in N/√W", 1, 1000)
    pull: Force = param("Magnetic pull", 0, 100_000)
    resistance: Annotated[float, Unit("Ω")] = param("Resistance of the winding", 0.01, 200)
    back_emf: Annotated[float, Unit("V·s/m")] = param("Back EMF", 1, 2000)
    thermal_resistance: Annotated[float, Unit("K/W")] = param("Thermal resistance", 0.001, 10)
    peak_force: Force = param("Peak force allowed", 10, 50_000)
    continuous_force: Force = param("Continuous force allowed", 10, 50_000)
    peak_current: Current = param("Peak current allowed", 0.1, 500)
    continuous_current: Current = param("Continuous current allowed", 0.1, 500)
    voltage: Annotated[float, Unit("V")] = param("Voltage allowed", 12, 1500)
    temperature: Temperature = param("Winding temperature allowed", 40, 200)
    mass: Mass = param("Mass of the forcer", 0.5, 100)
    length: Length = param("Length of the forcer", 200, 800, assumed=True)
    width: Length = param("Width of the forcer and the stator", 90, 300, assumed=True)
    height: Length = param("Height of the forcer", 25, 100, assumed=True)
    air_gap: Length = param("Air gap", 0.3, 3, assumed=True)
    screw: ThreadName = param("Screws of the forcer", assumed=True)
    stator_length: Length = param("Length of a stator segment", 100, 600, assumed=True)
    stator_height: Length = param("Height of the stator", 9, 30, assumed=True)
    stator_mass: MassPerMetre = param("Mass of the stator", 1, 60, assumed=True)

    @derived("mm")
    def stack(self) -> float:
        """From the stator's seat to the back of the forcer"""
        return self.stator_height + self.air_gap + self.height


class Guide(Params):
    size: GuidewayName = param("Guideway, by its block's name")
    rail_spacing: Length = param("Between the two rails", 120, 500)
    block_spacing: Length = param("Between the blocks on a rail", 150, 1000)
    load_factor: Number = param("Load factor for shock and speed", 1, 4)

    @property
    def way(self) -> Guideway:
        return guideway(self.size)


class Chain(Params):
    width: Length = param("Width of the cable chain", 40, 120, assumed=True)
    height: Length = param("Height of its links", 15, 60, assumed=True)
    radius: Length = param("Bend radius of its middle line", 35, 150, assumed=True)
    mass: MassPerMetre = param("Its mass, with cables and hoses", 0.1, 15, assumed=True)

    @derived("mm")
    def loop(self) -> float:
        """Height over both runs"""
        return 2 * self.radius + self.height


class LinearAxis(Params):
    carriage_thickness: Length = param("Thickness of the carriage plate", 14, 40, assumed=True)
    overtravel: Length = param("From the end of travel to the buffer", 2, 50, assumed=True)
    bellows_share: Number = param("Closed length of a bellows over the travel", 0.04, 0.2, assumed=True)
    bellows_mass: MassPerMetre = param("Mass of a bellows for each metre of travel", 0.05, 5, assumed=True)
    motor: LinearMotor
    guide: Guide
    chain: Chain

    @derived("mm")
    def carriage_length(self) -> float:
        """Length of the carriage, over its blocks"""
        return 2.0 * math.ceil((self.guide.block_spacing + self.guide.way.block_length) / 2)

    @derived("mm")
    def carriage_height(self) -> float:
        """Height of the carriage, over its blocks"""
        return self.guide.rail_spacing + self.guide.way.block_width

    @derived("mm")
    def rise(self) -> float:
        """How much higher the motor is than the guide; lands make it up"""
        return self.motor.stack - self.guide.way.height

    @derived("mm")
    def front(self) -> float:
        """From the stator's seat to the carriage's outer face"""
        return self.motor.stack + self.carriage_thickness

    def rail_length(self, travel: float) -> float:
        """With an even number of screws, so that none stands at mid-span, where the beam has a rib."""
        way = self.guide.way
        length = way.rail_length(travel + self.carriage_length + 2 * self.overtravel)
        return length + way.rail_pitch * (len(way.rail_holes(length)) % 2)

    def stators(self, travel: float) -> int:
        return math.ceil((travel + self.motor.length + 2 * self.overtravel) / self.motor.stator_length)

    def least_length(self, travel: float) -> float:
        """Room for the travel, the carriage and both closed bellows; and for whole rails and stators."""
        stroke = travel * (1 + 2 * self.bellows_share) + self.carriage_length + 2 * self.overtravel
        spare = 4 * self.overtravel
        return max(stroke, self.rail_length(travel) + spare, self.stators(travel) * self.motor.stator_length + spare)

    @rule
    def room_for_the_motor(self) -> Iterator[Problem]:
        lane = (self.guide.rail_spacing - self.guide.way.block_width - self.motor.width) / 2
        yield from needs("guide.rail_spacing", "the lane beside the forcer", lane, SCALE_LANE, "Space the rails wider.")
        spare = self.carriage_length - self.motor.length
        yield from needs("guide.block_spacing", "the carriage beyond the forcer", spare, 0, "Space the blocks wider.")
        yield from needs("motor.height", "the motor's rise above the guide", self.rise, 5, "Use a lower guideway.")
