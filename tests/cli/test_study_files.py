"""A STEP file and a study file, with no project."""

import cadquery as cq
import pytest

STUDY = """
[part]
step = "bar.step"
material = "S235JR"

[regions]
wall = { plane = { x = 0 } }
end = { plane = { x = 40 } }

[[supports]]
region = "wall"
kind = "fixed"

[[loads]]
region = "end"
kind = "force"
force = ["1 kN", 0, 0]

[probes]
middle = [20, 5, 5]
"""


def test_check_and_inspect_follow_the_step_file(tmp_path, command):
    def check(depth, study=STUDY):
        cq.Solid.makeBox(40, 10, depth).exportStep(str(tmp_path / "bar.step"))
        (tmp_path / "tah č.1.toml").write_text(study)
        return command("check", "tah č.1.toml", "--json", cwd=tmp_path)

    for depth in (10, 8):
        run = check(depth)
        assert run.code == 0
        assert run.check("tah č.1")["probes"]["middle"]["stress_MPa"]["xx"] == pytest.approx(100 / depth, rel=0.01)
    assert {"report.html", "report.pdf", "results.json", "fea"} <= {p.name for p in tmp_path.glob("build/tah č.1/*")}

    loose = check(8, STUDY.replace('"fixed"', '"sliding"'))
    assert loose.code == 2
    assert "tah č.1.toml:10: supports" in loose.stderr
    assert "slide along Y" in loose.stderr

    inspected = command("inspect", "bar.step", cwd=tmp_path)
    assert "plane = { x = 40 }" in inspected.stdout
    assert (tmp_path / "build/inspect/bar_faces.png").exists()
