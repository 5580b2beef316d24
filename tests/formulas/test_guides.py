"""Reference values: the published sizing of a gantry cutter's three guides, recomputed."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from partproof.core import GRAVITY, InputError
from partproof.formulas import guides

MEAN_SPEED = 3 / 60


def near(*values):
    return pytest.approx(values, rel=5e-3)


def test_y_guide():
    way, (upper, lower) = guides.guideway("HGH20CA"), guides.pressing_load(4071, [(18, 30), (20, 102)], 200)
    side, inertia = guides.side_load(38), guides.couple_load(570, 150, 220)
    assert (upper, lower, side, lower + side, inertia) == near(954.5, 1081, 93.16, 1174, 388.6)
    assert (3 * (lower + side), lower + inertia, lower + side + inertia) == near(3522, 1471, 1563)
    life = guides.life_distance(way, 1471, 2.7)
    assert (life, guides.life_distance(way, lower + side + inertia, 2.7)) == near(4464, 3720)
    assert (guides.life_hours(life, MEAN_SPEED), guides.life_hours(life, 3)) == near(24_800, 413)


def test_x_guide():
    upper, lower = guides.pressing_load(13_720, [(37.5, 70), (100, 180)], 250)
    side = guides.side_load(137.5)
    along, across = guides.couple_load(3000, 277, 500, 0.7), guides.couple_load(570, 288, 250, 0.7 / 2)
    assert (upper, lower, side, lower + side, 3 * (lower + side)) == near(3025, 3835, 337.1, 4172, 12_510)
    assert (along, across, lower + side + along + across) == near(1163, 229.8, 5565)
    life = guides.life_distance(guides.guideway("RGH30HA"), lower + side + along + across, 2.7)
    assert (life, guides.life_hours(life, MEAN_SPEED)) == near(4835, 26_860)


def test_z_guide():
    static = 150 + 150 + guides.couple_load(10 * GRAVITY, 100, 70)
    dynamic = static + guides.couple_load(10 * 0.48, 100, 70, 0.5)
    assert (static, dynamic, guides.life_distance(guides.guideway("EGW15SC"), dynamic, 1.2)) == near(
        440.1, 443.5, 50_790
    )


def test_the_highest_mean_speed_gives_just_the_life_asked_for():
    assert guides.life_hours(4464, guides.highest_mean_speed(4464, 18_750)) == pytest.approx(18_750)


def test_the_newer_rating():
    assert guides.guideway("hgh20ca-2018").dynamic_rating == 27_100


def test_an_unknown_size_is_refused_with_a_suggestion():
    with pytest.raises(InputError, match="Did you mean 'RGH30HA'"):
        guides.guideway("RGH30CA")


@given(st.sampled_from(["HGH20CA", "RGH30HA", "EGW15SC"]), st.floats(101, 4000))
def test_a_standard_rail_is_the_shortest_that_will_do(name, needed):
    way = guides.guideway(name)
    length = way.rail_length(needed)
    assert needed - 1e-6 <= length < needed + way.rail_pitch
    assert length / 2 - way.rail_holes(length)[-1] == pytest.approx(way.rail_end)
