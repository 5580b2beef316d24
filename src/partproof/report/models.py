"""Scenes and fields packed for the page's 3D view, which `templates/viewer.js` unpacks.

A model is deflated and in base 64: the length of a JSON header, the header, then the arrays that it points into.
"""

import base64
import json
import zlib
from collections.abc import Sequence
from typing import Any

import numpy as np

from partproof.core.view import FieldView, Marker
from partproof.render.camera import axes_for
from partproof.render.field import best_axes, exaggeration, shown_markers
from partproof.render.mesh import Floats, Integers, Scene, creases
from partproof.render.scale import ABOVE, BANDS, MARKER_COLOURS, Scale

#: A field's share of its scale is stored in steps of this size, up to twice the scale's top.
SHARE_STEP = 1 / 2000


class _Packer:
    def __init__(self) -> None:
        self.data = bytearray()

    def add(self, array: Any) -> list[int]:
        """Whole numbers, as differences down each column and byte by byte, which deflates several times better."""
        columns = np.asarray(array, np.int64).reshape(len(array), -1 if len(array) else 1).T
        steps = np.diff(columns, axis=1, prepend=0).ravel()
        unsigned = (steps << 1 ^ steps >> 63).astype("<u4")
        width = (int(unsigned.max(initial=0)).bit_length() + 7) // 8
        start = len(self.data)
        self.data += unsigned.view(np.uint8).reshape(-1, 4)[:, :width].T.tobytes()
        return [start, *columns.shape, width]

    def surface(self, points: Floats, triangles: Integers, edges: Integers) -> dict[str, Any]:
        low, step = points.min(axis=0), max(float(np.ptp(points, axis=0).max()), 1e-9) / 65_000
        return {
            "low": low.tolist(),
            "step": step,
            "points": self.add(np.round((points - low) / step)),
            "triangles": self.add(triangles),
            "edges": self.add(edges),
        }

    def packed(self, header: dict[str, Any]) -> str:
        text = json.dumps(header, separators=(",", ":"), allow_nan=False).encode()
        return base64.b64encode(zlib.compress(len(text).to_bytes(4, "little") + text + self.data, 4)).decode()


def scene_model(scene: Scene) -> str:
    packer = _Packer()
    surfaces = [
        packer.surface(
            body.mesh.points, body.mesh.triangles, creases(body.mesh.points, body.mesh.triangles, body.mesh.faces)
        )
        | {"name": body.name, "colour": body.colour, "normals": packer.add(np.round(body.mesh.normals * 63))}
        for body in scene.bodies
    ]
    views = [
        {
            "axes": axes_for("iso").tolist(),
            "instances": [[item.body, item.path, (item.matrix[:3].T.round(6) + 0.0).ravel().tolist()] for item in pose],
        }
        for pose in scene.poses.values()
    ]
    return packer.packed({"surfaces": surfaces, "views": views})


def field_model(views: Sequence[FieldView]) -> str:
    """Views that share their triangles' array share one surface."""
    packer, packed, axes = _Packer(), [], best_axes(views[0])
    surfaces: list[dict[str, Any]] = []
    places: dict[int, int] = {}
    for view in views:
        if id(view.triangles) not in places:
            places[id(view.triangles)] = len(surfaces)
            surfaces.append(packer.surface(view.points, view.triangles, creases(view.points, view.triangles)))
        packed.append(_field(view, axes, packer) | {"surface": places[id(view.triangles)]})
    packed[0]["axes"] = axes.tolist()
    return packer.packed({"surfaces": surfaces, "views": packed, "bands": [*BANDS, ABOVE], "shareStep": SHARE_STEP})


def _field(view: FieldView, axes: Floats, packer: _Packer) -> dict[str, Any]:
    scale, factor = Scale.of(view), exaggeration(view)
    field = {
        "title": f"{view.label}, {view.unit}".rstrip(", "),
        "unit": view.unit,
        "isShape": not view.unit,
        "low": scale.low,
        "high": scale.high,
        "ticks": scale.ticks(),
        "exceeded": scale.exceeded,
        "shares": packer.add(np.round(np.clip(scale.shares(view.values), 0, 2) / SHARE_STEP)),
        "markers": [_marker(view, marker, named, packer) for marker, named in shown_markers(view, axes)],
    }
    if view.displacement is not None and factor:
        step = float(np.abs(view.displacement).max()) / 250
        field["moved"] = {"factor": factor, "step": step * factor, "by": packer.add(np.round(view.displacement / step))}
    return field


def _marker(view: FieldView, marker: Marker, named: bool, packer: _Packer) -> dict[str, Any]:
    return {
        "kind": marker.kind,
        "label": marker.label if named else "",
        "colour": MARKER_COLOURS[marker.kind],
        "at": list(map(float, marker.at)),
        "near": int(np.linalg.norm(view.points - marker.at, axis=1).argmin()),
        "direction": marker.direction and list(map(float, marker.direction)),
        "triangles": None if marker.triangles is None else packer.add(marker.triangles),
    }
