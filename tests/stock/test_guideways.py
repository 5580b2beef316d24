import math

import pytest

from partproof.core import InputError
from partproof.fit import check_fit
from partproof.formulas.guides import guideway
from partproof.model import Assembly, at
from partproof.stock.guideways import guide_block, guide_rail


def test_a_rail_by_hand():
    rail = guide_rail(guideway("HGH20CA"), 220)
    assert [hole.at[0] for hole in rail.holes["screws"]] == [-90, -30, 30, 90]
    assert rail.volume == pytest.approx(220 * 20 * 17.5 - math.pi * (9.5**2 * 8.5 + 6**2 * 9))
    assert rail.mass == pytest.approx(0.22 * 2.21)


@pytest.mark.parametrize(
    ("name", "size", "holes"),
    [("HGH20CA", (77.5, 44, 30), 4), ("RGH30HA", (131.8, 60, 45), 6), ("EGW15SC", (40.1, 52, 24), 2)],
)
def test_a_block_has_its_catalogue_size_and_rides_on_its_rail(name, size, holes):
    way = guideway(name)
    block = guide_block(way)
    assert block.box[1] == pytest.approx((size[0] / 2, size[1] / 2, size[2]))
    assert len(block.holes["screws"]) == holes
    for sideways, verdict in ((0, "pass"), (1, "fail")):
        pair = Assembly("pair")
        pair.add(guide_rail(way, 160))
        pair.add(block, at((10, sideways, 0)))
        assert check_fit(pair).verdict == verdict


def test_a_rail_too_short_for_a_screw_is_refused():
    with pytest.raises(InputError, match="no room"):
        guide_rail(guideway("HGH20CA"), 30)
