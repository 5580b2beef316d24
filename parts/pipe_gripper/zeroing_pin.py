import math

from params.pipe_gripper import PipeGripper
from partproof.model import Blank, Shape, Z, on_plane, part, pitch_circle, plate, polygon, tapped, turned

HEXAGON, TAPER = 40, 20  # lengths
POINT = 0.5  # radius


@part("turned", lambda p: p.base_block.material, number="PG-15")
def zeroing_pin(p: PipeGripper) -> Shape:
    """The robot is brought to a fixed point with this tip, to find its tool frame again after a collision."""
    size = p.zeroing_pin
    radius = size.across_flats / 2 - 1
    hexagon = plate(polygon(pitch_circle(size.across_flats / math.cos(math.pi / 6), 6)), HEXAGON)
    tip = turned([(0, 0), (radius, 0), (radius, size.length - TAPER), (POINT, size.length), (0, size.length)])
    return Shape(
        hexagon + tip,
        Blank(f"Hexagon {size.across_flats:g} × {size.length + 2:g}", size.across_flats),
        foot=on_plane(z=0).datum("A"),
        thread=tapped((0, 0), size.thread, depth=size.stud - 15, axis=Z),
    )
