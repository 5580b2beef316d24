"""The stock that a made part starts from."""

import math

import numpy as np

from partproof.model import brep
from partproof.model.features import Blank, FlatPattern, Member
from partproof.model.part import Part
from partproof.model.topology import Topology, bounds


def blank_size(part: Part) -> str:
    """The script's `Blank`, or else the least stock that holds the part, with no allowance for machining."""
    if blanks := part.features_of(Blank):
        return blanks[0].size
    if patterns := part.features_of(FlatPattern):
        length, width, _ = sorted(np.ptp(bounds(brep.loads(patterns[0].face)), axis=0), reverse=True)
        return f"{_up(length)} × {_up(width)} × {patterns[0].thickness:g}"
    if part.features_of(Member):
        return "See cut list"
    if part.process == "turned" and (bar := _bar(part)):
        return f"Ø{_up(bar[0])} × {_up(bar[1])}"
    return " × ".join(map(_up, sorted(np.ptp(part.box, axis=0), reverse=True)))


def _bar(part: Part) -> tuple[float, float] | None:
    """The diameter and length about the axis of the largest round face, if that runs along X, Y or Z."""
    topology = Topology(part.solid)
    if not topology.cylinders:
        return None
    axis = topology.cylinders[max(topology.cylinders, key=lambda index: round(topology.faces[index].Area(), 6))]
    along = np.abs(axis.direction) > 1 - 1e-9
    if not along.any():
        return None
    # The box gives round outlines; the corners give a hexagon's or a gear's.
    reach = np.abs(np.array(part.box) - axis.origin)[:, ~along].max()
    corners = np.array([vertex.toTuple() for vertex in part.solid.Vertices()]) - axis.origin
    return 2 * max(reach, np.linalg.norm(corners[:, ~along], axis=1).max()), np.ptp(part.box, axis=0)[along][0]


def _up(size: float) -> str:
    return f"{math.ceil(size * 10 - 1e-3) / 10:g}"
