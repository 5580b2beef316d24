"""Item numbers for the pieces of a weldment."""

import numpy as np

from partproof.drawing.part.needs import Callout, Need
from partproof.drawing.solid.body import Body
from partproof.drawing.solid.surfaces import NEAR, Vector
from partproof.model.features import Member


def balloon_needs(body: Body) -> list[Need]:
    """Each line of a cut list is pointed out on one of its pieces."""
    needs: list[Need] = []
    for item, member in enumerate(body.part.features_of(Member), start=1):
        spots = []
        for low, high in np.array(member.boxes).reshape(-1, 2, 3)[:3]:
            near = np.flatnonzero(((body.boxes[:, 0] < high + NEAR) & (body.boxes[:, 1] > low - NEAR)).all(axis=1))
            for face in sorted((body.faces[index] for index in near), key=lambda face: -round(face.area, 3))[:12]:
                # Just under the surface, to tell this piece from the one that it butts against.
                inside = [(spot, spot.point - 0.02 * spot.normal) for spot in face.spots[:12]]
                spots += [spot for spot, point in inside if ((low < point) & (point < high)).all()][:6]
        spots.sort(key=lambda spot: -round(min(_clearance(spot.point, box) for box in np.array(member.boxes)[:3]), 1))
        if spots:
            needs.append(Callout(spots=spots, rows=[str(item)], kind="balloon"))
    return needs


def _clearance(point: Vector, box: Vector) -> float:
    """How far along the piece a point is from its ends, where other pieces meet it."""
    axis = (box[1] - box[0]).argmax()
    return float(np.abs(box[:, axis] - point[axis]).min())
