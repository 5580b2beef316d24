"""Does the lock hold, bear its contact stress, and let go?"""

import math

from assemblies.tool_changer import tool_changer
from calcs.tool_changer import _loads as loads
from params.tool_changer import ToolChanger
from params.tool_changer.lock import BALLS
from partproof.core import Check, Published, Requirement, Worked, at_least, at_most, check, material
from partproof.formulas import hertz

LEAST_GAP = 0.1  # mm


@check
def lock_forces(p: ToolChanger) -> Check:
    """The spring holds the lock with no air"""
    pull, preload, angle = loads.axial_load(p), loads.spring_force(p), p.lock.face_angle
    lift = loads.piston_lift(p, pull)
    face = Worked(
        pull / BALLS / math.cos(math.radians(angle)), "Force on the ring's face, each ball", "F / (n·cos φ)", "N",
        F=pull, n=(BALLS, ""), φ=(angle, "°"),
    )  # fmt: skip
    return Check(
        [at_least("Spring's preload", preload, p.lock.holding_factor * lift)],
        values={"axial_load_N": pull, "ball_force_N": face, "piston_lift_N": lift, "spring_preload_N": preload},
        published=[
            Published("Axial load", pull, 925.9, "N", "It takes each joint alone, but their rates add along the arm"),
            Published(
                "Force on the ring's face", BALLS * face, 654.65, "N", "It multiplies by sin 45°, and should divide"
            ),
            Published("Lift on the piston", lift, 20.21, "N", "Follows from both"),
        ],
    )


@check
def tipping(p: ToolChanger) -> Check:
    """The lock under the tool's tipping moment"""
    one, every = loads.service_pulls(p)
    lift = loads.piston_lift(p, every)
    return Check(
        [at_least("Spring's preload against tipping", loads.spring_force(p), p.lock.holding_factor * lift)],
        values={
            "moment_Nmm": max(moment for _, moment in loads.service_cases(p).values()),
            "worst_ball_pull_N": one,
            "piston_lift_N": lift,
        },
        assumptions=[
            "Two cases: the stretched arm's pull acting off the axis, and the tool held sideways and accelerated.",
            "The flanges are rigid, and hinge at the edge of the joint face.",
        ],
    )


@check
def contact_stress(p: ToolChanger) -> Check:
    """Contact of the balls under the tool's load"""
    radial = loads.radial_force(p, loads.service_pulls(p)[0])
    requirements, values = _contact(p, radial)
    return Check(
        requirements,
        values=values,
        published=[
            Published(
                f"Peak pressure on the {name}", values[f"{name}_MPa"], peak, "MPa", "Sphere on sphere, at a lower load"
            )
            for name, peak in (("piston", 2605), ("ring", 1724), ("cage", 127.6))
        ],
        remarks=[] if p.lock.hardened else [f"{p.lock.material} is not hardened"],
    )


@check
def wedge(p: ToolChanger) -> Check:
    """Contact of the balls when air and spring drive the wedge home"""
    radial, free, rubbing = loads.wedge_force(p), loads.driven_home(p), loads.driven_home(p, p.lock.friction)
    requirements, values = _contact(p, radial)
    unstopped = {"locking_force_N": loads.locking_force(p), "no_stop_N": free, "no_stop_with_friction_N": rubbing}
    return Check(
        requirements,
        values=values | unstopped,
        remarks=["The piston meets no stop, so the balls take the whole wedge force"] if radial >= free else [],
        assumptions=["Only the three contacts give way, and friction takes nothing off. Both overstate the force."],
    )


@check
def release(p: ToolChanger) -> Check:
    """The balls let the tool go, and stay in the cage"""
    lock, unlocked = p.lock, p.lock.ball_radius(p.piston.travel)
    return Check(
        [
            at_most("Reach of an unlocked ball", unlocked + lock.ball / 2, lock.neck / 2 - LEAST_GAP, "mm"),
            at_least("Radius of an unlocked ball's middle", unlocked, lock.guide / 2, "mm"),
        ],
        values={"ball_travel_mm": lock.ball_radius(0) - unlocked, "locked_radius_mm": lock.ball_radius(0)},
    )


@check
def payload(p: ToolChanger) -> Check:
    """Mass left for the tool"""
    changer = tool_changer(p)
    return Check(
        [at_most("Changer's mass", changer.mass, p.payload.mass, "kg")],
        values={
            "changer_kg": changer.mass,
            "tool_side_kg": changer.mass_properties("tool_side").mass,
            "left_for_tool_kg": p.payload.mass - changer.mass,
        },
    )


def _contact(p: ToolChanger, radial: Worked) -> tuple[list[Requirement], dict[str, float]]:
    lock, found = p.lock, loads.contacts(p, radial)
    limit = hertz.pressure_limit(material(lock.material), hardened=lock.hardened)
    rim = (lock.contact_radius - lock.neck / 2) / math.cos(math.radians(lock.face_angle))
    requirements = [at_most(f"Pressure on the {name}", contact.pressure, limit) for name, contact in found.items()]
    requirements.append(at_most("Contact's reach towards the ring's edge", found["ring"].minor, rim))
    return requirements, {"radial_force_N": radial} | {f"{name}_MPa": item.pressure for name, item in found.items()}
