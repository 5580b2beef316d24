"""Where flat triangles cut through each other, as they do across a thin curved wall or a narrow gap."""

from itertools import chain

import numpy as np
from scipy.spatial import KDTree

from partproof.fem.meshing.sizes import Floats


def crossings(points: Floats, triangles: np.ndarray, faces: np.ndarray) -> tuple[Floats, Floats]:
    """Each place where a triangle's side passes through a triangle of another face, and the longest side there."""
    corners = points[triangles]
    centres = corners.mean(axis=1)
    radii = np.linalg.norm(corners - centres[:, None], axis=2).max(axis=1)
    near = KDTree(centres).query_ball_point(centres, 2 * radii, return_sorted=False)
    larger = np.repeat(np.arange(len(near)), list(map(len, near)))
    smaller = np.fromiter(chain.from_iterable(near), int, len(larger))
    low, high = corners.min(axis=1), corners.max(axis=1)
    kept = (radii[smaller] <= radii[larger]) & (faces[smaller] != faces[larger])
    larger, smaller = larger[kept], smaller[kept]
    pairs = np.column_stack([larger, smaller])[((low[larger] <= high[smaller]) & (low[smaller] <= high[larger])).all(1)]
    pairs = np.vstack([pairs, pairs[:, ::-1]])
    places, found = [], []
    for side in ((0, 1), (1, 2), (2, 0)):
        ends = triangles[pairs[:, 0]][:, side]
        apart = ~(ends[:, :, None] == triangles[pairs[:, 1]][:, None]).any(axis=(1, 2))
        at, through = _pierced(points[ends[apart]], corners[pairs[apart, 1]])
        places.append(at[through])
        found.append(pairs[apart][through])
    crossing = corners[np.vstack(found)]
    sides = np.linalg.norm(crossing - np.roll(crossing, 1, axis=2), axis=3)
    return np.vstack(places), sides.max(axis=(1, 2))


def _pierced(segments: Floats, triangles: Floats) -> tuple[Floats, np.ndarray]:
    """Where each segment meets its triangle's plane, and whether that is inside both."""
    start, along = segments[:, 0], segments[:, 1] - segments[:, 0]
    first, second, offset = (
        triangles[:, 1] - triangles[:, 0],
        triangles[:, 2] - triangles[:, 0],
        start - triangles[:, 0],
    )
    normal, turned = np.cross(first, second), np.cross(offset, along)
    slope = -np.einsum("ki,ki->k", along, normal)
    steep = np.abs(slope) > 1e-9 * np.linalg.norm(normal, axis=1) * np.linalg.norm(along, axis=1)
    products = (second, turned), (-first, turned), (offset, normal)
    u, v, share = (np.einsum("ki,ki->k", a, b) / np.where(steep, slope, 1) for a, b in products)
    return start + share[:, None] * along, steep & (np.min([u, v, 1 - u - v, share, 1 - share], axis=0) > 1e-9)
