"""A gear as it is drawn: a plain disc out to its tips."""

import cadquery as cq
import numpy as np

from partproof.drawing.solid.body import Body
from partproof.drawing.solid.ready_made import tooth_circles, tooth_faces
from partproof.model.features import Teeth
from partproof.model.outline import contour, disc
from partproof.model.solids import plate
from partproof.model.space import polar


def toothless(body: Body) -> tuple[cq.Shape, cq.Shape]:
    """The solid with its tooth gaps filled, and the solid with its teeth taken off."""
    whole = core = body.part.solid
    rings = []
    for teeth in body.part.features_of(Teeth):
        if faces := tooth_faces(body, teeth):
            root, _, tip = tooth_circles(teeth)
            # Just under the roots, so that the cut meets no flank.
            inner = root - 0.02 * teeth.module
            core = core.cut(plate(disc(tip + teeth.module) - disc(inner), teeth.width, teeth.z))
            angles = np.degrees([np.arctan2(*face.middle.point[1::-1]) for face in faces])
            rings += [plate(area, teeth.width, teeth.z) for area in _toothed(angles, inner, tip, 360 / teeth.count)]
    if rings:
        whole = core.fuse(*rings).clean()
    return whole, core


def _toothed(angles: np.ndarray, inner: float, outer: float, pitch: float) -> list[cq.Shape]:
    """The whole ring, or the sectors of it that a slot has left."""
    starts = np.sort(angles % 360)
    gaps = np.flatnonzero(np.diff(starts, append=starts[0] + 360) > 1.2 * pitch)
    if not len(gaps):
        return [disc(outer) - disc(inner)]
    sectors = []
    for before, last in zip(np.roll(gaps, 1), gaps, strict=True):
        first = starts[(before + 1) % len(starts)]
        turns = [first + share * max((starts[last] - first) % 360, 0.1 * pitch) for share in (0, 0.5, 1)]
        sectors.append(contour([polar(outer / 2, a) for a in turns], [polar(inner / 2, a) for a in turns[::-1]]))
    return sectors
