"""Quick proofs that two bodies do not overlap. A False means only that this proof did not work.

Each takes `matrix`, which places the second body in the coordinates of the first.
"""

import numpy as np

from partproof.fit.body import Body
from partproof.fit.triangles import boxes_of, come_within, meets, moved, moved_boxes
from partproof.model.space import Matrix
from partproof.model.topology import TOLERANCE


def shared_box(first: Body, second: Body, matrix: Matrix) -> Matrix:
    """Where the two boxes meet, in the first's coordinates. It is inside out if they do not."""
    other = moved_boxes(second.box, matrix)
    return np.array([np.maximum(first.box[0], other[0]), np.minimum(first.box[1], other[1])])


def boxes_apart(first: Body, second: Body, matrix: Matrix, gap: float = -TOLERANCE) -> bool:
    return not (
        meets(first.box, moved_boxes(second.box, matrix), gap)
        and meets(second.box, moved_boxes(first.box, np.linalg.inv(matrix)), gap)
    )


def shared_box_is_empty(first: Body, second: Body, matrix: Matrix) -> bool:
    """One of the two has no material where their boxes meet, as with a rail that lies on a frame."""
    box = shared_box(first, second, matrix)
    return _absent(first, np.eye(4), box) or _absent(second, matrix, box)


def surfaces_apart(first: Body, second: Body, matrix: Matrix) -> bool:
    """The meshes stay further apart than their errors, and neither body is inside the other."""
    if surfaces_within(first, second, matrix, first.facets.slack + second.facets.slack):
        return False
    return not (_swallows(first, second, matrix) or _swallows(second, first, np.linalg.inv(matrix)))


def surfaces_within(first: Body, second: Body, matrix: Matrix, gap: float) -> bool:
    own = first.facets.triangles[first.triangles_near(moved_boxes(second.box, matrix), gap)]
    other = second.facets.triangles[second.triangles_near(moved_boxes(first.box, np.linalg.inv(matrix)), gap)]
    return come_within(own, moved(other, matrix), gap)


def _absent(body: Body, matrix: Matrix, box: Matrix) -> bool:
    back = np.linalg.inv(matrix)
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
