"""A picture that tells which face is which."""

import colorsys
from collections.abc import Mapping
from pathlib import Path

import cadquery as cq
import numpy as np
from PIL import Image
from scipy import ndimage

from partproof.render.camera import Camera, axes_for
from partproof.render.canvas import OVERSIZE, Canvas, Surface
from partproof.render.lettering import Overlay
from partproof.render.scene import mesh_of

#: Between them these four corners see every flat face that nothing hides.
CORNERS = ((1, -1.3, 0.85), (-1, 1.3, 0.85), (-1, -1.3, -0.85), (1, 1.3, -0.85))
PANEL = (900, 680)
MOST_LABELS = 60  # in a panel; the largest faces go first


def labelled_faces(shape: cq.Shape, path: Path | str, labels: Mapping[int, str] | None = None) -> list[int]:
    """Four views, with `labels` by place in `shape.Faces()`; by default they count from 1. Gives those shown."""
    mesh = mesh_of(shape)
    count = int(mesh.faces.max()) + 1
    labels = {face: str(face + 1) for face in range(count)} if labels is None else labels
    tints = (255 * np.array([colorsys.hsv_to_rgb(face * 0.381966 % 1, 0.3, 0.9) for face in range(count)])).astype("u1")
    surface = Surface(mesh.points, mesh.normals, mesh.triangles, mesh.faces)
    sheet = Image.new("RGB", (2 * PANEL[0], 2 * PANEL[1]))
    shown: set[int] = set()
    for number, corner in enumerate(CORNERS):
        canvas = Canvas(Camera.fitted(axes_for(corner), mesh.points, PANEL, margin=0.07), [surface])
        overlay = Overlay(PANEL, 13)
        overlay.triad(canvas.camera.axes, (48, PANEL[1] - 48))
        spots = [spot for spot in _spots(canvas) if spot[1] in labels]
        # Faces that no view has named yet take their turn before those already named.
        for room, face, x, y in sorted(spots, key=lambda spot: (spot[1] in shown, -spot[0]))[:MOST_LABELS]:
            if (room > 8 or face not in shown) and overlay.label((x, y), labels[face], away=0 if room > 8 else 14):
                shown.add(face)
        image = overlay.onto(canvas.image(tints[canvas.faces].take(canvas.owner, axis=0)))
        sheet.paste(image, (number % 2 * PANEL[0], number // 2 * PANEL[1]))
    sheet.save(path)
    return sorted(shown)


def _spots(canvas: Canvas) -> list[tuple[float, int, float, float]]:
    """For each face in sight, the pixel farthest from its borders: that distance, the face, x and y."""
    faces = np.append(canvas.faces, -1)[canvas.owner[::OVERSIZE, ::OVERSIZE]]
    inner = ndimage.minimum_filter(faces, 3) == ndimage.maximum_filter(faces, 3)
    room = ndimage.distance_transform_edt(inner).ravel()
    order = np.argsort(-room, kind="stable")
    found, first = np.unique(faces.ravel()[order], return_index=True)
    return [
        (room[pixel], int(face), pixel % faces.shape[1], pixel // faces.shape[1])
        for face, pixel in zip(found, order[first], strict=True)
        if face >= 0
    ]
