import math

import pytest
from pytest import approx

from partproof.core import InputError
from partproof.model import belt, hull


def test_round_convex_circles_it_is_their_hull():
    circles = [((0, 0), 20), ((50, 0), 10), ((20, 40), 14)]
    assert belt(*circles).Area() == approx(hull(*circles).Area())


def test_an_idler_makes_a_fillet():
    bell_crank = belt(((0, 0), 10), ((40, 0), 10), ((8, 8), -6), ((0, 40), 10))
    corner = 1 - math.pi / 4
    assert bell_crank.Area() == approx(2 * 45 * 10 - 10 * 10 + math.pi * 5**2 - corner * 5**2 + corner * 3**2)


@pytest.mark.parametrize(
    "circles",
    [
        [((0, 0), 10)],
        [((0, 0), 20), ((1, 0), 4)],
        [((0, 0), 20), ((25, 0), 4), ((50, 0), 20)],
        [((0, 0), 10), ((0, 40), 10), ((40, 0), 10)],
    ],
    ids=["alone", "swallowed", "missed", "clockwise"],
)
def test_a_belt_that_cannot_be_led_is_refused(circles):
    with pytest.raises(InputError):
        belt(*circles)
