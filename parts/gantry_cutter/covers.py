"""The sheet that closes the frame. An upright cover's y counts from the channels' tops."""

import cadquery as cq

from params.gantry_cutter import GantryCutter
from partproof.model import Hole, Shape, bore, clearance, part, plate, rectangle
from parts.gantry_cutter import _frame
from parts.gantry_cutter._common import COVER_PAINT, COVER_SCREW, SIDES, about, grid, steel

JOINT = 2  # between neighbouring sheets


@part("laser", steel, treatment="Powder-coated", colour=COVER_PAINT)
def side_cover(p: GantryCutter) -> Shape:
    """From the middle of one leg to the middle of the next."""
    pitch = _frame.leg_pitch(p)
    return Shape(_upright(p, pitch - JOINT, _frame.leg_top(p)), screws=_screws(p, pitch - 2 * _frame.COVER_EDGE))


@part("laser", steel, treatment="Powder-coated", colour=COVER_PAINT)
def front_cover(p: GantryCutter) -> Shape:
    """Closes the front, and the ends of the side rails."""
    return Shape(_upright(p, 2 * _frame.outside_y(p), p.frame_top), screws=_screws(p, 2 * p.side_y))


@part("laser", steel, treatment="Powder-coated", colour=COVER_PAINT)
def rear_cover(p: GantryCutter) -> Shape:
    """As the front cover, with the fume outlet passing through it."""
    outlet = (-_frame.outlet_y(p), p.duct_top - p.extraction.duct_height / 2 - p.frame.sill)
    return Shape(
        _upright(p, 2 * _frame.outside_y(p), p.frame_top),
        screws=_screws(p, 2 * p.side_y),
        outlet=bore(outlet, p.extraction.outlet + JOINT),
    )


@part("laser", steel, treatment="Powder-coated", colour=COVER_PAINT)
def front_deck(p: GantryCutter) -> Shape:
    """Lies on the frame ahead of the table."""
    return _deck(p, "front", (p.table_length + JOINT) / 2, _frame.frame_ends(p)[1])


@part("laser", steel, treatment="Powder-coated", colour=COVER_PAINT)
def rear_deck(p: GantryCutter) -> Shape:
    """Lies on the frame behind the table, over the source."""
    return _deck(p, "rear", _frame.frame_ends(p)[0], -(p.table_length + JOINT) / 2)


def _upright(p: GantryCutter, width: float, top: float) -> cq.Shape:
    height = top - p.frame.sill
    return plate(rectangle(width, height, (0, height / 2)), p.frame.cover)


def _screws(p: GantryCutter, spacing: float) -> list[Hole]:
    heights = [z - p.frame.sill for z in _frame.cover_screw_heights(p)]
    return [clearance(point, COVER_SCREW) for point in grid(about(spacing), heights)]


def _deck(p: GantryCutter, name: str, rear: float, front: float) -> Shape:
    length, width = (size + 2 * JOINT for size in _frame.pad_size(p))
    pads = [rectangle(length, width, (x, side * p.side_y)) for x in _frame.leg_places(p) for side in SIDES]
    outline = rectangle(front - rear, 2 * p.inside_y, ((rear + front) / 2, 0)).cut(*pads)
    return Shape(plate(outline, p.table.sheet), screws=[clearance(s, COVER_SCREW) for s in _frame.deck_screws(p)[name]])
