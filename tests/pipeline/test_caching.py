import math
import shutil

import pytest

from partproof.pipeline.project import Project

STEEL = 7850e-9  # kg/mm³


def mass(results, name):
    return next(part["mass_kg"] for part in results["parts"] if part["name"] == name)


def test_an_idle_build_runs_nothing_and_rewrites_nothing(tie):
    first = tie.build()
    written = (tie.out / "tie/step/bar.step").stat().st_mtime_ns
    assert tie.build() == first
    assert tie.ran == []
    assert (tie.out / "tie/step/bar.step").stat().st_mtime_ns == written
    assert mass(first, "bar") == pytest.approx((8000 - math.pi * 4 * 10) * STEEL)


def test_a_parameter_reruns_only_its_readers(tie):
    tie.build()
    tie.build(values={"cap.thickness": "0.2 in"})
    assert set(tie.ran) == {"params", "part cap", "assembly tie", "step cap", "step assembly", "bom", "index"}
    results = tie.build(values={"pull": "7 kN"})
    assert set(tie.ran) == {"params", "calc tension", "index"}
    assert results["verdict"] == "fail"


def test_a_derived_value_passes_on_what_it_read(tie):
    tie.build()
    results = tie.build(values={"bar.hole": "5"})
    assert results["checks"][0]["values"]["stress_MPa"] == pytest.approx(100)


def test_a_comment_reruns_the_script_but_nothing_behind_it(tie):
    tie.build()
    tie.edit("parts/tie/bar.py", "@part", "# a remark\n@part")
    tie.build()
    assert set(tie.ran) == {"scripts", "part bar", "assembly tie", "index"}


def test_an_imported_module_counts_even_if_its_size_and_date_stay(tie):
    tie.build()
    tie.edit("parts/tie/_sizes.py", "20", "30")
    assert mass(tie.build(), "cap") == pytest.approx(2700 * STEEL)
    assert "part bar" not in tie.ran


@pytest.mark.parametrize(
    ("reading", "file"),
    [
        ("WIDTH = float(open('width.txt').read())", "width.txt"),
        ("import importlib; WIDTH = importlib.import_module('common').WIDTH", "common.py"),
        ("import sys; sys.path.append('../lib'); from outside import WIDTH", "../lib/outside.py"),
        ("from params.limits import WIDTH", "params/limits.py"),
    ],
)
def test_whatever_a_script_reads_is_an_input(tie, reading, file):
    tie.write("parts/tie/_sizes.py", reading)
    for width in (20, 30):
        tie.write(file, f"WIDTH = {width}" if file.endswith(".py") else str(width))
        assert mass(tie.build(kinds=""), "cap") == pytest.approx(3 * width**2 * STEEL)


@pytest.mark.parametrize("file", ["ours.py", "ours/__init__.py"])
def test_the_users_own_installed_library_is_an_input(tie, tmp_path, file):
    """Found by a hook, as `pip install -e` may arrange it."""
    name = f"ours_{len(file)}"
    path = tmp_path / "library" / file.replace("ours", name)
    hook = f"""
import sys, types
from importlib.machinery import PathFinder
find = lambda name, *_: PathFinder.find_spec(name, [{str(tmp_path / "library")!r}]) if name == {name!r} else None
sys.meta_path.append(hook := types.SimpleNamespace(find_spec=find))
from {name} import WIDTH
sys.meta_path.remove(hook)
"""
    tie.write("parts/tie/_sizes.py", hook)
    for width in (20, 30):
        tie.write(path, f"WIDTH = {width}")
        assert mass(tie.build(kinds=""), "cap") == pytest.approx(3 * width**2 * STEEL)


def test_a_section_that_is_added_or_removed_is_noticed(tie):
    tie.edit("params/tie.py", "    cap: Cap\n", "    cap: Cap\n    notch: Cap | None = None\n")
    tie.edit("calcs/tie.py", "p.pull /", "(3 if p.notch else 1) * p.pull /")
    assert tie.build(kinds="calc", values={"notch.thickness": "1"})["verdict"] == "fail"
    assert tie.build(kinds="calc")["verdict"] == "pass"
    assert tie.build(kinds="calc", values={"notch.thickness": "2"})["verdict"] == "fail"


def test_what_the_schema_remembers_hides_no_input(tie):
    memory = """
    @cached_property
    def load(self):
        return self.pull

    def model_post_init(self, _):
        assert self.load

@cache
def factor():
    return float(open("factor.txt").read())
"""
    tie.write("params/tie.py", "from functools import *" + (tie.root / "params/tie.py").read_text("utf-8") + memory)
    tie.edit("calcs/tie.py", "    stress = p.pull", "    from params.tie import factor\n    stress = factor() * p.load")
    for factor, pull in ((1, 600), (2, 600), (2, 1200)):
        tie.write("factor.txt", str(factor))
        [check] = tie.build(kinds="calc", values={"pull": pull})["checks"]
        assert check["values"]["stress_MPa"] == pytest.approx(factor * pull / 60)


def test_stock_parts_follow_the_materials_file(tie):
    tie.edit(
        "calcs/tie.py", "    stress =", "    from partproof.stock.nuts import washer\n    stress = washer('M6').mass #"
    )
    steel = tie.build(kinds="calc")["checks"][0]["values"]["stress_MPa"]
    tie.write("materials.toml", "[Steel]\nyoungs_modulus = 2e5\npoisson_ratio = 0.3\ndensity = 785")
    assert tie.build(kinds="calc")["checks"][0]["values"]["stress_MPa"] == pytest.approx(steel / 10)


def test_a_step_file_that_a_part_imports_is_an_input(tie):
    tie.write("parts/tie/copy.py", "import cadquery\nfrom partproof.model import *\n")
    tie.build()
    script = "@part('milled', 'S235JR')\ndef copy(p):\n    return Shape(cadquery.importers.importStep('in.step'))"
    tie.edit("parts/tie/copy.py", "*\n", f"*\n{script}")
    for name in ("bar", "cap"):
        shutil.copy(tie.out / f"tie/step/{name}.step", tie.root / "in.step")
        results = tie.build()
        assert mass(results, "copy") == pytest.approx(mass(results, name))


def test_a_new_materials_file_is_noticed(tie):
    tie.build(kinds="")
    tie.write("materials.toml", "[S235JR]\nyoungs_modulus = 2e5\npoisson_ratio = 0.3\ndensity = 1000")
    assert mass(tie.build(kinds=""), "cap") == pytest.approx(1200e-6)


def test_a_calculation_follows_the_mass_of_the_assembly(tie):
    source = (
        "from assemblies.tie import tie\n@check\ndef weight(p):\n    return Check([at_most('m', tie(p).mass, 0.1)])"
    )
    tie.edit("calcs/tie.py", "@check", f"{source}\n@check")
    assert tie.build()["verdict"] == "pass"
    assert tie.build(values={"cap.thickness": "20"})["verdict"] == "fail"


def test_a_part_of_the_same_name_elsewhere_is_not_taken_for_the_cached_one(tie):
    source = """
from partproof.model import *
@part("milled", "S235JR")
def cap(p):
    return Shape(block((0, 1), (0, 1), (0, 1)))
@check
def volume(p):
    return Check([at_most("volume", cap(p).volume, 1.5)])
"""
    tie.edit("calcs/tie.py", "@check", f"{source}@check")
    assert tie.build()["verdict"] == "pass"


def test_a_warm_build_equals_a_cold_one(tie):
    kinds = "step cut bom drawing calc fit report"
    tie.build(kinds=kinds)
    tie.edit("params/tie.toml", "length = 80", "length = 85")
    tie.build(kinds=kinds)
    warm = tie.outputs()
    shutil.rmtree(tie.out)
    tie.loop.run_until_complete(tie.pool.close())
    assert tie.build(kinds=kinds)["verdict"] == "pass"
    cold = tie.outputs()
    assert [name for name in warm | cold if warm.get(name) != cold.get(name)] == []
    assert b">85<" in warm["tie/drawings/bar.svg"]
    assert b">80<" not in warm["tie/drawings/bar.svg"]


def test_the_cache_serves_after_the_project_is_moved(tie):
    tie.build()
    tie.root = tie.root.rename(tie.root.with_name("moved"))
    tie.out, tie.project = tie.root / "build", Project(tie.root)
    tie.build()
    assert tie.ran == []


STUDY = """
from partproof.model.study import *
from parts.tie.bar import bar

@study
def pulled(p):
    return Study(
        bar(p),
        supports=[Fixed(region="end")],
        loads=[Acceleration(acceleration=(p.pull, 0, 0))],
        mesh=Mesh(tolerance=0.2),
    )
"""


def test_a_study_is_solved_again_only_if_its_set_up_changes(tie):
    tie.write("fea/tie.py", STUDY)
    first = tie.build("tie/pulled", kinds="study")["checks"][0]["values"]
    tie.edit("fea/tie.py", "@study", "# a remark\n@study")
    tie.build("tie/pulled", kinds="study", values={"cap.thickness": "4"})
    assert "setup pulled" in tie.ran
    assert "study pulled" not in tie.ran
    doubled = tie.build("tie/pulled", kinds="study", values={"pull": "10000"})["checks"][0]["values"]
    assert doubled["max_displacement_mm"] == pytest.approx(2 * first["max_displacement_mm"], rel=1e-4)
