"""Many short pieces of line as few strokes: each once, joined end to end, and circles as circles."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from partproof.drawing.sheet.items import Arc, Line, Stroke
from partproof.drawing.sheet.strokes import Pairs
from partproof.drawing.views.tidy import tidied

GRID = 0.02  # mm on paper
LONG = 6  # mm; a straight piece from this length up is merged with those that lie along it
LEAST_CORNERS = 12  # of a polygon that stands for a circle


def chained(pieces: Pairs, layer: str) -> list[Stroke]:
    snapped = np.sort(np.round(pieces / GRID), axis=1)
    snapped = np.unique(snapped[snapped[:, 0] != snapped[:, 1]], axis=0) * GRID
    spans = snapped[:, 1] - snapped[:, 0]
    straight = (np.abs(spans) > LONG) & ((spans.real == 0) | (spans.imag == 0))
    lines = tidied(Line(tuple(ends), layer) for ends in snapped[straight].tolist())
    return [*lines, *(_stroke(path, layer) for path in _paths(snapped[~straight].tolist()))]


def _paths(pieces: list[list[complex]]) -> Iterator[list[complex]]:
    linked: dict[complex, list[complex]] = defaultdict(list)
    for start, end in pieces:
        linked[start].append(end)
        linked[end].append(start)
    # Loose ends first, so that an open curve is walked in one go.
    for start in sorted(linked, key=lambda point: len(linked[point]) % 2 == 0):
        while linked[start]:
            path = [start]
            while linked[path[-1]]:
                path.append(linked[path[-1]].pop())
                linked[path[-1]].remove(path[-2])
            yield path


def _stroke(path: list[complex], layer: str) -> Stroke:
    if path[0] == path[-1] and len(path) > LEAST_CORNERS:
        points = np.array(path)
        sides = np.abs(np.diff(points))
        centre = complex(np.average((points[:-1] + points[1:]) / 2, weights=sides))
        radii = np.abs(points - centre)
        if np.ptp(radii) < 3 * GRID and sides.max() < 0.6 * radii.mean():
            return Arc(centre, float(radii.mean()), layer)
    return Line(tuple(path), layer)
