"""The one real build of the tool changer."""

import pytest

VARIANT = "params/variants/tool_changer_published.toml"


@pytest.fixture(scope="module")
def build(built):
    return built("tool_changer")


def failing(run):
    return {check["id"] for check in run.results["checks"] if check["verdict"] == "fail"}


def test_everything_passes(build):
    assert build.code == 0, build.stderr
    assert build.results["assembly"]["poses"] == ["locked", "unlocked", "apart"]
    assert build.check("ball_cage")["values"]["safety_factor"] > 1.5


def test_the_bill_of_materials_comes_to_the_sum_of_the_published_prices(build):
    bom = build.results["bom"]
    assert not bom["missing_prices"]
    assert bom["cost"] == pytest.approx(53_714.84, abs=0.005)


@pytest.mark.slow
def test_the_published_variant_fails_and_says_why(partproof, tmp_path):
    run = partproof("check", VARIANT, "--only", "calc", "--out", tmp_path, "--json", "--jobs", 1)
    assert run.code == 1
    assert {f"tool_changer_published/{name}" for name in ("contact_stress", "wedge", "spring")} <= failing(run)
    assert "not hardened" in run.check("contact_stress")["reason"]


@pytest.mark.slow
def test_the_published_variant_fits_but_its_cage_is_too_weak(partproof, tmp_path):
    run = partproof("check", VARIANT, "--only", "fit,study", "--out", tmp_path, "--json", "--jobs", 1)
    assert failing(run) == {"tool_changer_published/ball_cage"}
    assert run.check("fit")["verdict"] == "pass"
