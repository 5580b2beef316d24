"""Flat wires as closed chains of lines and arcs."""

import cmath
import math
from collections.abc import Callable, Iterator, Sequence

import cadquery as cq
from OCP.BRepAdaptor import BRepAdaptor_Curve
from OCP.BRepTools import BRepTools_WireExplorer
from OCP.GeomAbs import GeomAbs_Circle, GeomAbs_Line
from OCP.TopAbs import TopAbs_REVERSED

#: How far the arcs that stand for a spline or an ellipse may lie from it, in mm.
FIT_TOLERANCE = 0.005

#: A corner, and the bulge of the piece that leaves it: tan(turn / 4), positive anticlockwise, 0 for a line.
Corner = tuple[complex, float]
Loop = list[Corner]
Curve = Callable[[float], complex]

_SAMPLES = 24


def loops_of(face: cq.Face) -> list[Loop]:
    """Of a face parallel to XY, in the order of cutting: the holes clockwise, then the outline anticlockwise."""
    holes = sorted((_turned(_loop(wire, face), -1) for wire in face.innerWires()), key=_leftmost)
    return [*holes, _turned(_loop(face.outerWire(), face), 1)]


def area_of(loop: Loop) -> float:
    """Positive for a loop that runs anticlockwise."""
    area = 0.0
    for start, end, bulge in pieces_of(loop):
        area += (start.conjugate() * end).imag / 2
        if bulge:
            turn = 4 * math.atan(bulge)
            area += (abs(end - start) / 2 / math.sin(turn / 2)) ** 2 * (turn - math.sin(turn)) / 2
    return area


def pieces_of(loop: Loop) -> Iterator[tuple[complex, complex, float]]:
    for (start, bulge), (end, _) in zip(loop, [*loop[1:], loop[0]], strict=True):
        yield start, end, bulge


def circle_of(loop: Loop) -> tuple[complex, float] | None:
    """The centre and radius, if the loop is one whole circle."""
    if not all(bulge for _, bulge in loop):
        return None
    centres = [_centre(*piece) for piece in pieces_of(loop)]
    return (centres[0], abs(loop[0][0] - centres[0])) if all(abs(c - centres[0]) < 1e-6 for c in centres) else None


def _loop(wire: cq.Wire, face: cq.Face) -> Loop:
    loop: Loop = []
    explorer = BRepTools_WireExplorer(wire.wrapped, face.wrapped)
    while explorer.More():
        curve = BRepAdaptor_Curve(explorer.Current())
        loop += _corners(curve, backwards=explorer.Current().Orientation() == TopAbs_REVERSED)
        explorer.Next()
    return loop


def _corners(curve: BRepAdaptor_Curve, *, backwards: bool) -> Loop:
    """Bulges come from three points on the curve, so it does not matter which way a mirrored circle's axis points."""

    def point(parameter: float) -> complex:
        return complex(*curve.Value(parameter).Coord()[:2])

    first, last = (curve.FirstParameter(), curve.LastParameter())[:: -1 if backwards else 1]
    if curve.GetType() == GeomAbs_Line:
        return [(point(first), 0.0)]
    if curve.GetType() != GeomAbs_Circle:
        return _fitted(point, first, last)
    middle = (first + last) / 2
    spans = [(first, last)] if abs(last - first) < math.pi + 1e-6 else [(first, middle), (middle, last)]
    return [(point(a), _bulge(point(a), point((a + b) / 2), point(b))) for a, b in spans]


def _fitted(point: Curve, first: float, last: float, depth: int = 0) -> Loop:
    samples = [point(first + (last - first) * step / _SAMPLES) for step in range(_SAMPLES + 1)]
    start, end = samples[0], samples[-1]
    if abs(end - start) > 1e-9:
        # Tighter than promised, to leave room for what lies between the samples.
        for bulge, allowed in ((0.0, 0.1), (_bulge(start, samples[_SAMPLES // 2], end), 0.7)):
            if abs(bulge) <= 1 and _farthest(samples, bulge) <= allowed * FIT_TOLERANCE:
                return [(start, bulge)]
    if depth > 20 or max(abs(sample - start) for sample in samples) < 1e-7:
        return []
    middle = (first + last) / 2
    return _fitted(point, first, middle, depth + 1) + _fitted(point, middle, last, depth + 1)


def _bulge(start: complex, middle: complex, end: complex) -> float:
    bulge = math.tan(cmath.phase((end - middle) * (middle - start).conjugate()) / 2)
    return bulge if abs(bulge) > 1e-7 else 0.0


def _centre(start: complex, end: complex, bulge: float) -> complex:
    return (start + end) / 2 + 1j * (end - start) * (1 - bulge**2) / (4 * bulge)


def _farthest(samples: Sequence[complex], bulge: float) -> float:
    start, end = samples[0], samples[-1]
    if not bulge:
        return max(abs(((sample - start) / (end - start)).imag) for sample in samples) * abs(end - start)
    centre = _centre(start, end, bulge)
    return max(abs(abs(sample - centre) - abs(start - centre)) for sample in samples)


def _turned(loop: Loop, sense: int) -> Loop:
    return loop if area_of(loop) * sense > 0 else [(end, -bulge) for _, end, bulge in pieces_of(loop)][::-1]


def _leftmost(loop: Loop) -> tuple[float, float]:
    return min((round(corner.real, 6), round(corner.imag, 6)) for corner, _ in loop)
