"""The tube, and the clamp that holds it."""

import math
from collections.abc import Iterator
from typing import Literal

from partproof.core import (
    Angle,
    Force,
    Length,
    Mass,
    MaterialName,
    Number,
    Params,
    Problem,
    derived,
    material,
    needs,
    param,
    rule,
)


class Tube(Params):
    diameter: Length = param("Outside diameter", 6, 40, assumed=True)
    wall: Length = param("Wall thickness", 0.3, 10, assumed=True)
    length: Length = param("Length", 100, 4000, assumed=True)
    material: MaterialName = param("Material", assumed=True)
    eccentricity: Length = param("Centre of gravity off the gripped axis, once bent", 0, 500, assumed=True)
    clearance: Length = param("Room on each side of it in the slot", 0, 8, assumed=True)

    @derived("kg")
    def mass(self) -> float:
        """Mass of the tube"""
        volume = math.pi * (self.diameter - self.wall) * self.wall * self.length
        return volume * (material(self.material).density or math.nan) * 1e-9

    @derived("mm")
    def slot(self) -> float:
        """Width of the slot that lets the tube in"""
        return self.diameter + 2 * self.clearance

    @rule
    def hollow(self) -> Iterator[Problem]:
        yield from needs("wall", "the tube's bore", self.diameter - 2 * self.wall, 1, "Use a thinner wall.")


class Clamp(Params):
    force: Force = param("Closing force of each jaw", 10, 5000, assumed=True)
    stroke: Length = param("Stroke of each jaw", 2, 12, assumed=True)
    length: Length = param("Body, along the stroke", 50, 120, assumed=True)
    depth: Length = param("Body, along the tube", 25, 70, assumed=True)
    height: Length = param("Body, away from the tube", 25, 60, assumed=True)
    mass: Mass = param("Mass", 0.05, 3, assumed=True)
    setback: Length = param("From the tube's axis to the jaws' feet", 16, 40, assumed=True)
    jaw_offset: Length = param("From the tube's axis to a jaw's screws, when clamped", 12, 40, assumed=True)
    screw: Literal["M4", "M5", "M6"] = param("Screws that hold it on the rim", assumed=True)
    jaw_screw: Literal["M3", "M4", "M5"] = param("Screws that hold each jaw", assumed=True)

    @property
    def screw_points(self) -> list[tuple[float, float]]:
        return [(-self.setback - 15, y) for y in (-17, 17)]

    @property
    def jaw_screw_offsets(self) -> tuple[float, float]:
        """Along the tube, from the jaw's middle."""
        return -10, 10

    @derived("mm")
    def opening(self) -> float:
        """Travel of each jaw from the tube. A millimetre of the stroke is kept for thin tubes"""
        return self.stroke - 1


class Jaws(Params):
    angle: Angle = param("Included angle of the V", 70, 150, assumed=True)
    length: Length = param("Length along the tube", 30, 68, assumed=True)
    friction: Number = param("Friction on the tube", 0.02, 1, assumed=True)


class Safety(Params):
    mass: Number = param("For scatter of the tube's mass", 1, 3, assumed=True)
    surface: Number = param("For oil and scale", 1, 3, assumed=True)
    pressure: Number = param("For dips in the air supply", 1, 3, assumed=True)
    vibration: Number = param("For vibration", 1, 3, assumed=True)
    wear: Number = param("For wear of the jaws", 1, 3, assumed=True)
    surroundings: Number = param("For heat and dirt", 1, 3, assumed=True)

    @derived()
    def factor(self) -> float:
        """The six partial factors together"""
        return self.mass * self.surface * self.pressure * self.vibration * self.wear * self.surroundings
