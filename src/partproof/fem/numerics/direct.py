"""The exact inverse of a system, by Cholesky factorisation."""

import numpy as np

from partproof.fem.numerics.compiled import Floats
from partproof.fem.numerics.pardiso import Pardiso
from partproof.fem.numerics.system import Operator, System
from partproof.fem.numerics.triangle import anchor, upper_triangle


def direct_inverse(system: System) -> Operator:
    upper = upper_triangle(system, np.arange(len(system.mesh.points)))
    anchors, width = system.anchors(), system.width
    rates = anchor(upper, anchors, 1.0)
    released: Floats = np.zeros((len(anchors) * width, system.size))
    released[np.arange(len(released)), (anchors[:, None] * width + np.arange(width)).ravel()] = np.repeat(
        np.sqrt(rates), width
    )
    return system.bordered(Pardiso(upper).solve, released)
