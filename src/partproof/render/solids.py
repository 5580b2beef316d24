"""A picture of a part or an assembly."""

import itertools
import re
from collections.abc import Iterable, Sequence
from fnmatch import fnmatchcase
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np
from PIL import Image

from partproof.core.errors import InputError, suggestion
from partproof.render.camera import Camera, Direction, axes_for
from partproof.render.canvas import Canvas, Plane, Surface
from partproof.render.lettering import Overlay
from partproof.render.mesh import Floats, Placement, Scene, unit_rows

if TYPE_CHECKING:
    from partproof.model import Assembly, Part

#: "y" or "y=12", or a point and a normal.
Section = str | tuple[Sequence[float], Sequence[float]]
Names = str | Iterable[str]


def picture(
    item: "Part | Assembly | Scene",
    path: Path | str | None = None,
    *,
    direction: Direction | None = None,
    up: Sequence[float] = (0, 0, 1),
    pose: str | None = None,
    section: Section | None = None,
    hide: Names = (),
    only: Names = (),
    zoom: Sequence[Sequence[float]] | None = None,
    size: tuple[int, int] = (1200, 900),
    triad: bool = True,
) -> Image.Image:
    """Draw it, and save the picture if there is a path.

    A section takes away the side nearer the eye, and is seen square on unless a direction is given.
    `hide` and `only` take part names and instance paths, with `*` as a wildcard. `zoom` is a box's two corners.
    """
    scene = item if isinstance(item, Scene) else _scene(item, pose)
    placements = _chosen(scene, pose, hide, only)
    surfaces = _surfaces(scene, placements)
    cut = None if section is None else _plane(section)
    axes = axes_for(direction if direction is not None else "iso" if cut is None else cut.normal.tolist(), up)
    if cut is not None and cut.normal @ axes[2] < 0:
        cut = Plane(cut.point, -cut.normal)
    canvas = Canvas(Camera.fitted(axes, _framed(surfaces, zoom), size), surfaces, cut)
    colours = np.array([scene.bodies[placement.body].colour for placement in placements], np.uint8)
    image = canvas.image(colours[canvas.solids].take(canvas.owner, axis=0))
    if triad:
        overlay = Overlay(size, 13)
        overlay.triad(axes, (48, size[1] - 48))
        overlay.onto(image)
    if path is not None:
        image.save(path)
    return image


def _scene(item: "Part | Assembly", pose: str | None) -> Scene:
    from partproof.model import Part
    from partproof.render.scene import scene_of, scene_with

    if isinstance(item, Part):
        return scene_of(item)
    states = item.motion | item.poses
    if pose is not None and pose not in states:
        raise InputError(f"there is no pose '{pose}'", key="pose", remedy=suggestion(pose, item.poses))
    return scene_with({pose or "": (item if pose is None else states[pose]).leaves()})


def _chosen(scene: Scene, pose: str | None, hide: Names, only: Names) -> list[Placement]:
    if pose is not None and pose not in scene.poses:
        raise InputError(f"there is no pose '{pose}'", key="pose", remedy=suggestion(pose, scene.poses))
    placements = next(iter(scene.poses.values())) if pose is None else scene.poses[pose]

    def named(patterns: Names, key: str) -> set[Placement]:
        found: set[Placement] = set()
        for pattern in [patterns] if isinstance(patterns, str) else patterns:
            if not (hits := {item for item in placements if _matches(item, scene, pattern)}):
                remedy = suggestion(pattern, {body.name for body in scene.bodies})
                raise InputError(f"nothing is named '{pattern}'", key=key, remedy=remedy)
            found |= hits
        return found

    kept = (named(only, "only") or set(placements)) - named(hide, "hide")
    if not kept:
        raise InputError("nothing is left to draw", key="hide", remedy="Hide less.")
    return [item for item in placements if item in kept]


def _matches(placement: Placement, scene: Scene, pattern: str) -> bool:
    groups = itertools.accumulate(placement.path.split("/"), lambda above, name: f"{above}/{name}")
    return any(name == pattern or fnmatchcase(name, pattern) for name in (scene.bodies[placement.body].name, *groups))


def _surfaces(scene: Scene, placements: Sequence[Placement]) -> list[Surface]:
    surfaces = []
    for placement in placements:
        mesh, turn, shift = scene.bodies[placement.body].mesh, placement.matrix[:3, :3].T, placement.matrix[:3, 3]
        surfaces.append(Surface(mesh.points @ turn + shift, mesh.normals @ turn, mesh.triangles, mesh.faces))
    return surfaces


def _plane(section: Section) -> Plane:
    if not isinstance(section, str):
        return Plane(np.array(section[0], float), unit_rows(np.array(section[1], float)))
    if not (found := re.fullmatch(r"([xyz])(?:=([-+]?\d+\.?\d*(?:e[-+]?\d+)?))?", section.lower().replace(" ", ""))):
        raise InputError(f"'{section}' is not a plane", key="section", remedy='Write it as "y" or "y=12".')
    axis = np.eye(3)["xyz".index(found[1])]
    return Plane(axis * float(found[2] or 0), -axis if found[1] == "y" else axis)


def _framed(surfaces: Sequence[Surface], zoom: Sequence[Sequence[float]] | None) -> Floats:
    if zoom is None:
        return np.vstack([surface.points for surface in surfaces])
    return np.array(list(itertools.product(*zip(*zoom, strict=True))), float)
