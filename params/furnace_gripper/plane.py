"""Points in the plane of one jaw: x outward from its pivot, y forward. Positive angles close the jaw."""

import math

Point = tuple[float, float]


def swung(point: Point, degrees: float) -> Point:
    """The point after its arm has turned about the origin."""
    cos, sin = math.cos(math.radians(degrees)), math.sin(math.radians(degrees))
    return point[0] * cos - point[1] * sin, point[0] * sin + point[1] * cos


def ahead(point: Point, distance: float, degrees: float) -> Point:
    x, y = swung((distance, 0), degrees)
    return point[0] + x, point[1] + y


def heading(start: Point, end: Point) -> float:
    return math.degrees(math.atan2(end[1] - start[1], end[0] - start[0]))


def lever(point: Point, degrees: float) -> float:
    """The closing moment about the origin of a unit force at this point, in this direction."""
    x, y = swung((1, 0), degrees)
    return point[0] * y - point[1] * x
