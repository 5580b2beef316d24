"""Steel tube and channel by name, with the properties that beam theory needs.

Corners are taken as sharp, as they are in the solids. The rolled product's area is up to 5 % smaller for tube,
and about 4 % larger for channel.
"""

import re
from dataclasses import dataclass

from partproof.core import InputError

__all__ = ["Section", "section"]

# height: width, web, flange. Usual handbook values for channels with parallel flanges.
_UPE = {
    80: (50, 4, 7), 100: (55, 4.5, 7.5), 120: (60, 5, 8), 140: (65, 5, 9), 160: (70, 5.5, 9.5),
    180: (75, 5.5, 10.5), 200: (80, 6, 11),
}  # fmt: skip


@dataclass(frozen=True)
class Section:
    """A tube has two webs and a channel one. The webs run along the height."""

    name: str
    height: float
    width: float
    web: float
    flange: float
    hollow: bool

    @property
    def _void(self) -> tuple[float, float]:
        return self.width - (2 if self.hollow else 1) * self.web, self.height - 2 * self.flange

    @property
    def area(self) -> float:
        width, height = self._void
        return self.width * self.height - width * height

    @property
    def second_moment(self) -> float:
        """In mm⁴, for a load along the height."""
        width, height = self._void
        return (self.width * self.height**3 - width * height**3) / 12

    @property
    def section_modulus(self) -> float:
        return 2 * self.second_moment / self.height


def section(name: str) -> Section:
    """ "SHS 100x100x5" and "RHS 150x100x5" (height, width, wall), or "UPE 100"."""
    number = r"(\d+(?:\.\d+)?)"
    text = name.upper().replace("×", "X").replace(" ", "")
    if tube := re.fullmatch(rf"[SR]HS{number}X{number}X{number}", text):
        height, width, wall = map(float, tube.groups())
        if not 0 < 2 * wall < min(height, width):
            raise InputError(f"'{name}' has no wall or no hollow", remedy="Give the height, the width, then the wall.")
        kind = "SHS" if height == width else "RHS"
        return Section(f"{kind} {height:g}×{width:g}×{wall:g}", height, width, wall, wall, hollow=True)
    if (channel := re.fullmatch(r"UPE(\d+)", text)) and (size := int(channel[1])) in _UPE:
        return Section(f"UPE {size}", size, *_UPE[size], hollow=False)
    sizes = ", ".join(map(str, _UPE))
    raise InputError(f"'{name}' is not a known section", remedy=f"Write it as RHS 150x100x5, or as UPE with {sizes}.")
