import pytest

from partproof.core import InputError
from partproof.fit import check_fit
from partproof.model import block, posed, rod
from partproof.stock.bearings import bushing


@pytest.fixture(scope="module")
def cube(steel):
    return steel("cube", block((0, 10), (0, 10), (0, 10)))


@pytest.mark.parametrize(("gap", "held"), [(0, True), (0.15, True), (0.2, False), (50, False)])
def test_a_running_clearance_holds_and_a_gap_does_not(findings, cube, gap, held):
    found = findings(cube, (cube, (-10, 0, 0)), (cube, (10 + gap, 0, 0)))
    assert [item["parts"] for item in found] == ([] if held else [("cube_3",)])


def test_a_part_inside_anothers_box_may_still_float(findings, steel):
    (found,) = findings(bushing(10, 20, 10), steel("pin", rod(9, 10)))
    assert (found["kind"], found["parts"]) == ("floating", ("pin",))


def test_parts_that_hold_only_each_other_float_together(findings, cube):
    (found,) = findings(*((cube, (x, 0, 0)) for x in (0, 10, 20, 50, 60)))
    assert found["parts"] == ("cube_4", "cube_5")


def test_what_stands_apart_must_still_hold_together(findings, together, cube):
    for gap, count in ((0, 0), (1, 1)):
        tool = together(cube, (cube, (10, 0, 0)), (cube, (20 + gap, 0, 0)))
        assembly = together(cube, (tool, (0, 0, 50)))
        assembly.apart.append("test")
        assert len(findings(assembly)) == count


def test_apart_holds_only_in_the_pose_that_says_so(together, cube):
    def place(state):
        assembly = together(cube, (cube, (50, 0, 0)))
        assembly.apart += ["cube_2"] if state == "parked" else []
        return assembly

    mechanism = posed(place, {"parked": "parked", "held": "held"})
    assert check_fit(mechanism).details["findings"][0]["poses"] == ["held"]
    mechanism.apart.append("cube_2")
    assert check_fit(mechanism).verdict == "pass"


def test_an_unknown_path_is_refused(together, cube):
    assembly = together(cube)
    assembly.apart.append("cub")
    with pytest.raises(InputError, match="Did you mean 'cube'"):
        check_fit(assembly)


def test_a_part_on_its_own(findings, cube):
    assert findings(cube) == []
