"""Guesses the best untried variant from those tried, so that a search needs few studies.

Stress, deflection and mass are close to power laws of the sizes, so SciPy interpolates their logarithms.
A guess only chooses what to check next. No verdict rests on it.
"""

from collections.abc import Callable, Mapping
from contextlib import suppress
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.interpolate import RBFInterpolator
from scipy.optimize import differential_evolution

from partproof.core.units import split_quantity
from partproof.sweep.grid import Grid, Point

Array = NDArray[Any]

_NOT_PASSING, _TRIED = 1e3, 1e9  # scores that rank after every guess that passes


class Surrogate:
    def __init__(self, grid: Grid) -> None:
        self._axes = [_coordinates(values) for values in grid.values()]

    def first_points(self) -> list[Point]:
        """The middle of the grid, and enough points round it to show each key's effect."""
        middle = tuple(len(axis) // 2 for axis in self._axes)
        points = [middle]
        for key, axis in enumerate(self._axes):
            others = range(len(axis)) if axis.shape[1] > 1 else [len(axis) // 4]
            points += [(*middle[:key], index, *middle[key + 1 :]) for index in others]
        return list(dict.fromkeys(points))

    def guess(
        self,
        objective: Mapping[Point, float],
        rows: Mapping[Point, Mapping[str, Any]],
        best: Point | None,
        slack: float,
    ) -> Point | None:
        """An untried point that should beat `best`, with each limit eased by the share `slack`.

        While nothing passes, it is the point nearest to passing. `objective` is to be minimised.
        """
        values = np.array(list(objective.values()))
        scaled = np.sign(values) * np.log(np.abs(values)) if abs(np.sign(values).sum()) == len(values) else values
        scaled = (scaled - scaled.mean()) / (np.ptp(scaled) or 1) if len(values) else values
        known = dict(zip(objective, scaled, strict=True))
        cost = self._fit(known or dict.fromkeys(rows, 0.0))
        excesses = [self._fit(excess) for excess in _excesses(rows)]
        obstacles = self._fit({point: 1.0 if _is_obstacle(row) else -1.0 for point, row in rows.items()}, trend=False)

        def score(vectors: Array) -> Array:
            points = np.rint(vectors.T).astype(int).reshape(-1, len(self._axes))
            places = self._places(points)
            excess = np.max([obstacles(places), *(fit(places) - slack for fit in excesses)], axis=0)
            tried = [point in rows for point in map(tuple, points.tolist())]
            return np.where(tried, _TRIED, np.where(excess > 1e-6, _NOT_PASSING + excess, cost(places)))

        bounds = [(0, len(axis) - 1) for axis in self._axes]
        settings = {"popsize": 30, "maxiter": 60, "tol": 0, "seed": 0, "polish": False, "updating": "deferred"}
        found = differential_evolution(score, bounds, integrality=True, vectorized=True, **settings)
        return tuple(map(round, found.x)) if found.fun < (_TRIED if best is None else known[best] - 1e-9) else None

    def _places(self, points: Array) -> Array:
        return np.hstack([axis[points[:, key]] for key, axis in enumerate(self._axes)])

    def _fit(self, known: Mapping[Point, float], *, trend: bool = True) -> Callable[[Array], Array]:
        places, values = self._places(np.array(list(known))), np.array(list(known.values()))
        spans_every_key = np.linalg.matrix_rank(places - places[0]) == places.shape[1]
        kernel = "cubic" if trend and spans_every_key else "linear"
        fit: Callable[[Array], Array] = RBFInterpolator(places, values, kernel=kernel, smoothing=1e-9)
        return fit


def _coordinates(values: list[str]) -> Array:
    """A row for each value: one column from 0 to 1 for sizes, and one for each name but the first."""
    with suppress(ValueError):
        numbers, units = zip(*map(split_quantity, values), strict=True)
        if len(set(units)) == 1 and len(set(numbers)) == len(values) > 1:
            along = np.log(numbers) if min(numbers) > 0 else np.array(numbers)
            return np.reshape((along - along.min()) / np.ptp(along), (-1, 1))
    return np.eye(len(values))[:, 1:]


def _excesses(rows: Mapping[Point, Mapping[str, Any]]) -> list[dict[Point, float]]:
    """For each check, the logarithm of its utilisation wherever it was run: above zero fails."""
    found: dict[str, dict[Point, float]] = {}
    for point, row in rows.items():
        for column, margin in row.items():
            if column.endswith(".margin") and f"{column.removesuffix('margin')}verdict" in row and margin is not None:
                found.setdefault(column, {})[point] = float(np.log(max(1 - margin, 0.01)))
    return list(found.values())


def _is_obstacle(row: Mapping[str, Any]) -> bool:
    """Ruled out by something that no margin shows, such as impossible geometry or an overlap."""
    return row["verdict"] in ("impossible", "error", "inconclusive", "fail") and (row.get("margin") or 0) >= 0
