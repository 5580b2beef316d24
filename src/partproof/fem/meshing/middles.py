"""Adds a node to the middle of every edge. gmsh takes longer over this than over the mesh itself."""

import numpy as np

from partproof.fem.meshing.sizes import Floats

#: For elements of two, three and four corners: those that each further node lies between, in VTK's order.
_EDGES = {
    2: [(0, 1)],
    3: [(0, 1), (1, 2), (0, 2)],
    4: [(0, 1), (1, 2), (0, 2), (0, 3), (1, 3), (2, 3)],
}


def with_middles(
    points: Floats, straight: list[np.ndarray], curved: list[np.ndarray]
) -> tuple[Floats, list[np.ndarray]]:
    """The points with the new ones after them, and the `straight` elements with their further nodes.

    A new node lies halfway along its edge, unless one of the `curved` lines or triangles has a node for that edge.
    """
    keys = [_edge_keys(elements, len(points)) for elements in straight]
    edges, numbers = np.unique(np.concatenate(keys, axis=None), return_inverse=True)
    first, second = np.divmod(edges, len(points))
    middles = (points[first] + points[second]) / 2
    for elements in curved:
        corners = 2 if elements.shape[1] == 3 else 3
        middles[np.searchsorted(edges, _edge_keys(elements[:, :corners], len(points)))] = points[elements[:, corners:]]
    shares = np.split(numbers + len(points), np.cumsum([some.size for some in keys[:-1]]))
    whole = [np.hstack([old, new.reshape(some.shape)]) for old, new, some in zip(straight, shares, keys, strict=True)]
    return np.vstack([points, middles]), whole


def _edge_keys(elements: np.ndarray, count: int) -> np.ndarray:
    one, other = (elements[:, ends] for ends in np.transpose(_EDGES[elements.shape[1]]))
    return np.minimum(one, other) * count + np.maximum(one, other)
