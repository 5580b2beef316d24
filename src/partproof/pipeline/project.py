"""Finds the project, and turns the names on the command line into targets."""

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from partproof.core.errors import InputError, suggestion
from partproof.core.paramfile import extends, lineage
from partproof.core.textfile import shown
from partproof.core.tomlfile import TomlFile
from partproof.pipeline.hashing import visible_files

SCRIPT_FOLDERS = ("params", "parts", "assemblies", "calcs", "fea")
_RESERVED = ("index.html", "readme.md")


@dataclass(frozen=True)
class Target:
    """A machine, a variant of one, or (with no `machine`) a study file."""

    name: str
    file: Path
    machine: str | None
    #: The checks asked for by id, or None for all.
    checks: frozenset[str] | None = None
    #: Why its file cannot be read. It is still a target, since its last outputs must be marked as stale.
    fault: str = ""


@dataclass(frozen=True)
class Project:
    root: Path

    @classmethod
    def find(cls, given: Path | None) -> "Project":
        """The folder given, or the nearest upwards with `params/`. Study files need neither."""
        if given is not None:
            if not given.is_dir():
                raise InputError("is not a folder", file=str(given), key="--project", remedy="Check the path.")
            return cls(given.resolve())
        here = Path.cwd().resolve()
        return cls(next((folder for folder in (here, *here.parents) if (folder / "params").is_dir()), here))

    def has_schema(self, name: str) -> bool:
        schema = self.root / "params" / name
        return schema.with_name(f"{name}.py").is_file() or (schema / "__init__.py").is_file()

    def machines(self) -> list[str]:
        """A parameter file that extends another is a variant, and is built only by name."""
        files = sorted(path for path in self.root.glob("params/*.toml") if not path.name.startswith("."))
        return [path.stem for path in files if self.has_schema(path.stem) or extends(TomlFile.read(path)) is None]

    def stray_checks(self, built: Collection[str | None], inputs: Sequence[Collection[str]]) -> list[Path]:
        """Scripts with checks that no machine runs, as after a slip in a file's name. Known once all are built."""
        machines = {path.stem for path in self.root.glob("params/*.toml") if self.has_schema(path.stem)}
        if not machines or not machines <= set(built):
            return []
        return [
            path
            for path in visible_files(self.root / "calcs") + visible_files(self.root / "fea")
            if path.suffix == ".py"
            and not any(f"file:{path.relative_to(self.root).as_posix()}" in names for names in inputs)
            and re.search(rb"(?m)^@(check|study)\b", path.read_bytes())
        ]

    def targets(self, names: Sequence[str], *, checks: bool = False) -> list[Target]:
        """All machines if no name is given. With `checks`, a name may be a check's id."""
        if not names and not (names := self.machines()):
            raise InputError(
                "no machine is found: there is no params/<machine>.toml here or above",
                file=str(self.root),
                remedy="Go to a project, pass --project, or start one with `partproof new DIR`.",
            )
        chosen: dict[str, Target] = {}
        for name in names:
            target = self._target(name, checks)
            if earlier := chosen.get(target.name):
                if earlier.file != target.file:
                    message = f"would share its output folder with {shown(earlier.file)}"
                    raise InputError(message, file=shown(target.file), remedy="Rename one of them.")
                target = replace(target, checks=earlier.checks and target.checks and earlier.checks | target.checks)
            chosen[target.name] = target
        return list(chosen.values())

    def machine(self, name: str) -> Target:
        """For commands that need parameters, which a study file does not have."""
        if (target := self._target(name, checks=False)).fault:
            lineage(target.file, self.root / "params")  # raises it
        if not target.machine:
            raise InputError("is not a machine or a variant", file=shown(target.file), remedy="Name a machine.")
        return target

    def _target(self, name: str, checks: bool) -> Target:
        if name.lower().endswith(".toml"):
            places = (Path(name), self.root / name)
            return self._from_file(next((path for path in places if path.is_file()), Path(name)))
        owner, _, check = name.rstrip("/").partition("/") if checks else (name.rstrip("/"), "", "")
        files = {
            path.stem: path for folder in ("params/variants", "params") for path in self.root.glob(f"{folder}/*.toml")
        }
        if owner not in files:
            remedy = suggestion(owner, files) if files else "Go to a project, or give a file that ends in .toml."
            raise InputError(f"'{owner}' is not a machine of this project", file=str(self.root), remedy=remedy)
        return replace(self._from_file(files[owner]), checks=frozenset([check]) if check else None)

    def _from_file(self, path: Path) -> Target:
        folder, name = self.root / "params", path.name[: -len(".toml")]
        if (
            not name.strip(". ")
            or name.startswith(".")
            or name.lower() in _RESERVED
            or re.search(r"[\\\x00-\x1f]", name)
        ):
            raise InputError("its name cannot be an output folder's", file=shown(path), remedy="Rename the file.")
        path = path.parent.resolve() / path.name
        if path.parent == folder and self.has_schema(name):
            return Target(name, path, name)
        try:
            files = lineage(path, folder)
        except InputError as error:
            if not path.is_file() or self.has_schema(name):
                raise
            return Target(name, path, None, fault=str(error))
        if len(files) == 1 and path.parent != folder:
            if self.has_schema(name) and "part" not in map(str.lower, files[0].data):
                raise InputError("extends no machine", file=shown(path), remedy=f'Add extends = "{name}.toml".')
            machine = None
        elif not self.has_schema(machine := files[-1].path.stem):
            remedy = f'Write params/{machine}.py, or begin the file with extends = "<machine>.toml".'
            raise InputError("has no schema in this project", file=shown(files[-1].path), remedy=remedy)
        if self.has_schema(name):
            raise InputError(f"would overwrite the machine {name}", file=shown(path), remedy="Rename the file.")
        return Target(name, path, machine)
