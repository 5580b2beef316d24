"""What the X and Y axes share. Along an axis is x, up is y, and out from the stator's seat is z."""

from collections.abc import Callable
from functools import cache, partial

import cadquery as cq

from assemblies.gantry_cutter._fitting import Fitted, fit, screw
from params.gantry_cutter.linear_axis import LinearAxis
from partproof.model import Assembly, Part, at
from partproof.stock.guideways import guide_block, guide_rail
from parts.gantry_cutter import _axis
from parts.gantry_cutter import _bought_axis as bought
from parts.gantry_cutter._common import SIDES


def add_track(group: Assembly, axis: LinearAxis, travel: float, length: float, seat: float, base: Fitted) -> None:
    """Rails, stators, scale and buffers, on a base of this length. The rails sit at z = `seat`."""
    rail, stator = guide_rail(axis.guide.way, axis.rail_length(travel)), bought.stator(axis)
    for y in _axis.rail_lines(axis):
        screw(group, fit(group, rail, at((0, y, seat)), "rail"), "screws", base)
    for x in _axis.stator_places(axis, travel):
        screw(group, fit(group, stator, at((x, 0, 0)), "stator"), "screws", base)
    group.add(bought.scale(axis, travel), name="scale")
    ends = [at((side * length / 2, 0, _axis.buffer_line(axis)), z=(-side, 0, 0)) for side in SIDES]
    group.add(bought.buffer(axis, travel, length), *ends, name="buffer")


def add_carriage(group: Assembly, axis: LinearAxis, seat: float, plate: Part) -> Fitted:
    """The plate on its four blocks, with the forcer and the read head."""
    carriage = fit(group, plate, at((0, 0, axis.motor.stack)))
    for x, y in _axis.block_places(axis):
        screw(group, carriage, "block_screws", fit(group, guide_block(axis.guide.way), at((x, y, seat)), "block"))
    screw(group, carriage, "forcer_screws", fit(group, bought.forcer(axis), name="forcer"))
    screw(group, carriage, "read_head_screws", fit(group, bought.read_head(axis), name="read_head"))
    return carriage


def followers(
    name: str, axis: LinearAxis, travel: float, length: float, seat: float, bed: cq.Location
) -> Callable[[float], Assembly]:
    """Gives what changes shape with the carriage's position: both bellows, and the cable chain, which lies on `bed`."""
    # Poses share positions, and each of these solids takes a while to make.
    bellows = cache(partial(bought.bellows, axis, travel, seat))

    @cache
    def place(position: float) -> Assembly:
        group = Assembly(name)
        for side in SIDES:
            near, far = position + side * axis.carriage_length / 2, side * length / 2
            group.add(bellows(abs(far - near)), at(((near + far) / 2, 0, 0)), name="bellows")
        group.add(bought.cable_chain(axis, travel, position), bed, name="chain")
        return group

    return place
