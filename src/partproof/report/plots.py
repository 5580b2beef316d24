"""Curves as SVG. Matplotlib would take seconds over a report's plots, and the report is remade after every edit."""

import itertools
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from partproof.report.templating import filled
from partproof.report.wording import number

Values = Sequence[float | None]

WIDTH, HEIGHT = 440, 270
LEFT, RIGHT, TOP, BOTTOM = 66, 422, 12, 226
LEGEND_LINE, LETTER = 17, 6.8
COLOURS = ("#1f5fa8", "#d1611b", "#23865a", "#9a3f97", "#6b7480", "#b3125c", "#8a7a12")
DASHES = ("", "7 3", "2 2", "9 3 2 3")
#: With no more points than this, each is marked.
FEW = 14


@dataclass(frozen=True)
class Axis:
    ticks: Sequence[float]
    start: float
    end: float
    logarithmic: bool = False

    def place(self, value: float) -> float:
        low, value, high = (math.log(v) if self.logarithmic else v for v in (self.ticks[0], value, self.ticks[-1]))
        return round(self.start + (self.end - self.start) * (value - low) / (high - low), 1)

    def marks(self) -> list[tuple[float, str]]:
        if self.logarithmic:
            return [(self.place(tick), _short(tick)) for tick in self.ticks]
        digits = next((n for n in range(4, 12) if len({number(t, n) for t in self.ticks}) == len(self.ticks)), 12)
        return [(self.place(tick), number(tick, digits)) for tick in self.ticks]


def plot_svg(
    x: Values, curves: Mapping[str, Values], x_label: str, y_label: str, *, logarithmic: bool = False
) -> bytes:
    """A value that is missing leaves a gap. `logarithmic` is for x."""
    xs = [value for value in x if value is not None] or [0.0]
    ys = [value for curve in curves.values() for value in curve if value is not None] or [0.0]
    logarithmic = logarithmic and min(xs) > 0
    across = Axis(
        _decade_ticks(min(xs), max(xs)) if logarithmic else _ticks(min(xs), max(xs)), LEFT, RIGHT, logarithmic
    )
    # From zero, unless that would flatten the curves to nothing.
    upwards = Axis(_ticks(0 if 0 < min(ys) < 0.6 * max(ys) else min(ys), max(ys), least_span=0.1), BOTTOM, TOP)
    lines, left, row = [], 10.0, 0
    for place, (name, curve) in enumerate(curves.items()):
        if left > 10 and left + 28 + LETTER * len(name) > WIDTH:
            left, row = 10.0, row + 1
        lines.append({
            "name": name,
            "colour": COLOURS[place % len(COLOURS)],
            "dashes": DASHES[place % len(DASHES)],
            "runs": _runs(x, curve, across, upwards),
            "legend": (left, HEIGHT + 8 + row * LEGEND_LINE),
        })  # fmt: skip
        left += 42 + LETTER * len(name)
    legend = len(curves) > 1
    return filled(
        "plot.svg",
        size=(WIDTH, HEIGHT + legend * (row + 1) * LEGEND_LINE),
        across=across,
        upwards=upwards,
        labels=(x_label, y_label),
        lines=lines,
        legend=legend,
        few=FEW,
    ).encode()


def _short(count: float) -> str:
    return f"{count / 1e6:g}M" if count >= 1e6 else f"{count / 1e3:g}k" if count >= 1e3 else f"{count:g}"


def _runs(x: Values, curve: Values, across: Axis, upwards: Axis) -> list[list[tuple[float, float]]]:
    points = [
        None if a is None or b is None else (across.place(a), upwards.place(b)) for a, b in zip(x, curve, strict=False)
    ]
    runs = (run for known, run in itertools.groupby(points, key=bool) if known)
    return [[point for point, _ in itertools.groupby(run) if point] for run in runs]


def _ticks(low: float, high: float, least_span: float = 0) -> list[float]:
    """Round values that span the range. `least_span` keeps a change of a thousandth from filling the plot."""
    size = max(abs(low), abs(high))
    spare = max(max(least_span, 1e-9) * size - (high - low), 0) / 2 if size else 1
    low, high = low - spare, high + spare
    decade = 10.0 ** math.floor(math.log10((high - low) / 6))
    step = next(decade * factor for factor in (1, 2, 2.5, 5, 10, 20) if (high - low) / (decade * factor) <= 6)
    return [count * step for count in range(math.floor(low / step + 1e-9), math.ceil(high / step - 1e-9) + 1)]


def _decade_ticks(low: float, high: float) -> list[float]:
    factors = (1, 2, 5) if high < 30 * low else (1,)
    powers = range(math.floor(math.log10(low)) - 1, math.ceil(math.log10(high)) + 2)
    ticks = [factor * 10.0**power for power in powers for factor in factors]
    return ticks[sum(tick < low for tick in ticks) - 1 : sum(tick <= high for tick in ticks) + 1]
