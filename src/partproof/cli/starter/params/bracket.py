"""What bracket.toml may hold: each value's unit, range and meaning, and the rules between values."""

from collections.abc import Iterator
from typing import Literal

from partproof.core import (
    GRAVITY,
    Length,
    Mass,
    MaterialName,
    Number,
    Params,
    Problem,
    derived,
    needs,
    param,
    rule,
    thread,
)

LEAST_WALL = 2  # mm


class Arm(Params):
    material: MaterialName = param("Material of the whole bracket")
    length: Length = param("From the wall to the middle of the eye", 30, 500)
    width: Length = param("Width of the arm in the plane of the load", 5, 100)
    thickness: Length = param("Thickness of the plate that the bracket is cut from", 2, 40)
    eye: Length = param("Bore for the load's pin", 3, 60)
    fillet: Length = param("Radius where the arm meets the foot", 0.5, 50)

    @rule
    def wall_round_the_eye(self) -> Iterator[Problem]:
        wall = (self.width - self.eye) / 2
        yield from needs("eye", "the wall round the eye", wall, LEAST_WALL, "Use a smaller eye or a wider arm.")


class Foot(Params):
    height: Length = param("Height along the wall", 20, 300)
    thickness: Length = param("Thickness under the screws' heads", 3, 40)
    screw: Literal["M4", "M5", "M6", "M8", "M10", "M12"] = param("The two screws")
    screw_spacing: Length = param("Distance between the screws", 10, 280)


class Load(Params):
    mass: Mass = param("Mass that hangs on the pin", 0.1, 10_000)
    shock_factor: Number = param("Allowance for a load put on suddenly", 1, 10, assumed=True)
    safety_factor: Number = param("Required against yield", 1, 10)

    @derived("N")
    def force(self) -> float:
        """Downward force on the pin"""
        return self.mass * GRAVITY * self.shock_factor


class Bracket(Params):
    """Wall bracket"""

    arm: Arm
    foot: Foot
    load: Load

    @rule
    def room_for_the_screws(self) -> Iterator[Problem]:
        screw, spacing = thread(self.foot.screw), self.foot.screw_spacing
        beside_fillet = (spacing - screw.head_diameter - self.arm.width) / 2 - self.arm.fillet
        yield from needs("foot.screw_spacing", "the gap beside a screw's head", beside_fillet, 0, "Spread the screws.")
        end_wall = (self.foot.height - spacing - screw.medium_hole) / 2
        yield from needs("foot.height", "the wall beyond a screw", end_wall, LEAST_WALL, "Make the foot higher.")
        side_wall = (self.arm.thickness - screw.medium_hole) / 2
        yield from needs("foot.screw", "the wall beside a screw", side_wall, LEAST_WALL, "Use a smaller screw.")
