import subprocess
import sys
from xml.etree import ElementTree

import pytest

from partproof.core import Check, at_most
from partproof.report.index import write_index
from partproof.report.standing import smallest_margin, standing_of
from partproof.report.summary import junit, markdown

ERROR = {"step": "study arm", "message": "gmsh ran out of time.\nTry again.", "exit_code": 3}
DOUBTFUL = Check([at_most("a", 1, 2)], doubts=["Not converged"]).to_json("press/arm")
MARKUP = "<img src=x> a|b **c** [d](http://e) @all \x1b]]> &"


@pytest.mark.parametrize(
    ("changes", "word", "tone"),
    [
        ({}, "Pass", "pass"),
        ({"omitted": ["press/drawings"]}, "Pass", "pass"),
        ({"omitted": ["press/fit"]}, "Pass, in part", "partial"),
        ({"checks": []}, "Not checked", "partial"),
        ({"errors": [ERROR]}, "Not finished", "error"),
        ({"errors": [ERROR], "force": 3000}, "Fail, and not finished", "error"),
        ({"stale": True}, "Out of date", "error"),
        ({"force": 3000, "verdict": "pass"}, "Fail", "fail"),
        ({"checks": [DOUBTFUL]}, "Inconclusive", "inconclusive"),
    ],
)
def test_only_a_whole_pass_looks_like_one(changes, word, tone, results_of, tmp_path):
    results = results_of(**changes)
    assert (standing_of(results).word, standing_of(results).tone) == (word, tone)
    write_index([results], tmp_path / "index.html")
    assert f'<div class="verdict {tone}"><strong>{word}</strong>' in (tmp_path / "index.html").read_text("utf-8")
    assert ("✅" in markdown([results]).partition("\n")[0]) == (tone == "pass")


def test_the_smallest_margin_leaves_out_counts_of_faults_and_information(results_of):
    results = results_of()
    results["checks"].append(Check([at_most("overlaps", 0, 0)]).to_json("press/fit"))
    margin, check = smallest_margin(results)
    assert (margin, check["id"]) == (pytest.approx(1 - 2 / 2.5), "press/bar")
    assert smallest_margin(results_of(3000))[0] == pytest.approx(-0.5)


def test_the_index_shows_picture_mass_cost_and_margin(results_of, tmp_path):
    write_index([results_of(name=MARKUP) | {"name": "a b#c"}], tmp_path / "index.html")
    page = (tmp_path / "index.html").read_text("utf-8").replace("\u00a0", " ").replace("\u202f", " ")
    for text in ("./a%20b%23c/report.html", "./a%20b%23c/picture.png", "0.1256 kg", "at least 1 250.00 EUR", "20 %"):
        assert text in page
    assert "<img src=x" not in page


def test_junit_counts_failures_errors_and_what_was_not_run(results_of):
    broken = results_of(3000, MARKUP, errors=[ERROR], omitted=["press/fit"])
    broken["checks"].append(DOUBTFUL)
    root = ElementTree.fromstring(junit([results_of(), broken]).encode())
    counts = [[int(item.get(key)) for key in ("tests", "failures", "errors", "skipped")] for item in (root, *root)]
    assert counts == [[7, 2, 1, 1], [2, 0, 0, 0], [5, 2, 1, 1]]
    assert [item.get("type") for item in root.iter("failure")] == ["fail", "inconclusive"]
    assert MARKUP.replace("\x1b", " ") in root.find(".//failure").text
    assert root.find(".//error").get("message") == "gmsh ran out of time."


def test_markdown_puts_failures_first_and_keeps_names_as_text(results_of):
    results = results_of(3000, MARKUP, errors=[ERROR])
    results["checks"].reverse()
    text = markdown([results])
    rows = [line for line in text.splitlines() if line.startswith("| press")]
    assert rows[0].startswith("| press/tension | ❌ fail | −50\u00a0% |")
    assert rows[0].replace("\\|", "").count("|") == 5
    assert not any(markup in text for markup in ("<img", "**c**", "[d]", "@all", "http://"))
    assert "- **study arm**: gmsh ran out of time. Try again." in text


def test_summaries_and_the_index_load_nothing_heavy():
    heavy = "{'numpy', 'pydantic', 'cadquery', 'typst'}"
    code = f"import sys, partproof.report.summary, partproof.report.index; print({heavy} & set(sys.modules))"
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout == "set()\n"
