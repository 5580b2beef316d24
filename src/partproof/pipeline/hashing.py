"""Content hashes of data, files, folders and the tool itself."""

import hashlib
import json
import os
import sys
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

TOOL = Path(__file__).parent.parent
#: A larger input goes by its size and date, so that the refusal of a huge file need not wait for its hash.
LARGEST_HASHED = 500e6  # bytes


def digest(data: Any) -> str:
    """Of bytes, or of anything JSON can hold."""
    if not isinstance(data, bytes):
        data = json.dumps(data, sort_keys=True).encode()
    return hashlib.sha256(data).hexdigest()


def file_digest(path: Path) -> str | None:
    """None for a file that is not there, since its coming is a change too."""
    try:
        with path.open("rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest()
    except OSError:
        return None


def way_to(path: Path, start: Path) -> str:
    """Relative wherever that can be, so that it still holds when both are moved."""
    return Path(os.path.relpath(path, start) if path.drive == start.drive else path).as_posix()


def visible_files(folder: Path) -> list[Path]:
    found = []
    for parent, folders, names in os.walk(folder, followlinks=True):
        folders[:] = [name for name in folders if not name.startswith((".", "__"))]
        found += [Path(parent, name) for name in names if not name.startswith(".")]
    return sorted(found)


def scripts_in(folder: Path) -> list[Path]:
    """The Python files of `calcs/name`: `calcs/name.py` and all below `calcs/name/`."""
    single = folder.with_name(f"{folder.name}.py")
    return [single] * single.is_file() + [path for path in visible_files(folder) if path.suffix == ".py"]


def state_of(kind: str, path: Path) -> str | None:
    """What a step saw of a file, of a folder's names, or of a machine's list of scripts."""
    if kind == "scripts":
        return digest([script.relative_to(path.parent).as_posix() for script in scripts_in(path)])
    if kind == "folder":
        return digest(sorted({item.name for item in path.iterdir()} - {"__pycache__"})) if path.is_dir() else None
    with suppress(OSError):
        if (status := path.stat()).st_size > LARGEST_HASHED:
            return digest([status.st_size, status.st_mtime_ns])
    return file_digest(path)


@cache
def package_digest(package: str) -> str:
    files = (path for path in visible_files(TOOL / package) if not path.is_relative_to(TOOL / "templates"))
    return digest([(path.name, file_digest(path)) for path in files])


@cache
def installed() -> dict[str, str]:
    """Every library's version, from folder names, since importlib.metadata is too slow for an idle build."""
    versions = {"python": sys.version.split()[0]}
    for folder in reversed(sys.path):
        for info in sorted(Path(folder).glob("*.dist-info")) if folder else ():
            name, _, version = info.stem.partition("-")
            versions[name.lower().replace("_", "-")] = version
    return versions
