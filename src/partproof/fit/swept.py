"""The room that a part sweeps when it spins about its axis.

Most neighbours in a machine are a screw, pin or ring in its hole. In the plane of radius and height they
are told apart exactly, and a hundred times faster than by a boolean.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from partproof.fit.body import Body, Kind
from partproof.fit.threads import Sleeve
from partproof.fit.triangles import Indices, Mask, flat_areas, inverse, moved, moved_boxes, segment_distance
from partproof.model.space import Matrix
from partproof.model.topology import TOLERANCE

MOST_FACES = 120  # a part with more is no turned part, and is not worth trying
EXACT = 1e-6
NO_BORE = -1.0


@dataclass(frozen=True)
class Bands:
    """Trapezoids in the plane of radius and height. Each array is (count, 2): at the bottom and at the top."""

    height: Matrix
    inner: Matrix
    outer: Matrix

    def __getitem__(self, rows: Indices | Mask) -> "Bands":
        return Bands(self.height[rows], self.inner[rows], self.outer[rows])

    def between(self, heights: Matrix) -> "Bands":
        """Each band's own lines, read at other heights."""
        share = (heights - self.height[:, :1]) / np.maximum(np.diff(self.height), 1e-12)
        inner, outer = (line[:, :1] + share * np.diff(line) for line in (self.inner, self.outer))
        return Bands(heights, inner, outer)


@dataclass(frozen=True)
class Swept:
    """Bands stacked along the Z axis of `frame`, which is given in the body's own coordinates."""

    frame: Matrix
    bands: Bands

    def without(self, sleeves: Sequence[Sleeve]) -> "Swept":
        """Less the sleeves, given in the body's coordinates, in which two threads share the room."""
        bands = self.bands
        for sleeve in sleeves:
            ends = moved(sleeve.ends, inverse(self.frame))
            if np.abs(ends[:, :2]).max() < TOLERANCE:
                bands = _less_sleeve(bands, ends[:, 2].min(), ends[:, 2].max(), sleeve)
        return Swept(self.frame, bands)

    def is_clear_of(self, other: Body, placement: Matrix, depth: float) -> bool:
        """True if `other`, placed in this body's coordinates, surely reaches no more than `depth` into it."""
        bands, slack = self.bands, other.facets.slack
        if np.any((bands.outer - bands.inner).max(axis=1) < 2 * depth + 4 * slack):
            return False
        matrix = inverse(self.frame) @ placement
        back, widest = inverse(matrix), bands.outer.max()
        room = np.array([[-widest, -widest, bands.height.min()], [widest, widest, bands.height.max()]])
        faces, level = _bands_of(other, other.triangles_near(moved_boxes(room, back)), matrix)
        # A level face's rim is too coarse to judge, but the wall that rises from that rim is judged.
        margins, thin = np.where(level, depth + slack, depth), np.diff(faces.height)[:, 0] < 4 * TOLERANCE
        if _enter(faces, bands, margins) or _enter(faces[thin], _joints(bands), margins[thin]):
            return False
        # No face enters, so all of it is in the other's material, or none is.
        radii = (np.maximum(bands.inner, 0) + bands.outer).mean(axis=1) / 2
        return not other.holds(moved(np.stack([radii, 0 * radii, bands.height.mean(axis=1)], 1), back)).any()


def swept(body: Body, frame: Matrix) -> Swept | None:
    if len(body.faces) > MOST_FACES:
        return None
    matrix, owners = inverse(frame), body.facets.faces
    pieces, level = _bands_of(body, np.arange(len(owners)), matrix)
    firsts = np.flatnonzero(np.diff(owners, prepend=-1))
    ends = [np.minimum.reduceat(pieces.height[:, 0], firsts), np.maximum.reduceat(pieces.height[:, 1], firsts)]
    levels = np.unique(np.clip(np.concatenate(ends), *moved_boxes(body.box, matrix)[:, 2]).round(6))
    heights, walls = np.stack([levels[:-1], levels[1:]], 1), pieces[~level]
    inner, outer = np.empty_like(heights), np.empty_like(heights)
    for row, (bottom, top) in enumerate(heights):
        here = walls[(walls.height[:, 0] < top - EXACT) & (walls.height[:, 1] > bottom + EXACT)]
        if not len(here.height):
            return None
        here = here.between(np.broadcast_to(heights[row], here.height.shape))
        inner[row], outer[row] = here.inner.min(axis=0), here.outer.max(axis=0)
    solid_core = body.holds(moved(heights.mean(axis=1)[:, None] * [0, 0, 1], frame))
    inner[solid_core | (inner.min(axis=1) < body.facets.slack)] = NO_BORE
    return Swept(frame, Bands(heights, inner, outer))


def _bands_of(body: Body, chosen: Indices, matrix: Matrix) -> tuple[Bands, Mask]:
    """A band that holds the true surface at each chosen triangle, and which of them are level planes."""
    corners, slack = moved(body.facets.triangles[chosen], matrix), body.facets.slack
    surfaces, faces = body.surfaces, body.facets.faces[chosen]
    kind, radius, second = surfaces.kind[faces], surfaces.radius[faces], surfaces.second[faces]
    origin, axis = moved(surfaces.origin, matrix)[faces], (surfaces.axis @ matrix[:3, :3].T)[faces]
    offset, parallel = np.hypot(origin[:, 0], origin[:, 1]), np.hypot(axis[:, 0], axis[:, 1]) < EXACT
    level, upright = (kind == Kind.PLANE) & parallel, (kind == Kind.PLANE) & (np.abs(axis[:, 2]) < EXACT)
    barrel, cone = (kind == Kind.CYLINDER) & parallel, (kind == Kind.CONE) & parallel & (offset < TOLERANCE)
    ring, ball = (kind == Kind.TORUS) & parallel, kind == Kind.SPHERE

    height = np.stack([corners[..., 2].min(axis=1), corners[..., 2].max(axis=1)], 1)
    height += np.where(level | upright | barrel | cone, 0, slack)[:, None] * [-1, 1]
    reach = np.select([ring, ball], [second, radius], np.inf)[:, None]
    height = np.clip(height, origin[:, 2:] - reach, origin[:, 2:] + reach)

    # What the mesh says, widened by its error, and narrowed again by what the exact surface allows.
    nearest, furthest = _radii(corners)
    least = np.select(
        [upright, barrel, ring, ball],
        [np.abs((origin * axis).sum(axis=1)), np.abs(offset - radius), radius - second - offset, offset - radius],
    )
    most = np.select([barrel | ball, ring], [offset + radius, offset + radius + second], np.inf)
    error = np.where(level, 0, slack)
    inner, outer = np.maximum(nearest - error, least)[:, None], np.minimum(furthest + error, most)[:, None]
    slope = np.abs(radius[:, None] + (second * axis[:, 2])[:, None] * (height - origin[:, 2:]))
    return Bands(height, np.where(cone[:, None], slope, inner), np.where(cone[:, None], slope, outer)), level


def _radii(corners: Matrix) -> tuple[Matrix, Matrix]:
    flat, areas = corners[..., :2], flat_areas(corners)
    nearest = segment_distance(np.zeros(2), flat, flat[:, [1, 2, 0]] - flat).min(axis=1)
    on_axis = np.all(areas > 1e-12, axis=1) | np.all(areas < -1e-12, axis=1)
    return np.where(on_axis, 0, nearest), np.linalg.norm(flat, axis=2).max(axis=1)


def _joints(bands: Bands) -> Bands:
    """A thin band over each joint, so that a face lying just there is not missed."""
    joints = bands.height[1:, :1] + [-2 * TOLERANCE, 2 * TOLERANCE]
    inner = np.maximum(bands.inner[:-1, 1:], bands.inner[1:, :1]).repeat(2, axis=1)
    outer = np.minimum(bands.outer[:-1, 1:], bands.outer[1:, :1]).repeat(2, axis=1)
    return Bands(joints, inner, outer)


def _enter(faces: Bands, bands: Bands, margins: Matrix) -> bool:
    rows, columns = np.nonzero(
        (faces.height[:, None, 0] < bands.height[:, 1] - TOLERANCE)
        & (faces.height[:, None, 1] > bands.height[:, 0] + TOLERANCE)
    )
    shared = np.clip(faces.height[rows], bands.height[columns, :1], bands.height[columns, 1:])
    face, band, margin = faces[rows].between(shared), bands[columns].between(shared), margins[rows]
    beyond_bore = (face.outer - band.inner).max(axis=1) > margin
    return bool(np.any(beyond_bore & ((band.outer - face.inner).max(axis=1) > margin)))


def _less_sleeve(bands: Bands, bottom: float, top: float, sleeve: Sleeve) -> Bands:
    old = np.append(bands.height[:, 0], bands.height[-1, 1])
    cuts = [cut for cut in (bottom, top) if old[0] < cut < old[-1] and np.abs(old - cut).min() > 10 * EXACT]
    levels = np.sort(np.append(old, cuts))
    heights = np.stack([levels[:-1], levels[1:]], 1)
    middles = heights.mean(axis=1)
    bands = bands[np.searchsorted(old, middles) - 1].between(heights)
    within = ((bottom < middles) & (middles < top))[:, None]
    screw = within & (bands.outer.max(axis=1, keepdims=True) <= sleeve.outer + EXACT)
    nut = within & ~screw & (bands.inner.min(axis=1, keepdims=True) >= sleeve.inner - EXACT)
    return Bands(
        heights,
        np.where(nut & (bands.inner.max(axis=1, keepdims=True) <= sleeve.outer), sleeve.outer, bands.inner),
        np.where(screw, _capped(bands.outer, sleeve.inner), bands.outer),
    )


def _capped(outer: Matrix, radius: float) -> Matrix:
    """A line that stays on or above the lesser of each line and `radius`."""
    return np.where(outer.max(axis=1, keepdims=True) > radius, radius, outer)
