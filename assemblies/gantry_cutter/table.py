"""The tubs with their grates and slats, and the extraction."""

from collections.abc import Callable

import cadquery as cq

from assemblies.gantry_cutter._fitting import Fitted, fit, screw
from params.gantry_cutter import GantryCutter
from partproof.model import Assembly, X, Y, at, turn
from parts.gantry_cutter import _frame
from parts.gantry_cutter._bought_frame import flap_cylinder
from parts.gantry_cutter._common import BACK, row
from parts.gantry_cutter.ducts import collector, duct, duct_cap, duct_length, duct_lid
from parts.gantry_cutter.frame import frame
from parts.gantry_cutter.grates import cutting_grate, fine_grate, slat, slat_seats
from parts.gantry_cutter.tubs import flap, tub, tub_end

HALF_TURNS = (0, 180)  # what one side has, the other has turned half round


def table(p: GantryCutter) -> Assembly:
    group, section = Assembly("table"), _tub_with_grates(p)
    group.add(section, *(at((x, 0, p.frame_top)) for x in _frame.tub_places(p)))
    # Where the tubs run on beyond the travel they only catch sparks, so those slots stay empty.
    seats = [
        at((x, y, p.frame_top + 2 * p.table.sheet)) * seat
        for x in _frame.tub_places(p)
        for y in _grate_places(p)
        for tips, seat in slat_seats(p).items()
        if abs(x + tips) + p.table.sheet <= p.travel.x / 2
    ]
    group.add(slat(p), *seats)
    return group


def extraction(p: GantryCutter) -> Assembly:
    group, side, end = Assembly("extraction"), _duct_with_lid(p), duct_length(p) / 2
    group.add(side, *map(turn, HALF_TURNS))
    group.add(collector(p), at((-end, 0, p.duct_top)))
    middle = p.duct_top - p.extraction.duct_height / 2
    group.add(duct_cap(p), *(at((end, y, middle), z=X, x=Y) for y in row(2, 2 * _frame.duct_line(p))))
    return group


def flaps(p: GantryCutter) -> Callable[[float], Assembly]:
    """Gives the flaps with the head at any x: those of the tub below it stand open."""
    shut, lifted, tubs = _flap(p, "flap_shut", 0), _flap(p, "flap_open", p.extraction.flap_stroke), _frame.tub_places(p)

    def place(x: float) -> Assembly:
        group, below = Assembly("flaps"), min(tubs, key=lambda tub: abs(tub - x))
        for middle in tubs:
            sides = [at((middle, 0, 0)) * turn(angle) * _lid(p) for angle in HALF_TURNS]
            group.add(lifted if middle == below else shut, *sides, name="flap")
        return group

    return place


def _grate_places(p: GantryCutter) -> list[float]:
    return row(p.grates, p.travel.y / p.grates)


def _tub_with_grates(p: GantryCutter) -> Assembly:
    group, sheet = Assembly("tub_with_grates"), p.table.sheet
    group.add(tub(p), turn(90))
    group.add(tub_end(p), *(turn(angle) * at((0, p.duct_y, 0)) for angle in HALF_TURNS))
    group.add(fine_grate(p), *(at((0, y, sheet)) for y in _grate_places(p)))
    group.add(cutting_grate(p), *(at((0, y, 2 * sheet)) for y in _grate_places(p)))
    return group


def _duct_with_lid(p: GantryCutter) -> Assembly:
    group = Assembly("duct_with_lid")
    channel, lid = fit(group, duct(p), at((0, p.duct_y, p.duct_top))), fit(group, duct_lid(p), _lid(p))
    screw(group, channel, "screws", Fitted(frame(p), at()))
    screw(group, lid, "screws", channel)
    return group


def _flap(p: GantryCutter, name: str, lift: float) -> Assembly:
    """A flap on its cylinder, in the lid's directions."""
    size, group = p.extraction, Assembly(name)
    reach = size.duct_width - size.sheet - p.table.sheet - lift
    cylinder = fit(group, flap_cylinder(p, reach), at((0, 0, size.sheet)), "cylinder")
    screw(group, fit(group, flap(p), at((0, 0, size.sheet - reach), z=(0, 0, -1))), "screw", cylinder)
    screw(group, Fitted(duct_lid(p), at((_frame.tub_places(p)[0], 0, 0))), "cylinder_screws", cylinder)
    return group


def _lid(p: GantryCutter) -> cq.Location:
    size = p.extraction
    return at((0, p.duct_y + size.duct_width - size.sheet, p.duct_top - size.duct_height / 2), z=Y, x=BACK)
