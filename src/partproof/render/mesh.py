"""Triangles and where they stand: plain arrays, so that a report needs no CAD library."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.floating]
Integers = NDArray[np.integer]

CREASE = math.cos(math.radians(35))


@dataclass(frozen=True, eq=False)
class Mesh:
    """Triangles wound outwards. Points are shared within a face but not between faces, so edges stay sharp."""

    points: Floats
    triangles: Integers
    #: The face of each triangle.
    faces: Integers

    @cached_property
    def normals(self) -> Floats:
        """At each point, from the triangles round it, each weighted by its angle there."""
        corners = self.points[self.triangles].astype(float)
        sides = unit_rows(np.roll(corners, -1, axis=1) - corners)
        angles = np.arccos(np.clip(-(sides * np.roll(sides, 1, axis=1)).sum(axis=2), -1, 1))
        shares = (angles[:, :, None] * triangle_normals(self.points, self.triangles)[:, None]).reshape(-1, 3)
        sums = [np.bincount(self.triangles.ravel(), shares[:, axis], len(self.points)) for axis in range(3)]
        return unit_rows(np.stack(sums, axis=1))


@dataclass(frozen=True, eq=False)
class Body:
    name: str
    colour: tuple[int, int, int]
    mesh: Mesh


@dataclass(frozen=True, eq=False)
class Placement:
    """One instance: its path, its body's place in the scene's list, and its 4×4 matrix."""

    path: str
    body: int
    matrix: Floats


@dataclass(frozen=True, eq=False)
class Scene:
    bodies: tuple[Body, ...]
    #: The first is the one shown by default. Something that does not move has one, named "".
    poses: dict[str, tuple[Placement, ...]]


def unit_rows(vectors: Floats) -> Floats:
    return vectors / np.maximum(np.linalg.norm(vectors, axis=-1, keepdims=True), 1e-30)


def triangle_normals(points: Floats, triangles: Integers) -> Floats:
    first, second, third = points[triangles].astype(float).transpose(1, 0, 2)
    return unit_rows(np.cross(second - first, third - first))


def welded(points: Floats, apart: Integers | None = None) -> tuple[Integers, Integers]:
    """The points kept when those in one place become one, and each old point's new index.

    Points with different numbers in `apart` stay separate.
    """
    step = max(float(np.ptp(points, axis=0).max()), 1e-9) * 1e-6
    cells = np.round((points - points.min(axis=0)) / step).astype(np.int64)
    keys = cells[:, 0] << 42 | cells[:, 1] << 21 | cells[:, 2]
    if apart is not None:
        keys = np.unique(keys, return_inverse=True)[1] + len(points) * apart.astype(np.int64)
    _, kept, new = np.unique(keys, return_index=True, return_inverse=True)
    return kept, new


def shared_sides(triangles: Integers) -> tuple[Integers, Integers]:
    """Each side that two triangles share: its two points, and the two triangles."""
    sides = np.sort(np.stack([triangles, np.roll(triangles, -1, axis=1)], axis=2).reshape(-1, 2), axis=1)
    keys = sides[:, 0].astype(np.int64) << 32 | sides[:, 1]
    order = np.argsort(keys, kind="stable")
    twins = np.flatnonzero(np.diff(keys[order]) == 0)
    return sides[order[twins]], np.stack([order[twins], order[twins + 1]], axis=1) // 3


def creases(points: Floats, triangles: Integers, faces: Integers | None = None) -> Integers:
    """The sides along which the surface has a sharp edge, as pairs of points. Given `faces`, only between two."""
    kept, new = welded(points)
    sides, pairs = shared_sides(new[triangles])
    normals = triangle_normals(points, triangles)
    turn = (normals[pairs[:, 0]] * normals[pairs[:, 1]]).sum(axis=1)
    # A triangle that thinning has folded flat onto its neighbour makes no edge.
    sharp = (turn > -0.999) & (turn < CREASE)
    if faces is not None:
        sharp &= faces[pairs[:, 0]] != faces[pairs[:, 1]]
    return kept[sides[sharp]]
