import math

from cadquery import func

from params.furnace_gripper import FurnaceGripper
from params.furnace_gripper.standard import HARDENED
from partproof.model import Blank, Shape, X, Z, contour, faces_at, part, turn
from parts.furnace_gripper._common import CASE_HARDENED, bushing_seat


@part("turned", HARDENED, treatment=CASE_HARDENED, number="FG-105")
def roller(p: FurnaceGripper) -> Shape:
    """Rides on the cam. It is crowned, because it tilts as its arm swings."""
    radius, half, crown = p.roller.diameter / 2, p.roller.width / 2, p.roller.crown_radius
    rim = radius - crown + math.sqrt(crown**2 - half**2)
    section = contour([(0, -half)], [(rim, -half), (radius, 0), (rim, half)], [(0, half)])
    return Shape(
        func.revolve(section.moved(turn(90, X)), (0, 0, 0), Z),
        Blank(f"Ø{math.ceil(p.roller.diameter) + 2} × {p.roller.width + 4:g}"),
        bore=bushing_seat(p).datum("A"),
        tread=faces_at((0, radius, 0)).finish(0.4).tolerance("runout", 0.02, "A"),
    )
