"""Families of parts with random proportions, for trying the error estimate."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import cadquery as cq
import numpy as np
from numpy.random import Generator

from partproof.core import Material
from partproof.model import Part, Shape, at, block, bore, edges_through, fillet, on_plane, rod
from partproof.model.regions import Selector
from partproof.model.study import Bearing, Fixed, Force, Moment, Pin, Pressure, Sliding, Study

POISSON = 0.3
ROOT = [Fixed(region="root")]


@dataclass(frozen=True)
class Drawn:
    study: Study
    #: For the first mesh of the closer study.
    size: float | None = None
    #: The exact peak stress in an endless body, and the share by which this one's finite size may alter it.
    peak: float | None = None
    doubt: float = 0.0


def part_of(solid: cq.Shape, young: float = 210_000, **regions: Selector) -> Part:
    material = Material(youngs_modulus=young, poisson_ratio=POISSON, density=7850, yield_strength=355)
    return Part.of("sample", Shape(solid, **regions), "milled", material)


def ellipse(random: Generator) -> Drawn:
    """Inglis's hole, pulled across its long axis, in plane strain."""
    long = random.uniform(1, 10)
    short, width, depth = long / random.uniform(1.2, 4), 60 * long, random.uniform(1, 3) * long
    solid = block((0, width), (0, width), (0, depth)) - cq.Workplane().ellipse(long, short).extrude(depth).val()
    planes = {axis: on_plane(**{axis: 0}) for axis in "xyz"} | {"top": on_plane(z=depth)}
    part, supports = part_of(solid, far=on_plane(y=width), **planes), [Sliding(region=name) for name in planes]
    peak = 10 * (1 + 2 * long / short) * math.sqrt(1 - POISSON + POISSON**2)
    return Drawn(Study(part, supports=supports, loads=[Pressure(region="far", pressure=-10)]), peak=peak, doubt=1e-3)


def cavity(random: Generator) -> Drawn:
    """Southwell's spherical cavity in tension."""
    radius = random.uniform(0.2, 5)
    x, y, z = radius * random.uniform(15, 40, 3)
    solid = block((0, x), (0, y), (0, z)) - cq.Solid.makeSphere(radius, angleDegrees1=-90)
    part = part_of(solid, far=on_plane(z=z), **{axis: on_plane(**{axis: 0}) for axis in "xyz"})
    along, around = 10 * np.array([27 - 15 * POISSON, 15 * POISSON - 3]) / (14 - 10 * POISSON)
    study = Study(part, supports=[Sliding(region=a) for a in "xyz"], loads=[Pressure(region="far", pressure=-10)])
    return Drawn(study, peak=math.sqrt(along**2 - along * around + around**2), doubt=5e-4)


def shoulder(random: Generator) -> Drawn:
    """A stepped shaft with a fillet, bent and twisted."""
    small = random.uniform(8, 30)
    large, radius = small * random.uniform(1.3, 2), small * random.uniform(0.04, 0.12)
    solid = (rod(large, large) + rod(small, large + 1.5 * small)).clean()
    solid = fillet(solid, radius, edges_through(solid, (0, small / 2, large)))
    part = part_of(solid, root=on_plane(z=0), tip=on_plane(z=large + 1.5 * small))
    loads = [Force(region="tip", force=_any_way(random, 500)), Moment(region="tip", moment=(0, 0, 200 * small))]
    return Drawn(Study(part, supports=ROOT, loads=loads), small / 4)


def lug(random: Generator) -> Drawn:
    """An eye under a bearing load."""
    bore_size, thickness = random.uniform(6, 12), random.uniform(3, 8)
    half, length = bore_size * random.uniform(0.9, 1.4), bore_size * random.uniform(3, 5)
    solid = block((-length / 2, length + half), (-half, half), (0, thickness))
    part = part_of(solid, root=on_plane(x=-length / 2), eye=bore((length, 0), bore_size))
    return Drawn(Study(part, supports=ROOT, loads=[Bearing(region="eye", force=(1000, 30, 0))]), thickness / 1.5)


def rib(random: Generator) -> Drawn:
    """An angle with a rib, and every inner corner sharp."""
    wall, web = random.uniform(3, 6, 2)
    length, width, reach = random.uniform(35, 50), random.uniform(15, 25), random.uniform(15, 25)
    corner = cq.Workplane("XZ").polyline([(0, 0), (reach, 0), (0, reach)]).close().extrude(web / 2, both=True).val()
    across = -width / 2, width / 2
    solid = (block((0, length), across, (0, wall)) + block((0, wall), across, (0, 30)) + corner).clean()
    part = part_of(solid, root=on_plane(x=0), tip=on_plane(x=length))
    return Drawn(Study(part, supports=ROOT, loads=[Force(region="tip", force=_any_way(random, 300))]), wall)


def post(random: Generator) -> Drawn:
    """An aluminium post bonded to a steel plate, and a rib just behind the plate that ends near its foot."""
    plate, side, offset = random.uniform(3, 5), random.uniform(6, 10), random.uniform(0, 3)
    base = (block((-15, 15), (-12, 12), (-plate, 0)) + block((offset, offset + 5), (-12, 12), (-15, 0))).clean()
    upright = block((0, side), (-side / 2, side / 2), (0, 20))
    parts = {
        "base": (part_of(base, root=on_plane(z=-15)), at()),
        "post": (part_of(upright, 70_000, tip=on_plane(z=20)), at((-side / 2, 0, 0))),
    }
    loads = [Force(region="post.tip", force=_any_way(random, 200))]
    return Drawn(Study(parts, supports=[Fixed(region="base.root")], loads=loads), plate)


def channel(random: Generator) -> Drawn:
    """The third frequency of a channel that is pinned at one end and clamped at the other."""
    wall, width, height, length = random.uniform((2, 20, 12, 60), (4, 30, 25, 120))
    solid = block((0, length), (0, width), (0, height)) - block((0, length), (wall, width - wall), (wall, height))
    part = part_of(solid, root=on_plane(x=0), eye=bore((length - 10, width / 2), 6))
    return Drawn(Study(part, analysis="modal", modes=3, supports=[*ROOT, Pin(region="eye")]), 2 * wall)


def _any_way(random: Generator, size: float) -> tuple[float, float, float]:
    x, y, z = (size * (way := random.standard_normal(3)) / np.linalg.norm(way)).tolist()
    return x, y, z


FAMILIES: dict[str, Callable[[Generator], Drawn]] = {
    family.__name__: family for family in (ellipse, cavity, shoulder, lug, rib, post, channel)
}
