import pytest

from partproof.core import Material
from partproof.fem.run import run_study
from partproof.model import Part, Shape


@pytest.fixture
def part_of():
    """A part of a solid, in steel unless other properties are given."""

    def make(solid, regions, **properties):
        steel = {"youngs_modulus": 210_000, "poisson_ratio": 0.3, "density": 7850, "yield_strength": 355}
        return Part.of("sample", Shape(solid, merge_faces=False, **regions), "milled", Material(**steel | properties))

    return make


@pytest.fixture
def solved(tmp_path):
    """A study's entry in results.json. It must have converged, with no mesh settings."""

    def solve(study):
        result = run_study(study, "study", tmp_path).check.to_json("study")
        assert result["converged"], result["reason"]
        return result

    return solve


@pytest.fixture
def compare(request):
    """Holds a result to its target. With `pytest -s` it prints the row that docs/verification.md has."""

    def hold(name, result, target, within, reported=None):
        error = result / target - 1
        estimate = "" if reported is None else f"{reported:.2%}"
        print(f"\n| {request.node.name}: {name} | {target:.5g} | {result:.5g} | {error:+.2%} | {estimate} |")
        assert abs(error) <= within
        assert reported is None or abs(error) <= reported + 1e-6, "the true error is beyond the reported one"

    return hold
