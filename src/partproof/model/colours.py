"""The colour a part has in pictures and in the assembly's STEP file."""

import zlib

from PIL import ImageColor

from partproof.core.errors import InputError, suggestion
from partproof.model.part import Part

Colour = tuple[int, int, int]

# Made parts take one of several shades by name, so that neighbours can be told apart.
_LIGHT_ALLOY = ("#c9d1d9", "#b4c3d3", "#d5d7d2", "#a9bccb", "#c3cfc9")
_STEEL = ("#8c9bab", "#7f93a9", "#9aa3a8", "#84989f", "#989bb0")
_BY_PROCESS = {
    "printed": ("#e08a3c", "#d9a441"),
    "welded": ("#4f7fb5", "#5b8fb9", "#4a73a0"),
    "bent": ("#6fa39b", "#82aea0"),
    "cast": ("#74866f",),
    "reference": ("#d9c7a3",),
}
_BRONZE, _PLASTIC, _RUBBER, _BOUGHT_METAL, _ENVELOPE = "#c39a55", "#e6e0c8", "#34363a", "#5d636b", "#474d58"


def colour_of(part: Part) -> Colour:
    """The script's own colour, or one that tells the process and the kind of material. Red, green, blue to 255."""
    shades = (part.colour,) if part.colour else _shades(part)
    name = shades[zlib.crc32(part.name.encode()) % len(shades)]
    try:
        red, green, blue = ImageColor.getrgb(name.replace(" ", ""))[:3]
    except ValueError:
        remedy = f"{suggestion(name, ImageColor.colormap)} A code such as '#4f7fb5' serves too."
        raise InputError(f"'{name}' is not a known colour", key=f"part '{part.name}', colour", remedy=remedy) from None
    return min(red, 255), min(green, 255), min(blue, 255)


def _shades(part: Part) -> tuple[str, ...]:
    if part.process in _BY_PROCESS:
        return _BY_PROCESS[part.process]
    if part.material is None:
        return (_ENVELOPE,)
    modulus, density = part.material.youngs_modulus, part.material.density or 7850
    if modulus < 100:
        return (_RUBBER,)
    if modulus < 20_000:
        return (_PLASTIC,)
    if density > 8200 and modulus < 150_000:
        return (_BRONZE,)
    if density < 5000:
        return _LIGHT_ALLOY
    return _STEEL if part.made else (_BOUGHT_METAL,)
