"""The one real build of the gantry cutter, and its studies against beam theory and statics."""

import pytest

from params.gantry_cutter import GantryCutter
from partproof.core import load_params

MODULUS, SHEAR_MODULUS = 210_000, 210_000 / 2.6


@pytest.fixture(scope="module")
def build(built):
    return built("gantry_cutter")


@pytest.fixture(scope="module")
def p():
    return load_params(GantryCutter, "params/gantry_cutter.toml")


def mass_of(build, name):
    return next(part["mass_kg"] for part in build.results["parts"] if part["name"] == name)


def test_everything_passes(build):
    assert build.code == 0, build.stderr
    assert {check["id"].split("/")[1] for check in build.results["checks"]} == {
        "x_motor", "y_motor", "z_motor", "x_guide", "y_guide", "z_guide", "z_screw", "grates", "reach",
        "cross_beam", "cross_beam_modes", "frame", "fit", "drawings",
    }  # fmt: skip


def test_files(build):
    assert (build.folder / "gantry_cutter.step").stat().st_size < 30e6
    for name in ("gantry_cutter", "z_axis", "motor_flange", "z_profile", "z_carriage", "cross_beam", "side_plate"):
        assert (build.folder / "drawings" / f"{name}.pdf").is_file()
    assert (build.folder / "cut" / "tub.dxf").is_file()
