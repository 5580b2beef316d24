"""One sheet, three files."""

from pathlib import Path

from partproof.drawing.sheet.dxf import write_dxf
from partproof.drawing.sheet.frame import Sheet
from partproof.drawing.sheet.pdf import pdf_of
from partproof.drawing.sheet.svg import svg_of


def write_sheet(sheet: Sheet, folder: Path, name: str) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    svg = svg_of(sheet)
    (folder / f"{name}.svg").write_bytes(svg.encode())
    (folder / f"{name}.pdf").write_bytes(pdf_of(sheet, svg))
    write_dxf(sheet, folder / f"{name}.dxf")
