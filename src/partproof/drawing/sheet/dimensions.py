"""Dimensions, drawn to ISO 129. Their numbers come from the points they are given and the view's scale."""

from partproof.drawing.sheet.items import Group, Item, Line, Measure
from partproof.drawing.sheet.lettering import label, length_of, number

ARROW = 2.5  # mm long
OVERSHOOT = 1.5  # of an extension line
LIFT = 1.0  # from a dimension line to its text


def arrowhead(tip: complex, tail: complex) -> Line:
    back = (tail - tip) / abs(tail - tip) * ARROW
    return Line((tip, tip + back * (1 + 0.15j), tip + back * (1 - 0.15j)), "DIMENSION", filled=True)


def linear(
    first: complex,
    second: complex,
    level: float,
    scale: float,
    *,
    upright: bool = False,
    text: str = "<>",
    text_at: float | None = None,
    facts: tuple[object, ...] = (),
) -> Group:
    """The distance along x, on a line at y = `level`; or, if `upright`, along y at x = `level`.

    "<>" in `text` stands for the number. `text_at` is the text's middle along the line; by default it is
    between the arrows if there is room, and otherwise beyond the second.
    """
    ahead, across = (1j, 1) if upright else (1, 1j)
    feet = [(point / ahead).real * ahead + level * across for point in (first, second)]
    low, high = sorted((point / ahead).real for point in (first, second))
    words = text.replace("<>", number((high - low) / scale))
    half = length_of(words) / 2
    if text_at is None:
        text_at = (low + high) / 2 if high - low > 2 * half + 1.5 else high + ARROW + 1 + half
    tight = high - low < 2 * ARROW + 1
    reach = ARROW + 1.5 if tight else 0
    ends = (min(low - reach, text_at - half), max(high + reach, text_at + half))
    items: list[Item] = [Line(tuple(end * ahead + level * across for end in ends), "DIMENSION")]
    for point, foot, other in zip((first, second), feet, reversed(feet), strict=True):
        items.append(arrowhead(foot, 2 * foot - other if tight else other))
        if abs(foot - point) > 0.7:
            outwards = (foot - point) / abs(foot - point)
            items.append(Line((point + 0.6 * outwards, foot + OVERSHOOT * outwards), "DIMENSION"))
    items.append(label(words, text_at * ahead + level * across + LIFT * 1j * ahead, anchor=0.5, upright=upright))
    return Group(tuple(items), facts, Measure("linear", (first, second, feet[0]), text, scale, upright))


def ordinate(
    origin: complex,
    point: complex,
    edge: float,
    text_at: float,
    scale: float,
    *,
    upright: bool = False,
    jog: float = 4,
    side: int = -1,
) -> Group:
    """A point's distance from the origin along x (or y), written beyond `edge` and stepped aside to `text_at`."""
    ahead, across = (1j, 1) if upright else (1, 1j)
    place = (point / ahead).real
    bend, end = place * ahead + edge * across, text_at * ahead + (edge + side * jog) * across
    path = (point + 0.6 * side * across, bend, end, end + 1.5 * side * across)
    words = number(abs(((point - origin) / ahead).real) / scale)
    text = label(words, end + 2.3 * side * across, anchor=(side < 0) + 0.5j, upright=not upright)
    measure = Measure("ordinate", (origin, point, path[-1]), "<>", scale, upright)
    return Group((Line(path, "DIMENSION"), text), measure=measure)
