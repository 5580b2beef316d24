"""Results of steps, found by what each step read.

A step's identity leads to the lists of names it has been seen to read. The present values of one such
list lead to an entry, and the entry names its files by their hashes.
"""

import json
import os
import shutil
from collections import Counter
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from partproof.core.errors import InputError
from partproof.pipeline import atomic
from partproof.pipeline.hashing import digest, file_digest

SIZE_LIMIT_MB = 4000
READ_LISTS_KEPT = 16


class DamagedCacheError(Exception):
    """A stored file turned out not to match its hash. It is gone now, so running again mends it."""


@dataclass(frozen=True)
class Entry:
    value: Any
    files: Mapping[str, str]
    reads: Mapping[str, Any]


class Cache:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.scratch = folder / "scratch"

    def open(self) -> None:
        """Call with the output folder's lock held: it clears what a killed build left."""
        shutil.rmtree(self.scratch, ignore_errors=True)
        self.scratch.mkdir(parents=True, exist_ok=True)

    def find(self, identity: str, present: Callable[[str], Any]) -> Entry | None:
        for names in self._read(self.folder / "reads" / identity) or ():
            reads = {name: present(name) for name in names}
            path = self.folder / "entries" / digest([identity, reads])
            stored = self._read(path)
            if stored and all(map(self._is_whole, stored["files"].values())):
                os.utime(path)
                return Entry(stored["value"], stored["files"], reads)
        return None

    def keep(self, identity: str, entry: Entry) -> None:
        self._write(
            self.folder / "entries" / digest([identity, entry.reads]), {"value": entry.value, "files": entry.files}
        )
        path, names = self.folder / "reads" / identity, sorted(entry.reads)
        if names not in (known := self._read(path) or []):
            self._write(path, [names, *known][:READ_LISTS_KEPT])

    def take(self, file: Path) -> str:
        """Move a finished file into the cache, and return its hash."""
        name = file_digest(file) or ""
        os.utime(file, (_seal(name), _seal(name)))
        (self.folder / "files").mkdir(exist_ok=True)
        file.replace(self.folder / "files" / name)
        return name

    def file(self, name: str) -> Path:
        """The stored file, checked against its hash."""
        path = self.folder / "files" / name
        if file_digest(path) != name:
            path.unlink(missing_ok=True)
            raise DamagedCacheError(name)
        return path

    def verify(self) -> None:
        """Drop every stored file that does not match its hash."""
        for path in self.folder.glob("files/*"):
            if file_digest(path) != path.name:
                path.unlink()

    def prune(self) -> None:
        """Drop the entries unused for longest, until the cache is within its limit."""
        sizes = {
            path: path.stat().st_size
            for kind in ("files", "entries", "reads")
            for path in self.folder.glob(f"{kind}/*")
        }
        excess = sum(sizes.values()) - _size_limit()
        if excess <= 0:
            return
        oldest_first = sorted(self.folder.glob("entries/*"), key=lambda path: path.stat().st_mtime)
        files = {path: set((self._read(path) or {"files": {}})["files"].values()) for path in oldest_first}
        users = Counter(name for names in files.values() for name in names)

        def drop(*paths: Path) -> int:
            for path in paths:
                path.unlink(missing_ok=True)
            return sum(sizes.get(path, 0) for path in paths)

        excess -= drop(*(path for path in self.folder.glob("files/*") if not users[path.name]))
        for path in oldest_first:
            if excess <= 0:
                return
            users.subtract(files[path])
            excess -= drop(path, *(self.folder / "files" / name for name in files[path] if not users[name]))
        drop(*self.folder.glob("reads/*"))

    def _is_whole(self, name: str) -> bool:
        path = self.folder / "files" / name
        if not path.is_file():
            return False
        if path.stat().st_mtime == _seal(name):
            return True
        if file_digest(path) != name:
            return False
        os.utime(path, (_seal(name), _seal(name)))
        return True

    def _write(self, path: Path, data: Any) -> None:
        body = json.dumps(data).encode()
        atomic.write(path, digest(body).encode() + body, self.scratch)

    def _read(self, path: Path) -> Any:
        try:
            content = path.read_bytes()
        except OSError:
            return None
        return json.loads(content[64:]) if digest(content[64:]).encode() == content[:64] else None


def _seal(name: str) -> int:
    """A stored file's date comes from its hash, so that an idle build sees a change without reading it."""
    return 1_500_000_000 + 2 * int(name[:6], 16)


def _size_limit() -> float:
    given = os.environ.get("PARTPROOF_CACHE_MB", SIZE_LIMIT_MB)
    try:
        return float(given) * 1e6
    except ValueError:
        raise InputError(f"'{given}' is not a number", key="PARTPROOF_CACHE_MB", remedy="Give megabytes.") from None
