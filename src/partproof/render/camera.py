"""A parallel projection, fitted to what it must show."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from partproof.core.errors import InputError, suggestion
from partproof.render.mesh import Floats, unit_rows

#: From the subject towards the eye, by name or as a vector.
Direction = str | Sequence[float]

DIRECTIONS = {
    "iso": (1.0, -1.3, 0.85),
    "behind": (-1.0, 1.3, 0.85),
    "below": (1.0, -1.3, -0.85),
    "front": (0.0, -1.0, 0.0),
    "back": (0.0, 1.0, 0.0),
    "right": (1.0, 0.0, 0.0),
    "left": (-1.0, 0.0, 0.0),
    "top": (0.0, 0.0, 1.0),
    "bottom": (0.0, 0.0, -1.0),
}


def axes_for(direction: Direction, up: Sequence[float] = (0, 0, 1)) -> Floats:
    """Rows: to the right, upwards, and towards the eye."""
    if isinstance(direction, str):
        if direction not in DIRECTIONS:
            raise InputError(f"'{direction}' is not a view", key="direction", remedy=suggestion(direction, DIRECTIONS))
        direction = DIRECTIONS[direction]
    if len(direction) != 3 or not np.linalg.norm(direction) > 0:
        raise InputError("is not a direction", key="direction", remedy="Give one such as (1, -1, 1).")
    eye = unit_rows(np.array(direction, float))
    upright = next(axis for axis in (up, (0, 1, 0), (0, 0, 1)) if np.linalg.norm(np.cross(axis, eye)) > 1e-6)
    right = unit_rows(np.cross(upright, eye))
    return np.array([right, np.cross(eye, right), eye])


@dataclass(frozen=True, eq=False)
class Camera:
    axes: Floats
    centre: Floats
    #: Pixels to the millimetre.
    scale: float
    size: tuple[int, int]

    @classmethod
    def fitted(cls, axes: Floats, points: Floats, size: tuple[int, int], margin: float = 0.04) -> "Camera":
        seen = points @ axes.T
        low, high = seen.min(axis=0), seen.max(axis=0)
        room = np.array(size) - 2 * margin * min(size)
        return cls(axes, (low + high) / 2 @ axes, float((room / np.maximum(high - low, 1e-9)[:2]).min()), size)

    def project(self, points: Floats) -> Floats:
        """Pixels from the left, pixels from the top, and nearness to the eye in pixels."""
        return (points - self.centre) @ self.axes.T * (self.scale, -self.scale, self.scale) + (
            *np.divide(self.size, 2),
            0,
        )
