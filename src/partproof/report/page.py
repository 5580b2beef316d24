"""report.html: one file, with nothing to fetch."""

import base64
from collections.abc import Mapping
from typing import Any

from partproof.report.blocks import Media
from partproof.report.templating import filled

LARGEST_PAGE = 14_500_000  # bytes

_TYPES = {"jpg": "image/jpeg", "svg": "image/svg+xml"}


def page_of(document: Mapping[str, Any], media: Media) -> bytes:
    """Should it come out too large, the largest 3D models give way to their stills."""
    images = {
        name: f"data:{_TYPES[name.rpartition('.')[2]]};base64,{base64.b64encode(data).decode()}"
        for name, data in media.images.items()
    }
    models = dict(media.models)
    while (
        len(page := filled("report.html", images=images, models=models, **document).encode()) > LARGEST_PAGE and models
    ):
        del models[max(models, key=lambda name: len(models[name]))]
    return page
