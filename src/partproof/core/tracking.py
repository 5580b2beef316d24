"""Records which parameters a script reads, so that only an edit to those reruns it."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_reads: ContextVar[set[str] | None] = ContextVar("reads", default=None)


def note(keys: Iterable[str]) -> None:
    if (reads := _reads.get()) is not None:
        reads.update(keys)


@contextmanager
def recording() -> Iterator[set[str]]:
    """Collect the keys read inside the block. An enclosing recording gets them too."""
    reads: set[str] = set()
    token = _reads.set(reads)
    try:
        yield reads
    finally:
        _reads.reset(token)
        note(reads)
