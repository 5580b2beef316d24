"""Runs the real command, as a user does."""

import json
import os
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

import pytest
from filelock import FileLock
from hypothesis import settings

ROOT = Path(__file__).parent.parent

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


@dataclass
class Run:
    code: int
    stdout: str
    stderr: str
    folder: Path | None = None

    @property
    def results(self):
        return json.loads((self.folder / "results.json").read_bytes() if self.folder else self.stdout)

    def check(self, name):
        """A check, or a result given as information, by its id or the end of it."""
        [found] = [
            c for c in self.results["checks"] + self.results["information"] if f"/{c['id']}".endswith(f"/{name}")
        ]
        return found


def run_partproof(*arguments, cwd=ROOT, env=None):
    command = [sys.executable, "-m", "partproof", *map(str, arguments)]
    done = subprocess.run(
        command, cwd=cwd, env=os.environ | (env or {}), capture_output=True, encoding="utf-8", check=False
    )
    assert "Traceback" not in done.stderr, done.stderr
    return Run(done.returncode, done.stdout, done.stderr)


@pytest.fixture(scope="session")
def partproof():
    return run_partproof


@pytest.fixture(scope="session")
def built(tmp_path_factory):
    """The one real build of a machine, shared by all test processes. Its cache is in `folder.parent`."""
    base = tmp_path_factory.getbasetemp()
    base = base.parent if os.environ.get("PYTEST_XDIST_WORKER") else base

    def build(machine):
        out, record = Path(os.environ.get("PARTPROOF_TEST_OUT", base / f"build_{machine}")), base / f"{machine}.json"
        with FileLock(base / f"{machine}.lock"):
            if not record.exists():
                run = run_partproof("build", machine, "--out", out, "--jobs", 1)
                record.write_text(json.dumps([run.code, run.stdout, run.stderr]))
        return Run(*json.loads(record.read_text()), out / machine)

    return build
