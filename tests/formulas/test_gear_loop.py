import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from partproof.core import InputError
from partproof.formulas.gear_loop import GearLoop, close_loop, handover_margin, teeth_lost_to_slot
from partproof.formulas.gears import Gear, meshing_angle

SMALL, WHEEL = Gear(2, 22, 10), Gear(2, 66, 10)


def mismatch(loop, turned):
    """In teeth: the pinion as the first idler wants it, against the second."""
    pinion, _, second = loop.phases(turned)
    wanted = meshing_angle(loop.idler, second, 180 - loop.pinion_angle / 2, loop.pinion)
    return abs(math.remainder((pinion - wanted) * loop.pinion.count / 360, 1))


@pytest.mark.parametrize(
    ("wanted", "number", "distance", "spacing"),
    [(117, -3, 116.9478, 56.7166), (118.5, -4, 118.4799, 54.0320), (120, -5, 119.9311, 51.2959)],
)
def test_published_loops(wanted, number, distance, spacing):
    loop = close_loop(SMALL, SMALL, WHEEL, wanted)
    assert (loop.assembly_number, loop.distance, loop.idler_spacing) == pytest.approx(
        (number, distance, spacing), abs=1e-4
    )


def test_published_angles():
    loop = close_loop(SMALL, SMALL, WHEEL, 118.5)
    assert (loop.pinion_angle, loop.wheel_angle, loop.idler_angle) == pytest.approx(
        (75.7586, 35.7571, 124.2422), abs=1e-4
    )


@settings(max_examples=30)
@given(st.integers(17, 30), st.integers(17, 30), st.integers(50, 90), st.floats(0.8, 0.97), st.floats(-360, 360))
def test_the_teeth_of_a_closed_loop_meet_whether_the_counts_are_odd_or_even(pinion, idler, wheel, share, turned):
    loop = close_loop(*(Gear(2, count, 10) for count in (pinion, idler, wheel)), share * (pinion + 2 * idler + wheel))
    assert mismatch(loop, turned) < 1e-6


def test_between_two_roots_the_teeth_miss_by_half():
    assert mismatch(GearLoop(SMALL, SMALL, WHEEL, 117.72), 10) == pytest.approx(0.5, abs=0.01)


def test_a_distance_out_of_reach_is_refused():
    with pytest.raises(InputError, match="between 44 and 132"):
        GearLoop(SMALL, SMALL, WHEEL, 133)


@pytest.mark.parametrize(("width", "lost"), [(6, 1), (18, 3), (18.1, 5), (29.9, 5), (30, 7)])
def test_teeth_lost(width, lost):
    assert teeth_lost_to_slot(WHEEL, width) == lost


def test_handover_margin_against_the_path_of_contact():
    """Approach and recess are 4.67 and 5.31 mm on a base radius of 62.02; a flank is a quarter pitch off the middle."""
    loop, pitch = close_loop(SMALL, SMALL, WHEEL, 118.5), 360 / 66
    engaged = 2 * (np.degrees(4.668 / 62.02) + pitch / 4)
    assert handover_margin(loop, 5) == pytest.approx(35.757 - 4 * pitch - engaged, abs=0.01)
    assert handover_margin(loop, 7) < 0
