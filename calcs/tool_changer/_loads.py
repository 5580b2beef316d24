"""The forces in the lock: from the tool, from the spring and the air, and what each does to a ball."""

import math
from itertools import accumulate

import numpy as np
from scipy.optimize import brentq

from params.tool_changer import BALL_ANGLES, FLAT, ToolChanger
from params.tool_changer.lock import BALLS
from partproof.core import GRAVITY, Material, Worked, material
from partproof.formulas import hertz, springs

BALL_STEEL = Material(name="Bearing steel, 60 HRC", youngs_modulus=190_000, poisson_ratio=0.305)
HERTZ_EXPONENT = 1.5  # of a ball's force over its squeeze


def axial_load(p: ToolChanger) -> Worked:
    """With the arm stretched downwards and every joint at top speed. Each link turns with all the joints before it."""
    rates = accumulate(map(math.radians, p.robot.joint_speeds))
    swing = sum(link / 1000 * rate**2 for link, rate in zip(p.robot.links, rates, strict=True))
    return Worked(
        p.payload.mass * (GRAVITY + swing), "Axial load", "m·(g + Σ(Ri·Ωi²)), Ωi = ω1 + … + ωi", "N",
        m=(p.payload.mass, "kg"), g=(GRAVITY, "m/s²"), **{"Σ(Ri·Ωi²)": (swing, "m/s²")},
    )  # fmt: skip


def service_cases(p: ToolChanger, above: float = 0) -> dict[str, tuple[float, float]]:
    """The pull in N and the tipping moment in N·mm, this far above the joint face."""
    pull, load = axial_load(p), p.payload
    sideways = load.mass * (GRAVITY + load.acceleration) * math.hypot(load.reach + above, load.offset)
    return {"stretched": (pull, pull * load.offset), "sideways": (0, sideways)}


def ball_pulls(p: ToolChanger, pull: float, moment: float, direction: float = 0) -> np.ndarray:
    """The axial force on each ball, with rigid flanges. The joint opens most at `direction` degrees from a ball."""
    arms, edge = p.lock.contact_radius * np.cos(np.radians(np.subtract(BALL_ANGLES, direction))), p.outside / 2 - FLAT

    def shares(tilt: float) -> np.ndarray:
        """A tilt of 1 hinges the joint at its edge, and one of 0 lifts it evenly."""
        weights = (1 + tilt * arms / edge) ** HERTZ_EXPONENT
        return weights / weights.sum()

    if moment >= pull * (shares(1) @ arms):
        return shares(1) * (pull * edge + moment) / (shares(1) @ arms + edge)
    return pull * shares(brentq(lambda tilt: pull * (shares(tilt) @ arms) - moment, -1, 1))


def service_pulls(p: ToolChanger) -> tuple[Worked, Worked]:
    """The most on one ball and on all four, over the service cases and the directions of tipping."""
    found = [(ball_pulls(p, *case, way), case) for case in service_cases(p).values() for way in (0, 15, 30, 45)]

    def worst(name: str, measure: np.ufunc) -> Worked:
        pulls, (pull, moment) = max(found, key=lambda item: measure.reduce(item[0]))
        return Worked(
            measure.reduce(pulls), name, "Fi ∝ di^1.5, in balance with F and M", "N", F=(pull, "N"),
            M=(moment, "N·mm"), r=(p.lock.contact_radius, "mm"), edge=(p.outside / 2 - FLAT, "mm"),
        )  # fmt: skip

    return worst("Pull on the worst ball", np.maximum), worst("Pull on all balls", np.add)


def radial_force(p: ToolChanger, pull: float) -> Worked:
    angle = p.lock.face_angle
    radial = pull * math.tan(math.radians(angle))
    return Worked(radial, "Radial force", "F·tan φ", "N", F=(pull, "N"), φ=(angle, "°"))


def piston_lift(p: ToolChanger, pull: float) -> Worked:
    """With no friction, since vibration lets it creep."""
    radial, angle = radial_force(p, pull), p.lock.cone_angle
    return Worked(
        radial * math.tan(math.radians(angle)), "Lift on the piston", "Q·tan γ", "N", Q=radial, γ=(angle, "°")
    )


def spring_force(p: ToolChanger, raised: float = 0) -> Worked:
    size, wire = p.spring, material(p.spring.material)
    modulus = wire.shear_modulus or wire.youngs_modulus / (2 + 2 * wire.poisson_ratio)
    rate = springs.rate(size.wire_diameter, size.mean_diameter, size.active_coils, modulus)
    return springs.force(rate, size.free_length, size.fitted_length - raised)


def air_force(p: ToolChanger, rod: float) -> Worked:
    pressure, bore = p.air.pressure, p.piston.bore
    return Worked(
        pressure * math.pi * (bore**2 - rod**2) / 4, "Force of the air", "p·π·(D² − d²)/4", "N", p=(pressure, "MPa"),
        D=(bore, "mm"), d=(rod, "mm"),
    )  # fmt: skip


def locking_force(p: ToolChanger) -> Worked:
    air, spring = air_force(p, 0), spring_force(p)
    return Worked(air + spring, "Locking force", "Fa + Fs", "N", Fa=air, Fs=spring)


def normal_forces(p: ToolChanger, radial: float) -> dict[str, float]:
    """On the three things that a ball touches, when it is pressed inwards by `radial`."""
    face, cone = math.radians(p.lock.face_angle), math.radians(p.lock.cone_angle)
    on_cage = radial * (1 / math.tan(face) + math.tan(cone))
    return {"piston": radial / math.cos(cone), "ring": radial / math.sin(face), "cage": on_cage}


def contacts(p: ToolChanger, radial: float) -> dict[str, hertz.Contact]:
    """Each counterpart is straight in one direction. These are its radii in the other."""
    lock, modulus = p.lock, hertz.contact_modulus(BALL_STEEL, material(p.lock.material))
    plain = lock.cone / 2 / math.cos(math.radians(lock.cone_angle))
    radii = {
        "piston": -(lock.ball + lock.track_clearance) / 2 if lock.tracks else plain,
        "ring": -lock.contact_radius / math.sin(math.radians(lock.face_angle)),
        "cage": -lock.hole / 2,
    }
    return {
        name: hertz.point_contact(force, (lock.ball / 2, lock.ball / 2), (radii[name], hertz.FLAT), modulus)
        for name, force in normal_forces(p, radial).items()
    }


def driven_home(p: ToolChanger, friction: float = 0) -> Worked:
    """The radial force on each ball if nothing but the balls stops the piston."""
    force, slope = locking_force(p), math.radians(p.lock.cone_angle) + math.atan(friction)
    return Worked(
        force / (BALLS * math.tan(slope)), "Ball force with no stop", "F / (n·tan(γ + atan μ))", "N", F=force,
        n=(BALLS, ""), γ=(p.lock.cone_angle, "°"), μ=(friction, ""),
    )  # fmt: skip


def wedge_force(p: ToolChanger) -> Worked:
    """The radial force on each ball once locked. The stop limits it to what squeezes the three contacts so far."""
    squeeze = p.lock.interference + p.piston.overtravel * math.tan(math.radians(p.lock.cone_angle))
    forces = normal_forces(p, 1)
    give = sum(forces[name] * contact.approach for name, contact in contacts(p, 1).items())
    stopped = Worked(
        (squeeze / give) ** HERTZ_EXPONENT, "Ball force with the piston on its stop", "(i / δ)^1.5, δ at 1 N", "N",
        i=(squeeze, "mm"), δ=(give, "mm"),
    )  # fmt: skip
    free = driven_home(p)
    return Worked(min(stopped, free), "Ball force of the wedge", "min(Qs, Qd)", "N", Qs=stopped, Qd=free)


def greatest_radial_force(p: ToolChanger) -> Worked:
    """A load adds nothing to the wedge's force until it opens the joint, and from then on it acts alone."""
    return max(wedge_force(p), radial_force(p, service_pulls(p)[0]))
