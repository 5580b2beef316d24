"""Runs CalculiX on an input file and reads its results."""

import os
import re
import shutil
import subprocess
from pathlib import Path

import numpy as np

MISSING = "CalculiX is not installed. On Debian and Ubuntu: sudo apt-get install calculix-ccx"


def command(inp: Path) -> list[str]:
    """To be run in the file's folder."""
    if not (program := shutil.which("ccx")):
        raise SystemExit(MISSING)
    return [program, "-i", inp.stem]


def run(inp: Path, threads: int = 1) -> None:
    environment = os.environ | {"OMP_NUM_THREADS": str(threads)}
    done = subprocess.run(command(inp), cwd=inp.parent, env=environment, capture_output=True, text=True, check=False)
    if done.returncode or "*ERROR" in done.stdout:
        raise RuntimeError(f"CalculiX failed on {inp.name}:\n{done.stdout[-1500:]}")


def fields(inp: Path, name: str, nodes: int) -> list[np.ndarray]:
    """`DISP` or `STRESS` at the first `nodes` nodes, for each step or mode."""
    text = inp.with_suffix(".frd").read_text()
    found = []
    for block in re.findall(rf"^ -4  {name} .*?^ -3", text, re.MULTILINE | re.DOTALL):
        rows = [row for row in block.split("\n") if row.startswith(" -1")][:nodes]
        found.append(np.array([[float(row[at : at + 12]) for at in range(13, len(row) - 11, 12)] for row in rows]))
    return found


def eigenvalues(inp: Path) -> np.ndarray:
    """Frequencies in Hz, or buckling factors."""
    text = inp.with_suffix(".dat").read_text().partition("P A R T I C I P A T I O N")[0]
    rows = [line.split() for line in text.split("\n") if re.match(r" +\d+ ", line)]
    return np.array([float(row[3] if len(row) > 2 else row[1]) for row in rows])
