"""Everything but the jaws, each group as it stands in the gripper."""

import cadquery as cq

from assemblies.furnace_gripper.jaw import OVER, add_pin, coil, flanged_bushing
from params.furnace_gripper import FurnaceGripper
from params.furnace_gripper import standard as std
from params.furnace_gripper.levels import SENSOR_AHEAD
from partproof.core import sizes, thread
from partproof.model import Assembly, X, Y, at, turn
from partproof.stock.envelopes import inductive_sensor
from partproof.stock.flanges import robot_flange
from partproof.stock.nuts import hex_nut, lock_nut, lock_washer, washer
from partproof.stock.pins import dowel, parallel_key
from partproof.stock.screws import cap_screw, countersunk_screw, seats
from parts.furnace_gripper import pins, sensing
from parts.furnace_gripper.body import RIB_NECK, SENSOR_SIDE, base_flange, body, rib, small_flange
from parts.furnace_gripper.central_pin import central_pin, keys
from parts.furnace_gripper.cross import anchor, cross, shim


def level(z: float) -> cq.Location:
    return at((0, 0, z))


def jaw_plane(p: FurnaceGripper, angle: float) -> cq.Location:
    """Takes a jaw's own frame into the gripper."""
    return turn(angle) * at((p.pivot_radius, 0, 0), z=(0, -1, 0), x=X)


def screw_for(size: str, clamped: float, most_engaged: float | None = None) -> tuple[str, float]:
    """The thread and the longest standard length that engages no more than this, by default 2.2 diameters."""
    return size, sizes.screw_length(at_most=clamped + (most_engaged or 2.2 * thread(size).diameter))


def head(p: FurnaceGripper) -> Assembly:
    """The central pin and what is fixed to its front."""
    a, half = Assembly("head"), p.cross.thickness / 2
    a.add(central_pin(p))
    for shaft, back, length in keys(p):
        a.add(parallel_key(shaft, length), level(back))
    a.add(cross(p))
    for part, z, clamped in ((anchor(p), -half, std.ANCHOR_WEB), (sensing.guide_plate(p), half, std.GUIDE_PLATE)):
        a.add(part, level(z))
        a.add(countersunk_screw(*screw_for(p.cross.screw, clamped, half - 2)), *seats(part, "screws", level(z)))
    a.add(shim(p), level(p.anchor_back - std.SHIM))
    a.add(_pivot(p), *(jaw_plane(p, angle) for angle in std.JAW_ANGLES))
    return a


def plunger_unit(p: FurnaceGripper) -> Assembly:
    """With the stopper home."""
    a, spring, size = Assembly("plunger_unit"), p.tertiary_spring, std.PLUNGER_THREAD
    a.add(sensing.plunger(p))
    a.add(coil(spring, spring.fitted_length, "Tertiary"), level(p.cross.thickness / 2 + std.GUIDE_PLATE))
    nuts = [level(p.pin_end - p.plunger.travel - count * sizes.nut(size).height) for count in (1, 2)]
    a.add(hex_nut(size), *nuts)
    return a


def mount(p: FurnaceGripper) -> Assembly:
    """From the small flange to the robot."""
    a, screw, base = Assembly("mount"), p.body.screw, level(p.robot_face)
    a.add(small_flange(p), level(p.body_front))
    a.add(lock_washer(std.FLANGE_SEAT), level(p.nut_face - std.LOCK_NUT.washer_thickness))
    a.add(lock_nut(std.FLANGE_SEAT), level(p.nut_face - std.LOCK_NUT.washer_thickness - std.LOCK_NUT.width))
    a.add(body(p), level(p.body_back))
    a.add(flange := base_flange(p), base)
    under_head = p.body.flange_thickness - thread(screw).diameter - 1
    for holes in ("body_screws", "rib_screws"):
        a.add(cap_screw(*screw_for(screw, under_head)), *seats(flange, holes, base))
    for angle in std.JAW_ANGLES:
        where = turn(angle) * at((p.flat_radius, 0, p.body_back), z=(0, -1, 0), x=X)
        a.add(rib(p), where)
        a.add(cap_screw(*screw_for(screw, RIB_NECK)), *seats(rib(p), "side_screw", where))
    robot = std.ROBOT_FLANGE
    a.add(robot_flange(robot.pitch_circle), base)
    a.add(dowel(robot.pin, 2 * robot.pin), base * at((*robot.pin_point, -robot.pin)))
    screw_with_washer = washered(robot.thread, p.body.flange_thickness, 2 * thread(robot.thread).diameter)
    a.add(screw_with_washer, *seats(flange, "robot_screws", base), name="robot_screw")
    return a


def sensor_unit(p: FurnaceGripper) -> Assembly:
    a, size, sheet = Assembly("sensor_unit"), sensing.SENSOR_THREAD, sensing.BRACKET_SHEET
    side = turn(SENSOR_SIDE)
    a.add(sensing.sensor_bracket(p), side * at((p.flat_radius, 0, p.bracket_level), z=(-1, 0, 0), x=Y))
    a.add(inductive_sensor(size), level(p.bracket_level + SENSOR_AHEAD))
    a.add(hex_nut(size, thin=True), level(p.bracket_level + sheet), level(p.bracket_level) * OVER)
    screws = [side * at((p.flat_radius + sheet, 0, z), z=X) for z in sensing.bracket_screws(p)]
    a.add(washered(sensing.BRACKET_SCREW, sheet), *screws, name="bracket_screw")
    return a


def washered(size: str, clamped: float, most_engaged: float | None = None) -> Assembly:
    """A cap screw on its washer, which lies on z = 0."""
    a, thickness = Assembly(f"{size}_with_washer"), sizes.washer(size).thickness
    a.add(washer(size))
    a.add(cap_screw(*screw_for(size, clamped + thickness, most_engaged)), level(thickness))
    return a


def _pivot(p: FurnaceGripper) -> Assembly:
    """What the head has for one jaw, in that jaw's frame."""
    a = Assembly("pivot")
    add_pin(a, p, pins.pivot_pin(p), (0, 0), 2 * (p.cheek_side + p.cross.cheek))
    for side in (at(), OVER):
        a.add(flanged_bushing(p, p.cross.cheek), side * level(-p.cheek_side))
        a.add(pins.spring_post(p), at(p.spring_post) * side * level(-p.spring_side - std.HOOK_ROOM))
    return a
