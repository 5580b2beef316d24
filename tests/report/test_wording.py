import pytest
from hypothesis import given
from hypothesis import strategies as st

from partproof.report.checks import _with_numbers
from partproof.report.plots import _decade_ticks, _ticks
from partproof.report.wording import apart, label_and_unit, number, percent, vector


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (0, "0"), (-0.0, "0"), (100, "100"), (0.99996, "1"), (-1.23456, "−1.235"), (33049.4, "33\u202f049"),
        (9999.7, "10\u202f000"), (0.00012344, "0.0001234"), (2.5e-7, "2.5×10⁻⁷"), (9.99999e9, "1×10¹⁰"),
    ],
)  # fmt: skip
def test_numbers(value, text):
    assert number(value) == text


@given(st.floats(-1e30, 1e30, allow_subnormal=False))
def test_a_number_reads_back_to_four_digits(value):
    plain = number(value).replace("×10", "e").translate(str.maketrans("−⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "--0123456789", "\u202f"))
    assert float(plain) == pytest.approx(value, rel=5.01e-4, abs=0)


def test_a_narrow_failure_does_not_read_as_a_tie():
    assert apart(100.004, 100, "") == ("100.004", "100")
    assert percent(-0.00004) == "−0.004\u00a0%"


def test_keys_and_vectors():
    assert label_and_unit("max_von_mises_MPa") == ("Max von Mises", "MPa")
    assert label_and_unit("stiffness_N_per_mm") == ("Stiffness", "N/mm")
    assert label_and_unit("stiffness_N_mm") == ("Stiffness N mm", "")
    assert label_and_unit("rms_current_A") == ("RMS current", "A")
    assert label_and_unit("safety_factor") == ("Safety factor", "")
    assert vector([1e-11, -2.5, 1000]) == "(0, −2.5, 1000)"


@pytest.mark.parametrize(
    ("formula", "given", "numbers"),
    [
        (
            "G·d⁴ / (8·D³·n)",
            {"G": "7 MPa", "d": "4 mm", "D": "20 mm", "n": "5.5"},
            "(7 MPa)·(4 mm)⁴ / (8·(20 mm)³·5.5)",
        ),
        ("F0 + F·sin(a)", {"F": "2 N", "F0": "−1 N", "a": "30°"}, "(−1 N) + (2 N)·sin(30°)"),
        ("2n + ¾n²", {"n": "3"}, "2(3) + ¾(3)²"),
        ("F_a / ab", {"F_a": "1", "a": "2", "b": "3"}, ""),
        ("M·c, c = e / 2", {"M": "1", "c": "2"}, ""),
    ],
)
def test_numbers_go_into_a_formula_only_where_that_is_safe(formula, given, numbers):
    assert _with_numbers(formula, given) == numbers


@given(st.floats(-1e9, 1e9).map(lambda value: round(value, 9)), st.floats(0, 1e9).map(lambda value: round(value, 9)))
def test_ticks_span_any_range(low, span):
    ticks, slack = _ticks(low, low + span), 1e-8 * (abs(low) + span)
    assert 2 <= len(ticks) <= 9 and ticks[0] - slack <= low <= low + span <= ticks[-1] + slack
    if low > 0:
        ticks = _decade_ticks(low, low + span)
        assert ticks[0] < low <= low + span < ticks[-1]
