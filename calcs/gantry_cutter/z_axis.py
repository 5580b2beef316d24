"""The Z axis: its guide, its ball screw and its servo."""

import math

from calcs.gantry_cutter._masses import moved
from calcs.gantry_cutter.guides import total
from calcs.gantry_cutter.motors import WHIRLING_SHARE
from params.gantry_cutter import GantryCutter
from partproof.core import GRAVITY, Check, Published, Worked, at_least, at_most, check
from partproof.formulas import ball_screws, guides
from partproof.model import MassProperties

BUCKLING_SHARE = 0.5


@check
def z_guide(p: GantryCutter) -> Check:
    """Z guide"""
    z, slide = p.z_axis, moved(p).z_slide
    load, (out, _) = _block_load(p, slide), _levers(p, slide)
    roll = slide.mass * p.motion.acceleration * (out + abs(slide.centre[1] - z.rail_x))
    distance = guides.life_distance(z.way, load, z.load_factor)
    hours = guides.life_hours(distance, p.travel.z / z.stroke_time / 1000)
    return Check(
        [
            at_least("Static rating", z.way.static_rating, p.service.static_factor * load, "N"),
            at_most("Moment about the rail", roll, 2 * z.roll_rating / p.service.static_factor, "N·mm"),
            at_least("Life", hours, p.service.hours),
        ],
        values={"dynamic_load_N": load, "roll_moment_Nmm": roll, "life_km": distance, "life_h": hours},
        published=[
            Published("Dynamic load", load, 443.5, "N", "Published for 10 kg level with the blocks"),
            Published("Life", distance, 50_790, "km"),
        ],
        assumptions=["The head never stops rising and falling, and X and Y never stop accelerating."],
    )


@check
def z_screw(p: GantryCutter) -> Check:
    """Z ball screw"""
    z, screw, slide = p.z_axis, p.z_axis.screw, moved(p).z_slide
    acceleration, speed = ball_screws.triangular_move(p.travel.z, z.stroke_time)
    turning = ball_screws.turning_speed(speed, screw.lead)
    critical = ball_screws.critical_speed(screw.root_diameter, screw.length)
    buckling = ball_screws.buckling_load(screw.root_diameter, screw.length)
    friction = _friction(p, slide)
    force = Worked(
        slide.mass * (GRAVITY + acceleration) + friction, "Force on the nut", "m·(g + a) + F_f", "N",
        m=(slide.mass, "kg"), a=acceleration, F_f=friction,
    )  # fmt: skip
    hours = ball_screws.life_hours(screw.rating, force, turning / 2, z.load_factor)
    from_torque = (_torques(p, slide)[1] - screw.bearing_torque) * math.tau / screw.lead
    return Check(
        [
            at_most("Speed", turning, WHIRLING_SHARE * critical),
            at_most("Diameter × speed", screw.diameter * turning, screw.speed_factor, "mm/min"),
            at_most("Force", force, BUCKLING_SHARE * buckling),
            at_least("Life", hours, p.service.hours),
        ],
        values={
            "speed_rpm": turning,
            "critical_speed_rpm": critical,
            "buckling_load_N": buckling,
            "axial_force_N": force,
            "life_h": hours,
        },
        published=[
            Published("Critical speed", critical, 16_480, "rpm", "Published for the outside diameter, not the root"),
            Published("Axial force", force, 151.07, "N"),
            Published("Life", hours, 20_850, "h"),
            Published(
                "Life by the published method",
                ball_screws.life_hours(screw.rating, from_torque, turning / 2),
                20_850,
                "h",
                "It takes the force from the motor's torque, so counting losses and the rotor's inertia",
            ),
        ],
        assumptions=["The head never stops rising and falling, so the mean speed is half the top speed."],
    )


@check
def z_motor(p: GantryCutter) -> Check:
    """Z servo"""
    z, slide = p.z_axis, moved(p).z_slide
    static, dynamic = _torques(p, slide)
    turning = ball_screws.turning_speed(ball_screws.triangular_move(p.travel.z, z.stroke_time)[1], z.screw.lead)
    return Check(
        [at_most("Torque", dynamic, z.motor.torque), at_most("Speed", turning, z.motor.speed)],
        values={"moved_mass_kg": slide.mass, "static_torque_Nmm": static, "dynamic_torque_Nmm": dynamic},
        published=[
            Published("Static torque", static, 76.7, "N·mm"),
            Published(
                "Dynamic torque", dynamic, 97.3, "N·mm", "Published with the screw's mass in place of the load's"
            ),
        ],
    )


def _levers(p: GantryCutter, slide: MassProperties) -> tuple[float, float]:
    """Of the centre of gravity: out from the rail, and below the middle of the blocks."""
    z = p.z_axis
    return slide.centre[0] - p.y_axis.front - z.wall, z.lowest - p.profile_drop - slide.centre[2]


def _block_load(p: GantryCutter, slide: MassProperties) -> Worked:
    spacing, (out, below) = p.z_axis.block_spacing, _levers(p, slide)
    lifting = ball_screws.triangular_move(p.travel.z, p.z_axis.stroke_time)[0]
    force, from_far_block = slide.mass * p.motion.acceleration, spacing / 2 + abs(below)
    loads = [
        guides.couple_load(force, from_far_block, spacing, name="Load from X inertia"),
        guides.couple_load(force, from_far_block, spacing, name="Load from Y inertia"),
        guides.couple_load(slide.mass * (GRAVITY + lifting), out, spacing, name="Load from weight and lifting"),
    ]
    return total("Dynamic load on a block", loads)


def _friction(p: GantryCutter, slide: MassProperties) -> Worked:
    friction, load = p.motion.friction, _block_load(p, slide)
    return Worked(2 * friction * load, "Guide friction", "2·μ·P", "N", μ=(friction, ""), P=load)


def _torques(p: GantryCutter, slide: MassProperties) -> tuple[Worked, Worked]:
    """At steady speed, and while speeding up."""
    z, screw = p.z_axis, p.z_axis.screw
    force = slide.mass * GRAVITY + _friction(p, slide)
    lifting, bearings = ball_screws.drive_torque(force, screw.lead, math.prod(screw.efficiencies)), screw.bearing_torque
    static = Worked(lifting + bearings, "Static torque", "T_l + T_b", "N·mm", T_l=lifting, T_b=(bearings, "N·mm"))
    turned, load = sum(z.motor.inertias) + screw.inertia, ball_screws.reflected_inertia(slide.mass, screw.lead)
    inertia = Worked(turned + load, "Inertia", "ΣJ + J_l", "kg·mm²", ΣJ=(turned, "kg·mm²"), J_l=load)
    acceleration = ball_screws.triangular_move(p.travel.z, z.stroke_time)[0]
    speeding = ball_screws.accelerating_torque(inertia, acceleration, screw.lead)
    return static, Worked(static + speeding, "Dynamic torque", "T_s + T_a", "N·mm", T_s=static, T_a=speeding)
