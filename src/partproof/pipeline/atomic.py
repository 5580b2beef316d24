"""Files that are either whole or not there."""

import json
import shutil
import uuid
from pathlib import Path
from typing import Any


def write(path: Path, content: bytes | Path, scratch: Path | None = None) -> None:
    """Write bytes, or copy a file. A kill leaves its remains in `scratch`, never at `path`."""
    path.parent.mkdir(parents=True, exist_ok=True)
    if scratch is None or scratch.stat().st_dev != path.parent.stat().st_dev:
        scratch = path.parent
    partial = scratch / f".{uuid.uuid4().hex}.partial"
    try:
        if isinstance(content, Path):
            shutil.copyfile(content, partial)
        else:
            partial.write_bytes(content)
        partial.replace(path)
    finally:
        partial.unlink(missing_ok=True)


def json_bytes(data: Any) -> bytes:
    return (json.dumps(data, indent=1, ensure_ascii=False, allow_nan=False) + "\n").encode()


def read_json(path: Path) -> Any:
    """None for a file that is missing or damaged."""
    try:
        return json.loads(path.read_bytes())
    except (OSError, ValueError):
        return None
