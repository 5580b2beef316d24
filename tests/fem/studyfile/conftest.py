import cadquery as cq
import pytest


@pytest.fixture(scope="session")
def steps(tmp_path_factory):
    """A bar with a bore and its face at x = 0 named, and two blocks that touch."""
    folder = tmp_path_factory.mktemp("steps")
    bar = cq.Solid.makeBox(100, 20, 10).cut(cq.Solid.makeCylinder(4, 10, (60, 10, 0)))
    bar.exportStep(str(path := folder / "bar.step"))
    path.write_text(path.read_text().replace("ADVANCED_FACE(''", "ADVANCED_FACE('Wall side'", 1))
    blocks = [cq.Solid.makeBox(50, 20, 10, (x, 0, 0)) for x in (0, 50)]
    cq.Compound.makeCompound(blocks).exportStep(str(folder / "two.step"))
    return {path.name: path.read_bytes() for path in folder.iterdir()}


@pytest.fixture
def folder(tmp_path, steps):
    for name, data in steps.items():
        (tmp_path / name).write_bytes(data)
    return tmp_path
