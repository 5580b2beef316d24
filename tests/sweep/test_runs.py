import csv
import tomllib
from collections import Counter
from itertools import product

import pytest

from partproof.core import InputError, PartproofError
from partproof.sweep import runs
from partproof.sweep.files import mark_best_trade_offs
from partproof.sweep.grid import grid_of


def setting(tie, runner, vary):
    return runs.Setting(runner, tie.project, tie.project.machine("tie"), {}, grid_of(vary), None)


def sweep(tie, vary, table=None):
    record = tie.run(lambda runner: runs.sweep(setting(tie, runner, vary), table))
    with (tie.out / "tie/sweep/sweep.csv").open(encoding="utf-8", newline="") as file:
        return record, list(csv.DictReader(file))


def optimize(tie, vary, column="mass_kg", sign=1, budget=150):
    return tie.run(lambda runner: runs.optimize(setting(tie, runner, vary), column, sign, budget, None))


def test_every_variant_is_a_row_and_an_impossible_one_has_its_reason(tie):
    _, rows = sweep(tie, {"bar.side": "5,8,12", "pull": "3 kN,4 kN"})
    assert [row["verdict"] for row in rows] == ["impossible", "impossible", "pass", "fail", "pass", "pass"]
    assert "the wall beside the hole is 0.5 mm" in rows[0]["reason"]
    assert float(rows[3]["tension.stress_MPa"]) == pytest.approx(4000 / 32)
    assert float(rows[3]["pull"]) == 4000
    assert [row["best_trade_off"] for row in rows] == ["False", "False", "True", "False", "True", "False"]
    assert tie.outputs()["tie/sweep/trade_off.png"].startswith(b"\x89PNG")


def test_a_hundred_variants_run_only_what_their_key_affects_and_resume(tie):
    sweep(tie, {"pull": "100:4000:100"})
    record, rows = sweep(tie, {"pull": "100:10000:100"})
    assert record["resumed"] == 40
    assert Counter(tie.ran) == {"params": 60, "calc tension": 60}
    assert Counter(row["verdict"] for row in rows) == {"pass": 60, "fail": 40}

    tie.edit("calcs/tie.py", "stress, 100", "stress, 50")
    assert Counter(row["verdict"] for row in sweep(tie, {"pull": "2900:3200:100"})[1]) == {"pass": 2, "fail": 2}


def test_a_resumed_sweep_sees_a_new_file_in_a_folder_that_a_script_lists(tie):
    tie.edit("calcs/tie.py", "    stress = p.pull", "    import os\n    stress = len(os.listdir('loads')) * p.pull")
    for name, verdict in (("first", "pass"), ("second", "fail")):
        tie.write(f"loads/{name}", "")
        assert sweep(tie, {"pull": "5000"})[0]["counts"] == {verdict: 1}


def test_an_edit_midway_stops_a_sweep(tie):
    tie.edit("calcs/tie.py", "    stress =", "    open('params/tie.toml', 'a').write('#')\n    stress =")
    with pytest.raises(InputError, match=r"tie\.toml: was changed during the run"):
        sweep(tie, {"pull": "1,2"})


def test_a_table_names_its_variants_and_the_names_stay_text(tie):
    tie.write("t.csv", "name;bar.side\n=cmd();12,5\n")
    _, [row] = sweep(tie, {}, tie.root / "t.csv")
    assert (row["variant"], row["bar.side"]) == ("'=cmd()", "12.5")
    _, rows = sweep(tie, {"pull": "1,2"}, tie.root / "t.csv")
    assert [row["variant"] for row in rows] == ["'=cmd() (1)", "'=cmd() (2)"]


def test_a_sweep_that_cannot_run_is_refused_at_once(tie, command):
    run = command("sweep", "tie", "--vary", "bar.side=1:1000:1", "--vary", "pull=1:1000:1", cwd=tie.root)
    assert run.code == 2
    assert "1000000 variants" in run.stderr
    with pytest.raises(InputError, match=r"Did you mean 'bar\.side'"):
        sweep(tie, {"bar.sid": "1,2"})
    assert "Did you mean 'fit'" in command("sweep", "tie", "--vary=pull=1,2", "--check=fitt", cwd=tie.root).stderr
    tie.edit("calcs/tie.py", "(p):", "(p)")
    with pytest.raises(PartproofError, match=r"tie\.py:5: SyntaxError"):
        sweep(tie, {"pull": "1,2"})


def test_a_sweep_of_one_check_names_those_left_out(tie, command):
    run = command("sweep", "tie", "--vary=pull=3000,9000", "--check=tension", "--json", "--summary=s.md", cwd=tie.root)
    summary = (tie.root / "s.md").read_text("utf-8")
    assert "Not run: tie/fit" in summary and "pull=9000. tension: Not met" in summary
    assert [(row["verdict"], row["not_run"]) for row in run.results["variants"]] == [("pass", "fit"), ("fail", "fit")]


def test_best_trade_offs_are_those_no_passing_variant_beats():
    points = [(1, 9, "fail"), (2, 2, "pass"), (3, 1.5, "pass"), (3, 4, "pass"), (4, 4, "pass")]
    rows = [{"mass_kg": mass, "safety_factor": factor, "verdict": verdict} for mass, factor, verdict in points]
    mark_best_trade_offs(rows)
    assert [row["best_trade_off"] for row in rows] == [False, True, False, True, False]


def test_a_small_grid_gives_the_exact_optimum_as_a_variant_file(tie):
    record, [results] = optimize(tie, {"bar.side": "5:14:1", "bar.hole": "3,4"})
    # 9 × (9 − 3) = 54 mm² carries 5 kN at 93 MPa; 8 × 5 and 9 × 5 do not.
    assert record["best"] == {"bar.side": "9", "bar.hole": "3"}
    assert tomllib.loads((tie.root / "params/variants/tie_optimized.toml").read_text()) == {
        "extends": "../tie.toml",
        "bar": {"side": 9, "hole": 3},
    }
    assert results["verdict"] == "pass"
    assert results["assembly"]["mass_kg"] == pytest.approx(record["after"])
    assert record["after"] < record["before"]


def test_a_large_grid_is_searched_within_its_budget(tie):
    record, _ = optimize(tie, {"bar.side": "5:25:1", "bar.hole": "2:8:1"}, budget=50)
    lightest = min((side, -hole) for side, hole in product(range(5, 26), range(2, 9)) if side * (side - hole) >= 50)
    assert not record["exhaustive"]
    assert record["tried"] <= 25
    assert record["best"] == {"bar.side": str(lightest[0]), "bar.hole": str(-lightest[1])}


def test_another_objective_and_no_winner(tie):
    assert optimize(tie, {"pull": "4000:8000:1000"}, "tension.stress_MPa", -1)[0]["best"] == {"pull": "6000"}
    assert b"not checked" not in tie.outputs()["tie/optimize/search.csv"]
    record, results = optimize(tie, {"pull": "7000,8000"})
    assert (record["best"], results) == (None, [])
    with pytest.raises(InputError, match=r"Did you mean 'tension\.stress_MPa'"):
        optimize(tie, {"pull": "7000,8000"}, "tension.stress")
