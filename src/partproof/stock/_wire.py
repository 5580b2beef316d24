"""A bent wire written down directly as rational surfaces, which is far quicker than a sweep."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import cadquery as cq
import numpy as np
from OCP.BRepBuilderAPI import BRepBuilderAPI_MakeFace
from OCP.Geom import Geom_BSplineSurface
from OCP.gp import gp_Pnt
from OCP.TColgp import TColgp_Array2OfPnt
from OCP.TColStd import TColStd_Array1OfInteger, TColStd_Array1OfReal, TColStd_Array2OfReal

from partproof.model.space import Matrix

# A circle as four rational arcs: (cosine, sine, weight) of each control point.
_CIRCLE = [(round(math.cos(i * math.pi / 4)), round(math.sin(i * math.pi / 4)), 0.5 ** (i % 2 / 2)) for i in range(9)]


@dataclass(frozen=True)
class Section:
    """The ellipse centre + u·cos + v·sin, as a row of control points. Rows run end, corner, end, corner, end."""

    centre: Matrix
    u: Matrix
    v: Matrix
    weight: float = 1


def wire(stretches: Sequence[Sequence[Section]]) -> cq.Solid:
    """One face for each stretch, which begins with the section that the one before ends with."""
    faces = [cq.Face(BRepBuilderAPI_MakeFace(_surface(stretch), 1e-7).Face()) for stretch in stretches]
    ends = [_cap(faces[0], stretches[0][0]), _cap(faces[-1], stretches[-1][-1])]
    return cq.Solid.makeSolid(cq.Shell.makeShell([*faces, *ends]))


def _cap(face: cq.Face, section: Section) -> cq.Face:
    normal = np.cross(section.u, section.v)

    def offset(edge: cq.Edge) -> float:
        points = np.array([edge.positionAt(along, mode="parameter").toTuple() for along in (0, 0.5, 1.3, 2)])
        return float(np.abs((points - section.centre) @ normal).sum() + np.linalg.norm(points[0] - section.centre))

    return cq.Face.makeFromWires(cq.Wire.assembleEdges([min(face.Edges(), key=offset)]))


def _surface(sections: Sequence[Section]) -> Geom_BSplineSurface:
    poles = TColgp_Array2OfPnt(1, len(sections), 1, len(_CIRCLE))
    weights = TColStd_Array2OfReal(1, len(sections), 1, len(_CIRCLE))
    for row, section in enumerate(sections, start=1):
        for column, (cosine, sine, weight) in enumerate(_CIRCLE, start=1):
            poles.SetValue(row, column, gp_Pnt(*(section.centre + cosine * section.u + sine * section.v)))
            weights.SetValue(row, column, weight * section.weight)
    (along, along_counts), (around, around_counts) = _knots(len(sections) // 2), _knots(4)
    return Geom_BSplineSurface(poles, weights, along, around, along_counts, around_counts, 2, 2)


def _knots(arcs: int) -> tuple[TColStd_Array1OfReal, TColStd_Array1OfInteger]:
    knots, counts = TColStd_Array1OfReal(1, arcs + 1), TColStd_Array1OfInteger(1, arcs + 1)
    for index in range(arcs + 1):
        knots.SetValue(index + 1, index)
        counts.SetValue(index + 1, 3 if index in (0, arcs) else 2)
    return knots, counts
