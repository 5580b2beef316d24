"""The pinion and the idlers, each about its own axis, at the height at which it runs."""

from assemblies.pipe_gripper._fitting import screw_down
from params.pipe_gripper import PipeGripper
from partproof.core import sizes
from partproof.model import Assembly, at
from partproof.stock.bearings import ball_bearing
from partproof.stock.nuts import washer
from partproof.stock.pins import bore_circlip, dowel
from partproof.stock.screws import cap_screw, countersunk_screw, seats
from parts.pipe_gripper import _bought as bought
from parts.pipe_gripper.idler import idler_pin, spacer_ring
from parts.pipe_gripper.pinion import pinion

PINION_DOWEL = 10  # length
PAST_PLATE = 5  # how far the screw that holds an idler's pin may reach


def pinion_unit(p: PipeGripper) -> Assembly:
    group, gear, output = Assembly("pinion_unit"), pinion(p), bought.gearhead_output(p)
    where = at((0, 0, p.gear_level - p.pinion_hub))
    group.add(output, where)
    group.add(gear, where)
    screw_down(group, gear, "screws", where, p.pinion_hub + p.gears.width + bought.OUTPUT_THREAD)
    pin = dowel(gear.holes["dowel"][0].diameter, PINION_DOWEL)
    group.add(pin, *seats(output, "dowel", where, lift=-bought.OUTPUT_RECESS))
    return group


def idler_axle(p: PipeGripper) -> Assembly:
    """All of an idler but the gear itself."""
    group, size, screw = Assembly("idler_axle"), sizes.ball_bearing(p.idlers.bearing), p.idlers.screw
    face, clip = p.vertical_plate.thickness, sizes.bore_circlip(size.outside)
    first = face + p.idler_collar
    between, top = first + size.width, first + p.bearing_stack
    head, rear = top + sizes.washer(screw).thickness, sizes.screw_length(at_most=face + PAST_PLATE)
    group.add(idler_pin(p), at((0, 0, face)))
    group.add(countersunk_screw(screw, rear), at(z=(0, 0, -1)))
    group.add(ball_bearing(p.idlers.bearing), at((0, 0, first)), at((0, 0, top - size.width)))
    group.add(spacer_ring(p), at((0, 0, between)))
    group.add(bore_circlip(size.outside), at((0, 0, between + (clip.groove_width - clip.thickness) / 2)))
    group.add(washer(screw), at((0, 0, top)))
    group.add(cap_screw(screw, sizes.screw_length(at_most=head - rear - 1)), at((0, 0, head)))
    return group
