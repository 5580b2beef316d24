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
from OCP.GCPnts import GCPnts_TangentialDeflection
from OCP.GeomAbs import GeomAbs_SurfaceType
from OCP.TopAbs import TopAbs_Orientation
from OCP.TopLoc import TopLoc_Location

from partproof.core.errors import ToolError
from partproof.fit.triangles import Indices, Mask, boxes_of, enclosed, meets, moved
from partproof.model import brep
from partproof.model.space import Matrix, matrix_of
from partproof.model.topology import bounds

#: In mm. The fine mesh is made only to tell apart free-form faces that nearly touch, such as gears' flanks.
COARSE, FINE = 0.02, 0.002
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
    def __init__(self, data: bytes, box: Matrix | None = None) -> None:
        self.solid = brep.loads(data)
        self.box = bounds(self.solid) if box is None else box
        self._fine: dict[int, Facets] = {}

    def fine(self, index: int) -> Facets:
        """Triangles that cover one face closely."""
        if index not in self._fine:
            face = self.faces[index]
            self._fine[index] = _ribbon(face) if face.geomType() == "EXTRUSION" else facets_of(face.copy(), FINE)
        return self._fine[index]

    @property
    def free_form(self) -> bool:
        return bool(np.any(self.surfaces.kind == Kind.OTHER))

    @property
    def is_ball(self) -> bool:
        return self.surfaces.kind.tolist() == [Kind.SPHERE]

    @cached_property
    def faces(self) -> list[cq.Face]:
        return self.solid.Faces()

    @cached_property
    def facets(self) -> Facets:
        return facets_of(self.solid, COARSE)

    @cached_property
    def triangle_boxes(self) -> Matrix:
        return np.asfortranarray(boxes_of(self.facets.triangles))

    @cached_property
    def face_boxes(self) -> Matrix:
        """Exact, except that the mesh is asked about a free-form face, over which the kernel can take seconds."""
        boxes, slack = self.triangle_boxes, self.facets.slack
        firsts = np.flatnonzero(np.diff(self.facets.faces, prepend=-1))
        found = np.stack(
            [np.minimum.reduceat(boxes[:, 0], firsts) - slack, np.maximum.reduceat(boxes[:, 1], firsts) + slack], 1
        )
        for index, face in enumerate(self.faces):
            if self.surfaces.kind[index] != Kind.OTHER or face.geomType() == "EXTRUSION":
                found[index] = bounds(face)
        return found.clip(*self.box)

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
        nodes = np.array([node.Coord() for node in map(mesh.Node, range(1, mesh.NbNodes() + 1))])
        corners = np.array([triangle.Get() for triangle in map(mesh.Triangle, range(1, mesh.NbTriangles() + 1))]) - 1
        if not location.IsIdentity():
            nodes = moved(nodes, matrix_of(cq.Location(location)))
        pieces.append(nodes[corners[:, ::-1] if is_reversed(face) else corners])
        slack = max(slack, 1.5 * mesh.Deflection())
    return Facets(np.concatenate(pieces), np.repeat(np.arange(len(pieces)), list(map(len, pieces))), slack)


def _ribbon(face: cq.Face) -> Facets:
    """An extruded face over its whole height, in a hundredth of the triangles that the kernel would use."""
    surface = BRepAdaptor_Surface(face.wrapped)
    first, last = surface.FirstUParameter(), surface.LastUParameter()
    steps = GCPnts_TangentialDeflection(surface.BasisCurve(), first, last, ANGLE / 4, FINE)
    heights = surface.FirstVParameter(), surface.LastVParameter()
    along = map(steps.Parameter, range(1, steps.NbPoints() + 1))
    points = np.array([surface.Value(u, v).Coord() for u in along for v in heights])
    return Facets(np.stack([points[:-2], points[1:-1], points[2:]], 1), np.zeros(len(points) - 2, np.intp), 2 * FINE)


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
