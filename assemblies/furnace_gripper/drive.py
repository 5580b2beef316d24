"""The cam with its wheel, and the deck of motors and switches that drives it."""

from assemblies.furnace_gripper.frame import level, screw_for, washered
from assemblies.furnace_gripper.jaw import OVER
from params.furnace_gripper import FurnaceGripper
from params.furnace_gripper import standard as std
from partproof.model import Assembly, Part, at, pitch_circle, polar, tapped, turn
from partproof.stock.bearings import ball_bearing, flanged_bushing
from partproof.stock.envelopes import envelope, micro_switch
from partproof.stock.gears import meshing_angle
from partproof.stock.screws import cap_screw, countersunk_screw, seats
from parts.furnace_gripper import cam, deck
from parts.furnace_gripper._shared import stepped
from parts.furnace_gripper.gears import SHAFT_FLAT, gear_wheel, pinion

GEARHEAD_SHAFT, GEARHEAD_SPIGOT, GEARHEAD_THREAD = 20, 2, 4.5  # lengths; assumed


def rotor(p: FurnaceGripper) -> Assembly:
    """What turns on the central pin, as it stands when the gripper is open."""
    a, wheel = Assembly("rotor"), level(p.wheel_back)
    a.add(cam.cam(p))
    bushing = flanged_bushing(std.JOURNAL, std.CAM_BUSHING.outside, std.CAM_BUSHING_LENGTH, "PBMF")
    a.add(bushing, level(p.cam_front), wheel * OVER)
    a.add(gear_wheel(p), wheel)
    under_head = p.gears.wheel_width - gear_wheel(p).holes["screws"][0].counterbore[1]  # type: ignore[index]
    screw = cap_screw(*screw_for(cam.WHEEL_SCREW, under_head, std.CAM_FLANGE_THICKNESS))
    a.add(screw, *seats(gear_wheel(p), "screws", wheel))
    a.add(cam.switch_stop(p), *(level(p.deck) * turn(angle) for angle in cam.stop_angles(p)))
    stop_screws = seats(cam.cam(p), "stop_screws", lift=cam.STOP_THICKNESS)
    a.add(washered(cam.STOP_SCREW, cam.STOP_THICKNESS), *stop_screws, name="stop_screw")
    return a


def motor_deck(p: FurnaceGripper) -> Assembly:
    a, back, front = Assembly("motor_deck"), level(p.motor_face), level(p.bearing_back)
    a.add(motor_plate := deck.motor_plate(p), back)
    a.add(bearing_plate := deck.bearing_plate(p), front)
    for holes, screw in (
        ("motor_screws", screw_for(deck.MOTOR_SCREW, std.MOTOR_PLATE, GEARHEAD_THREAD)),
        ("body_screws", screw_for(p.body.screw, std.MOTOR_PLATE + std.FLANGE_DISC)),
    ):
        a.add(countersunk_screw(*screw), *seats(motor_plate, holes, back))
    a.add(post := deck.post(p), *(back * at((*point, std.MOTOR_PLATE)) for point in deck.posts(p)))
    for part, where in ((motor_plate, back), (bearing_plate, front)):
        screw = screw_for(deck.POST_SCREW, part.box[1][2], post.box[1][2] / 2)
        a.add(cap_screw(*screw), *seats(part, "posts", where))
    axes = [turn(angle) * at((p.gears.centre_distance, 0)) for angle in std.BETWEEN_JAWS]
    a.add(_geared_motor(p), *(back * axis for axis in axes))
    a.add(ball_bearing(std.PINION_BEARING_NAME), *(front * axis for axis in axes))
    switch = micro_switch()
    for angle in deck.SWITCH_ANGLES:
        where = level(p.deck) * turn(angle) * at(deck.on_switch((0, 0))) * turn(90)
        a.add(switch, where)
        a.add(cap_screw(*screw_for(deck.SWITCH_SCREW, switch.box[1][2])), *seats(switch, "screws", where))
    return a


def pinions(p: FurnaceGripper, cam_angle: float) -> Assembly:
    """In mesh with the wheel. The cam closes the gripper by turning clockwise about Z."""
    a = Assembly("pinions")
    for direction in std.BETWEEN_JAWS:
        angle = meshing_angle(p.gears.wheel, -cam_angle, direction, p.gears.pinion)
        a.add(pinion(p), at((*polar(p.gears.centre_distance, direction), p.pinion_back)) * turn(angle))
    return a


def _geared_motor(p: FurnaceGripper) -> Part:
    """Its shaft turns with the pinion, so only the core inside the shaft's flat is shown."""
    size = p.drive
    steps = (size.diameter, 0), (deck.MOTOR_SPIGOT, GEARHEAD_SPIGOT), (2 * SHAFT_FLAT, GEARHEAD_SHAFT)
    points = pitch_circle(deck.MOTOR_SCREW_CIRCLE, deck.MOTOR_SCREWS, 45)
    screws = [tapped((*point, 0), deck.MOTOR_SCREW, depth=GEARHEAD_THREAD) for point in points]
    return envelope("maxon EC 32 flat with GP 32 C", stepped(*steps, start=-size.length), size.mass, screws=screws)
