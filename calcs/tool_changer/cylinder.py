"""The spring, the air that works against it, the seals and the sensors."""

import math

from assemblies.tool_changer import SENSOR_SETBACK
from calcs.tool_changer import _loads as loads
from params.tool_changer import ToolChanger
from params.tool_changer.lock import BALLS
from partproof.core import GRAVITY, Check, Published, Worked, at_least, at_most, check, thread
from partproof.formulas import seals as grooves
from partproof.formulas import springs
from parts.tool_changer.pistons import LAND_WIDTH, RIM_GAP

COIL_GAP = 0.1  # of the wire, left between two active coils
ASSURED_RANGE = 0.81  # of a sensor's rated range, as in IEC 60947-5-2


@check
def spring(p: ToolChanger) -> Check:
    """The spring, when unlocked"""
    size, force = p.spring, loads.spring_force(p, p.piston.travel)
    limit = springs.limit_force(size.wire_diameter, size.mean_diameter, size.tensile_strength, size.stress_share)
    solid, stable = (
        springs.solid_length(size.wire_diameter, size.total_coils),
        springs.buckling_length(size.mean_diameter),
    )
    shortest = solid + COIL_GAP * size.wire_diameter * size.active_coils
    return Check(
        [
            at_most("Force of the unlocked spring", force, limit),
            at_least("Unlocked length", size.fitted_length - p.piston.travel, shortest, "mm"),
            at_most("Free length", size.free_length, stable, "mm"),
        ],
        values={"preload_N": loads.spring_force(p), "unlocked_N": force, "limit_N": limit, "solid_length_mm": solid},
        published=[
            Published("Preload", loads.spring_force(p), 79.6, "N"),
            Published("Greatest force", limit, 274.4, "N", "With 2330 MPa; its Ø2.5 wire has 1900, which gives 223.7"),
            Published("Longest stable length", stable, 102.57, "mm", "Its spring's true value is 105.2"),
        ],
        assumptions=[f"The shear stress, with the coils' curvature counted, may reach {size.stress_share:g}·Rm."],
    )


@check
def air_force(p: ToolChanger) -> Check:
    """The air unlocks the piston"""
    force, lock = loads.air_force(p, p.piston.rod), p.lock
    # On its stop, the air may not get under the piston's land.
    at_first = loads.air_force(p, p.piston.rod + 2 * LAND_WIDTH)
    radial = max(loads.wedge_force(p), loads.radial_force(p, p.payload.mass * GRAVITY / BALLS))
    grip = max(math.tan(math.atan(lock.friction) - math.radians(lock.cone_angle)), 0)
    stuck = Worked(
        loads.spring_force(p) + BALLS * radial * grip, "Force that frees the wedge", "Fs + n·Q·tan(atan μ − γ)", "N",
        Fs=loads.spring_force(p), n=(BALLS, ""), Q=radial, μ=(lock.friction, ""), γ=(lock.cone_angle, "°"),
    )  # fmt: skip
    return Check(
        [
            at_least(
                "Air's force against the unlocked spring",
                force,
                p.air.reserve * loads.spring_force(p, p.piston.travel),
            ),
            at_least("Air's force to free the wedge", at_first, p.air.reserve * stuck),
        ],
        values={"air_force_N": force, "freeing_force_N": stuck},
        published=[Published("Force of the air", force, 390.2, "N", "For Ø32/14 at 6 bar, but its seals are Ø35/10")],
        assumptions=["The reserve covers the friction of the seals."],
    )


@check
def seals(p: ToolChanger) -> Check:
    """Squeeze of the seals"""
    rings = {
        "piston": (p.piston.groove, grooves.MOVING_SQUEEZE),
        "rod": (p.piston.rod_groove, grooves.MOVING_SQUEEZE),
        "cover": (p.cover_groove, grooves.STATIC_SQUEEZE),
        "feed-through": (p.feed_throughs.groove, grooves.STATIC_SQUEEZE),
    }
    requirements = [at_most("Gap behind the piston seal", RIM_GAP, p.piston.seal / 7, "mm")]
    for name, (groove, (least, most)) in rings.items():
        requirements += [
            at_least(f"Squeeze of the {name} seal", grooves.squeeze(groove), least),
            at_most(f"Squeeze of the {name} seal", grooves.squeeze(groove), most),
            at_most(f"Fill of the {name} seal's groove", grooves.fill(groove), grooves.MOST_FILL),
        ]
    values = {f"{name.replace('-', '_')}_squeeze_percent": grooves.squeeze(ring[0]) for name, ring in rings.items()}
    return Check(
        requirements, values=values, assumptions=["At 16 bar or less, a seal bridges a seventh of its section."]
    )


@check
def sensors(p: ToolChanger) -> Check:
    """The sensors see the piston at its two ends"""
    gap, face = SENSOR_SETBACK + RIM_GAP, thread(p.sensors.thread).diameter
    uncovered = p.piston.travel - p.piston.land / 2
    return Check(
        [
            at_most("Gap to the piston", gap, ASSURED_RANGE * p.sensors.range, "mm"),
            at_least("Way from a sensor to the piston at its other end", uncovered, face / 2 + p.sensors.range, "mm"),
        ],
        values={"gap_mm": gap},
    )
