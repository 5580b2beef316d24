"""Each line once: edges that fall on one another would fill each other's dashes."""

from collections import defaultdict
from collections.abc import Iterable, Iterator

from partproof.drawing.sheet.items import Arc, Box, Line, Stroke, degrees_of, heading

_ORDER = ("VISIBLE", "THIN", "HIDDEN")  # earlier layers cover later ones
NEAR = 2e-3  # mm
Interval = tuple[float, float]
Layers = dict[str, list[Interval]]


class _Grid:
    """Gives a value that is near an earlier one that one's place."""

    def __init__(self, near: float) -> None:
        self.near = near
        self._known: dict[int, float] = {}

    def __call__(self, value: float) -> float:
        cell = round(value / self.near)
        known = (self._known[other] for other in (cell, cell - 1, cell + 1) if other in self._known)
        return self._known.setdefault(cell, next((old for old in known if abs(old - value) <= self.near), value))


def tidied(strokes: Iterable[Stroke], near: float = NEAR) -> list[Stroke]:
    straight: dict[tuple[float, float], Layers] = defaultdict(lambda: defaultdict(list))
    round_: dict[tuple[float, float, float], Layers] = defaultdict(lambda: defaultdict(list))
    curves: dict[tuple[float, ...], Line] = {}
    grids: dict[object, _Grid] = defaultdict(lambda: _Grid(near))
    angles = _Grid(1e-3)
    for stroke in sorted(strokes, key=lambda stroke: _ORDER.index(stroke.layer)):
        if isinstance(stroke, Arc):
            circle = (grids["x"](stroke.centre.real), grids["y"](stroke.centre.imag), round(stroke.radius, 4))
            end = stroke.start + stroke.sweep
            round_[circle][stroke.layer] += [(stroke.start, min(end, 360)), (0, max(end - 360, 0))]
        elif ends := _straight(stroke.points, near):
            run = ends[1] - ends[0]
            angle = 0 if abs(run.imag) < near else 90 if abs(run.real) < near else angles(degrees_of(run) % 180)
            a, b = (end / heading(angle) for end in ends)
            straight[angle, grids[angle](a.imag)][stroke.layer].append((min(a.real, b.real), max(a.real, b.real)))
        elif stroke.box.width + stroke.box.height > 2 * near:
            curves.setdefault(_rounded(stroke.box, stroke.points[0] + stroke.points[-1]), stroke)
    found: list[Stroke] = list(curves.values())
    for (angle, offset), layers in straight.items():
        for layer, span in _uncovered(layers, near):
            found.append(Line(tuple(complex(end, offset) * heading(angle) for end in span), layer))
    for (x, y, radius), layers in round_.items():
        for layer, (start, end) in _uncovered(layers, 0.02):
            found.append(Arc(complex(x, y), radius, layer, start, 360 if end - start > 359.95 else end - start))
    return found


def _rounded(box: Box, point: complex) -> tuple[float, ...]:
    return tuple(round(value, 1) for z in (box.low, box.high, point) for value in (z.real, z.imag))


def _straight(points: tuple[complex, ...], near: float) -> tuple[complex, complex] | None:
    """The ends of a curve that is seen edge on."""
    first = max(points, key=lambda point: abs(point - points[0]))
    last = max(points, key=lambda point: abs(point - first))
    if abs(last - first) < near:
        return None
    ahead = (last - first) / abs(last - first)
    return (first, last) if all(abs(((point - first) / ahead).imag) < near for point in points) else None


def _uncovered(layers: Layers, near: float) -> Iterator[tuple[str, Interval]]:
    covered: list[Interval] = []
    for layer, intervals in layers.items():
        for start, end in _merged(intervals, near):
            for low, high in [*covered, (end, end)]:
                if min(low, end) - start > near:
                    yield layer, (start, min(low, end))
                start = max(start, high)
        covered = _merged(covered + intervals, near)


def _merged(intervals: list[Interval], near: float) -> list[Interval]:
    merged: list[Interval] = []
    for start, end in sorted(intervals):
        if merged and start <= merged[-1][1] + near:
            merged[-1] = (merged[-1][0], max(end, merged[-1][1]))
        else:
            merged.append((start, end))
    return merged
