import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from partproof.core.units import Unit, split_quantity


@pytest.mark.parametrize(
    ("text", "unit", "value"),
    [
        ("0.5 in", "mm", 12.7), ('1/2"', "mm", 12.7), ("1 1/4 in", "mm", 31.75), ("1½ in", "mm", 38.1),
        ('¾"', "mm", 19.05), ("1,5 mm", "mm", 1.5), ("0,125", "mm", 0.125), ("20 µm", "mm", 0.02),
        ("20 μm", "mm", 0.02), ("1.2M", "mm", 1200), ("−3 MM", "mm", -3), (" 1\u00a0250,5\u202fmm ", "mm", 1250.5),
        ("1'250 mm", "mm", 1250), ("1,250.5", "mm", 1250.5), ("1.250,5", "mm", 1250.5), ("1,250,000 N", "N", 1.25e6),
        ("-1 kN", "N", -1000), ("2 MN", "N", 2e6), ("2 mN", "N", 0.002), ("1 kgf", "N", 9.80665),
        ("1 lbf", "N", 4.4482216), ("6 bar", "MPa", 0.6), ("71.7 GPa", "MPa", 71700), ("235 N/mm2", "MPa", 235),
        ("235 N/mm²", "MPa", 235), ("235 N·mm⁻²", "MPa", 235), ("2.1e5 mpa", "MPa", 210_000),
        ("1 ksi", "MPa", 6.894757), ("5 Nm", "N·mm", 5000), ("5 N.m", "N·mm", 5000), ("5 N m", "N·mm", 5000),
        ("5 N-mm", "N·mm", 5), ("90°", "°", 90), ("1 rad", "°", 180 / math.pi), ("300 K", "°C", 26.85),
        ("212 °F", "°C", 100), ("20 ºC", "°C", 20), ("7.85 g/cm3", "kg/m³", 7850), ("60 m/min", "m/s", 1),
        ("2 g", "m/s²", 19.6133), ("500 g", "kg", 0.5), ("3000 1/min", "rpm", 3000), ("10 W/m²K", "W/(m²·K)", 10),
        ("15 W/mK", "W/(m·K)", 15), ("12 µm/(m·K)", "1/K", 12e-6), ("12e-6 /K", "1/K", 12e-6), ("5 %", "", 0.05),
    ],
)  # fmt: skip
def test_values_as_people_type_them(text, unit, value):
    assert Unit(unit).read(text) == pytest.approx(value)


@pytest.mark.parametrize(
    ("value", "unit", "cause"),
    [
        ("1,500 N", "N", "ambiguous.*Write 1.5 or 1500"), ("5 kg", "N", "wrong dimension"),
        ("5°", "", "wrong dimension"), ("5 mm", "", "bare number"), ("50 Hz", "rpm", "wrong dimension"),
        ("5 blorps", "mm", "not a known unit"), ("5 mm 3", "mm", "one number"), ("2*3", "mm", "one number"),
        ("1.2.3", "mm", "one decimal mark"), ("12'", "mm", "not a known unit"), ("10³ N", "N", "1e3"),
        ("2×10⁵ MPa", "MPa", "1e3"), ("5 tons", "kg", "metric"), ("", "mm", "not a number"),
        ("nan", "mm", "not a number"), ("1e999", "mm", "finite"), (math.nan, "mm", "finite"),
        (10**400, "mm", "finite"), (True, "mm", "not a number"), ([1], "mm", "not a number"),
    ],
)  # fmt: skip
def test_what_is_wrong_or_in_doubt_is_refused_with_its_cause(value, unit, cause):
    with pytest.raises(ValueError, match=cause):
        Unit(unit).read(value)


def test_a_modulus_in_pascals_is_refused_with_the_likely_unit():
    with pytest.raises(ValueError, match=r'write "6.9e\+10 Pa"'):
        Unit("MPa", 2e6).read(69e9)


def test_inches_and_millimetres_are_the_very_same_input():
    assert Unit("mm").read("0.3 in") == 7.62


@given(st.floats(allow_nan=False, allow_infinity=False))
def test_any_float_reads_back(value):
    assert split_quantity(f"{value!r} mm") == (value, "mm")


@given(st.text("0123456789.,'-+e/ *^()²½°%\"mNKin", max_size=9))
def test_any_text_gives_a_finite_number_or_a_refusal(text):
    try:
        value = Unit("mm").read(text)
    except ValueError as error:
        assert ". " in str(error)  # a cause, then a remedy
    else:
        assert math.isfinite(value)
