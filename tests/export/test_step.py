import math
import pickle
import re
import subprocess
import sys
from dataclasses import replace

import cadquery as cq
import numpy as np
import pytest
from cadquery import func
from OCP.Interface import Interface_Static

from partproof.core import InputError, ToolError
from partproof.export import step
from partproof.export.step import write_assembly, write_part
from partproof.export.stepcheck import differences
from partproof.export.steptree import products_of
from partproof.model import Assembly, Part, Shape, at, block, bought, rod, turned

LEVER_VOLUME = (80 * 20 - (4 - math.pi) * 16 - math.pi * 16) * 5


def read(path):
    return cq.importers.importStep(str(path)).val()


def test_a_part_reads_back_with_its_volume_and_faces(lever, tmp_path, capfd):
    write_part(lever, tmp_path / "páka 1.step")
    assert capfd.readouterr() == ("", "")
    solid = read(tmp_path / "páka 1.step")
    assert (solid.ShapeType(), len(solid.Faces())) == ("Solid", 11)
    assert solid.Volume() == pytest.approx(LEVER_VOLUME)


def shelled_box():
    return cq.Workplane().box(40, 30, 20).edges("|Z").fillet(5).faces(">Z").shell(-2).val()


@pytest.mark.parametrize(
    "make",
    [
        shelled_box,
        lambda: shelled_box().mirror("YZ", (30, 0, 0)),
        lambda: rod(8, 20).moved(at((5, 6, 7), z=(1, 2, 3), x=(2, -1, 0))),
        lambda: func.sphere(10),
        lambda: func.torus(30, 4),
        lambda: turned([(0, 0), (5, 0), (0, 9)]),
        lambda: block((0, 20), (0, 20), (0, 20)) - block((5, 9), (5, 9), (5, 9)),
    ],
    ids=["shelled", "mirrored", "placed", "ball", "ring", "cone", "hollow"],
)
def test_awkward_solids_survive(make, tmp_path):
    solid = make()
    write_part(Part.of("part", Shape(solid), "milled", "S235JR"), tmp_path / "part.step")
    back = read(tmp_path / "part.step")
    assert b"NEXT_ASSEMBLY" not in (tmp_path / "part.step").read_bytes()
    assert len(back.Faces()) == len(solid.Faces())
    assert back.Volume() == pytest.approx(solid.Volume())
    assert back.Center().toTuple() == pytest.approx(solid.Center().toTuple(), abs=1e-6)


def test_an_assembly_keeps_names_colours_and_instances(machine, tmp_path):
    write_assembly(machine, path := tmp_path / "machine.step")
    text = path.read_text()
    assert (text.count("MANIFOLD_SOLID_BREP"), text.count("= PRODUCT("), text.count("NEXT_ASSEMBLY")) == (3, 5, 8)
    assert re.findall(r"OCCURRENCE\('\d+','(jaw.*?)'", text) == ["jaw", "jaw_2", "jaw_3"]
    # CadQuery's own reader cannot take one sub-assembly twice, so it is given a single jaw.
    write_assembly(replace(machine, instances=machine.instances[2:]), tmp_path / "one.step")
    back = cq.Assembly.importStep(str(tmp_path / "one.step"))
    assert [child.name for child in back.children] == ["jaw", "spare", "workpiece"]
    assert [child.name for child in back.children[0].children] == ["lever", "Pin 8×20", "Pin 8×20_2"]
    assert back.children[0].children[0].color.toTuple()[:3] == pytest.approx((0.2, 0.4, 0.6), abs=1e-3)
    centres = [solid.Center().toTuple() for solid in read(path).Solids()]
    assert np.allclose(centres, [leaf.solid.Center().toTuple() for leaf in machine.leaves()], atol=1e-6)


def test_two_shapes_of_one_name_stay_two_products(tmp_path):
    whole = Assembly("spring")
    whole.add(bought("spring", Shape(rod(8, 20)), "Steel"))
    whole.add(bought("spring", Shape(rod(8, 15)), "Steel"))
    whole.add(Assembly("nothing"))
    assert [product.name for product in products_of(whole)] == ["spring (2)", "spring (3)", "spring"]
    write_assembly(whole, tmp_path / "two.step")
    assert sorted(round(solid.Volume() / 16 / math.pi) for solid in read(tmp_path / "two.step").Solids()) == [15, 20]


@pytest.mark.parametrize(
    "name",
    ["Čelist ø8 – žluťoučký", "it's', #1=X('a');", "a\\X2\\0041\\X0\\ b\\", "/* no", "ENDSEC; {0}", "钳 🔩", "n" * 400],
)
def test_names_stay_text(name, pin, tmp_path):
    whole = Assembly(name)
    whole.add(replace(pin, name=f"{name} pin", title=name), name=2 * name.replace("/", ""))
    write_assembly(whole, path := tmp_path / "named.step")
    assert path.read_bytes().isascii()
    back = cq.Assembly.importStep(str(path))
    assert (back.name, back.children[0].name) == (name, 2 * name.replace("/", ""))


def test_the_bytes_do_not_depend_on_what_was_written_or_set_before(machine, lever, tmp_path):
    def written():
        write_part(lever, tmp_path / "part.step")
        write_assembly(machine, tmp_path / "whole.step")
        return (tmp_path / "part.step").read_bytes(), (tmp_path / "whole.step").read_bytes()

    first = written()
    lever.solid.mesh(0.1)
    settings = {"xstep.cascade.unit": "M", "write.step.unit": "INCH", "write.surfacecurve.mode": "Off"}
    before = {name: Interface_Static.CVal_s(name) for name in settings}
    try:
        for name, value in settings.items():
            assert Interface_Static.SetCVal_s(name, value)
        cq.Assembly(rod(1, 1)).add(rod(2, 2)).export(str(tmp_path / "other.step"), unit="M")
        assert all(written() == first for _ in range(14))  # its counter passes 100
    finally:
        for name, value in before.items():
            Interface_Static.SetCVal_s(name, value)


AFTER_MESHING = """
import pathlib, pickle, sys, gmsh
from partproof.export.step import write_assembly
folder = pathlib.Path(sys.argv[1])
gmsh.initialize()
gmsh.option.setString("Geometry.OCCTargetUnit", "M")
gmsh.model.occ.importShapes(str(folder / "here.step"))
gmsh.finalize()
write_assembly(pickle.loads((folder / "machine").read_bytes()), folder / "there.step")
"""


def test_another_process_writes_the_same_bytes_after_gmsh_has_read_in_metres(machine, tmp_path):
    pytest.importorskip("gmsh")
    write_assembly(machine, tmp_path / "here.step")
    (tmp_path / "machine").write_bytes(pickle.dumps(machine))
    subprocess.run([sys.executable, "-c", AFTER_MESHING, tmp_path], check=True, capture_output=True)
    assert (tmp_path / "there.step").read_bytes() == (tmp_path / "here.step").read_bytes()


@pytest.mark.parametrize(
    ("old", "new", "fault"),
    [
        (b".MILLI.,.METRE.", b"$,.METRE.", "volume"),
        (b"'spare'", b"'other'", "named 'other'"),
        (b"0.200000,", b"0.900000,", "lost its colour"),
        (b"(100.,0.,0.)", b"(101.,0.,0.)", "'jaw' has moved"),
        (b"DATA;", b"", "cannot be read"),
    ],
)
def test_reading_back_finds_damage(old, new, fault, machine, tmp_path):
    write_assembly(machine, path := tmp_path / "machine.step")
    assert fault in "; ".join(differences(path.read_bytes().replace(old, new), products_of(machine)))


def test_a_file_that_does_not_read_back_is_not_written(lever, monkeypatch, tmp_path):
    monkeypatch.setattr(step, "_unplaced", lambda part: block((0, 80), (0, 20), (0, 5)).wrapped)
    with pytest.raises(ToolError, match="'lever' has 6 faces, not 11"):
        write_part(lever, tmp_path / "lever.step")
    assert not list(tmp_path.iterdir())


def test_an_empty_assembly_and_an_unknown_colour_are_refused(lever, tmp_path):
    with pytest.raises(InputError, match="has no parts"):
        write_assembly(Assembly("empty"), tmp_path / "empty.step")
    with pytest.raises(InputError, match="Did you mean 'steelblue'"):
        write_part(replace(lever, colour="steelbleu"), tmp_path / "lever.step")
