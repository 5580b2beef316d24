"""Quick proofs that two bodies do not overlap. A False means only that this proof did not work.

Each takes `matrix`, which places the second body in the coordinates of the first.
"""

import cadquery as cq
import numpy as np
from OCP.BRepExtrema import BRepExtrema_DistShapeShape

from partproof.fit.body import Body
from partproof.fit.triangles import boxes_of, close_boxes, come_within, inverse, meets, moved, moved_boxes, near
from partproof.model.space import Matrix
from partproof.model.topology import TOLERANCE


def shared_box(first: Body, second: Body, matrix: Matrix) -> Matrix:
    """Where the two boxes meet, in the first's coordinates. It is inside out if they do not."""
    other = moved_boxes(second.box, matrix)
    return np.array([np.maximum(first.box[0], other[0]), np.minimum(first.box[1], other[1])])


def boxes_apart(first: Body, second: Body, matrix: Matrix, gap: float = -TOLERANCE) -> bool:
    return not (
        meets(first.box, moved_boxes(second.box, matrix), gap)
        and meets(second.box, moved_boxes(first.box, inverse(matrix)), gap)
    )


def shared_box_is_empty(first: Body, second: Body, matrix: Matrix) -> bool:
    """One of the two has no material where their boxes meet, as with a rail that lies on a frame."""
    box = shared_box(first, second, matrix)
    return _absent(first, np.eye(4), box) or _absent(second, matrix, box)


def surfaces_apart(first: Body, second: Body, matrix: Matrix) -> bool:
    """The meshes stay further apart than their errors, and neither body is inside the other."""
    if surfaces_within(first, second, matrix, first.facets.slack + second.facets.slack):
        return False
    return not (_swallows(first, second, matrix) or _swallows(second, first, inverse(matrix)))


def flanks_apart(first: Body, second: Body, matrix: Matrix) -> bool:
    """As `surfaces_apart`, but with fine triangles on the faces that come close."""
    back, gap = inverse(matrix), first.facets.slack + second.facets.slack
    own = first.triangles_near(moved_boxes(second.box, matrix), gap)
    other = second.triangles_near(moved_boxes(first.box, back), gap)
    close: tuple[set[int], set[int]] = set(), set()
    placed = boxes_of(moved(second.facets.triangles[other], matrix))
    for rows, columns in close_boxes(first.triangle_boxes[own], placed, gap):
        close[0].update(first.facets.faces[own[rows]].tolist())
        close[1].update(second.facets.faces[other[columns]].tolist())
    if close[0]:
        fine = [[body.fine(face) for face in sorted(faces)] for body, faces in zip((first, second), close, strict=True)]
        triangles = [np.concatenate([facets.triangles for facets in side]) for side in fine]
        slack = sum(max(facets.slack for facets in side) for side in fine)
        if come_within(triangles[0], moved(triangles[1], matrix), slack):
            return False
    return not (_swallows(first, second, matrix) or _swallows(second, first, back))


def ball_is_clear(first: Body, second: Body, matrix: Matrix) -> bool:
    """The first is a ball, whose centre is outside the second and at least its radius away."""
    if not first.is_ball or first.surfaces.radius[0] < 2 * second.facets.slack:
        return False
    centre, radius = moved(first.surfaces.origin[0], inverse(matrix)), first.surfaces.radius[0]
    rows = np.unique(second.facets.faces[second.triangles_near(np.array([centre, centre]), radius)])
    vertex = cq.Vertex.makeVertex(*centre)
    searches = (BRepExtrema_DistShapeShape(vertex.wrapped, second.faces[row].wrapped) for row in rows)
    if not all(search.IsDone() and search.Value() > radius - TOLERANCE for search in searches):
        return False
    return not (second.holds(centre) | near(centre[None], second.facets.triangles, radius - second.facets.slack)).any()


def surfaces_within(first: Body, second: Body, matrix: Matrix, gap: float) -> bool:
    own = first.facets.triangles[first.triangles_near(moved_boxes(second.box, matrix), gap)]
    other = second.facets.triangles[second.triangles_near(moved_boxes(first.box, inverse(matrix)), gap)]
    return come_within(own, moved(other, matrix), gap)


def _absent(body: Body, matrix: Matrix, box: Matrix) -> bool:
    back = inverse(matrix)
    chosen = body.triangles_near(moved_boxes(box, back))
    by_mesh = meets(boxes_of(moved(body.facets.triangles[chosen], matrix)), box, body.facets.slack)
    faces = np.unique(body.facets.faces[chosen[by_mesh]])
    if meets(moved_boxes(body.face_boxes[faces], matrix), box, -TOLERANCE).any():
        return False
    return not body.holds(moved(box.mean(axis=0), back)).any()


def _swallows(first: Body, second: Body, matrix: Matrix) -> bool:
    """With surfaces that do not cross, one corner of a face tells where all of it is."""
    firsts = np.flatnonzero(np.diff(second.facets.faces, prepend=-1))
    points = moved(second.facets.triangles[firsts, 0], matrix)
    return bool(first.holds(points[meets(np.stack([points, points], 1), first.box)]).any())
