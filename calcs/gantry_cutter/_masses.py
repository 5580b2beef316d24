"""What each axis moves, weighed in the assembly. Places are in the gantry's coordinates."""

from dataclasses import dataclass

from assemblies.gantry_cutter.gantry import gantry
from params.gantry_cutter import GantryCutter
from partproof.core import Worked
from partproof.formulas.linear_motors import end_share
from partproof.model import MassProperties
from parts.gantry_cutter._bought_axis import cable_chain

SLIDE = ("y_slide", "z_body", "z_slide")


@dataclass(frozen=True)
class Moved:
    #: The whole gantry, with the head lowered at the end that loads one X motor most.
    gantry: MassProperties
    #: One X carriage, on the +Y side; and all that the two carry between them.
    x_carriage: MassProperties
    bridge: MassProperties
    #: What rides on the Y rails, and on the Z rail, with the head lowered at mid-span.
    y_slide: MassProperties
    z_slide: MassProperties
    #: In kg: the cable chain and one of the two bellows, which is as much of them as ever moves.
    x_dragged: float
    y_dragged: float


def moved(p: GantryCutter) -> Moved:
    place = gantry(p)
    middle, ends = place(0, 0), [place(side * p.travel.y / 2, 0) for side in (-1, 1)]
    worst = max(ends, key=lambda end: abs(end.mass_properties().centre[1]))
    x_axis = p.x_axis
    return Moved(
        gantry=worst.mass_properties(),
        x_carriage=middle.mass_properties("x_carriage_2"),
        bridge=worst.mass_properties("beam", "y_followers", *SLIDE),
        y_slide=middle.mass_properties(*SLIDE),
        z_slide=middle.mass_properties("z_slide"),
        x_dragged=cable_chain(x_axis, p.travel.x, 0).mass + x_axis.bellows_mass * p.travel.x / 1000,
        y_dragged=middle.mass_properties("y_followers/chain", "y_followers/bellows").mass,
    )


def on_nearer_side(p: GantryCutter, body: MassProperties) -> Worked:
    return end_share(body.mass, body.centre[1], p.motor_span)
