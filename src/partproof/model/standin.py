"""Simple solids that the fit check uses in place of an intricate one."""

from dataclasses import dataclass

from partproof.model.features import Feature
from partproof.model.space import Vec3, X, Z


@dataclass(frozen=True)
class StandIn(Feature):
    """One piece of the room that a part needs, as `brep.dumps` gives it, and where it stands in the part."""

    solid: bytes
    origin: Vec3 = (0.0, 0.0, 0.0)
    z: Vec3 = Z
    x: Vec3 = X
