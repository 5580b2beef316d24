"""The four named studies, as the build sets them up."""

from importlib import import_module
from pathlib import Path

from partproof.core import load_params
from partproof.model.study import Study

ROOT = Path(__file__).parent.parent

STUDIES = {
    "inner_arm": "fea.furnace_gripper.arms",
    "outer_arm": "fea.furnace_gripper.arms",
    "vertical_plate": "fea.pipe_gripper",
    "cross_beam": "fea.gantry_cutter.cross_beam",
}


def study_named(name: str) -> Study:
    machine = STUDIES[name].split(".")[1]
    schema = getattr(import_module(f"params.{machine}"), machine.title().replace("_", ""))
    return getattr(import_module(STUDIES[name]), name)(load_params(schema, ROOT / "params" / f"{machine}.toml"))
