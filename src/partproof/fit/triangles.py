"""Distances and containment on arrays of triangles, shaped (count, corner, axis)."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from partproof.model.space import Matrix

Mask = NDArray[np.bool_]
Indices = NDArray[np.intp]

BRUTE_FORCE = 40_000  # pairs of boxes that are quicker to compare than to sort
BATCH = 256
# Keeps a ray off the edges of a mesh, which tend to lie on round numbers.
_NUDGE = np.array([1.2345e-6, 0.7654e-6, 0])


def moved(points: Matrix, matrix: Matrix) -> Matrix:
    return (points.reshape(-1, 3) @ matrix[:3, :3].T + matrix[:3, 3]).reshape(points.shape)


def inverse(matrix: Matrix) -> Matrix:
    return np.asarray(np.linalg.inv(matrix), float)


def boxes_of(triangles: Matrix) -> Matrix:
    first, second, third = triangles[:, 0], triangles[:, 1], triangles[:, 2]
    return np.stack([np.minimum(np.minimum(first, second), third), np.maximum(np.maximum(first, second), third)], 1)


def moved_boxes(boxes: Matrix, matrix: Matrix) -> Matrix:
    """Upright boxes round these boxes, each [lowest corner, highest corner], after a move."""
    low, high = boxes[..., 0, :], boxes[..., 1, :]
    centre, half = moved((low + high) / 2, matrix), (high - low) / 2 @ np.abs(matrix[:3, :3]).T
    return np.stack([centre - half, centre + half], axis=-2)


def meets(boxes: Matrix, box: Matrix, margin: float = 0) -> Mask:
    low, high = box[..., 0, :] - margin, box[..., 1, :] + margin
    # Axis by axis, since numpy is slow to reduce over a short last axis.
    found = (boxes[..., 0, 0] < high[..., 0]) & (boxes[..., 1, 0] > low[..., 0])
    for axis in (1, 2):
        found &= (boxes[..., 0, axis] < high[..., axis]) & (boxes[..., 1, axis] > low[..., axis])
    return found


def close_boxes(first: Matrix, second: Matrix, margin: float) -> Iterator[tuple[Indices, Indices]]:
    """Batches of the pairs of boxes that come within `margin` of each other."""
    waiting = []
    if len(first):
        waiting.append((np.arange(len(first)), np.flatnonzero(meets(second, _around(first), margin))))
    while waiting:
        a, b = waiting.pop()
        if len(a) * len(b) > BRUTE_FORCE // 10:
            b = b[meets(second[b], _around(first[a]), margin)]
            a = a[meets(first[a], _around(second[b]), margin)] if len(b) else b
        if len(a) * len(b) > BRUTE_FORCE:
            split_first = len(a) > len(b)
            halves = _halves(first, a) if split_first else _halves(second, b)
            waiting += [(half, b) if split_first else (a, half) for half in halves]
        elif len(a):
            rows, columns = np.nonzero(meets(first[a, None], second[None, b], margin))
            for start in range(0, len(rows), BATCH):
                yield a[rows[start : start + BATCH]], b[columns[start : start + BATCH]]


def come_within(first: Matrix, second: Matrix, gap: float) -> bool:
    """Whether any triangle of one set is at most `gap` from any of the other."""
    for rows, columns in close_boxes(boxes_of(first), boxes_of(second), gap):
        a, b = first[rows], second[columns]
        # Long triangles that lie askew have large boxes, but most are parted by one of their own planes.
        if not (unsure := ~(_beside(a, b, gap) | _beside(b, a, gap))).any():
            continue
        a, b = a[unsure], b[unsure]
        if (
            np.any(_point_distance(a, b[:, None]) <= gap)
            or np.any(_point_distance(b, a[:, None]) <= gap)
            or np.any(_edge_distance(a, b) <= gap)
            or _pierces(a, b)
            or _pierces(b, a)
        ):
            return True
    return False


def near(points: Matrix, triangles: Matrix, gap: float) -> Mask:
    """Which points are at most `gap` from a triangle."""
    found = np.zeros(len(points), bool)
    for rows, columns in close_boxes(np.stack([points, points], 1), boxes_of(triangles), gap):
        found[rows[_point_distance(points[rows], triangles[columns]) <= gap]] = True
    return found


def enclosed(points: Matrix, triangles: Matrix, boxes: Matrix) -> Mask:
    """Which points are inside a closed mesh: a ray up from them crosses it an odd number of times."""
    points = points + _NUDGE
    rays = np.stack([points, points], 1)
    rays[:, 1, 2] = np.inf
    crossings = np.zeros(len(points), int)
    for rows, columns in close_boxes(rays, boxes, 1e-9):
        corners = triangles[columns] - points[rows, None]
        areas = flat_areas(corners)
        over = np.all(areas > 0, axis=1) | np.all(areas < 0, axis=1)
        above = (np.abs(areas) * np.roll(corners[..., 2], 1, axis=1)).sum(axis=1) > 0
        np.add.at(crossings, rows[over & above], 1)
    return crossings % 2 == 1


def flat_areas(corners: Matrix) -> Matrix:
    """Seen along Z, twice the signed area between the origin and each side."""
    ahead = corners[:, [1, 2, 0]]
    return corners[..., 0] * ahead[..., 1] - corners[..., 1] * ahead[..., 0]


def normals(triangles: Matrix) -> Matrix:
    """As long as twice the area."""
    return np.cross(triangles[..., 1, :] - triangles[..., 0, :], triangles[..., 2, :] - triangles[..., 0, :])


def under_surface(triangles: Matrix, depth: float, random: np.random.Generator) -> Matrix:
    """One point behind each triangle."""
    outwards = normals(triangles)
    outwards /= np.maximum(np.linalg.norm(outwards, axis=1, keepdims=True), 1e-300)
    return np.einsum("tc,tcx->tx", random.dirichlet((1, 1, 1), len(triangles)), triangles) - depth * outwards


def segment_distance(points: Matrix, starts: Matrix, sides: Matrix) -> Matrix:
    share = np.clip(_dot(points - starts, sides) / np.maximum(_dot(sides, sides), 1e-300), 0, 1)
    return np.linalg.norm(points - starts - share[..., None] * sides, axis=-1)


def _around(boxes: Matrix) -> Matrix:
    return np.array([boxes[:, 0].min(axis=0), boxes[:, 1].max(axis=0)])


def _halves(boxes: Matrix, chosen: Indices) -> list[Indices]:
    corners = boxes[chosen, 0]
    return np.array_split(chosen[np.argsort(corners[:, np.ptp(corners, axis=0).argmax()])], 2)


def _dot(first: Matrix, second: Matrix) -> Matrix:
    return np.einsum("...x,...x->...", first, second)


def _sides(triangles: Matrix) -> Matrix:
    return triangles[..., [1, 2, 0], :] - triangles


def _point_distance(points: Matrix, triangles: Matrix) -> Matrix:
    sides, normal = _sides(triangles), normals(triangles)
    offsets = points[..., None, :] - triangles
    over = np.all(_dot(np.cross(normal[..., None, :], sides), offsets) > 0, axis=-1)
    height = np.abs(_dot(offsets[..., 0, :], normal)) / np.maximum(np.linalg.norm(normal, axis=-1), 1e-300)
    return np.where(over, height, segment_distance(points[..., None, :], triangles, sides).min(axis=-1))


def _edge_distance(first: Matrix, second: Matrix) -> Matrix:
    """Between edges that pass each other. Where an end is nearest, `_point_distance` finds it."""
    u, v, offset = _sides(first)[:, :, None], _sides(second)[:, None], first[:, :, None] - second[:, None]
    uu, uv, vv = _dot(u, u), _dot(u, v), _dot(v, v)
    share = (uv * _dot(v, offset) - vv * _dot(u, offset)) / np.maximum(uu * vv - uv**2, 1e-30)
    return segment_distance(first[:, :, None] + np.clip(share, 0, 1)[..., None] * u, second[:, None], v)


def _beside(first: Matrix, second: Matrix, gap: float) -> Mask:
    normal = normals(second)
    heights, limit = _dot(first - second[:, :1], normal[:, None]), gap * np.linalg.norm(normal, axis=1)
    return (heights.min(axis=1) > limit) | (heights.max(axis=1) < -limit)


def _pierces(first: Matrix, second: Matrix) -> bool:
    heights = _dot(first - second[:, :1], normals(second)[:, None])
    ahead = heights[:, [1, 2, 0]]
    rows, edges = np.nonzero(heights * ahead < 0)
    share = heights[rows, edges] / (heights - ahead)[rows, edges]
    points = first[rows, edges] + share[:, None] * _sides(first)[rows, edges]
    return bool(np.any(_point_distance(points, second[rows]) < 1e-9))
