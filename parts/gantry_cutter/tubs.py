"""The tubs that catch slag and fumes. Heights count from the frame's top."""

import cadquery as cq

from params.gantry_cutter import GantryCutter
from partproof.formulas.sections import section
from partproof.model import Note, Shape, Weld, clearance, part, plate, rectangle
from partproof.stock.sheet import BentSheet
from parts.gantry_cutter._common import steel

FLAP_SCREW = "M8"
FLAP_OVERLAP = 12
PLAY = 1  # at the edge of a flange


@part("bent", steel, colour="#7d858c")
def tub(p: GantryCutter) -> Shape:
    """A trough that hangs between two cross members, and lifts out for emptying."""
    sheet, flange, half, depth = p.table.sheet, p.table.grate_width / 2 - PLAY, _width(p) / 2, _depth(p)
    path = [(-flange, 0), (-half, 0), (-half, -depth), (half, -depth), (half, 0), (flange, 0)]
    return BentSheet(path, 2 * (p.duct_y - sheet), sheet).shape(Weld("A tub end is welded to each end, fume-tight"))


@part("bent", steel, colour="#7d858c")
def tub_end(p: GantryCutter) -> Shape:
    """Has the opening to a duct, and an apron that roofs the duct. Its wall lies behind y = 0."""
    sheet, depth = p.table.sheet, _depth(p)
    path = [(p.inside_y - p.duct_y - sheet, 0), (-sheet, 0), (-sheet, -depth)]
    window = opening(p, (0, depth - p.extraction.duct_height / 2))
    return BentSheet(path, _width(p), sheet).shape(cut_outs={1: [window]})


@part("laser", steel, treatment="Zinc-plated", colour="#c0392b")
def flap(p: GantryCutter) -> Shape:
    """Shuts a tub off from inside the duct. Its cylinder lifts it when the head is above that tub."""
    return Shape(
        plate(opening(p, (0, 0), FLAP_OVERLAP), p.table.sheet),
        Note("Glue glass-fibre tape round the edge of the face that seals"),
        screw=clearance((0, 0), FLAP_SCREW),
    )


def opening(p: GantryCutter, middle: tuple[float, float], larger: float = 0) -> cq.Shape:
    size = p.extraction
    return rectangle(size.flap_length + 2 * larger, size.flap_height + 2 * larger, middle, radius=20 + larger)


def _width(p: GantryCutter) -> float:
    """The bends under the flanges clear the cross members' edges."""
    return p.table.grate_width - section(p.frame.cross_member).width - 2 * p.table.sheet


def _depth(p: GantryCutter) -> float:
    return p.frame_top - p.duct_top + p.extraction.duct_height
