import html
import re
import shutil
import subprocess
from dataclasses import replace
from xml.etree import ElementTree

import numpy as np
import pytest

from partproof.render.mesh import Placement, Scene
from partproof.report import page
from partproof.report.machine import write_report
from partproof.report.plots import plot_svg
from partproof.report.thinning import thinned

NAME = '</script><b>#panic("x") $a$ *b* Čelist'
SAID = [
    "Fail", "Of 2 checks, 1 fails.", "−50 %", "F / A", "= (3000 N) / (20 mm²)", "150 MPa", "at most 100 MPa", "+25 %",
    "(0, 0, 1000)", "187 MPa", "1.2 %", "Assumed values", "12.5 mm", "missing", "no price for 1 of 1 items",
    "0123456789abcdef" * 4, "partproof 1.2.3", f"Tension in the {NAME}", "Compared, but not judged",
    "Not judged, but beyond a limit", "Sag: 3 mm (at most 1 mm)", "Young's modulus, MPa",
]  # fmt: skip


def words(folder):
    text = re.sub(r"(?s)<(script|style).*?</\1>", "", (folder / "report.html").read_text("utf-8"))
    return " ".join(html.unescape(re.sub("<.*?>", " ", text)).split())


@pytest.fixture(scope="module")
def failing(results_of, scene, field, tmp_path_factory):
    def write():
        folder = tmp_path_factory.mktemp("zpráva ")
        write_report(results_of(3000, NAME), scene, {"press/bar": (field(label=NAME),)}, folder)
        return folder

    return write(), write


def test_the_page_says_it_all_with_the_verdict_first(failing):
    text = words(failing[0])
    assert [said for said in SAID if said not in text] == []
    assert text.index("1 fails") < text.index("Checks") < text.index("Assembly")
    source = (failing[0] / "report.html").read_text("utf-8")
    assert 'href="./drawings/p%C3%A1ka%20%231.pdf"' in source
    assert "<b>#panic" not in source and not re.search("https?://", source)


@pytest.mark.skipif(not shutil.which("pdftotext"), reason="needs pdftotext")
def test_the_pdf_says_the_same(failing):
    done = subprocess.run(["pdftotext", "-raw", failing[0] / "report.pdf", "-"], capture_output=True, check=True)
    text = re.sub(r"[\s\u200b]", "", done.stdout.decode())
    assert [said for said in SAID if said.replace(" ", "") not in text] == []


def test_the_same_results_give_the_same_bytes(failing):
    first, second = (
        {path.name: path.read_bytes() for path in folder.iterdir()} for folder in (failing[0], failing[1]())
    )
    assert sorted(first) == ["picture.png", "report.html", "report.pdf"] and first == second
    assert b"CreationDate" not in first["report.pdf"] and b"CreateDate" not in first["report.pdf"]


def test_a_failed_step_stands_at_the_top(results_of, tmp_path):
    error = {"step": "part arm", "message": "a fillet of 9 mm does not fit.", "exit_code": 2}
    write_report(results_of(errors=[error], assembly=None, bom=None), None, {}, tmp_path)
    top = words(tmp_path).partition(" Checks ")[0]
    assert "Not finished" in top and "part arm: a fillet of 9 mm does not fit." in top and "Pass" not in top


def test_a_study_file_needs_no_machine(results_of, field, tmp_path):
    study = results_of()["checks"][1] | {"id": "press"}
    nothing = {"parameters": [], "derived": [], "information": [], "files": [], "assembly": None, "bom": None}
    write_report(results_of(checks=[study], **nothing), None, {"press": (field(),)}, tmp_path)
    assert "The one check passes" in words(tmp_path) and "Reactions" in words(tmp_path)
    assert not any(title in words(tmp_path) for title in ("Parameters", "Bill of materials", "Assembly"))


def test_a_plot_puts_points_at_their_values_and_leaves_gaps():
    svg = ElementTree.fromstring(plot_svg([0, 5, 7, 10], {"<a>": [0, 50, None, 100]}, "x & y", "<"))
    lines = [line.get("points").split() for line in svg.findall(".//{*}polyline")]
    assert lines == [["66.0,226.0", "244.0,119.0"], ["422.0,12.0"]]
    assert "x & y" in [text.text for text in svg.findall(".//{*}text")]


def test_thinning_keeps_a_thin_plates_volume_its_values_and_its_peak(field):
    view = field((250, 4, 100))
    spike = view.values.copy()
    spike[hot := len(spike) // 3] = 999
    thin, spiked = thinned([view, replace(view, values=spike)], 3000)
    assert len(thin.points) <= 3000 < len(view.points) / 15
    assert np.linalg.det(thin.points[thin.triangles]).sum() / 6 == pytest.approx(16_000)
    assert thin.values == pytest.approx(200 - 2 * thin.points[:, 0])
    assert (spiked.values.max(), *spiked.points[spiked.values.argmax()]) == (999, *view.points[hot])
    held = thin.points[thin.markers[0].triangles]
    assert np.cross(held[:, 1] - held[:, 0], held[:, 2] - held[:, 0]).sum(axis=0) / 2 == pytest.approx((-160, 0, 0))


def test_a_page_over_the_limit_gives_up_its_largest_model(results_of, scene, field, tmp_path, monkeypatch):
    def write():
        write_report(results_of(), scene, {"press/bar": (field((60, 2, 30)),)}, tmp_path)
        return (tmp_path / "report.html").read_bytes()

    monkeypatch.setattr(page, "LARGEST_PAGE", len(whole := write()) - 1)
    assert (whole.count(b' data-model="'), write().count(b' data-model="'), write().count(b"image/jpeg")) == (2, 1, 3)


@pytest.mark.parametrize("studies", [3, pytest.param(12, marks=pytest.mark.slow)])
def test_a_thousand_instances_and_several_large_studies_fit_in_15_mb(studies, results_of, scene, field, tmp_path):
    """Each surface has the 130 000 points of a thin-walled mesh of 500 000 unknowns, and is as irregular."""
    random, view = np.random.default_rng(1), field((400, 6, 155))
    order = random.permutation(len(view.points))
    points = (view.points + random.normal(0, 0.01, view.points.shape))[order]
    view = replace(view, points=points, triangles=random.permutation(np.argsort(order)[view.triangles]), markers=())
    wavy = [
        replace(view, values=np.sin(points[:, 0] / n) ** 2 * points[:, 2], displacement=np.sin(points / n))
        for n in (5, 9)
    ]
    matrices = np.tile(np.eye(4), (1000, 1, 1))
    matrices[:, :3, 3] = random.uniform(0, 2000, (1000, 3))
    many = Scene(scene.bodies, {"": tuple(Placement(f"screw_{n}", n % 2, m) for n, m in enumerate(matrices))})
    results = results_of()
    results["checks"] = [results["checks"][1] | {"id": f"press/{n}"} for n in range(studies)]
    write_report(results, many, {check["id"]: wavy for check in results["checks"]}, tmp_path)
    written = (tmp_path / "report.html").read_bytes()
    assert len(written) < min(15e6, 2e6 * studies) and written.count(b' data-model="') == 1 + studies
