"""Item numbers in a ring round a view, with leaders that do not cross."""

import math
from collections.abc import Iterable, Mapping, Sequence

import numpy as np
from scipy.optimize import linear_sum_assignment
from scipy.spatial import ConvexHull

from partproof.drawing.assembly.picture import Picture, Spot, flat
from partproof.drawing.sheet.items import Arc, Group, Item, Line, heading
from partproof.drawing.sheet.lettering import label

RADIUS = 4  # mm
PITCH = 2 * RADIUS + 1.5
STAND_OFF = 11  # from the view to a balloon's centre
DOT = 0.45
SPARE = 1.25  # places for each balloon
BARRED = 1e4  # mm added to a leader that must not be chosen
ROOMY = 1.0  # mm round a dot, beyond which more room is no better


def ring_width(width: float, height: float, count: int) -> float:
    """How far beyond a view of this size its balloons can reach."""
    return _stand_off(2 * math.hypot(width, height), count) + RADIUS


def balloons(picture: Picture, items: Mapping[str, int], among: Iterable[int], every: bool) -> list[Item]:
    """One for each name among these figures. With `every`, one that is out of sight is dashed in."""
    by_item: dict[int, list[int]] = {}
    for index in among:
        if (name := picture.figures[index].part.name) in items:
            by_item.setdefault(items[name], []).append(index)
    hull = _hull(flat(np.vstack([figure.points for figure in picture.figures]), picture.camera, picture.scale))
    places = _ring(hull, _stand_off(float(np.abs(hull - np.roll(hull, 1)).sum()), len(by_item)))
    drawn: list[Item] = []
    spots: dict[int, Spot] = {}
    for item, indices in sorted(by_item.items()):
        if shown := [picture.spots[index] for index in indices if index in picture.spots]:
            enough = 0.7 * min(max(spot.room for spot in shown), ROOMY)
            clear = [spot for spot in shown if spot.room >= enough]
            spots[item] = min(clear, key=lambda spot: np.abs(places - spot.point).min())
        elif every:
            strokes, spots[item] = picture.dashed(indices[0])
            drawn += strokes
    points = np.array([spot.point for spot in spots.values()], complex)
    # With the least total length no two leaders cross, since swapping their ends would shorten them.
    _, chosen = linear_sum_assignment(np.abs(points[:, None] - places) + BARRED * _grazes(points, places))
    return drawn + [
        _balloon(item, spots[item].point, complex(places[i])) for item, i in zip(spots, chosen, strict=True)
    ]


def numbers_in(items: Sequence[Item]) -> set[object]:
    return {fact for item in items if isinstance(item, Group) for fact in item.facts}


def _grazes(points: np.ndarray, places: np.ndarray) -> np.ndarray:
    """For each point and place, whether the leader would run through the number in the next place."""
    ways = (points[:, None] - places) / np.abs(points[:, None] - places)
    beside = np.array([(np.roll(places, step) - places) / ways for step in (1, -1)])
    return np.any((beside.real > 0) & (np.abs(beside.imag) < RADIUS), axis=0)


def _stand_off(perimeter: float, count: int) -> float:
    return max(STAND_OFF, (SPARE * PITCH * (count + 1) - perimeter) / math.tau)


def _hull(points: np.ndarray) -> np.ndarray:
    return points[ConvexHull(np.column_stack([points.real, points.imag]), qhull_options="QJ").vertices]


def _ring(hull: np.ndarray, distance: float) -> np.ndarray:
    round_ = _hull((hull[:, None] + [distance * heading(angle) for angle in range(0, 360, 10)]).ravel())
    round_ = np.roll(round_, -int(np.argmin(round_.real + 1e-3 * round_.imag)))
    path = np.append(round_, round_[0])
    lengths = np.append(0, np.cumsum(np.abs(np.diff(path))))
    return np.interp(np.linspace(0, lengths[-1], int(lengths[-1] / PITCH), endpoint=False), lengths, path)


def _balloon(item: int, point: complex, centre: complex) -> Group:
    rim = centre + RADIUS * (point - centre) / abs(point - centre)
    dot = Line(tuple(point + DOT * heading(angle) for angle in range(0, 361, 45)), "DIMENSION", filled=True)
    number = label(str(item), centre, 3 if item < 100 else 2.3, anchor=0.5 + 0.5j)
    return Group((Line((point, rim), "DIMENSION"), dot, Arc(centre, RADIUS, "TEXT"), number), facts=(item,))
