import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from partproof.core import InputError
from partproof.formulas.v_jaws import across_force, along_force


def test_a_square_v():
    assert along_force(10, 90, 0.1) == pytest.approx(70.71, abs=0.01)
    assert across_force(10, 90) == pytest.approx(10)


def test_statics_takes_over_at_109_degrees():
    assert across_force(10, 109.47) == pytest.approx(10 / math.sqrt(2), rel=1e-4)
    assert across_force(10, 120) == pytest.approx(8.660, abs=1e-3)


@given(st.floats(20, 170))
def test_the_force_is_never_less_than_equilibrium_needs(angle):
    half = math.radians(angle / 2)
    flank = along_force(1, angle, 0.2) / (2 * math.sin(half))
    assert 4 * 0.2 * flank >= 1 - 1e-9
    one_flank = across_force(1, angle) / math.sin(half)
    assert 2 * one_flank * math.cos(half) >= 1 - 1e-9


def test_flat_jaws_are_refused():
    with pytest.raises(InputError, match="holds nothing"):
        across_force(1, 180)
