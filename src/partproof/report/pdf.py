"""report.pdf. Typst reads the text as data, so none of it is ever taken for markup."""

import json
import shutil
from collections.abc import Mapping
from dataclasses import asdict
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import typst

from partproof.core.errors import ToolError
from partproof.render.lettering import font_folder
from partproof.report.blocks import Media
from partproof.report.templating import TEMPLATES, without_controls


def pdf_of(document: Mapping[str, Any], media: Media, scratch: Path) -> bytes:
    """With fonts from the installed packages only, so that it comes out the same on every machine."""
    with TemporaryDirectory(dir=scratch) as temporary:
        folder = Path(temporary)
        data = _cleaned(json.loads(json.dumps(document, default=asdict)))
        (folder / "report.json").write_text(json.dumps(data))
        for name, image in media.images.items():
            (folder / name).write_bytes(image)
        source = Path(shutil.copy(TEMPLATES / "report.typ", folder))
        try:
            return bytes(typst.compile(source, root=folder, font_paths=[font_folder()], ignore_system_fonts=True))
        except RuntimeError as error:
            raise ToolError(f"Typst could not set the PDF report: {error}") from None


def _cleaned(item: Any) -> Any:
    if isinstance(item, dict):
        return {key: _cleaned(value) for key, value in item.items()}
    if isinstance(item, list):
        return list(map(_cleaned, item))
    return without_controls(item) if isinstance(item, str) else item
