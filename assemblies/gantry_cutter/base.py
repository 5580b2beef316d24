"""The frame with its feet and covers, and the fixed halves of the X axes."""

import cadquery as cq

from assemblies.gantry_cutter._fitting import Fitted, fit, screw
from assemblies.gantry_cutter._linear_axis import add_track
from assemblies.gantry_cutter.gantry import x_chain_bed
from params.gantry_cutter import GantryCutter
from partproof.core import sizes
from partproof.model import Assembly, Y, Z, at
from partproof.stock.nuts import hex_nut
from partproof.stock.screws import seats, set_screw
from parts.gantry_cutter import _axis, _frame
from parts.gantry_cutter._bought_axis import cable_chain
from parts.gantry_cutter._bought_frame import cutting_source, levelling_foot
from parts.gantry_cutter._common import BACK, SIDES, row
from parts.gantry_cutter.chain_supports import chain_tray
from parts.gantry_cutter.covers import front_cover, front_deck, rear_cover, rear_deck, side_cover
from parts.gantry_cutter.drive_base import base_end, drive_base
from parts.gantry_cutter.frame import frame


def x_axis_on_frame(p: GantryCutter, side: int) -> cq.Location:
    """From an X axis's own directions to the machine's. The two axes are turned half round to each other."""
    return at((p.frame_x, side * p.seat_y, p.x_axis_z), z=(0, side, 0), x=(-side, 0, 0))


def stand(p: GantryCutter) -> Assembly:
    group = Assembly("stand")
    body = fit(group, frame(p))
    feet = [at((x, side * p.side_y, 0)) for x in _frame.leg_places(p) for side in SIDES]
    group.add(levelling_foot(p), *feet, name="foot")
    group.add(hex_nut(p.frame.foot_thread), *seats(body.part, "feet"))
    group.add(cutting_source(p), at((_frame.frame_ends(p)[0] + 5, 0, p.frame.tie_top)), name="source")
    return group


def covers(p: GantryCutter) -> Assembly:
    group, body, sill = Assembly("covers"), Fitted(frame(p), at()), p.frame.sill
    rear, front = _frame.frame_ends(p)
    sheets = [
        (front_cover(p), at((front, 0, sill), z=(1, 0, 0), x=Y)),
        (rear_cover(p), at((rear, 0, sill), z=BACK, x=(0, -1, 0))),
        (front_deck(p), at((0, 0, p.frame_top))),
        (rear_deck(p), at((0, 0, p.frame_top))),
    ]
    panel = side_cover(p)
    for x in row(p.legs - 1, _frame.leg_pitch(p), p.frame_x):
        sheets += [(panel, at((x, s * _frame.outside_y(p), sill), z=(0, s, 0), x=(-s, 0, 0))) for s in SIDES]
    for sheet, where in sheets:
        screw(group, fit(group, sheet, where), "screws", body)
    return group


def x_track(p: GantryCutter) -> Assembly:
    """A drive base with all that is screwed to it or holds it, in its axis's directions."""
    axis, group = p.x_axis, Assembly("x_track")
    base, body = fit(group, drive_base(p)), Fitted(frame(p), x_axis_on_frame(p, 1).inverse)
    add_track(group, axis, p.travel.x, p.frame_length, axis.rise, base)
    screw(group, base, "inner_screws", body)
    screw(group, body, "outer_screws", base)
    _add_set_screws(group, p, base, body)
    _add_ends(group, p, base)
    beside = (_axis.tray(p.travel.x)[1], _frame.tray_floor(p) - p.x_axis_z, _frame.outside_y(p) - p.seat_y)
    tray = fit(group, chain_tray(p), at(beside, z=Y, x=BACK))
    screw(group, tray, "screws", body)
    screw(group, Fitted(cable_chain(axis, p.travel.x, 0), x_chain_bed(p)), "fixed_end", tray)
    return group


def _add_set_screws(group: Assembly, p: GantryCutter, base: Fitted, body: Fitted) -> None:
    """At each pad one bears down on it, and one up against the base: together they set height and tilt."""
    pad = p.frame.pad_thickness
    length = sizes.screw_length(at_least=1.5 * pad)
    this_side = seats(body.part, "set_screws", body.where, lift=length - pad)[1::2]
    group.add(set_screw(p.frame.pad_screw, length), *seats(base.part, "set_screws", lift=length - pad), *this_side)


def _add_ends(group: Assembly, p: GantryCutter, base: Fitted) -> None:
    end = base_end(p)
    for side in SIDES:
        screw(group, fit(group, end, at((side * p.frame_length / 2, 0, 0), z=(side, 0, 0), x=Z)), "screws", base)
