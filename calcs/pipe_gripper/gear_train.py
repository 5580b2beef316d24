"""The loop of four gears: can it be put together, does it always drive, and do its teeth hold?"""

import math

from params.pipe_gripper import PipeGripper
from partproof.core import Check, Published, Worked, at_least, at_most, check, fit_limits, material, sizes
from partproof.formulas import gears, hertz
from partproof.formulas.gear_loop import handover_margin

LEAST_CONTACT_RATIO = 1.2
LEAST_GAP = 1  # mm, between tips that pass each other and beside the tube
REVERSED_BENDING = 0.7  # of the root's strength, since each tooth of an idler is bent both ways
BEARING_SAFETY = 1.5


@check
def gear_loop(p: PipeGripper) -> Check:
    """The gear loop"""
    loop = p.gears.loop
    pinion, idler, wheel, number = loop.pinion, loop.idler, loop.wheel, loop.assembly_number
    ratios = gears.contact_ratio(pinion, idler), gears.contact_ratio(idler, wheel)
    mismatch = abs(math.remainder(number, 1)) * math.pi * p.gears.module
    margin = handover_margin(loop, p.lost_teeth)
    between = loop.distance - (pinion.tip_diameter + wheel.tip_diameter) / 2
    return Check(
        [
            at_most("Mismatch of the teeth round the loop", mismatch, p.gears.thinning / 10, "mm"),
            at_least("Contact ratio at the pinion", ratios[0], LEAST_CONTACT_RATIO),
            at_least("Contact ratio at the wheel", ratios[1], LEAST_CONTACT_RATIO),
            at_least("Gap between the idlers", loop.idler_spacing - idler.tip_diameter, LEAST_GAP, "mm"),
            at_least("Gap between pinion and wheel", between, LEAST_GAP, "mm"),
            at_least("Slot's width", p.tube.slot, p.tube.diameter + 2 * LEAST_GAP, "mm"),
            at_least("Turn with both idlers clear of the slot", margin, 0),
            at_most("Profile shift needed against undercut", max(map(gears.least_shift, (pinion, idler))), 0),
        ],
        values={
            "wheel_distance_mm": loop.distance,
            "idler_spacing_mm": loop.idler_spacing,
            "assembly_number": number,
            "pinion_angle_deg": loop.pinion_angle,
            "wheel_angle_deg": loop.wheel_angle,
            "idler_angle_deg": loop.idler_angle,
            "pinion_contact_ratio": ratios[0],
            "wheel_contact_ratio": ratios[1],
            "lost_teeth": p.lost_teeth,
            "handover_margin_deg": margin,
        },
        published=[
            Published("Pinion to wheel", loop.distance, 118.4799, "mm"),
            Published("Idler spacing", loop.idler_spacing, 54.032, "mm", "Once misprinted as 5.031"),
            Published(
                "Pinion to idler", gears.centre_distance(pinion, idler), 60, "mm", "A misprint: its results use 44"
            ),
            Published(
                "Idler to wheel", gears.centre_distance(idler, wheel), 120, "mm", "A misprint: its results use 88"
            ),
        ],
    )


@check
def tooth_stress(p: PipeGripper) -> Check:
    """Teeth and idler bearings at the motor's peak torque"""
    size, loop, steel = p.gears, p.gears.loop, material(p.gears.material)
    pinion, idler, wheel = loop.pinion, loop.idler, loop.wheel
    torque, shock, modulus = (
        p.motor.peak_torque * p.gearhead.ratio,
        size.load_factor,
        hertz.contact_modulus(steel, steel),
    )
    at_idler, at_wheel = (torque * gear.count / pinion.count for gear in (idler, wheel))
    roots = {
        "pinion": gears.root_stress(torque, pinion, idler, shock),
        "idler": max(gears.root_stress(at_idler, idler, mate, shock) for mate in (pinion, wheel)),
        "wheel": gears.root_stress(at_wheel, wheel, idler, shock),
    }
    flank = max(gears.flank_stress(at_idler, idler, mate, shock, modulus) for mate in (pinion, wheel))
    force = gears.tooth_force(torque, pinion)
    # Two tooth forces act on an idler, and it has two bearings.
    bearing = Worked(shock * force, "Load on one bearing", "K·2·Fn / 2", "N", K=(shock, ""), Fn=force)
    rating = sizes.ball_bearing(p.idlers.bearing).static_rating
    return Check(
        [
            *(
                at_most(f"Root stress of the {name}", stress, size.root_limit * REVERSED_BENDING)
                for name, stress in roots.items()
            ),
            at_most("Flank stress", flank, size.flank_limit),
            at_most("Load on an idler's bearing", bearing, rating / BEARING_SAFETY),
        ],
        values={"tooth_force_N": force, "root_stress_MPa": max(roots.values()), "flank_stress_MPa": flank},
        assumptions=[
            "The two limits are parameters, for nitrided steel. They do not follow a change of material.",
            "One idler carries the whole torque, as it does while the slot passes the other.",
            f"The drive reverses, so all roots are allowed {REVERSED_BENDING:g} of their one-way strength.",
        ],
    )


@check
def backlash(p: PipeGripper) -> Check:
    """Backlash at the wheel"""
    loop, bore = p.gears.loop, p.journal
    teeth = gears.backlash_angle(loop.wheel, 4 * p.gears.thinning)
    clearance = fit_limits(bore, "H7")[1] - fit_limits(bore, "g6")[0]
    journal = gears.backlash_angle(loop.wheel, clearance / math.cos(math.radians(p.gears.pressure_angle)))
    gearhead = p.gearhead.backlash * loop.pinion.count / loop.wheel.count
    total = Worked(
        teeth + journal + gearhead, "Backlash at the wheel", "teeth + journal + gearhead", "°",
        teeth=teeth, journal=journal, gearhead=(gearhead, "°"),
    )  # fmt: skip
    return Check(
        [at_most("Backlash at the wheel", total, p.gears.backlash_limit)],
        values={"backlash_deg": total, "at_tube_mm": math.radians(total) * p.tube.diameter / 2},
        assumptions=["Two meshes lie in series, and the hub has the largest clearance that its fit allows."],
    )
