"""Solids to triangles."""

from collections.abc import Iterable, Mapping
from functools import lru_cache

import cadquery as cq
import numpy as np
from OCP.Bnd import Bnd_Box
from OCP.BRep import BRep_Tool
from OCP.BRepBndLib import BRepBndLib
from OCP.BRepMesh import BRepMesh_IncrementalMesh
from OCP.TopAbs import TopAbs_REVERSED
from OCP.TopLoc import TopLoc_Location

from partproof.core.errors import ToolError
from partproof.model import brep
from partproof.model.assembly import Assembly, Placed
from partproof.model.colours import colour_of
from partproof.model.features import Coil
from partproof.model.part import Part
from partproof.model.space import matrix_of
from partproof.render.mesh import Body, Floats, Integers, Mesh, Placement, Scene, welded

#: How far a triangle may stand from the surface, as a share of the solid's size, and its turn in radians.
SAG, TURN = 1e-3, 0.5
#: A wire is thin and long: at the usual fineness one spring would outweigh the rest of the machine.
COIL_SAG, COIL_TURN = 5e-3, 1.2


def scene_of(item: Assembly | Part) -> Scene:
    """One mesh for each different part, and its instances in every named pose."""
    if isinstance(item, Part):
        return scene_with({"": [Placed(item.name, item, np.eye(4))]})
    return scene_with({name: pose.leaves() for name, pose in (item.poses or {"": item}).items()})


def scene_with(poses: Mapping[str, Iterable[Placed]]) -> Scene:
    bodies: list[Body] = []
    numbers: dict[str, int] = {}

    def placement(leaf: Placed) -> Placement:
        if leaf.part.digest not in numbers:
            numbers[leaf.part.digest] = len(bodies)
            fineness = (COIL_SAG, COIL_TURN) if leaf.part.features_of(Coil) else (SAG, TURN)
            bodies.append(Body(leaf.part.name, colour_of(leaf.part), _remembered(leaf.part.brep, *fineness)))
        return Placement(leaf.path, numbers[leaf.part.digest], leaf.matrix)

    placed = {name: tuple(map(placement, leaves)) for name, leaves in poses.items()}
    return Scene(tuple(bodies), placed)


def mesh_of(shape: cq.Shape, sag: float = SAG, turn: float = TURN) -> Mesh:
    """Faces are numbered as in `shape.Faces()`. A copy is meshed, since triangles would change the shape's box."""
    return _meshed(shape.copy(), sag, turn)


@lru_cache(maxsize=300)
def _remembered(solid: bytes, sag: float, turn: float) -> Mesh:
    """After an edit, a worker that stays alive meshes only the parts that changed."""
    return _meshed(brep.loads(solid), sag, turn)


def _meshed(shape: cq.Shape, sag: float, turn: float) -> Mesh:
    box = Bnd_Box()
    BRepBndLib.Add_s(shape.wrapped, box, False)  # a tight box takes seconds on a spring
    BRepMesh_IncrementalMesh(shape.wrapped, sag * box.SquareExtent() ** 0.5, False, turn, False)
    points, triangles, owners, count = [], [], [], 0
    for number, face in enumerate(shape.Faces()):
        if found := _triangles_of(face):
            points.append(found[0])
            triangles.append(found[1] + count)
            owners.append(np.full(len(found[0]), number))
            count += len(found[0])
    if not points:
        raise ToolError("OpenCASCADE could not turn a solid into triangles for its picture.")
    every, owner, corners = np.vstack(points), np.concatenate(owners), np.vstack(triangles)
    # A round face meets itself along a seam, which must not show.
    kept, new = welded(every, owner)
    return Mesh(every[kept].astype(np.float32), new[corners].astype(np.int32), owner[corners[:, 0]].astype(np.int32))


def _triangles_of(face: cq.Face) -> tuple[Floats, Integers] | None:
    place = TopLoc_Location()
    found = BRep_Tool.Triangulation_s(face.wrapped, place)
    if found is None or not found.NbTriangles():
        return None
    points = np.array([found.Node(index).Coord() for index in range(1, found.NbNodes() + 1)])
    triangles = np.array([found.Triangle(index).Get() for index in range(1, found.NbTriangles() + 1)]) - 1
    if not place.IsIdentity():
        matrix = matrix_of(cq.Location(place))
        points = points @ matrix[:3, :3].T + matrix[:3, 3]
    return points, triangles[:, ::-1] if face.wrapped.Orientation() == TopAbs_REVERSED else triangles
