import pytest

from partproof.core import Material
from partproof.fem.run import run_study
from partproof.model import Part, Shape, block, bore, on_plane


@pytest.fixture
def part_of():
    def make(solid, regions, **properties):
        steel = {"youngs_modulus": 210_000, "poisson_ratio": 0.3, "density": 7850, "yield_strength": 235}
        return Part.of("sample", Shape(solid, merge_faces=False, **regions), "milled", Material(**steel | properties))

    return make


@pytest.fixture
def bar(part_of):
    """60 × 10 × 10 along X, with a name for each face."""
    faces = {
        "root": {"x": 0},
        "tip": {"x": 60},
        "side": {"y": 0},
        "back": {"y": 10},
        "bottom": {"z": 0},
        "top": {"z": 10},
    }
    regions = {name: on_plane(**plane) for name, plane in faces.items()}
    return lambda **properties: part_of(block((0, 60), (0, 10), (0, 10)), regions, **properties)


@pytest.fixture
def lever(part_of):
    """Three Ø8 bores in a row, at x = 0, 30 and 90."""
    bores = {"pivot": bore((0, 0), 8), "stop": bore((30, 0), 8), "eye": bore((90, 0), 8)}
    return part_of(block((-10, 100), (-10, 10), (0, 5)), bores)


@pytest.fixture
def solved(tmp_path):
    return lambda study, **options: run_study(study, "study", tmp_path, **options).check.to_json("study")
