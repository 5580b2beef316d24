"""What turns with the tube, with the slot towards +X."""

from assemblies.pipe_gripper._fitting import screw_down
from params.pipe_gripper import LAND, POST_ANGLES, PipeGripper
from partproof.core import thread
from partproof.model import Assembly, X, at, polar, turn
from parts.pipe_gripper import _bought as bought
from parts.pipe_gripper.cable_guide import SADDLE, spring_block, winder_flange, winder_post
from parts.pipe_gripper.v_jaw import LIP, v_jaw
from parts.pipe_gripper.wheel import hub, rim


def wheel_unit(p: PipeGripper) -> Assembly:
    group, gear, flange = Assembly("wheel"), rim(p), winder_flange(p)
    engaged, on_plate = 2.5 * thread(p.wheel.screw).diameter, at((0, 0, p.gear_level))
    group.add(hub(p))
    group.add(gear, on_plate)
    screw_down(group, gear, "screws", on_plate, p.gears.width + LAND + engaged)
    radius, feet = p.hub_circle / 2, -p.wheel.shoulder_thickness - p.cables.post_height
    on_posts = at((0, 0, feet - p.cables.sheet))
    group.add(winder_post(p), *(at((*polar(radius, angle), feet)) for angle in POST_ANGLES))
    group.add(flange, on_posts)
    group.add(spring_block(p), at((-radius, 0, feet)))
    screw_down(group, flange, "post_screws", on_posts, p.cables.sheet + p.cables.post_height + engaged)
    screw_down(group, flange, "block_screws", on_posts, p.cables.sheet + SADDLE[2])
    return group


def clamp_unit(p: PipeGripper, opening: float) -> Assembly:
    """With each jaw `opening` away from the tube."""
    group, body, jaw = Assembly("clamp"), bought.clamp(p, opening), v_jaw(p)
    on_rim = at((0, 0, p.gear_level + p.gears.width + LAND))
    group.add(body, on_rim)
    screw_down(group, body, "screws", on_rim, p.clamp.depth + p.gears.width - 1)
    for side in (0, 180):
        where = on_rim * at((0, 0, p.clamp.depth / 2)) * turn(side, X) * at((0, opening))
        group.add(jaw, where)
        screw_down(group, jaw, "screws", where, p.v_width / 2 + LIP + p.clamp.setback + bought.JAW_THREAD)
    return group
