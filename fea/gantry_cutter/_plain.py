"""Solids for the studies: without small holes, and with faces split where something stands on them."""

from collections.abc import Mapping, Sequence

import cadquery as cq
import numpy as np

from partproof.model import Hole, Part, Shape, in_box
from partproof.model.regions import Selector

Limits = tuple[float, float]
Patch = tuple[Limits, Limits, Limits]  # along X, Y and Z; one of them has no width


def plain(
    name: str, solid: cq.Shape, material: str, patches: Mapping[str, Patch], **regions: Selector | Sequence[Hole]
) -> Part:
    """A part with a region for each patch."""
    marked = solid.split(*map(_face, patches.values())) if patches else solid
    named = {key: in_box(*np.transpose(patch).tolist(), count=None) for key, patch in patches.items()}
    return Part.of(name, Shape(marked, merge_faces=False, **named, **regions), "welded", material)


def _face(patch: Patch) -> cq.Face:
    low, high = np.transpose(patch)
    first, second = (step for step in np.diag(high - low) if step.any())
    corners = [low, low + first, low + first + second, low + second]
    return cq.Face.makeFromWires(cq.Wire.makePolygon([tuple(corner.tolist()) for corner in corners], close=True))
