"""Time whole commands: a cold, an idle and an edited build of all machines, and a sweep on one worker and on two.

python -m benchmarks.builds [builds] [sweep]
"""

import json
import shutil
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from statistics import median

import psutil

ROOT = Path(__file__).parent.parent
EDIT = "outer_arm.thickness=4"
SWEEP = ("--vary", "arm.width=16:25:1", "--vary", "arm.fillet=3:7.5:0.5")


@dataclass(frozen=True)
class Timed:
    seconds: float
    steps: int
    cores: float
    #: Of the command and its workers together, in GB, sampled through the run.
    memory: list[float]

    def __str__(self) -> str:
        return f"{self.seconds:.2f} s, {self.steps} steps, {self.cores:.1f} cores busy, {max(self.memory):.1f} GB"


def timed(*arguments: str | Path) -> Timed:
    memory = [0.0]
    with tempfile.TemporaryFile() as output:
        psutil.cpu_percent()
        start = time.perf_counter()
        command = [sys.executable, "-m", "partproof", *arguments, "--json"]
        process = psutil.Popen(command, cwd=ROOT, stdout=output, stderr=subprocess.DEVNULL)
        while True:
            with suppress(psutil.TimeoutExpired):
                code = process.wait(0.5)
                break
            with suppress(psutil.Error):
                memory.append(sum(item.memory_info().rss for item in (process, *process.children(True))) / 1e9)
        seconds, cores = time.perf_counter() - start, psutil.cpu_percent() / 100 * (psutil.cpu_count() or 1)
        if code not in (0, 1):
            sys.exit(f"{arguments} ended with exit code {code}")
        output.seek(0)
        return Timed(seconds, json.load(output)["steps"]["run"], cores, memory)


def builds(folder: Path) -> None:
    out = folder / "build"
    cold = timed("build", "--out", out)
    print(f"Cold build: {cold}", flush=True)
    print(f"Nothing to do: {median(timed('build', '--out', out).seconds for _ in range(5)):.2f} s, median of 5")
    edited = timed("build", "--out", out, "--set", EDIT)
    print(f"{EDIT}: {edited}; {edited.seconds / cold.seconds:.0%} of the cold build", flush=True)


def sweep(folder: Path) -> None:
    project = folder / "bracket"
    subprocess.run([sys.executable, "-m", "partproof", "new", project], check=True, capture_output=True)
    runs = []
    for jobs in ("1", "2"):
        shutil.rmtree(project / "build", ignore_errors=True)
        runs.append(run := timed("sweep", "bracket", *SWEEP, "--project", project, "--jobs", jobs))
        half = len(run.memory) // 2
        growth = max(run.memory[half:]) / max(run.memory[: half + 1])
        print(f"100 variants, --jobs {jobs}: {run}; peak memory of second half over first {growth:.2f}", flush=True)
    print(f"Two workers are {runs[0].seconds / runs[1].seconds:.2f} times as fast as one")


if __name__ == "__main__":
    for name in sys.argv[1:] or ("builds", "sweep"):
        with tempfile.TemporaryDirectory() as scratch:
            {"builds": builds, "sweep": sweep}[name](Path(scratch))
