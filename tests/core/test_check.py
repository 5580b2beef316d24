import json
import math
import pickle

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from partproof.core import Check, InputError, Plot, Worked, at_least, at_most
from partproof.core.check import worst

HOLDS, FAILS = at_most("stress", 80, 100, "MPa"), at_least("life", 500, 2000, "h")
NUMBERS = st.floats(-1e9, 1e9).map(lambda value: round(value, 3))


@pytest.mark.parametrize(
    ("check", "verdict"),
    [
        (Check([HOLDS, at_most("a", 1, 1), at_least("b", math.inf, 2)]), "pass"),
        (Check([HOLDS, FAILS]), "fail"),
        (Check([at_most("a", math.inf, 1)]), "fail"),
        (Check([at_most("a", math.nan, 1), FAILS]), "fail"),
        (Check(), "inconclusive"),
        (Check([HOLDS], doubts=["Not converged"]), "inconclusive"),
        (Check([HOLDS, at_most("a", math.nan, 1)]), "inconclusive"),
        (Check([at_least("a", math.nan, 1)]), "inconclusive"),
        (Check([at_most("a", 1, math.inf)]), "inconclusive"),
        (Check([at_least("a", 1, math.nan)]), "inconclusive"),
    ],
)
def test_only_what_is_shown_to_hold_passes(check, verdict):
    assert check.verdict == verdict == json.loads(json.dumps(check.to_json("a"), allow_nan=False))["verdict"]


def test_requirements_may_come_from_a_generator():
    check = Check(item for item in (HOLDS, FAILS))
    assert (check.to_json("a")["verdict"], check.verdict) == ("fail", "fail")
    assert Check(item for item in ()).verdict == "inconclusive"


def test_a_lone_sentence_or_requirement_is_a_list_of_one():
    record = Check(FAILS, assumptions="Static load", remarks="See the plot").to_json("a")
    assert record["assumptions"] == ["Static load"]
    assert record["reason"] == "Not met: life is 500 h (at least 2000 h). See the plot."


def test_a_comparison_is_no_requirement():
    with pytest.raises(InputError, match="at_most"):
        Check([80 < 100])


def test_formulas_in_different_units_are_not_compared():
    torque, rating = Worked(30, "Torque", "F·r", "N·m"), Worked(25_000, "Rating", "T", "N·mm")
    with pytest.raises(InputError, match=r"N·m.*N·mm"):
        at_most("torque", torque, rating)
    assert at_most("torque", torque, 25).unit == "N·m"


@given(NUMBERS, NUMBERS, st.sampled_from([at_most, at_least]))
def test_utilisation_is_above_one_exactly_when_it_fails(value, limit, make):
    requirement = make("a", value, limit)
    assert requirement.utilisation >= 0
    assert (requirement.utilisation > 1) == (requirement.verdict == "fail")


def test_the_reason_names_what_governs_in_plain_numbers():
    assert (HOLDS.utilisation, FAILS.utilisation) == (0.8, 4)
    torque = at_most("torque", 53_049.4, 53_125, "N·mm")
    assert Check([HOLDS, torque]).reason == "Closest to its limit: torque is 53049 N·mm (at most 53125 N·mm)."
    assert str(at_most("stress", 100.004, 100)) == "stress is 100.004 (at most 100)"


def test_information_has_no_verdict_whatever_its_details_say():
    assert "verdict" not in Check([FAILS], information=True, details={"verdict": "pass"}).to_json("a")
    assert Check([FAILS], details={"verdict": "pass"}).to_json("a")["verdict"] == "fail"


def test_the_working_comes_once_each_in_order_and_survives_pickling():
    area = Worked(20, "Area", "b·t", "mm²", b=(10, "mm"), t=(2, "mm"))
    stress = Worked(50, "Stress", "F / A", "MPa", F=(1000, "N"), A=area)
    check = pickle.loads(pickle.dumps(Check([at_most("stress", stress, 100)], {"area_mm2": area})))
    steps = check.to_json("a")["calculations"]
    assert [step["name"] for step in steps] == ["Area", "Stress"]
    assert steps[1]["inputs"]["A"] == {"value": 20, "unit": "mm²"}


def test_numpy_values_become_strict_json():
    check = Check(
        [at_most("a", np.float32(1), np.int64(2))],
        {"b": np.bool_(True)},
        plots=[Plot("", "", "", np.arange(2), {"c": np.array([1, np.inf])})],
    )
    record = json.loads(json.dumps(check.to_json("a"), allow_nan=False))
    assert record["plots"][0]["curves"] == {"c": [1, None]} and record["values"] == {"b": True}


def test_the_worst_verdict_wins():
    assert (worst(["pass", "inconclusive"]), worst(["fail", "inconclusive", "pass"])) == ("inconclusive", "fail")
