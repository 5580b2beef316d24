"""The screw between the two pistons, and the six into the robot."""

from calcs.tool_changer import _loads as loads
from params.tool_changer import ROD_PILOT, SCREW_ANGLES, ToolChanger
from params.tool_changer.lock import BALLS
from partproof.core import Check, Published, at_least, at_most, check, material, sizes, thread
from partproof.formulas import bolts
from partproof.model import polar

LEAST_CLAMP = 0.2  # of the preload, left to keep the joint's O-ring shut


@check
def piston_screw(p: ToolChanger) -> Check:
    """The screw that joins the pistons"""
    size, washer, pull = p.piston, sizes.washer(p.piston.screw), loads.air_force(p, p.piston.rod)
    grip = p.spring_floor - p.piston_foot - ROD_PILOT + washer.thickness
    screw, clamped = (
        bolts.screw_stiffness(size.screw, 0, grip),
        bolts.clamped_stiffness(size.screw, grip, washer.outside),
    )
    share = bolts.load_factor(screw, clamped)
    stress = bolts.screw_stress(size.screw, size.preload, pull, share)
    return Check(
        [
            at_most("Stress in the screw", stress, bolts.proof_strength(size.grade)),
            at_least(
                "Clamping force left", bolts.residual_clamp(size.preload, pull, share), LEAST_CLAMP * size.preload
            ),
        ],
        values={
            "stress_MPa": stress,
            "load_factor": share,
            "torque_Nmm": bolts.tightening_torque(size.screw, size.preload),
        },
        published=[Published("Stress in the screw", stress, 347.5, "MPa"), Published("Load factor", share, 0.124)],
        assumptions=["The whole force of the air pulls on it, as it would with the wedge stuck."],
    )


@check
def robot_screws(p: ToolChanger) -> Check:
    """The screws into the robot"""
    name, preload, grip = p.robot_screw, p.robot.preload, -p.joint_face
    points = [polar(p.robot.flange / 2, angle) for angle in SCREW_ANGLES]
    # The balls pull the cage away from the robot, and the locking air pushes it away too.
    on_cage = BALLS * loads.normal_forces(p, loads.greatest_radial_force(p))["cage"] + loads.locking_force(p)
    moment = max(moment for _, moment in loads.service_cases(p, grip).values())
    pull = bolts.group_tension(points, on_cage, moment)
    clamped = bolts.clamped_stiffness(
        name, grip, thread(name).head_diameter, material(p.flanges.material).youngs_modulus
    )
    share = bolts.load_factor(bolts.screw_stiffness(name, grip / 2, grip / 2), clamped)
    stress, left = bolts.screw_stress(name, preload, pull, share), bolts.residual_clamp(preload, pull, share)
    return Check(
        [
            at_most("Stress in the worst screw", stress, bolts.proof_strength(p.robot.grade)),
            at_least("Clamping force left", left, LEAST_CLAMP * preload),
        ],
        values={"pull_N": pull, "stress_MPa": stress, "torque_Nmm": bolts.tightening_torque(name, preload)},
        assumptions=["All four balls carry the worst ball's force, and the largest tipping moment acts as well."],
    )
