"""Fewer triangles for a field, so that a page with many large studies stays small."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from partproof.core.view import FieldView
from partproof.render.mesh import Integers, creases, shared_sides
from partproof.render.scale import BANDS, Scale


def thinned(views: Sequence[FieldView], most_points: int) -> list[FieldView]:
    """Views of one surface, on at most so many of its own points, each with its own value.

    Only points that are joined by a side merge, so thin walls keep both faces. Sharp edges and the first view's
    bands hold for as long as the count allows, and no view loses its highest or lowest point.
    """
    first = views[0]
    if len(first.points) <= most_points:
        return list(views)
    sides = shared_sides(first.triangles)[0]
    shares = Scale.of(first).shares(first.values)
    edges = creases(first.points, first.triangles)
    sharp = np.bincount(edges.ravel(), minlength=len(first.points))
    # Points on smooth faces merge with one another, and those on an edge along it; corners stay.
    faithful = np.vstack([sides[(sharp[sides] == 0).all(axis=1)], edges[(sharp[edges] == 2).all(axis=1)]])
    bands = np.minimum(shares * len(BANDS), len(BANDS)).astype(int)
    faithful = faithful[bands[faithful[:, 0]] == bands[faithful[:, 1]]]
    extremes = [pick(np.nan_to_num(view.values)) for view in views for pick in (np.argmax, np.argmin)]
    cell = np.sqrt(_area(first) / most_points)
    for joins, growth in [(faithful, 1.45**step) for step in range(4)] + [(sides, 1.2**step) for step in range(-2, 60)]:
        groups = _groups(np.floor(first.points / (cell * growth) + 0.37), joins[~np.isin(joins, extremes).any(axis=1)])
        if groups.max() < most_points:
            break
    order = np.lexsort((-shares, -sharp, groups))
    kept = order[np.flatnonzero(np.diff(groups[order], prepend=-1))]
    triangles = _merged(first.triangles, groups)
    return [_on(view, kept, triangles, groups) for view in views]


def _area(view: FieldView) -> float:
    first, second, third = view.points[view.triangles].transpose(1, 0, 2)
    return float(np.linalg.norm(np.cross(second - first, third - first), axis=1).sum() / 2)


def _merged(triangles: Integers, groups: Integers) -> Integers:
    corners = groups[triangles]
    return corners[(corners != np.roll(corners, 1, axis=1)).all(axis=1)]


def _groups(cells: np.ndarray, joins: Integers) -> Integers:
    from scipy.sparse import coo_array, csgraph  # slow to load, and small studies do without

    joins = joins[(cells[joins[:, 0]] == cells[joins[:, 1]]).all(axis=1)]
    graph = coo_array((np.ones(len(joins), np.int8), tuple(joins.T)), shape=(len(cells), len(cells)))
    return np.asarray(csgraph.connected_components(graph, directed=False)[1])


def _on(view: FieldView, kept: Integers, triangles: Integers, groups: Integers) -> FieldView:
    markers = tuple(
        marker if marker.triangles is None else replace(marker, triangles=_merged(marker.triangles, groups))
        for marker in view.markers
    )
    moved = None if view.displacement is None else view.displacement[kept]
    return replace(
        view,
        points=view.points[kept],
        triangles=triangles,
        values=view.values[kept],
        displacement=moved,
        markers=markers,
    )
