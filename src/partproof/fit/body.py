"""A solid as the fit check sees it: triangles, how far they may be from the truth, and the exact surfaces."""

import math
from dataclasses import dataclass
from enum import IntEnum
from functools import cached_property

import cadquery as cq
import numpy as np
from OCP.BRep import BRep_Tool
from OCP.BRepAdaptor import BRepAdaptor_Surface
from OCP.BRepMesh import BRepMesh_IncrementalMesh
from OCP.GeomAbs import GeomAbs_SurfaceType
from OCP.TopAbs import TopAbs_Orientation
from OCP.TopLoc import TopLoc_Location

from partproof.core.errors import ToolError
from partproof.fit.triangles import Indices, Mask, boxes_of, enclosed, meets, moved
from partproof.model import brep
from partproof.model.space import Matrix, matrix_of
from partproof.model.topology import bounds

DEFLECTION = 0.005  # mm
ANGLE = 0.7  # radians


class Kind(IntEnum):
    OTHER = 0
    PLANE = 1
    CYLINDER = 2
    CONE = 3
    SPHERE = 4
    TORUS = 5


@dataclass(frozen=True)
class Facets:
    """Triangles that face outwards, and the index of the face that each lies on."""

    triangles: Matrix
    faces: Indices
    #: No point of the true surface is further than this from the triangles.
    slack: float


@dataclass(frozen=True)
class Surfaces:
    """One row for each face. `second` is a cone's slope or a torus's tube radius."""

    kind: Indices
    origin: Matrix
    axis: Matrix
    radius: Matrix
    second: Matrix


class Body:
    def __init__(self, data: bytes) -> None:
        self.solid = brep.loads(data)
        self.box = bounds(self.solid)

    @cached_property
    def faces(self) -> list[cq.Face]:
        return self.solid.Faces()

    @cached_property
    def facets(self) -> Facets:
        return facets_of(self.solid, DEFLECTION)

    @cached_property
    def triangle_boxes(self) -> Matrix:
        return boxes_of(self.facets.triangles)

    @cached_property
    def face_boxes(self) -> Matrix:
        return np.array([bounds(face) for face in self.faces])

    @cached_property
    def surfaces(self) -> Surfaces:
        return Surfaces(*map(np.array, zip(*map(_surface, self.faces), strict=True)))

    def triangles_near(self, box: Matrix, margin: float = 0) -> Indices:
        return np.flatnonzero(meets(self.triangle_boxes, box, margin + self.facets.slack))

    def holds(self, points: Matrix) -> Mask:
        """Which points are in the material. Not to be trusted within `slack` of a curved face."""
        return enclosed(points.reshape(-1, 3), self.facets.triangles, self.triangle_boxes)


def facets_of(shape: cq.Shape, deflection: float) -> Facets:
    BRepMesh_IncrementalMesh(shape.wrapped, deflection, False, ANGLE, False)
    pieces, slack = [], 2 * deflection
    for face in shape.Faces():
        location = TopLoc_Location()
        mesh = BRep_Tool.Triangulation_s(face.wrapped, location)
        if mesh is None or not mesh.NbTriangles():
            raise ToolError("a face could not be meshed")
        nodes = np.array([mesh.Node(index + 1).Coord() for index in range(mesh.NbNodes())])
        corners = np.array([mesh.Triangle(index + 1).Get() for index in range(mesh.NbTriangles())]) - 1
        if not location.IsIdentity():
            nodes = moved(nodes, matrix_of(cq.Location(location)))
        pieces.append(nodes[corners[:, ::-1] if is_reversed(face) else corners])
        slack = max(slack, 1.5 * mesh.Deflection())
    return Facets(np.concatenate(pieces), np.repeat(np.arange(len(pieces)), list(map(len, pieces))), slack)


def is_reversed(face: cq.Face) -> bool:
    return bool(face.wrapped.Orientation() == TopAbs_Orientation.TopAbs_REVERSED)


def _surface(face: cq.Face) -> tuple[int, tuple[float, ...], tuple[float, ...], float, float]:
    surface, radius, second = BRepAdaptor_Surface(face.wrapped), 0.0, 0.0
    match surface.GetType():
        case GeomAbs_SurfaceType.GeomAbs_Plane:
            kind, form = Kind.PLANE, surface.Plane()
        case GeomAbs_SurfaceType.GeomAbs_Cylinder:
            kind, form = Kind.CYLINDER, surface.Cylinder()
            radius = form.Radius()
        case GeomAbs_SurfaceType.GeomAbs_Cone:
            kind, form = Kind.CONE, surface.Cone()
            radius, second = form.RefRadius(), math.tan(form.SemiAngle())
        case GeomAbs_SurfaceType.GeomAbs_Sphere:
            kind, form = Kind.SPHERE, surface.Sphere()
            radius = form.Radius()
        case GeomAbs_SurfaceType.GeomAbs_Torus:
            kind, form = Kind.TORUS, surface.Torus()
            radius, second = form.MajorRadius(), form.MinorRadius()
        case _:
            return Kind.OTHER, (0, 0, 0), (0, 0, 1), 0, 0
    return kind, form.Location().Coord(), form.Position().Direction().Coord(), radius, second
