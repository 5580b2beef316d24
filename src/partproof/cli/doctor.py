"""`doctor`: tries each library for real, in a process of its own, and gives the remedy for each fault."""

import shutil
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from typing import Annotated, Any

import typer

from partproof.cli.outcome import print_json, print_table
from partproof.pipeline.hashing import installed

TIME_LIMIT = 180  # seconds
_SYSTEM_LIBRARIES = (
    "If a .so file is missing, run `python3 run.py doctor` in a checkout, or on Debian and Ubuntu: "
    "sudo apt-get install libgl1 libglu1-mesa libxrender1 libxcursor1 libxft2 libxinerama1 libgomp1."
)


@dataclass(frozen=True)
class Trial:
    package: str
    purpose: str
    code: str
    remedy: str = ""
    needed: bool = True


TRIALS = (
    Trial(
        "cadquery",
        "geometry",
        "import cadquery; assert abs(cadquery.Solid.makeBox(1, 2, 3).Volume() - 6) < 1e-9",
        _SYSTEM_LIBRARIES,
    ),
    Trial(
        "gmsh",
        "meshing",
        "import gmsh as g; g.initialize(); g.model.occ.addBox(0, 0, 0, 1, 1, 1); g.model.occ.synchronize();"
        "g.model.mesh.generate(3); assert len(g.model.mesh.getElementsByType(4)[0])",
        f"{_SYSTEM_LIBRARIES} Linux on ARM has no gmsh wheel: build it from source. `export` works without it.",
    ),
    Trial("scikit-fem", "finite elements", "import skfem; skfem.Basis(skfem.MeshTet(), skfem.ElementTetP2())"),
    Trial("numba", "compiled kernels", "import numba; assert numba.njit(lambda x: x + 1)(1) == 2"),
    Trial(
        "scipy",
        "solvers",
        "import numpy as n; from scipy.linalg import cholesky;"
        "a = n.eye(400) * 400 + n.cos(n.outer(*[range(400)] * 2));"
        "u = cholesky(a); assert abs(u.T @ u - a).max() < 1e-9",
        "If it imports but computes wrongly, its BLAS does not suit this processor: set OPENBLAS_CORETYPE=Haswell.",
    ),
    Trial("meshio", "VTU files", "import meshio"),
    Trial("ezdxf", "DXF files", "import ezdxf; ezdxf.new()"),
    Trial("openpyxl", "spreadsheets", "import openpyxl"),
    Trial(
        "matplotlib",
        "fonts and plots",
        "import matplotlib as m; from matplotlib.ft2font import FT2Font;"
        "assert FT2Font(m.get_data_path() + '/fonts/ttf/DejaVuSans.ttf').get_char_index(ord('Ø'))",
    ),
    Trial("jinja2", "HTML reports", "import jinja2"),
    Trial("typst", "PDF reports", "import typst; assert typst.compile(b'Text').startswith(b'%PDF')"),
    Trial(
        "distributed",
        "clusters",
        "import distributed",
        'Only for --scheduler: pip install "dask[distributed]".',
        needed=False,
    ),
)


def doctor(json: Annotated[bool, typer.Option("--json", help="The findings as JSON.")] = False) -> None:
    """Checks libraries, solvers and fonts, and gives the remedy for each fault."""
    with ThreadPoolExecutor(2) as threads:
        findings = list(threads.map(_tried, TRIALS))
    if {"cadquery-ocp", "cadquery-ocp-novtk"} <= set(installed()):
        remedy = "pip uninstall cadquery-ocp-novtk, then pip install --force-reinstall cadquery-ocp."
        findings.append(_finding(Trial("cadquery-ocp-novtk", "", "", remedy), "it clashes with cadquery-ocp"))
    for program, purpose in (
        ("git", "`partproof diff` against a revision"),
        ("ccx", "solving --inp decks with CalculiX"),
    ):
        trial = Trial(program, purpose, "", "Install it with your system's package manager.", needed=False)
        findings.append(_finding(trial, "" if shutil.which(program) else "it is not on the PATH"))
    if json:
        print_json({"python": installed()["python"], "findings": findings})
    else:
        print_table([[item["status"], item["name"], item["version"], item["purpose"]] for item in findings])
        for item in findings:
            if item["fault"]:
                print(f"\n{item['name']}: {item['fault']}\n  {item['remedy']}")
    raise typer.Exit(3 * any(item["status"] == "FAULT" for item in findings))


def _tried(trial: Trial) -> dict[str, Any]:
    try:
        done = subprocess.run(
            [sys.executable, "-P", "-c", trial.code], capture_output=True, timeout=TIME_LIMIT, check=False
        )
    except subprocess.TimeoutExpired:
        return _finding(trial, f"no answer in {TIME_LIMIT} s")
    last_words = done.stderr.decode(errors="replace").strip().rpartition("\n")[2]
    return _finding(trial, (last_words or f"it crashed with code {done.returncode}") if done.returncode else "")


def _finding(trial: Trial, fault: str) -> dict[str, Any]:
    reinstall = f"pip install --force-reinstall {trial.package}. " * (trial.needed and bool(trial.code))
    return {
        "name": trial.package,
        "version": installed().get(trial.package, ""),
        "purpose": trial.purpose,
        "status": "ok" if not fault else "FAULT" if trial.needed else "absent",
        "fault": fault,
        "remedy": (reinstall + trial.remedy).strip() if fault else "",
    }
