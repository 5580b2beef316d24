"""DXF files that are the same, byte for byte, every time."""

from collections.abc import Iterator
from contextlib import contextmanager
from io import StringIO

import ezdxf
from ezdxf.document import Drawing


@contextmanager
def without_dates() -> Iterator[None]:
    """Make the document and take its bytes inside this block."""
    before, ezdxf.options.write_fixed_meta_data_for_testing = ezdxf.options.write_fixed_meta_data_for_testing, True
    try:
        yield
    finally:
        ezdxf.options.write_fixed_meta_data_for_testing = before


def dxf_bytes(document: Drawing) -> bytes:
    # ezdxf would register these in the order of a set.
    for name in sorted(document.entitydb.dxf_types_in_use()):
        document.classes.add_class(name)
    stream = StringIO()
    document.write(stream)
    return document.encode(stream.getvalue())
