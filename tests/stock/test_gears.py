import math

import pytest

from partproof.formulas.gears import centre_distance
from partproof.model import Shape, at, brep, polar, turn
from partproof.stock.gears import Gear, gear_outline, meshing_angle, spur_gear, teeth


@pytest.mark.parametrize("gear", [Gear(2, 13, 5, profile_shift=0.3), Gear(2, 42, 5), Gear(3, 66, 5, backlash=0.1)])
def test_flanks_are_involutes(gear):
    """The normal of an involute touches the base circle, and the thread unwound is as long as the arc it left."""
    base, angle = gear.base_diameter / 2, math.radians(20)
    half = (math.pi / 2 + 2 * gear.profile_shift * math.tan(angle) - gear.backlash / gear.module) / gear.count
    flanks = [edge for edge in gear_outline(gear).Edges() if edge.geomType() == "BEZIER"]
    assert len(flanks) == 2 * gear.count
    for point in flanks[0].positions([0, 0.15, 0.4, 0.77, 1]):
        roll = math.sqrt((point.Length / base) ** 2 - 1)
        off_middle = abs(math.remainder(math.atan2(point.y, point.x), math.tau / gear.count))
        expected = half + math.tan(angle) - angle - (roll - math.atan(roll))
        assert off_middle * point.Length == pytest.approx(expected * point.Length, abs=1e-3)


def test_a_gear_is_a_valid_solid_about_as_large_as_its_pitch_cylinder():
    gear = Gear(2, 22, 8)
    solid = spur_gear(gear, z=3)
    assert Shape(solid, teeth(gear, z=3)).features[0].count == 22
    assert solid.Volume() == pytest.approx(math.pi * 22**2 * 8, rel=0.03)


def test_a_gear_has_the_same_bytes_every_time():
    """Otherwise making it again would outdate its drawing and the fit check."""
    gears = [spur_gear(Gear(2, 13, 12, profile_shift=0.3, backlash=0.04)) for _ in range(12)]
    assert len(set(map(brep.dumps, gears))) == 1


@pytest.mark.parametrize(("error", "clash"), [(0, False), (0.3, True)])
def test_phased_gears_fit_and_others_do_not(error, clash):
    pinion = Gear(2, 13, 5, profile_shift=0.3, backlash=0.04)
    wheel = Gear(2, 39, 5, profile_shift=-0.3, backlash=0.04)
    place = at(polar(centre_distance(pinion, wheel), 40)) * turn(meshing_angle(pinion, 11, 40, wheel) + error)
    common = gear_outline(pinion).moved(turn(11)).intersect(gear_outline(wheel).moved(place))
    assert bool(common.Faces()) == clash
