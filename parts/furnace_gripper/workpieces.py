"""The stopper and the four tools, as simple solids. Each has the end of its shank on z = 0, and +X upwards."""

import cadquery as cq

from params.furnace_gripper import FurnaceGripper
from partproof.model import Shape, X, block, fused, on_cylinder, part, rod, turned

TAPER = 10  # of the stopper's ground cone: length over change in diameter
TOOL_ROD = 24
PADDLE_TUBE, PADDLE_WALL, PADDLE_BLADE, PADDLE_WIDTH = 44, 4, 600, 70
SOCKET_WALL, SOCKET_DEPTH, SOCKET_FLOOR = 10, 120, 15
HOOK, PRONG, PRONG_LENGTH = 60, 10, 160
CARRIER_SPAN, BOAT_SPAN = 140, 70  # between the lifters' prongs


@part("reference", "Fused quartz", colour="#bfe3ea")
def stopper(p: FurnaceGripper) -> Shape:
    """A hollow cone on a hollow stem."""
    wall, stem, neck = p.workpiece.stopper_wall, p.shank.diameter / 2, p.shank.length
    wide, tip = p.workpiece.stopper_diameter / 2, neck + p.workpiece.stopper_length
    narrow = wide - p.workpiece.stopper_length / TAPER / 2
    outside = [(0, 0), (stem, 0), (stem, neck), (wide, neck), (narrow, tip), (0, tip)]
    inside = [(0, tip - wall), (narrow - wall, tip - wall), (wide - wall, neck + wall), (stem - wall, neck + wall)]
    # The stem's end is vented, so that the hot air inside can get out.
    inside += [(stem - wall, wall), (1, wall), (1, 0)]
    return Shape(turned([*outside[1:], *inside]), shank=on_cylinder(p.shank.diameter))


@part("reference", "EN AW-5083")
def door_hook(p: FurnaceGripper) -> Shape:
    """Pulls the furnace's door open."""
    end = p.workpiece.tool_reach
    return Shape(fused(_handle(p), rod(PRONG, HOOK, (0, 0, end - PRONG), X)))


@part("reference", "EN AW-5083")
def paddle_holder(p: FurnaceGripper) -> Shape:
    """A socket for the paddle."""
    floor = paddle_start(p)
    socket = rod(PADDLE_TUBE + 2 * SOCKET_WALL, SOCKET_FLOOR + SOCKET_DEPTH, (0, 0, p.shank.length))
    return Shape(rod(p.shank.diameter, p.shank.length) + socket - rod(PADDLE_TUBE, SOCKET_DEPTH, (0, 0, floor)))


@part("reference", "Silicon carbide", colour="#4a4f57")
def paddle(p: FurnaceGripper) -> Shape:
    """A tube that ends in the blade on which the boats stand."""
    start = paddle_start(p)
    end, bottom = start + p.workpiece.paddle_length, -PADDLE_TUBE / 2
    tube_length = p.workpiece.paddle_length - PADDLE_BLADE
    blade = block(
        (bottom + 1, bottom + 1 + 2 * PADDLE_WALL),
        (-PADDLE_WIDTH / 2, PADDLE_WIDTH / 2),
        (end - PADDLE_BLADE - PADDLE_TUBE, end),
    )
    hollow = rod(PADDLE_TUBE - 2 * PADDLE_WALL, tube_length - PADDLE_TUBE, (0, 0, start))
    return Shape(rod(PADDLE_TUBE, tube_length, (0, 0, start)) + blade - hollow)


@part("reference", "EN AW-5083")
def carrier_lifter(p: FurnaceGripper) -> Shape:
    """A wide fork for the boat carrier."""
    return Shape(_lifter(p, CARRIER_SPAN))


@part("reference", "EN AW-5083")
def boat_lifter(p: FurnaceGripper) -> Shape:
    """A narrow fork for one boat."""
    return Shape(_lifter(p, BOAT_SPAN))


def paddle_start(p: FurnaceGripper) -> float:
    return p.shank.length + SOCKET_FLOOR


def _handle(p: FurnaceGripper, short_by: float = 0) -> cq.Shape:
    return rod(p.shank.diameter, p.shank.length) + rod(TOOL_ROD, p.workpiece.tool_reach - short_by)


def _lifter(p: FurnaceGripper, span: float) -> cq.Shape:
    root, half = p.workpiece.tool_reach - PRONG_LENGTH, span / 2 + PRONG
    bar = block((-TOOL_ROD / 2 - 1, TOOL_ROD / 2 + 1), (-half, half), (root - PRONG, root))
    prongs = [rod(PRONG, PRONG_LENGTH, (0, side * span / 2, root)) for side in (-1, 1)]
    return fused(_handle(p, PRONG_LENGTH), bar, *prongs)
