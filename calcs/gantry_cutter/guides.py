"""The X and Y guides. Loads that never peak on the same block at once are still added, which errs on the safe side."""

import math
from collections.abc import Callable, Sequence

from calcs.gantry_cutter._masses import moved, on_nearer_side
from params.gantry_cutter import GantryCutter
from params.gantry_cutter.linear_axis import Guide
from partproof.core import GRAVITY, Check, Published, Worked, at_least, check
from partproof.formulas import guides

BEAM_LEVER = 180  # from the X rails; beyond the side plate, to allow for the beam's end being partly clamped


@check
def x_guide(p: GantryCutter) -> Check:
    """X guide, with the head at its end of the beam"""
    axis, masses, acceleration = p.x_axis, moved(p), p.motion.acceleration
    guide, carriage, bridge = axis.guide, masses.x_carriage, masses.bridge
    share = on_nearer_side(p, bridge)
    overhung = [(carriage.mass, carriage.centre[1] - p.seat_y - axis.rise), (share, BEAM_LEVER)]
    forward = bridge.centre[0] + p.cross_beam.depth / 2
    standing = [
        guides.pressing_load(axis.motor.pull, overhung, guide.rail_spacing)[1],
        guides.side_load(carriage.mass + share),
        guides.couple_load(share * GRAVITY, forward, guide.block_spacing, 0.5, "Load from the weight's offset in X"),
    ]
    along, across = bridge.mass * acceleration, (masses.y_slide.mass + masses.y_dragged) * acceleration

    def moving(duty: float) -> list[Worked]:
        return [
            guides.couple_load(along, p.beam_rise + bridge.centre[2], guide.block_spacing, duty, "Load from X inertia"),
            guides.couple_load(across, p.beam_rise, guide.rail_spacing, duty / 2, "Load from Y inertia"),
        ]

    lever = f"The beam's weight acts {BEAM_LEVER} mm from the rails; the study cross_beam gives each block's load."
    return _guide(p, guide, standing, moving, (5565, 4835), lever)


@check
def y_guide(p: GantryCutter) -> Check:
    """Y guide"""
    axis, slide = p.y_axis, moved(p).y_slide
    guide, (out, _, up), force = axis.guide, slide.centre, slide.mass * p.motion.acceleration
    standing = [
        guides.pressing_load(axis.motor.pull, [(slide.mass, out)], guide.rail_spacing)[1],
        guides.side_load(slide.mass),
    ]
    from_motor, from_far_rail = math.hypot(out - axis.motor.stator_height, up), guide.rail_spacing / 2 + abs(up)

    def moving(duty: float) -> list[Worked]:
        return [
            guides.couple_load(force, from_motor, guide.block_spacing, name="Load from Y inertia"),
            guides.couple_load(force, from_far_rail, guide.rail_spacing, duty / 2, "Load from X inertia"),
        ]

    return _guide(p, guide, standing, moving, (1471, 4464), "The head is lowered, where it loads the blocks most.")


def total(name: str, loads: Sequence[Worked]) -> Worked:
    terms = {f"P_{number}": load for number, load in enumerate(loads, start=1)}
    return Worked(sum(loads), name, " + ".join(terms), "N", **terms)


def _guide(
    p: GantryCutter,
    guide: Guide,
    standing: Sequence[Worked],
    moving: Callable[[float], Sequence[Worked]],
    published: tuple[float, float],
    assumption: str,
) -> Check:
    static = total("Static load on a block", standing)
    dynamic = total("Dynamic load on a block", [static, *moving(p.motion.duty)])
    # One peak is enough to dent a raceway, however seldom it comes.
    peak = total("Peak load on a block", [static, *moving(1)])
    distance = guides.life_distance(guide.way, dynamic, guide.load_factor)
    hours = guides.life_hours(distance, p.motion.mean_speed)
    highest = guides.highest_mean_speed(distance, p.service.hours)
    least_rating = p.service.static_factor * peak
    return Check(
        [
            at_least("Static rating", guide.way.static_rating, least_rating, "N"),
            at_least("Life", hours, p.service.hours),
        ],
        values={
            "static_load_N": static,
            "dynamic_load_N": dynamic,
            "peak_load_N": peak,
            "least_static_rating_N": least_rating,
            "life_km": distance,
            "life_h": hours,
            "highest_mean_speed_m_per_s": highest,
        },
        published=[
            Published("Dynamic load", dynamic, published[0], "N"),
            Published("Life", distance, published[1], "km"),
        ],
        remarks=[
            f"The life rests on a mean speed of {60 * p.motion.mean_speed:.3g} m/min, which is "
            f"{p.motion.mean_speed / p.motion.speed:.1%} of the top speed. Above {60 * highest:.3g} m/min the guide "
            f"does not last {p.service.years:g} years, and at top speed it lasts "
            f"{guides.life_hours(distance, p.motion.speed):.0f} h"
        ],
        assumptions=[assumption],
    )
