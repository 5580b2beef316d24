"""The lettering: DejaVu Sans from matplotlib's data, narrowed to about the width of ISO 3098 type B."""

from functools import cache
from pathlib import Path

from matplotlib import get_data_path
from matplotlib.ft2font import FT2Font, LoadFlags

FAMILY = "DejaVu Sans"
NARROWING = 0.85
CAPITAL_HEIGHT = 1493 / 2048  # of the font's size


@cache
def font_file() -> Path:
    return Path(get_data_path()) / "fonts" / "ttf" / "DejaVuSans.ttf"


@cache
def _font() -> FT2Font:
    return FT2Font(str(font_file()))


@cache
def _advance(character: str) -> float:
    font = _font()
    if not font.get_char_index(ord(character)):
        return 1.0  # a reader's own font will draw it, at most a square wide
    return font.load_char(ord(character), LoadFlags.NO_SCALE).horiAdvance / font.units_per_EM


def width_of(text: str, height: float) -> float:
    """In mm, for capitals `height` mm high."""
    return sum(map(_advance, text)) * NARROWING * height / CAPITAL_HEIGHT
