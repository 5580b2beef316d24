"""Surfaces in, a shaded and outlined image out."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray
from PIL import Image

from partproof.render import raster
from partproof.render.camera import Camera
from partproof.render.mesh import Floats, Integers, unit_rows

#: Drawn this many times too large and then reduced, which smooths the edges.
OVERSIZE = 2


@dataclass(frozen=True, eq=False)
class Surface:
    """One closed solid where it stands. `values` holds a field at its points."""

    points: Floats
    normals: Floats
    triangles: Integers
    faces: Integers
    values: Floats | None = None


@dataclass(frozen=True, eq=False)
class Plane:
    """What lies on the side that the normal points to is cut away."""

    point: Floats
    normal: Floats

    def heights(self, points: Floats) -> Floats:
        # A hair below the plane, so that faces and points lying in it fall clearly on one side.
        return (points - self.point) @ self.normal + 1.3e-3


class Canvas:
    """Knows which triangle each pixel shows. Triangles are numbered through all surfaces, and then come the caps."""

    def __init__(self, camera: Camera, surfaces: Sequence[Surface], cut: Plane | None = None) -> None:
        width, height = (OVERSIZE * side for side in camera.size)
        self.camera = replace(camera, scale=camera.scale * OVERSIZE, size=(width, height))
        self.depth = np.full((height, width), raster.EMPTY, np.float32)
        self.owner = np.full((height, width), -1, np.int32)
        self.light = np.ones((height, width), np.float32)
        self.value = np.zeros((height, width), np.float32)
        starts = np.cumsum([0, *(len(surface.points) for surface in surfaces)])
        points = np.vstack([surface.points for surface in surfaces]).astype(float)
        triangles = np.vstack([s.triangles + start for s, start in zip(surfaces, starts, strict=False)]).astype(
            np.int32
        )
        seen, plane = self.camera.project(points), self._on_screen(cut)
        raster.fill(seen, triangles, 0, plane, self.depth, self.owner)
        #: The surface, the face and the normal of each triangle, and then of each surface's cap.
        self.solids = np.repeat(np.arange(len(surfaces)), [len(surface.triangles) for surface in surfaces])
        self.faces = np.concatenate([surface.faces for surface in surfaces]).astype(np.int64)
        self.normals = np.empty((len(triangles), 3))
        raster.facing(seen, triangles, self.normals)
        if cut is not None and abs(plane[2]) * self.camera.scale > 0.02:
            self._cap(surfaces, cut, plane)
        normals = np.vstack([surface.normals for surface in surfaces]) @ camera.axes.T
        values = np.concatenate([np.zeros(len(s.points)) if s.values is None else s.values for s in surfaces])
        raster.shade(self.owner, seen, triangles, normals, values.astype(float), self.light, self.value)

    def image(self, colours: NDArray[np.uint8], *, field: bool = False) -> Image.Image:
        """`colours` has one for each pixel. A field is lit softly, to match its scale, and has no faces to outline."""
        contrast, bend = (0.6, 0.75) if field else (1.0, 0.0)
        ink = np.zeros(self.owner.shape, np.float32)
        raster.outline(self.owner, self.depth, self.solids, self.faces, self.normals, bend, ink)
        pixels = colours.copy()
        raster.paint(self.owner, self.light, contrast, ink, pixels)
        return Image.fromarray(pixels).reduce(OVERSIZE)

    def shows(self, point: Floats) -> bool:
        """Whether a point on the surface is in sight."""
        x, y, z = self.camera.project(np.asarray(point, float))
        around = self.depth[max(int(y) - 3, 0) : int(y) + 4, max(int(x) - 3, 0) : int(x) + 4]
        return bool(around.size and around.min() <= z + 6)

    def _on_screen(self, cut: Plane | None) -> Floats:
        if cut is None:
            return np.array([0.0, 0.0, 0.0, -1.0])
        slopes = self.camera.axes @ cut.normal * (1, -1, 1) / self.camera.scale
        return np.array([*slopes, cut.heights(self.camera.centre) - slopes[:2] @ self.camera.size / 2])

    def _cap(self, surfaces: Sequence[Surface], cut: Plane, plane: Floats) -> None:
        """Hatch each solid's cut face. Small ones go last, so that a screw shows inside its thread."""
        first, count = len(self.solids), len(surfaces)
        self.solids = np.concatenate([self.solids, np.arange(count)])
        self.faces = np.concatenate([self.faces, np.full(count, -1)])
        self.normals = np.vstack([self.normals, np.tile(unit_rows(self.camera.axes @ cut.normal), (count, 1))])
        found = [(number, *self._inside(surface, cut)) for number, surface in enumerate(surfaces)]
        for order, (number, rows, columns) in enumerate(sorted(found, key=lambda item: -len(item[1]))):
            self.owner[rows, columns] = first + number
            self.depth[rows, columns] = -(plane[0] * (columns + 0.5) + plane[1] * (rows + 0.5) + plane[3]) / plane[2]
            stripe = (columns + (rows if order % 2 else -rows)) % (OVERSIZE * (7 + 2 * (order % 3))) < OVERSIZE
            self.light[rows, columns] = np.where(stripe, 0.72, 1.14)

    def _inside(self, surface: Surface, cut: Plane) -> tuple[Integers, Integers]:
        """The pixels of the cut face: those with an odd number of its outline's crossings to their left."""
        heights = cut.heights(surface.points)
        starts, ends = surface.triangles.ravel(), np.roll(surface.triangles, -1, axis=1).ravel()
        crossing = (heights[starts] > 0) != (heights[ends] > 0)
        starts, ends = starts[crossing], ends[crossing]
        share = (heights[starts] / (heights[starts] - heights[ends]))[:, None]
        crossings = self.camera.project(surface.points[starts] * (1 - share) + surface.points[ends] * share)
        a, b = crossings[0::2], crossings[1::2]
        width, height = self.camera.size
        top, bottom = np.sort(np.clip(np.ceil([a[:, 1] - 0.5, b[:, 1] - 0.5]), 0, height).astype(int), axis=0)
        side = np.repeat(np.arange(len(a)), bottom - top)
        if not len(side):
            return side, side
        rows = top[side] + np.arange(len(side)) - np.searchsorted(side, side)
        a, b = a[side], b[side]
        x = a[:, 0] + (rows + 0.5 - a[:, 1]) * (b[:, 0] - a[:, 0]) / (b[:, 1] - a[:, 1])
        columns = np.clip(np.ceil(x - 0.5), 0, width).astype(int)
        counts = np.zeros((np.ptp(rows) + 1, np.ptp(columns) + 1), np.uint8)
        np.add.at(counts, (rows - rows.min(), columns - columns.min()), 1)
        inner_rows, inner_columns = np.nonzero(counts.cumsum(axis=1, dtype=np.uint8)[:, :-1] & 1)
        return inner_rows + rows.min(), inner_columns + columns.min()
