"""Find the element, and the reference point in it, that holds a place in space."""

import numpy as np
from scipy.spatial import KDTree

from partproof.fem.numerics.compiled import Floats, Indices, floats, in_parallel, indices, kernel
from partproof.fem.numerics.element import NODES, derivative, determinant, shape_slopes

_FIRST_TRIED = 8  # elements, by the distance of their centres
_INSIDE = 1e-9  # of the mesh's size


def locate(
    points: Floats, tets: Indices, centres: KDTree, places: Floats, *, thorough: bool = True
) -> tuple[Indices, Floats, Floats]:
    """Elements, reference points and distances outside. If not `thorough`, a near element will do."""
    tolerance = _INSIDE * float(np.ptp(points, axis=0).max())
    slopes = shape_slopes(NODES[:4])

    def best_of(candidates: np.ndarray, at: Floats) -> tuple[Indices, Floats, Floats]:
        found = np.zeros(len(at), np.int32), np.zeros((len(at), 3)), np.full(len(at), np.inf)
        in_parallel(_best, len(at), points, tets, slopes, indices(candidates), floats(at), tolerance, *found)
        return found

    nearest = centres.query(places, k=list(range(1, min(_FIRST_TRIED, len(tets)) + 1)))[1]
    elements, reference, distances = best_of(nearest, places)
    missed = np.flatnonzero(distances > tolerance)
    if thorough and len(missed):
        # A large element beside small ones has a far centre, so ask each element whether it reaches the place.
        reach = 1.25 * np.linalg.norm(points[tets] - centres.data[:, None], axis=2).max(axis=1)
        reaching: list[list[int]] = [[elements[index]] for index in missed]
        sizes = np.frexp(reach)[1]
        for size in np.unique(sizes):
            alike = np.flatnonzero(sizes == size)
            near = KDTree(centres.data[alike]).query_ball_point(places[missed], distances[missed] + reach[alike].max())
            for candidates, more in zip(reaching, near, strict=True):
                candidates.extend(alike[more])
        for index, candidates in zip(missed, reaching, strict=True):
            found = best_of(np.array([candidates]), places[[index]])
            elements[index], reference[index], distances[index] = (item[0] for item in found)
    return elements, reference, np.where(distances > tolerance, distances, 0.0)


@kernel
def _best(
    first: int, last: int, points: Floats, tets: Indices, corner_slopes: Floats, candidates: Indices, places: Floats,
    tolerance: float, elements: Indices, reference: Floats, distances: Floats,
) -> None:  # fmt: skip
    coordinates, slopes = np.empty((10, 3)), np.empty((10, 3))
    for index in range(first, last):
        for element in candidates[index]:
            for node in range(10):
                for axis in range(3):
                    coordinates[node, axis] = points[tets[element, node], axis] - places[index, axis]
            r, s, t, distance = _invert(coordinates, corner_slopes, slopes)
            if distance < distances[index]:
                elements[index], distances[index] = element, distance
                reference[index, 0], reference[index, 1], reference[index, 2] = r, s, t
                if distance <= tolerance:
                    break


@kernel
def _map(
    coordinates: Floats, corner_slopes: Floats, slopes: Floats, r: float, s: float, t: float
) -> tuple[float, float, float, tuple[float, ...]]:
    """The position and Jacobian at a reference point. Slopes are linear, so the trapezium rule is exact."""
    for node in range(10):
        for axis in range(3):
            at = corner_slopes[:, node, axis]
            slopes[node, axis] = (1 - r - s - t) * at[0] + r * at[1] + s * at[2] + t * at[3]
    here, start = derivative(coordinates, slopes), derivative(coordinates, corner_slopes[0])
    x = coordinates[0, 0] + ((here[0] + start[0]) * r + (here[1] + start[1]) * s + (here[2] + start[2]) * t) / 2
    y = coordinates[0, 1] + ((here[3] + start[3]) * r + (here[4] + start[4]) * s + (here[5] + start[5]) * t) / 2
    z = coordinates[0, 2] + ((here[6] + start[6]) * r + (here[7] + start[7]) * s + (here[8] + start[8]) * t) / 2
    return x, y, z, here


@kernel
def _invert(coordinates: Floats, corner_slopes: Floats, slopes: Floats) -> tuple[float, float, float, float]:
    """Newton's method, kept inside the element, for the reference point that maps to the origin."""
    r = s = t = 0.25
    moved = 1.0
    for attempt in range(13):
        x, y, z, jacobian = _map(coordinates, corner_slopes, slopes, r, s, t)
        if moved < 1e-12 or attempt == 12:
            break
        a, b, c, d, e, f, g, h, i = jacobian
        size = determinant(jacobian)
        new_r = r - determinant((x, b, c, y, e, f, z, h, i)) / size
        new_s = s - determinant((a, x, c, d, y, f, g, z, i)) / size
        new_t = t - determinant((a, b, x, d, e, y, g, h, z)) / size
        rest = max(1 - new_r - new_s - new_t, 0.0)
        new_r, new_s, new_t = max(new_r, 0.0), max(new_s, 0.0), max(new_t, 0.0)
        total = rest + new_r + new_s + new_t
        moved = abs(new_r / total - r) + abs(new_s / total - s) + abs(new_t / total - t)
        r, s, t = new_r / total, new_s / total, new_t / total
    return r, s, t, np.sqrt(x * x + y * y + z * z)
