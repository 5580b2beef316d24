"""The way of a collision from the vertical plate to the robot."""

import math
from collections.abc import Sequence

from params.pipe_gripper import PipeGripper
from partproof.core import Check, Requirement, Worked, at_least, at_most, check, material, sizes, thread
from partproof.formulas import bolts
from parts.pipe_gripper.spacer_column import spacer_column


@check
def collision_joints(p: PipeGripper) -> Check:
    """Screws and column in a collision"""
    force, flange, size = p.collision.force, sizes.robot_flange(p.robot.flange), p.column
    to_plate = -sum(x for x, _ in p.plate_screws) / len(p.plate_screws)
    off_axis = (p.base_block.depth + p.vertical_plate.thickness) / 2
    moment = force * math.hypot(size.length - p.block_back, off_axis)
    section = math.pi * (size.waist**4 - size.bore**4) / (32 * size.waist)
    bending = Worked(moment / section, "Stress in the column", "M / W", "MPa", M=(moment, "N·mm"), W=(section, "mm³"))
    strength = material(spacer_column(p).material or p.base_block.material).strength()
    plate_pull = bolts.group_tension(p.plate_screws, force, force * to_plate, about=(0, 1))
    plate_shear = bolts.group_shear(p.plate_screws, force, force * to_plate)
    column_pull = bolts.group_tension(flange.screw_points, 0, moment)
    plate_grip = p.vertical_plate.thickness - thread(p.vertical_plate.screw).diameter
    return Check(
        [
            *_joint(p, "plate", p.vertical_plate.screw, plate_grip, plate_pull),
            at_most(
                "Shear at a screw of the plate",
                plate_shear,
                bolts.slip_resistance(p.screws.preload, p.screws.friction),
            ),
            *_joint(p, "column", flange.thread, size.flange_thickness, column_pull),
            at_most("Nominal stress in the column", bending, strength / p.collision.safety_factor),
        ],
        values={
            "plate_screw_N": plate_pull,
            "column_screw_N": column_pull,
            "column_stress_MPa": bending,
            "tightening_torque_Nmm": bolts.tightening_torque(flange.thread, p.screws.preload),
        },
        assumptions=[
            "Each joint tips about the middle of its screws, and all that they clamp is taken as the block's material.",
            "The column is ductile and the load a single one, so its fillets' notch effect is left out.",
        ],
    )


def _joint(p: PipeGripper, name: str, screw: str, grip: float, pull: float) -> Sequence[Requirement]:
    size, preload, modulus = thread(screw), p.screws.preload, material(p.base_block.material).youngs_modulus
    # In a tapped hole, half a diameter of the thread gives way with the grip.
    length = grip + size.diameter / 2
    clamped = bolts.clamped_stiffness(screw, length, size.head_diameter, modulus)
    share = bolts.load_factor(bolts.screw_stiffness(screw, 0, length), clamped)
    stress, left = bolts.screw_stress(screw, preload, pull, share), bolts.residual_clamp(preload, pull, share)
    return [
        at_most(f"Stress in a screw of the {name}", stress, bolts.proof_strength(p.screws.grade)),
        at_least(f"Clamping force left at a screw of the {name}", left, preload / 10),
    ]
