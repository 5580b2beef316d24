"""What each axis moves, weighed in the assembly. Places are in the gantry's coordinates."""

from dataclasses import dataclass

from assemblies.gantry_cutter.machine import gantry_cutter
from params.gantry_cutter import GantryCutter
from partproof.core import Worked
from partproof.formulas.linear_motors import end_share
from partproof.model import Assembly, MassProperties

SLIDE = ("y_slide", "z_body", "z_slide")
LOWERED = ("centre", "rear_right", "front_left")  # the poses with the head down at mid-span, and at each end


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
    poses = gantry_cutter(p).poses
    middle, *ends = (gantry_in(poses[name]) for name in LOWERED)
    worst = max(ends, key=lambda end: abs(end.mass_properties().centre[1]))
    return Moved(
        gantry=worst.mass_properties(),
        x_carriage=middle.mass_properties("x_carriage_2"),
        bridge=worst.mass_properties("beam", "y_followers", *SLIDE),
        y_slide=middle.mass_properties(*SLIDE),
        z_slide=middle.mass_properties("z_slide"),
        x_dragged=poses["centre"].mass_properties("x_followers/chain", "x_followers/bellows").mass,
        y_dragged=middle.mass_properties("y_followers/chain", "y_followers/bellows").mass,
    )


def gantry_in(pose: Assembly) -> Assembly:
    """Taken from the whole machine, which a build has made already; `gantry(p)` would fit every screw anew."""
    [gantry] = [item.item for item in pose.instances if item.name == "gantry" and isinstance(item.item, Assembly)]
    return gantry


def on_nearer_side(p: GantryCutter, body: MassProperties) -> Worked:
    return end_share(body.mass, body.centre[1], p.motor_span)
