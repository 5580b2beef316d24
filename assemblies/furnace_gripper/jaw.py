"""One jaw, built in its own plane: x outward from the pivot, y forward, and the pins along Z."""

import math

import cadquery as cq

from params.furnace_gripper import FurnaceGripper
from params.furnace_gripper import standard as std
from params.furnace_gripper.motion import Position
from params.furnace_gripper.plane import Point, ahead, swung
from params.furnace_gripper.springs import CompressionSpring
from partproof.core import sizes, thread
from partproof.model import Assembly, Part, X, Y, assembly, at, turn
from partproof.stock import bearings, springs
from partproof.stock.pins import circlip, dowel
from partproof.stock.screws import cap_screw, seats
from parts.furnace_gripper import pins
from parts.furnace_gripper.inner_arm import inner_arm
from parts.furnace_gripper.jaw import TIP_PIN_PLACE, UNDER_HEAD, jaw_pad, jaw_plate, key
from parts.furnace_gripper.outer_arm import SPACER_SCREW, outer_arm
from parts.furnace_gripper.roller import roller
from parts.furnace_gripper.spacer import insert, spacer
from parts.furnace_gripper.strut import fork, fork_width, piston, tube_length

FLANGED_LENGTHS, PLAIN_LENGTHS = (5.5, 7.5, 9.5), (6, 8, 10, 12)  # of the PTFE bushings that can be bought
OVER = turn(180, X)


@assembly
def jaw(p: FurnaceGripper) -> Assembly:
    """One closed jaw, ready to be pinned into the cross."""
    return jaw_at(p, Position(p, p.cam.closed_angle))


def jaw_at(p: FurnaceGripper, position: Position) -> Assembly:
    a = Assembly("jaw")
    a.add(_inner(p), turn(position.inner))
    a.add(_outer(p), turn(position.outer))
    a.add(_pad(p), at(position.jaw_pin) * turn(position.pad))
    a.add(_fork(p), at(position.inner_eye) * turn(position.primary_heading - 90))
    a.add(_piston(p), at(position.outer_eye) * turn(position.primary_heading + 90))
    seat = ahead(position.inner_eye, p.eye_to_seat, position.primary_heading)
    primary = coil(p.primary_spring, position.primary_length, "Primary")
    a.add(primary, pointing(seat, position.primary_heading), name="primary_spring")
    # The spring's end stays square, so it reaches only to the nearer edge of the tipped plate's seat.
    wedge = p.secondary_spring.outside / 2 * math.tan(math.radians(position.outer - position.pad))
    secondary = coil(p.secondary_spring, position.secondary_length - wedge, "Secondary")
    a.add(secondary, turn(position.outer) * _spacer_flat(p), name="secondary_spring")
    return a


def coil(spring: CompressionSpring, length: float, kind: str) -> Part:
    size = spring.wire_diameter, spring.mean_diameter, spring.active_coils
    name = f"{kind} spring {spring.wire_diameter:g}×{spring.mean_diameter:g}×{spring.free_length:g}"
    return springs.compression_spring(
        *size, round(length, 6), free_length=spring.free_length, rate=float(spring.rate), name=name
    )


def pointing(start: Point, heading: float, side: float = 0) -> cq.Location:
    """Lays an item's Z along this heading in the jaw's plane, with its Y along the pins."""
    return at((*start, side), z=(*swung((1, 0), heading), 0), x=(*swung((0, 1), heading), 0))


def flanged_bushing(p: FurnaceGripper, room: float) -> Part:
    """The longest whose sleeve fits this depth."""
    fitting = [length for length in FLANGED_LENGTHS if length - p.bushing.flange_thickness <= room]
    return bearings.flanged_bushing(p.linkage.pin_diameter, p.bushing.outside, max(fitting, default=FLANGED_LENGTHS[0]))


def add_pin(a: Assembly, p: FurnaceGripper, pin: Part, centre: Point, grip: float) -> None:
    """With its two circlips."""
    a.add(pin, at(centre))
    a.add(circlip(p.linkage.pin_diameter), *_both_sides(at(centre), grip / 2 + std.END_PLAY))


def _inner(p: FurnaceGripper) -> Assembly:
    a, thickness, axle = Assembly("inner"), p.inner_arm.thickness, at(p.roller_centre, z=Y)
    a.add(inner_arm(p))
    for eye in ((0, 0), p.inner_eye):
        a.add(flanged_bushing(p, thickness / 2), *_both_sides(at(eye), thickness / 2))
    a.add(pins.stop_pin(p), at(p.stop_pin))
    a.add(pins.roller_pin(p), at((p.roller_centre[0], p.inner_arm_rear), z=Y))
    a.add(roller(p), axle)
    a.add(flanged_bushing(p, p.roller.width / 2), *_both_sides(axle, p.roller.width / 2))
    return a


def _outer(p: FurnaceGripper) -> Assembly:
    a, thickness = Assembly("outer"), p.outer_arm.thickness
    a.add(outer_arm(p), at((0, 0, -p.jaw_side)), at((0, 0, p.outer_arm_side)))
    a.add(spacer(p), at(p.spacer_centre) * turn(p.secondary_heading))
    a.add(insert(p), _spacer_flat(p))
    length = sizes.screw_length(at_most=thickness + min(p.outer_arm_side, 2 * thread(SPACER_SCREW).diameter))
    a.add(cap_screw(SPACER_SCREW, length), *_both_sides(at(p.spacer_centre), p.jaw_side))
    for eye in (p.jaw_pin, p.outer_eye):
        add_pin(a, p, pins.jaw_pin(p), eye, 2 * p.jaw_side)
    return a


def _pad(p: FurnaceGripper) -> Assembly:
    a, half = Assembly("pad"), p.inner_arm.thickness / 2
    a.add(jaw_plate(p))
    a.add(pad := jaw_pad(p))
    a.add(key(p), at((-p.jaw.pin_height, 0)))
    length = sizes.screw_length(at_most=UNDER_HEAD + 2 * thread(p.jaw.screw).diameter)
    a.add(cap_screw(p.jaw.screw, length), *seats(pad, "screws"))
    a.add(flanged_bushing(p, half), *_both_sides(at(), half))
    length = 2 * math.floor(p.jaw_side)
    a.add(dowel(std.TIP_PIN, length), at((*TIP_PIN_PLACE, -length / 2)))
    return a


def _fork(p: FurnaceGripper) -> Assembly:
    a, bore_length = Assembly("fork_end"), tube_length(p) + std.SPRING_SEAT
    a.add(fork(p))
    add_pin(a, p, pins.fork_pin(p), (0, 0), fork_width(p))
    length = max(length for length in PLAIN_LENGTHS if length == PLAIN_LENGTHS[0] or 2 * length <= bore_length)
    guides = [at((0, p.eye_to_seat + tube_length(p) - count * length, 0), z=Y) for count in (1, 2)]
    a.add(bearings.bushing(std.PISTON_ROD, std.PISTON_BUSHING, length), *guides)
    return a


def _piston(p: FurnaceGripper) -> Assembly:
    a, half = Assembly("piston_end"), p.inner_arm.thickness / 2
    a.add(piston(p))
    a.add(flanged_bushing(p, half), *_both_sides(at(), half))
    return a


def _spacer_flat(p: FurnaceGripper) -> cq.Location:
    return pointing(ahead(p.spacer_centre, std.SPACER_FLAT, p.secondary_heading), p.secondary_heading)


def _both_sides(middle: cq.Location, half: float) -> list[cq.Location]:
    """Facing outwards, this far each way along the Z of `middle`."""
    return [middle * at((0, 0, half)), middle * OVER * at((0, 0, half))]
