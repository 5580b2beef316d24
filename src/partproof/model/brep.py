"""Shapes as bytes, which is how they are cached, compared and handed between processes."""

from io import BytesIO

import cadquery as cq
from OCP.BRepTools import BRepTools
from OCP.TopTools import TopTools_FormatVersion


def dumps(shape: cq.Shape) -> bytes:
    """Geometry only, so that having drawn a shape does not change its bytes."""
    stream = BytesIO()
    BRepTools.Write_s(shape.wrapped, stream, False, False, TopTools_FormatVersion.TopTools_FormatVersion_VERSION_1)
    return stream.getvalue()


def loads(data: bytes) -> cq.Shape:
    return cq.Shape.importBrep(BytesIO(data))
