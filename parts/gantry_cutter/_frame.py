"""Where things stand on the frame, in the machine's coordinates."""

from params.gantry_cutter import CHAIN_BRACKET, GantryCutter
from partproof.formulas.sections import section
from parts.gantry_cutter._common import about, row

EAR = 35  # a pad's overhang on each side, for its screws
PAD_SCREWS = (-30, 30)  # along X from a pad's middle, where its set screw is
COVER_EDGE = 25  # from a cover's edge to its screws
TRAY_SCREW_HEIGHT = 25  # above the tray's floor


def frame_ends(p: GantryCutter) -> tuple[float, float]:
    return about(p.frame_length, p.frame_x)


def leg_pitch(p: GantryCutter) -> float:
    return (p.frame_length - section(p.frame.leg).height) / (p.legs - 1)


def leg_places(p: GantryCutter) -> list[float]:
    return row(p.legs, leg_pitch(p), p.frame_x)


def pad_size(p: GantryCutter) -> tuple[float, float]:
    leg = section(p.frame.leg)
    return leg.height, max(leg.width, section(p.frame.drive_base).width) + 2 * EAR


def tub_places(p: GantryCutter) -> list[float]:
    return row(p.tubs, p.table.grate_width)


def cross_places(p: GantryCutter) -> list[float]:
    """The cross members that the tubs hang between."""
    return row(p.tubs + 1, p.table.grate_width)


def rear_cross(p: GantryCutter) -> float:
    return frame_ends(p)[0] + section(p.frame.cross_member).width / 2


def under_source(p: GantryCutter) -> tuple[float, float]:
    """The source stands on the rear tie, and on a bearer unless the next tie is there already."""
    (rear, second, *_), width = leg_places(p), section(p.frame.tie).width
    bearer = frame_ends(p)[0] + p.source.size[0] - width
    return rear, min(bearer, second - section(p.frame.leg).height / 2 - width) if bearer < second else second


def outside_y(p: GantryCutter) -> float:
    return 2 * p.side_y - p.inside_y


def leg_top(p: GantryCutter) -> float:
    return p.frame_top - section(p.frame.side_rail).height


def cover_screw_heights(p: GantryCutter) -> list[float]:
    return row(3, (leg_top(p) - p.frame.sill) / 2 - COVER_EDGE, (leg_top(p) + p.frame.sill) / 2)


def deck_screws(p: GantryCutter) -> dict[str, list[tuple[float, float]]]:
    """Each deck lies on the half of a cross member that the last tub leaves free."""
    edge = p.table_length / 2 + section(p.frame.cross_member).width / 4
    across = row(4, round(p.inside_y * 0.6))
    return {"front": [(edge, y) for y in across], "rear": [(x, y) for x in (-edge, rear_cross(p)) for y in across]}


def duct_line(p: GantryCutter) -> float:
    """From the middle of the machine to the screws that a duct hangs from."""
    return p.duct_y + p.extraction.duct_width / 2


def outlet_y(p: GantryCutter) -> float:
    return -round(p.inside_y / 2)


def tray_floor(p: GantryCutter) -> float:
    """Height at which an X cable chain lies."""
    return p.x_axis_z - p.x_axis.carriage_height / 2 - CHAIN_BRACKET - p.x_axis.chain.loop
