"""The one real build of the pipe gripper."""

import pytest

from tests.machines.common import assert_made_parts_have_their_files


@pytest.fixture(scope="module")
def build(built):
    return built("pipe_gripper")


def test_everything_passes(build):
    assert build.code == 0, build.stderr
    assert build.results["assembly"]["poses"] == ["loading", "clamped", "turned"]
    assert build.check("gear_loop")["values"]["wheel_distance_mm"] == pytest.approx(118.4799, abs=1e-3)


def test_every_made_part_has_its_step_file_and_drawing(build):
    assert_made_parts_have_their_files(build, 15)


def test_the_steel_plate_is_stiffer_by_the_ratio_of_the_moduli(build):
    steel, light = build.check("vertical_plate"), build.check("vertical_plate_compared")
    assert "verdict" not in light
    for key in ("across_stiffness_N_per_mm", "normal_stiffness_N_per_mm"):
        assert steel["values"][key] / light["values"][key] == pytest.approx(211 / 72.4, rel=0.03)


@pytest.mark.slow
@pytest.mark.parametrize(("times", "code"), [(1.5, 0), (100, 1)])
def test_the_plates_stress_follows_the_collision(build, partproof, tmp_path, times, code):
    force = f"collision.force={times} kN"
    run = partproof("check", "pipe_gripper/vertical_plate", "--set", force, "--out", tmp_path, "--json", "--jobs", 1)
    stress = build.check("vertical_plate")["values"]["max_von_mises_MPa"]
    assert run.code == code
    assert run.check("vertical_plate")["values"]["max_von_mises_MPa"] == pytest.approx(times * stress, rel=0.02)
