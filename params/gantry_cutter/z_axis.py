"""The Z axis and the head. Across the profile is x, up it is y, and out from its back is z."""

from collections.abc import Iterator
from typing import Annotated

from params.gantry_cutter.names import BearingName, GuidewayName
from partproof.core import (
    Force,
    Length,
    Mass,
    Number,
    Params,
    Problem,
    Time,
    Torque,
    TurningSpeed,
    Unit,
    derived,
    needs,
    param,
    rule,
    sizes,
)
from partproof.formulas.guides import Guideway, guideway

Inertia = Annotated[float, Unit("kg·mm²")]

GAP = 2  # between what moves and what stands
LOCK_NUT = 9  # length of the screw's thread above the bearings
STUB = 12  # length of the screw in the coupling


class BallScrew(Params):
    diameter: Length = param("Diameter of the ball screw", 10, 20)
    root_diameter: Length = param("Its root diameter", 7, 20, assumed=True)
    lead: Length = param("Lead", 1, 20)
    length: Length = param("Whole length", 250, 700)
    rating: Force = param("Dynamic rating of the nut", 200, 30_000)
    speed_factor: Number = param("Most diameter × rpm", 10_000, 200_000)
    inertia: Inertia = param("Inertia of the screw", 0.1, 200)
    efficiencies: tuple[Number, ...] = param("Efficiencies of screw, guide and bearings", 0.3, 1)
    bearing_torque: Torque = param("Friction torque of the bearings", 0, 200)
    nut_diameter: Length = param("Diameter of the nut's body", 20, 36, assumed=True)
    nut_flange: Length = param("Diameter of its flange", 36, 60, assumed=True)
    nut_length: Length = param("Its length with the flange", 25, 50, assumed=True)

    @rule
    def walls(self) -> Iterator[Problem]:
        rim = (self.nut_flange - self.nut_diameter) / 2
        yield from needs("nut_flange", "the rim for the nut's screws", rim, 8, "Make the flange larger.")
        wall = (self.nut_diameter - self.diameter) / 2
        yield from needs("nut_diameter", "the nut's wall", wall, 4, "Make the nut larger.")
        yield from needs("root_diameter", "the groove", self.diameter - self.root_diameter, 0, "Make it smaller.")


class Servo(Params):
    name: str = param("Type of the braked servo")
    torque: Torque = param("Continuous torque", 20, 5000, assumed=True)
    speed: TurningSpeed = param("Rated speed", 500, 12_000, assumed=True)
    inertias: tuple[Inertia, ...] = param("Inertias of rotor, brake and coupling", 0, 500)
    mass: Mass = param("Mass", 0.2, 6, assumed=True)
    size: Length = param("Side of its square body", 50, 60, assumed=True)
    length: Length = param("Length of its body", 60, 250, assumed=True)
    spigot: Length = param("Diameter of its spigot", 32, 40, assumed=True)
    pitch_circle: Length = param("Pitch circle of its screws", 58, 70, assumed=True)
    shaft: Length = param("Diameter of its shaft", 5, 12, assumed=True)
    coupling: Length = param("Outside diameter of the Oldham coupling", 20, 27)


class ZAxis(Params):
    stroke_time: Time = param("Time for the whole travel", 0.1, 10)
    guide: GuidewayName = param("Guideway, by its block's name")
    block_spacing: Length = param("Between the two blocks", 60, 150)
    load_factor: Number = param("Load factor of the guide and the screw", 1, 4)
    roll_rating: Torque = param("Static moment rating of a block about its rail", 1e4, 1e6)
    wall: Length = param("Wall of the profile and the carriage", 9, 16, assumed=True)
    bearing: BearingName = param("Size of the screw's bearings", assumed=True)
    screw: BallScrew
    motor: Servo

    @property
    def way(self) -> Guideway:
        return guideway(self.guide)

    @derived("mm")
    def width(self) -> float:
        """Width of the profile"""
        return 2 * self.wall + self.way.block_width + self.screw.nut_flange + 4 * GAP

    @derived("mm")
    def rail_x(self) -> float:
        """From the profile's middle to the rail"""
        return -self.width / 2 + self.wall + GAP + self.way.block_width / 2

    @derived("mm")
    def screw_x(self) -> float:
        """From the profile's middle to the screw"""
        return self.width / 2 - self.wall - GAP - self.screw.nut_flange / 2

    @derived("mm")
    def screw_z(self) -> float:
        """From the profile's back to the screw"""
        return self.wall + GAP + self.screw.nut_flange / 2

    @derived("mm")
    def depth(self) -> float:
        """Depth of the profile"""
        return self.screw_z + self.screw.nut_flange / 2

    @derived("mm")
    def front(self) -> float:
        """From the profile's back to the carriage's outer face"""
        return self.depth + GAP + self.wall

    @derived("mm")
    def carriage_height(self) -> float:
        """Height of the carriage"""
        return float(round(self.block_spacing + self.way.block_length))

    @derived("mm")
    def housing_height(self) -> float:
        """Height of the housing of the two upper bearings"""
        return self.wall + 2 * sizes.ball_bearing(self.bearing).width

    @derived("mm")
    def length(self) -> float:
        """Length of the profile: the screw, less its two ends"""
        return self.screw.length - sizes.ball_bearing(self.bearing).width - self.housing_height - LOCK_NUT - STUB

    @derived("mm")
    def lowest(self) -> float:
        """From the profile's foot to the carriage's middle, at its lowest"""
        return self.carriage_height / 2 + 2 * self.wall

    @rule
    def shoulder(self) -> Iterator[Problem]:
        shoulder = self.screw.diameter - sizes.ball_bearing(self.bearing).bore
        yield from needs("bearing", "the screw's shoulder", shoulder, 2, "Use a smaller bearing.")


class Head(Params):
    mass: Mass = param("Mass of the cutting head", 0.5, 40)
    width: Length = param("Its width", 40, 70, assumed=True)
    depth: Length = param("Its depth", 50, 150, assumed=True)
    length: Length = param("Its length with the nozzle", 250, 600, assumed=True)
    standoff: Length = param("Nozzle above the slats, at its lowest", 0.3, 10, assumed=True)
    clearance: Length = param("Between the Z axis and a drive base", 5, 100, assumed=True)
