"""The report's pictures: stills for everywhere, and 3D models for the page."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from io import BytesIO

import numpy as np
from PIL import Image

from partproof.core.view import FieldView
from partproof.render import field_picture, picture
from partproof.render.lettering import Overlay
from partproof.render.mesh import Scene
from partproof.report.blocks import Block, Figure, Media, Paragraph, Picture
from partproof.report.models import field_model, scene_model
from partproof.report.thinning import thinned

LARGE, SMALL = (1100, 720), (660, 440)
#: Of a study's fields, or an assembly's poses: how many are shown, and how many of those get a still.
MOST_VIEWS, MOST_STILLS = 12, 5
#: Shared among all fields; a point costs about this much of the page for its surface, and for each field on it.
FIELD_BYTES, SURFACE_POINT_BYTES, FIELD_POINT_BYTES = 6_000_000, 17, 4
MOST_POINTS = 60_000


def figures_of(
    scene: Scene | None, views: Mapping[str, Sequence[FieldView]], media: Media
) -> tuple[dict[str, list[Block]], Image.Image]:
    """The blocks for each study by its id and for the assembly under "", and the one picture that stands for all."""
    figures: dict[str, list[Block]] = {}
    covers = []
    if scene is not None:
        poses = list(scene.poses)
        stills = [picture(scene, pose=pose, size=_size(place)) for place, pose in enumerate(poses[:MOST_STILLS])]
        figures[""] = [_figure([f"Pose: {pose}" if pose else "" for pose in poses], stills, scene_model(scene), media)]
        covers.append(stills[0])
    studies = {name: _by_surface(fields[:MOST_VIEWS]) for name, fields in views.items() if fields}
    most_points = _most_points([group for groups in studies.values() for group in groups])
    for name, groups in studies.items():
        fields = [view for group in groups for view in thinned(group, most_points)]
        stills = [
            # A mode has no unit, and shows only in its shape.
            field_picture(view, size=_size(place), deformed=not view.unit)
            for place, view in enumerate(fields[:MOST_STILLS])
        ]
        figures[name] = [_figure([view.label for view in fields], stills, field_model(fields), media)]
        if len(fields) < len(views[name]):
            figures[name].append(
                Paragraph(f"{len(views[name]) - len(fields)} more fields are in the study's VTU file.")
            )
        covers.append(stills[0])
    return figures, covers[0] if covers else _no_picture()


def _size(place: int) -> tuple[int, int]:
    return SMALL if place else LARGE


def _figure(captions: Sequence[str], stills: Sequence[Image.Image], model: str, media: Media) -> Figure:
    images = [media.add_image(_jpeg(still), "jpg") for still in stills] + [""] * (len(captions) - len(stills))
    name = f"model-{len(media.models) + 1}"
    media.models[name] = model
    return Figure([Picture(*pair, view=place) for place, pair in enumerate(zip(captions, images, strict=True))], name)


def _jpeg(image: Image.Image) -> bytes:
    stream = BytesIO()
    image.save(stream, "JPEG", quality=85, subsampling=0, optimize=True)
    return stream.getvalue()


def _by_surface(views: Sequence[FieldView]) -> list[list[FieldView]]:
    """Runs of views on the same surface, made to share its arrays."""
    groups: list[list[FieldView]] = []
    for view in views:
        last = groups[-1][0] if groups else None
        if last and np.array_equal(last.triangles, view.triangles) and np.array_equal(last.points, view.points):
            groups[-1].append(replace(view, points=last.points, triangles=last.triangles))
        else:
            groups.append([replace(view, triangles=view.triangles.copy())])
    return groups


def _most_points(groups: Sequence[Sequence[FieldView]]) -> int:
    def cost(most: int) -> int:
        each = (min(len(g[0].points), most) * (SURFACE_POINT_BYTES + FIELD_POINT_BYTES * len(g)) for g in groups)
        return sum(each)

    return next((most for most in range(MOST_POINTS, 1000, -1000) if cost(most) <= FIELD_BYTES), 1000)


def _no_picture() -> Image.Image:
    overlay = Overlay(SMALL, 22)
    overlay.text((SMALL[0] / 2, SMALL[1] / 2), "No assembly or study to show", "#6b7480", "mm")
    return overlay.onto(Image.new("RGB", SMALL, "white"))
