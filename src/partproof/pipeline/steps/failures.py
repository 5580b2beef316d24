"""Turns an exception into a message and an exit code: 2 where the project is at fault, else 3."""

import os
import sysconfig
import traceback
from dataclasses import replace
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from partproof.core.errors import InputError, PartproofError, Problem, ToolError
from partproof.core.textfile import shown
from partproof.core.tomlfile import dotted, explain
from partproof.pipeline.cache import DamagedCacheError
from partproof.pipeline.hashing import TOOL

_NOT_THE_PROJECT = (TOOL, *(Path(sysconfig.get_path(name)) for name in ("stdlib", "purelib", "platlib")))


class BlockedError(Exception):
    """The step needs a part or an assembly that has already failed, and been reported."""


def reply_for(error: BaseException, root: Path) -> dict[str, Any]:
    if isinstance(error, DamagedCacheError):
        return {"damaged": True}
    if isinstance(error, BlockedError):
        return {"error": "", "exit_code": 2}
    explained = explained_error(error, root)
    return {"error": str(explained), "exit_code": explained.exit_code}


def explained_error(error: BaseException, root: Path) -> PartproofError:
    if os.environ.get("PARTPROOF_DEBUG"):
        traceback.print_exception(error)
    frames = [frame for frame in _frames(error) if _in_project(Path(frame.filename), root)]
    file, line = (frames[-1].filename, frames[-1].lineno) if frames else ("", None)
    if isinstance(error, SyntaxError) and error.filename:
        file, line = error.filename, error.lineno
    if isinstance(error, InputError):
        return InputError(_placed(problem, frames) for problem in error.problems)
    if isinstance(error, PartproofError):
        return error
    if isinstance(error, MemoryError):
        return ToolError("memory ran out. Lower --jobs, or the study's mesh.max_unknowns.")
    if isinstance(error, OSError) and not (file and isinstance(error, FileNotFoundError)):
        return ToolError(f"{error}. Check the disk's free space and permissions, or run `partproof doctor`.")
    what = f"{type(error).__name__}: {getattr(error, 'msg', None) or error}".removesuffix(": ")
    if not file or (isinstance(error, ImportError) and error.name in ("cadquery", "OCP", "gmsh")):
        return ToolError(f"{what}. Run `partproof doctor`; PARTPROOF_DEBUG=1 shows where it happened.")
    file = shown(Path(file))
    if isinstance(error, ValidationError):
        found = (explain(item, None) + (item["loc"],) for item in error.errors())  # noqa: RUF005
        return InputError(Problem(text, dotted(key), remedy, file, line) for _, text, remedy, key in found)
    remedy = "Mend that line, or the values it uses."
    if type(error).__module__.startswith("OCP") or type(error).__name__.startswith(("Standard_", "StdFail_")):
        what, remedy = f"this geometry is impossible ({what})", "Look for a radius or a cut that does not fit."
    return InputError(
        what,
        key=f"in {frames[0].name}" if frames and frames[0].name != "<module>" else "",
        remedy=remedy,
        file=file,
        line=line,
    )


def _frames(error: BaseException) -> list[traceback.FrameSummary]:
    """Down to where it first went wrong, also if it was raised again with more said."""
    frames = list(traceback.extract_tb(error.__traceback__))
    earlier = error.__context__
    return frames + _frames(earlier) if isinstance(error, InputError) and isinstance(earlier, InputError) else frames


def _in_project(path: Path, root: Path) -> bool:
    return path.is_relative_to(root) and not any(path.is_relative_to(folder) for folder in _NOT_THE_PROJECT)


def _placed(problem: Problem, frames: list[traceback.FrameSummary]) -> Problem:
    file = problem.file or (frames[-1].filename if frames else "")
    line = problem.line or next((frame.lineno for frame in reversed(frames) if frame.filename == file), None)
    return replace(problem, file=shown(Path(file)) if Path(file).is_absolute() else file, line=line)
