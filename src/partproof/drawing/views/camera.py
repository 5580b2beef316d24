"""Directions to look from."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from partproof.model.space import Vec3, X, Y, Z, unit, vec3


def opposite(direction: Vec3) -> Vec3:
    return vec3([-component for component in direction])


@dataclass(frozen=True)
class Camera:
    """The model's directions that point right and up on the paper."""

    right: Vec3
    up: Vec3

    @property
    def eye(self) -> Vec3:
        """From the model towards the reader."""
        (a, b, c), (d, e, f) = self.right, self.up
        return vec3((b * f - c * e, c * d - a * f, a * e - b * d))

    def see(self, point: ArrayLike) -> complex:
        return complex(np.dot(point, self.right), np.dot(point, self.up))

    def from_side(self, side: complex) -> "Camera":
        """Looking at this view's right (1), left (-1), top (1j) or bottom (-1j), or its back (2)."""
        return {
            0j: self,
            1: Camera(opposite(self.eye), self.up),
            -1: Camera(self.eye, self.up),
            1j: Camera(self.right, opposite(self.eye)),
            -1j: Camera(self.right, self.eye),
            2: Camera(opposite(self.right), self.up),
        }[side]

    def isometric(self) -> "Camera":
        """From above this view's right shoulder."""
        right, up, eye = np.array([self.right, self.up, self.eye])
        return Camera(unit((right - eye).tolist()), unit((2 * up - right - eye).tolist()))


FRONT = Camera(X, Z)
TOP = Camera(X, Y)
RIGHT = Camera(Y, Z)
ISOMETRIC = FRONT.isometric()
