"""Puts the four machines into the wheel, as templates for `partproof new --from`."""

from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

FOLDERS = ("params", "parts", "assemblies", "calcs", "fea")


class Templates(BuildHookInterface):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        if version == "editable":  # a checkout has them at its root
            return
        for path in (path for folder in FOLDERS for path in Path(self.root, folder).rglob("*")):
            if path.is_file() and "__pycache__" not in path.parts:
                build_data["force_include"][str(path)] = f"partproof/templates/{path.relative_to(self.root).as_posix()}"
