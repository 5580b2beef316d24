"""The Z axis lies as its profile does: across is x, up from the foot is y, and out from the back is z."""

import cadquery as cq

from assemblies.gantry_cutter._fitting import Fitted, fit, screw
from params.gantry_cutter import GantryCutter
from params.gantry_cutter.z_axis import GAP, LOCK_NUT
from partproof.core import sizes
from partproof.model import Assembly, X, Y, assembly, at, posed
from partproof.stock.bearings import ball_bearing
from partproof.stock.envelopes import inductive_sensor
from partproof.stock.guideways import guide_block, guide_rail
from partproof.stock.nuts import hex_nut
from partproof.stock.screws import seats
from parts.gantry_cutter import _bought_z as bought
from parts.gantry_cutter._common import LEFT, about
from parts.gantry_cutter.z_carriage import z_carriage
from parts.gantry_cutter.z_drive import FLANGE_HEIGHT, bearing_housing, motor_flange, screw_support
from parts.gantry_cutter.z_profile import SENSOR_THREAD, z_profile, z_rail_length

SENSOR_LENGTH, SENSING_GAP = 30, 1.5


@assembly
def z_axis(p: GantryCutter) -> Assembly:
    """The Z axis with the cutting head, standing upright."""
    body, slide, upright = z_body(p), z_slide(p), at(z=LEFT)

    def place(lift: float) -> Assembly:
        group = Assembly("z_axis")
        group.add(body, upright)
        group.add(slide, upright * at((0, lift, 0)))
        return group

    return posed(place, {"lowered": 0, "raised": p.travel.z})


def z_body(p: GantryCutter) -> Assembly:
    """The profile with its rail, its screw and its drive."""
    z, group = p.z_axis, Assembly("z_body")
    profile = fit(group, z_profile(p))
    rail = fit(group, guide_rail(z.way, z_rail_length(p)), at((z.rail_x, z.length / 2, z.wall), x=Y), "rail")
    screw(group, rail, "screws", profile)
    # The upper sensor sees the carriage's land pass, and the lower one a block.
    for hole, to_target in {"upper_sensor": z.wall + GAP, "lower_sensor": z.wall + z.way.gap}.items():
        [seat] = seats(profile.part, hole)
        face = seat * at((0, 0, SENSING_GAP - to_target), z=(0, 0, -1))
        group.add(inductive_sensor(SENSOR_THREAD, SENSOR_LENGTH), face, name="limit_sensor")
        group.add(hex_nut(SENSOR_THREAD, thin=True), seat)
    _add_drive(group, p, profile)
    return group


def z_slide(p: GantryCutter) -> Assembly:
    """What the screw lifts, at its lowest."""
    z, group = p.z_axis, Assembly("z_slide")
    carriage = fit(group, z_carriage(p), at((0, z.lowest, z.depth + GAP)))
    for y in about(z.block_spacing, z.lowest):
        screw(group, carriage, "block_screws", fit(group, guide_block(z.way), at((z.rail_x, y, z.wall), x=Y), "block"))
    nut = fit(group, bought.ball_nut(p), _on_screw(p, z.lowest + z.carriage_height / 2), "ball_nut")
    screw(group, nut, "screws", carriage)
    screw(group, fit(group, bought.cutting_head(p), at((0, z.lowest, z.front)), "head"), "screws", carriage)
    return group


def _add_drive(group: Assembly, p: GantryCutter, profile: Fitted) -> None:
    z, width = p.z_axis, sizes.ball_bearing(p.z_axis.bearing).width
    top, support = z.length + z.housing_height, screw_support(p)
    screw(group, fit(group, support, _on_screw(p, -support.box[1][2])), "screws", profile)
    housing = fit(group, bearing_housing(p), _on_screw(p, z.length))
    screw(group, housing, "screws", profile)
    flange = fit(group, motor_flange(p), _on_screw(p, top))
    screw(group, flange, "screws", housing)
    screw(group, fit(group, bought.servo(p), _on_screw(p, top + FLANGE_HEIGHT), "servo"), "screws", flange)
    group.add(bought.ball_screw(p), _on_screw(p, 0), name="ball_screw")
    group.add(ball_bearing(z.bearing), *(_on_screw(p, y) for y in (-width, top - 2 * width, top - width)))
    group.add(hex_nut(bought.lock_thread(p)), _on_screw(p, top))
    group.add(bought.coupling(p), _on_screw(p, top + LOCK_NUT), name="coupling")


def _on_screw(p: GantryCutter, height: float) -> cq.Location:
    return at((p.z_axis.screw_x, height, p.z_axis.screw_z), z=Y, x=X)
