"""The report of one machine or study file."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from partproof.core.view import FieldView
from partproof.render.mesh import Scene
from partproof.report.blocks import Media
from partproof.report.content import opening, sections
from partproof.report.figures import figures_of
from partproof.report.page import page_of
from partproof.report.pdf import pdf_of
from partproof.report.standing import Results, standing_of


def write_report(results: Results, scene: Scene | None, views: Mapping[str, Sequence[FieldView]], folder: Path) -> None:
    """Writes report.html, report.pdf and picture.png. `views` holds each study's fields by its check's id."""
    media = Media()
    figures, cover = figures_of(scene, views, media)
    document: dict[str, Any] = {
        "name": results["name"],
        "title": results["title"].rstrip(".") or results["name"],
        "inputs_hash": results["inputs_hash"],
        "standing": standing_of(results),
        "opening": opening(results),
        "sections": sections(results, figures, media),
    }
    (folder / "report.html").write_bytes(page_of(document, media))
    (folder / "report.pdf").write_bytes(pdf_of(document, media, folder))
    cover.save(folder / "picture.png", compress_level=3)
