"""The cable-guard spring, as the loop in which it hangs between the cable holder and the spring block."""

import math

import cadquery as cq
from scipy.optimize import brentq

from params.pipe_gripper import PipeGripper
from partproof.core import InputError, material
from partproof.model import Part, Shape, bought, polar
from parts.pipe_gripper.cable_guide import HOLDER_REACH

HELD = 8  # straight on each side of a clamp's middle


def guard_spring(p: PipeGripper, turned: float) -> Part:
    """With the wheel turned this many degrees, up to a quarter turn: beyond that it lies on the posts."""
    size, level = p.cables, cq.Vector(0, 0, p.guard_level)
    holder = cq.Vector(*p.top_plate_origin, 0) + cq.Vector(0, -HOLDER_REACH, 0) + level
    saddle = cq.Vector(*polar(p.hub_circle / 2, 180 + turned), 0) + level
    first, last = cq.Vector(0, -1, 0), cq.Vector(*polar(1, turned - 90), 0)
    start, end = holder + first * HELD, saddle + last * HELD

    def loop(bulge: float) -> cq.Edge:
        return cq.Edge.makeBezier([start, start + first * bulge, end + last * bulge, end])

    free = size.guard_length - 4 * HELD
    if loop(4 * size.guard).Length() > free:
        raise InputError(
            "the guard spring does not reach the wheel", key="cables.guard_length", remedy="Make it longer."
        )
    bulge = round(brentq(lambda trial: loop(trial).Length() - free, 4 * size.guard, 2 * free), 3)
    path = [cq.Edge.makeLine(holder - first * HELD, start), loop(bulge), cq.Edge.makeLine(end, saddle - last * HELD)]
    section = cq.Wire.makeCircle(size.guard / 2, holder - first * HELD, first)
    solid = cq.Solid.sweep(section, [], cq.Wire.assembleEdges(path), mode=cq.Vector(0, 0, 1))
    wire = math.pi**2 / 4 * size.guard_wire * (size.guard - size.guard_wire) * size.guard_length
    name = f"Guard spring {size.guard_wire:g}×{size.guard:g}×{size.guard_length:g}"
    mass = wire * (material("Steel").density or math.nan) * 1e-9
    return bought(name, Shape(solid, merge_faces=False), "Steel", mass=mass, colour="#7d848c")
