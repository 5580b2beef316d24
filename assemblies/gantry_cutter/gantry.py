"""Everything that the X motors move. Its origin is in the middle of the beam's front face."""

from collections.abc import Callable

import cadquery as cq

from assemblies.gantry_cutter._fitting import Fitted, fit, screw
from assemblies.gantry_cutter._linear_axis import add_carriage, add_track, followers
from assemblies.gantry_cutter.z_axis import z_body, z_slide
from params.gantry_cutter import CHAIN_BRACKET, GantryCutter
from partproof.model import Assembly, X, Y, at
from partproof.stock.bearings import grease_nipple
from partproof.stock.pins import dowel
from partproof.stock.screws import seats
from parts.gantry_cutter import _axis
from parts.gantry_cutter import _bought_axis as bought
from parts.gantry_cutter._common import BACK, DOWEL, SIDES
from parts.gantry_cutter.carriages import GREASE_PORT, carriage_plate, y_carriage
from parts.gantry_cutter.chain_supports import (
    SHEET,
    chain_shelf,
    x_chain_bracket,
    x_chain_line,
    y_chain_bracket,
    y_chain_line,
)
from parts.gantry_cutter.cross_beam import cross_beam
from parts.gantry_cutter.side_plate import side_plate
from parts.gantry_cutter.z_profile import z_profile

Y_AXIS = at(z=X, x=Y)  # from the Y axis's own directions to the gantry's
DOWEL_LENGTH = 20


def gantry(p: GantryCutter) -> Callable[[float, float], Assembly]:
    """Gives the gantry with its head at any y and lift."""
    carriage, beam, slide, body, lifted = x_carriage(p), beam_group(p), y_slide(p), z_body(p), z_slide(p)
    followers_at = followers("y_followers", p.y_axis, p.travel.y, p.beam_length, 0, _y_chain_bed(p))

    def place(y: float, lift: float) -> Assembly:
        group, moved = Assembly("gantry"), Y_AXIS * at((y, 0, 0))
        group.add(carriage, *(x_axis_on_gantry(p, side) for side in SIDES))
        group.add(beam, Y_AXIS)
        group.add(followers_at(y), Y_AXIS)
        group.add(slide, moved)
        group.add(body, moved * _z_axis(p))
        group.add(lifted, moved * _z_axis(p) * at((0, lift, 0)))
        return group

    return place


def x_axis_on_gantry(p: GantryCutter, side: int) -> cq.Location:
    """From an X axis's own directions, at its carriage, to the gantry's."""
    return at((-p.cross_beam.depth / 2, side * p.seat_y, -p.beam_rise), z=(0, side, 0), x=(-side, 0, 0))


def x_chain_bed(p: GantryCutter) -> cq.Location:
    return at((0, -p.x_axis.carriage_height / 2 - CHAIN_BRACKET - p.x_axis.chain.loop, x_chain_line(p)))


def x_carriage(p: GantryCutter) -> Assembly:
    axis, group = p.x_axis, Assembly("x_carriage")
    plate = add_carriage(group, axis, axis.rise, carriage_plate(p))
    brake = fit(group, bought.brake(axis), at((0, axis.guide.rail_spacing / 2, axis.rise)), "brake")
    screw(group, plate, "brake_screws", brake)
    group.add(grease_nipple(GREASE_PORT), *seats(plate.part, "grease_ports", plate.where))
    under = at((0, -axis.carriage_height / 2 - CHAIN_BRACKET, axis.motor.stack), z=Y, x=BACK)
    bracket = fit(group, x_chain_bracket(p), under)
    screw(group, bracket, "screws", plate)
    screw(group, bracket, "chain", Fitted(bought.cable_chain(axis, p.travel.x, 0), x_chain_bed(p)))
    return group


def beam_group(p: GantryCutter) -> Assembly:
    """The beam with its side plates and the fixed half of the Y axis, in that axis's directions."""
    group, back = Assembly("beam"), Y_AXIS.inverse
    beam = fit(group, cross_beam(p), back)
    add_track(group, p.y_axis, p.travel.y, p.beam_length, 0, beam)
    for side in SIDES:
        axis = back * x_axis_on_gantry(p, side)
        plate = fit(group, side_plate(p), axis * at((0, 0, p.x_axis.front)))
        screw(group, plate, "beam_screws", beam)
        screw(group, plate, "carriage_screws", Fitted(carriage_plate(p), axis * at((0, 0, p.x_axis.motor.stack))))
        sunk = -p.side_plate.thickness - DOWEL_LENGTH / 2
        group.add(dowel(DOWEL, DOWEL_LENGTH), *seats(plate.part, "dowels", plate.where, lift=sunk))
    on_top = (_axis.tray(p.travel.y)[1], p.cross_beam.height / 2, -p.cross_beam.plate_thickness)
    shelf = fit(group, chain_shelf(p), at(on_top, z=Y))
    screw(group, shelf, "screws", beam)
    screw(group, Fitted(bought.cable_chain(p.y_axis, p.travel.y, 0), _y_chain_bed(p)), "fixed_end", shelf)
    return group


def y_slide(p: GantryCutter) -> Assembly:
    axis, group = p.y_axis, Assembly("y_slide")
    carriage = add_carriage(group, axis, 0, y_carriage(p))
    screw(group, Fitted(z_profile(p), _z_axis(p)), "screws", carriage)
    bracket = fit(group, y_chain_bracket(p), at((0, axis.carriage_height / 2, axis.front), z=Y))
    screw(group, bracket, "screws", carriage)
    screw(group, bracket, "chain", Fitted(bought.cable_chain(axis, p.travel.y, 0), _y_chain_bed(p)))
    return group


def _z_axis(p: GantryCutter) -> cq.Location:
    return at((0, -p.profile_drop, p.y_axis.front))


def _y_chain_bed(p: GantryCutter) -> cq.Location:
    return at((0, p.cross_beam.height / 2 + SHEET, -y_chain_line(p)))
