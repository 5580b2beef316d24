"""The stress that each material may bear."""

from collections.abc import Sequence

import numpy as np

from partproof.core.errors import InputError
from partproof.core.materials import Material
from partproof.fem.numerics.compiled import Floats


def strength_of(material: Material) -> float:
    """The yield strength or, for a brittle material that has none, the tensile strength."""
    yields = material.yield_strength is not None or material.yield_by_thickness
    if not material.ductile and not yields and material.tensile_strength is not None:
        return material.tensile_strength
    return material.strength()


def known_strengths(materials: Sequence[Material]) -> Floats:
    """Not a number where it is unknown."""

    def known(material: Material) -> float:
        try:
            return strength_of(material)
        except InputError:
            return np.nan

    return np.array([known(material) for material in materials])
