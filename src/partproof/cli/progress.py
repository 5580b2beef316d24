"""Progress on standard error: a live bar on a terminal, a line for each long step elsewhere."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from partproof.pipeline.runner import Progress

WORTH_A_LINE = 1.0  # seconds


class Lines(Progress):
    def __init__(self, *, quiet: bool) -> None:
        self.quiet, self.total, self.done = quiet, 0, 0

    def queued(self, label: str) -> None:
        self.total += 1

    def finished(self, label: str, seconds: float) -> None:
        self.done += 1
        if seconds >= WORTH_A_LINE and not self.quiet:
            self.say(f"[{self.done}/{self.total}] {label} ({seconds:.1f} s)")

    def say(self, text: str) -> None:
        print(text, file=sys.stderr, flush=True)


class Bar(Lines):
    """Shown from the first step that has to run, until none is left."""

    def __init__(self, *, quiet: bool) -> None:
        super().__init__(quiet=quiet)
        self.running: list[str] = []
        self.display: Any = None

    def started(self, label: str) -> None:
        self.running.append(label)
        self._draw()

    def finished(self, label: str, seconds: float) -> None:
        self.done += 1
        self.running = [other for other in self.running if other != label]
        if self.done == self.total:
            self.close()
        else:
            self._draw()

    def close(self) -> None:
        if self.display:
            self.display.stop()
        self.display = None

    def _draw(self) -> None:
        from rich import console, progress

        if self.display is None:
            columns = (progress.SpinnerColumn(), progress.BarColumn(20), progress.MofNCompleteColumn())
            text = progress.TextColumn("{task.description}", markup=False)
            self.display = progress.Progress(
                *columns, text, console=console.Console(stderr=True), transient=True, redirect_stdout=False
            )
            self.display.add_task("")
            self.display.start()
        self.display.update(0, total=self.total, completed=self.done, description="; ".join(self.running))


@contextmanager
def progress_display(*, quiet: bool) -> Iterator[Progress]:
    progress = Bar(quiet=quiet) if sys.stderr.isatty() else Lines(quiet=quiet)
    try:
        yield progress
    finally:
        if isinstance(progress, Bar):
            progress.close()
