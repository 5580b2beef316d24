"""What is bought for the frame and the table, as the room it takes. Sizes are assumed."""

from params.gantry_cutter import CYLINDER, GantryCutter
from partproof.core import thread
from partproof.model import Part, Shank, Z, block, rod, tapped, turned
from partproof.stock.envelopes import envelope
from parts.gantry_cutter._common import DOWN, SMALL_SCREW, about
from parts.gantry_cutter.ducts import CYLINDER_SCREWS, ROD
from parts.gantry_cutter.tubs import FLAP_SCREW

PLATE_RADIUS, PLATE_HEIGHT = 50, 25
SPARE_THREAD = 15  # above the channel, for levelling
CYLINDER_SIDE = 46


def levelling_foot(p: GantryCutter) -> Part:
    size, top = thread(p.frame.foot_thread), p.frame.sill + SPARE_THREAD
    stem = size.diameter / 2
    plate = [(0, 0), (PLATE_RADIUS, 0), (PLATE_RADIUS, PLATE_HEIGHT / 2), (stem, PLATE_HEIGHT)]
    shank = Shank((0, 0, PLATE_HEIGHT), Z, top - PLATE_HEIGHT, size.diameter, size.name)
    name = f"Levelling foot {size.name}, {p.frame.foot_rating / 1000:g} kN"
    return envelope(name, turned([*plate, (stem, top), (0, top)]), 1.2, shank)


def flap_cylinder(p: GantryCutter, reach: float) -> Part:
    """Its face is on z = 0, and its rod, which cannot turn, stands out by `reach` below."""
    side = about(CYLINDER_SIDE)
    return envelope(
        f"Pneumatic cylinder Ø32×{p.extraction.flap_stroke:g}, guided, with a long rod",
        block(side, side, (0, CYLINDER - 5)) + rod(ROD, reach, axis=DOWN),
        0.6,
        screws=[tapped((*point, 0), SMALL_SCREW, depth=10, axis=Z) for point in CYLINDER_SCREWS],
        rod_end=tapped((0, 0, -reach), FLAP_SCREW, depth=14, axis=Z),
    )


def cutting_source(p: GantryCutter) -> Part:
    length, width, height = p.source.size
    return envelope("Cutting source", block((0, length), (0, width), (0, height)), p.source.mass)
