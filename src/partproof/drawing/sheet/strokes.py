"""Lines as arrays of straight pieces, for asking quickly what they touch."""

from collections.abc import Iterable, Sequence

import numpy as np
from numpy.typing import NDArray

from partproof.drawing.sheet.items import Arc, Box, Hatch, Item, Line, heading, walk

#: One row for each piece: its two ends, or a box's two corners.
Pairs = NDArray[np.complex128]


def pieces(items: Iterable[Item], without: Sequence[str] = ()) -> Pairs:
    found: list[tuple[complex, complex]] = []
    for item in walk(items):
        if isinstance(item, Line | Arc) and item.layer not in without:
            found += zip(item.points, item.points[1:], strict=False)
        elif isinstance(item, Hatch) and item.layer not in without:
            found += hatching(item)
    return np.array(found, complex).reshape(-1, 2)


def corners(boxes: Iterable[Box]) -> Pairs:
    return np.array([(box.low, box.high) for box in boxes], complex).reshape(-1, 2)


def inside(lines: Pairs, boxes: Pairs) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    """For each line and box, the fractions of the line at which it enters and leaves the box."""
    start, step = lines[:, :1], lines[:, 1:] - lines[:, :1]
    enter, leave = np.zeros((len(lines), len(boxes))), np.ones((len(lines), len(boxes)))
    for part in (np.real, np.imag):
        rate = np.where(np.abs(part(step)) < 1e-12, 1e-12, part(step))
        first, second = part(boxes[:, 0] - start) / rate, part(boxes[:, 1] - start) / rate
        enter, leave = np.maximum(enter, np.minimum(first, second)), np.minimum(leave, np.maximum(first, second))
    return enter, leave


def touching(lines: Pairs, boxes: Pairs) -> NDArray[np.bool_]:
    enter, leave = inside(lines, boxes)
    return enter < leave


def overlapping(first: Pairs, second: Pairs) -> NDArray[np.bool_]:
    ahead, behind = second[:, 1] - first[:, :1], first[:, 1:] - second[:, 0]
    return (ahead.real > 0) & (ahead.imag > 0) & (behind.real > 0) & (behind.imag > 0)


def crossing(first: Pairs, second: Pairs) -> NDArray[np.bool_]:
    """Which lines of the first lot cross which of the second, away from their ends."""
    step, other, gap = first[:, 1:] - first[:, :1], second[:, 1] - second[:, 0], second[:, 0] - first[:, :1]
    turn = (step.conj() * other).imag
    turn = np.where(np.abs(turn) < 1e-12, 1e-12, turn)
    along_first, along_second = (gap.conj() * other).imag / turn, (gap.conj() * step).imag / turn
    return (np.abs(along_first - 0.5) < 0.499) & (np.abs(along_second - 0.5) < 0.499)


def hatching(hatch: Hatch) -> list[tuple[complex, complex]]:
    ahead = heading(hatch.angle)
    starts = np.concatenate([np.array(loop) for loop in hatch.loops]) / ahead
    ends = np.concatenate([np.roll(loop, -1) for loop in hatch.loops]) / ahead
    lines = []
    for row in range(int(starts.imag.min() // hatch.spacing), int(starts.imag.max() // hatch.spacing) + 1):
        level = row * hatch.spacing
        cut = (starts.imag <= level) != (ends.imag <= level)
        a, b = starts[cut], ends[cut]
        hits = np.sort(a.real + (level - a.imag) * (b - a).real / (b - a).imag)
        lines += [(complex(x, level) * ahead, complex(y, level) * ahead) for x, y in hits.reshape(-1, 2)]
    return lines
