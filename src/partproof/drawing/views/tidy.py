"""Each line once: edges that fall on one another would fill each other's dashes."""

from collections import defaultdict
from collections.abc import Iterable, Iterator

from partproof.drawing.sheet.items import Arc, Box, Line, Stroke, degrees_of, heading

_ORDER = ("VISIBLE", "THIN", "HIDDEN")  # earlier layers cover later ones
_NEAR = 2e-3
Interval = tuple[float, float]
Layers = dict[str, list[Interval]]


def tidied(strokes: Iterable[Stroke]) -> list[Stroke]:
    straight: dict[tuple[float, float], Layers] = defaultdict(lambda: defaultdict(list))
    round_: dict[tuple[float, float, float], Layers] = defaultdict(lambda: defaultdict(list))
    curves: dict[tuple[float, ...], Line] = {}
    for stroke in sorted(strokes, key=lambda stroke: _ORDER.index(stroke.layer)):
        if isinstance(stroke, Arc):
            circle = (round(stroke.centre.real, 4), round(stroke.centre.imag, 4), round(stroke.radius, 4))
            end = stroke.start + stroke.sweep
            round_[circle][stroke.layer] += [(stroke.start, min(end, 360)), (0, max(end - 360, 0))]
        elif ends := _straight(stroke.points):
            angle = round(degrees_of(ends[1] - ends[0]), 4) % 180
            a, b = (end / heading(angle) for end in ends)
            straight[round(angle, 4), round(a.imag, 3)][stroke.layer].append((min(a.real, b.real), max(a.real, b.real)))
        elif stroke.box.width + stroke.box.height > _NEAR:
            ends_sum = stroke.points[0] + stroke.points[-1]
            curves.setdefault(_rounded(stroke.box, ends_sum), stroke)
    found: list[Stroke] = list(curves.values())
    for (angle, offset), layers in straight.items():
        for layer, span in _uncovered(layers):
            found.append(Line(tuple(complex(end, offset) * heading(angle) for end in span), layer))
    for (x, y, radius), layers in round_.items():
        for layer, (start, end) in _uncovered(layers):
            found.append(Arc(complex(x, y), radius, layer, start, 360 if end - start > 359.99 else end - start))
    return found


def _rounded(box: Box, point: complex) -> tuple[float, ...]:
    return tuple(round(value, 1) for z in (box.low, box.high, point) for value in (z.real, z.imag))


def _straight(points: tuple[complex, ...]) -> tuple[complex, complex] | None:
    """The ends of a curve that is seen edge on."""
    first = max(points, key=lambda point: abs(point - points[0]))
    last = max(points, key=lambda point: abs(point - first))
    if abs(last - first) < _NEAR:
        return None
    ahead = (last - first) / abs(last - first)
    return (first, last) if all(abs(((point - first) / ahead).imag) < _NEAR for point in points) else None


def _uncovered(layers: Layers) -> Iterator[tuple[str, Interval]]:
    covered: list[Interval] = []
    for layer, intervals in layers.items():
        for start, end in _merged(intervals):
            for low, high in [*covered, (end, end)]:
                if min(low, end) - start > _NEAR:
                    yield layer, (start, min(low, end))
                start = max(start, high)
        covered = _merged(covered + intervals)


def _merged(intervals: list[Interval]) -> list[Interval]:
    merged: list[Interval] = []
    for start, end in sorted(intervals):
        if merged and start <= merged[-1][1] + _NEAR:
            merged[-1] = (merged[-1][0], max(end, merged[-1][1]))
        else:
            merged.append((start, end))
    return merged
