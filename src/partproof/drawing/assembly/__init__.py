"""Assembly drawings: outside views, a section, an exploded view, balloons and a parts list."""

from partproof.drawing.assembly.sheet import draw_assembly

__all__ = ["draw_assembly"]
