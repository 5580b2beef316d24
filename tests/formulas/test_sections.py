import pytest

from partproof.core import InputError
from partproof.formulas.sections import section


@pytest.mark.parametrize(
    ("name", "area", "second_moment"),
    [
        ("SHS 100x100x5", 1870, 2.79e6),
        ("RHS 150x100x5", 2370, 7.39e6),
        ("UPE 100", 1250, 2.07e6),
        ("UPE 200", 2900, 19.1e6),
    ],
)
def test_within_four_percent_of_the_handbook_values_for_rolled_sections(name, area, second_moment):
    found = section(name)
    assert (found.area, found.second_moment) == pytest.approx((area, second_moment), rel=0.04)


def test_spellings():
    assert section("rhs 100 × 100 × 5") == section("SHS100x100x5")
    assert section("RHS 60x40x2.5").name == "RHS 60×40×2.5"


@pytest.mark.parametrize("name", ["RHS 100x50", "RHS 100x10x5", "SHS 40x40x0", "UPE 90", "IPE 100", ""])
def test_refusals(name):
    with pytest.raises(InputError):
        section(name)
