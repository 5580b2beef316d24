"""Signs that the font lacks or draws too small, as strokes in a square one capital high."""

from partproof.drawing.sheet.items import Arc, Line, Stroke

DEPTH, COUNTERBORE, COUNTERSINK = "↧", "⌴", "⌵"

#: ISO 1101
CHARACTERISTICS = {
    "flatness": "⏥", "straightness": "⏤", "roundness": "○", "cylindricity": "⌭", "profile": "⌓",
    "parallelism": "∥", "perpendicularity": "⊥", "angularity": "∠", "position": "⌖", "concentricity": "◎",
    "symmetry": "⌯", "runout": "↗", "total_runout": "⌰",
}  # fmt: skip


def _line(*points: complex) -> Line:
    return Line(points, "TEXT")


def _ring(radius: float) -> Arc:
    return Arc(0.5 + 0.5j, radius, "TEXT")


def _arrow(foot: float) -> tuple[Stroke, ...]:
    tip = foot + 0.55 + 1j
    return _line(foot, tip), Line((tip, tip - 0.33 - 0.33j, tip - 0.1 - 0.46j), "TEXT", filled=True)


SYMBOLS: dict[str, tuple[Stroke, ...]] = {
    COUNTERBORE: (_line(0.8j, 0, 1, 1 + 0.8j),),
    COUNTERSINK: (_line(0.8j, 0.5, 1 + 0.8j),),
    "⏥": (_line(0.15j, 0.7 + 0.15j, 1 + 0.85j, 0.3 + 0.85j, 0.15j),),
    "⏤": (_line(0.5j, 1 + 0.5j),),
    "○": (_ring(0.5),),
    "⌭": (_ring(0.3), _line(-0.05, 0.4 + 1j), _line(0.6, 1.05 + 1j)),
    "⌓": (Arc(0.5 + 0.25j, 0.55, "TEXT", 0, 180), _line(-0.05 + 0.25j, 1.05 + 0.25j)),
    "∥": (_line(0.05, 0.55 + 1j), _line(0.45, 0.95 + 1j)),
    "⊥": (_line(0, 1), _line(0.5, 0.5 + 1j)),
    "∠": (_line(1 + 0.8j, 0.1j, 1 + 0.1j),),
    "⌖": (_ring(0.33), _line(-0.05 + 0.5j, 1.05 + 0.5j), _line(0.5 - 0.05j, 0.5 + 1.05j)),
    "◎": (_ring(0.52), _ring(0.28)),
    "⌯": (_line(0.5j, 1 + 0.5j), _line(0.25 + 0.2j, 0.75 + 0.2j), _line(0.25 + 0.8j, 0.75 + 0.8j)),
    "↗": _arrow(0.2),
    "⌰": (*_arrow(-0.05), *_arrow(0.5), _line(-0.05, 0.5)),
}
