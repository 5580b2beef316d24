"""What a step is given: a folder to write in, the cache to load from, and a record of what it reads."""

import os
import pickle
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from partproof.pipeline.cache import Cache
from partproof.pipeline.hashing import state_of


@dataclass
class Task:
    root: Path
    cache: Cache
    folder: Path
    threads: int
    reads: dict[str, Any] = field(default_factory=dict)

    def load(self, file: str) -> Any:
        return pickle.loads(self.cache.file(file).read_bytes())

    def save(self, name: str, item: Any) -> None:
        """For later steps only: pickles are never published."""
        (self.folder / f"{name}.pickle").write_bytes(pickle.dumps(item, protocol=5))

    def name_of(self, path: Path, kind: str = "file") -> str:
        """Relative inside the project, so that the cache still serves when the project is moved."""
        whole = Path(os.path.normpath(path.absolute()))
        return f"{kind}:{(whole.relative_to(self.root) if whole.is_relative_to(self.root) else whole).as_posix()}"

    def depends_on(self, path: Path, kind: str = "file") -> None:
        """Call it before reading, so that an edit made meanwhile is never taken for the state that was read."""
        if (name := self.name_of(path, kind)) not in self.reads:
            self.reads[name] = None  # hashing opens the file, which leads back here
            self.reads[name] = state_of(kind, path)
