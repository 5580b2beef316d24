"""Outlines and simple solids against areas and volumes worked out by hand."""

import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from partproof.core import InputError
from partproof.model import (
    Shape,
    X,
    Y,
    arc_slot,
    at,
    block,
    chamfer,
    contour,
    disc,
    edges_through,
    fillet,
    fused,
    hull,
    pitch_circle,
    plate,
    polygon,
    rectangle,
    rod,
    slot,
    turn,
    turned,
)  # fmt: skip
from partproof.model.space import location_of, matrix_of

PI = math.pi
ELL = [(0, 0), (40, 0), (40, 10), (10, 10), (10, 30), (0, 30)]
#: Two circles of radii 10 and 4, 30 apart: the tangents lean by this angle.
LEAN = math.asin(6 / 30)


@pytest.mark.parametrize(
    ("make", "area"),
    [
        (lambda: disc(10, (3, 4)), 25 * PI),
        (lambda: rectangle(30, 20, radius=4), 600 - (4 - PI) * 16),
        (lambda: rectangle(30, 20, radius=10), 200 + 100 * PI),
        (lambda: polygon(ELL, {3: 5}), 600 + 25 * (1 - PI / 4)),
        (lambda: polygon(ELL[::-1], {-1: 5}), 600 - 25 * (1 - PI / 4)),
        (lambda: polygon(pitch_circle(20, 6)), 150 * math.sqrt(3)),
        (lambda: slot((0, 0), (30, 40), 8), 400 + 16 * PI),
        (lambda: slot((5, 5), (5, 5), 8), 16 * PI),
        (lambda: arc_slot((1, 2), 20, 300, 30, 6), 1.5 * PI * 20 * 6 + 9 * PI),
        (lambda: hull(((0, 0), 20), ((30, 0), 8)), 420 * math.cos(LEAN) + 100 * (PI / 2 + LEAN) + 16 * (PI / 2 - LEAN)),
        (lambda: hull(((0, 0), 10), ((30, 0), 10), ((0, 40), 10), ((8, 8), 4)), 600 + 120 * 5 + 25 * PI),
        (lambda: hull(((0, 0), 10), ((15, 0), 10), ((30, 0), 10)), 300 + 25 * PI),
        (lambda: hull(((0, 0), 20), ((2, 0), 8)), 100 * PI),
        (lambda: contour([(10, 0), (0, 10), (-10, 0)], [(0, -10)]), 50 * PI + 100),
    ],
)
def test_areas(make, area):
    outline = make()
    assert outline.isValid() and outline.Area() == pytest.approx(area)


@settings(max_examples=40)
@given(st.lists(st.tuples(st.integers(-9, 9), st.integers(-9, 9)), min_size=3, max_size=6, unique=True))
def test_a_hull_of_equal_circles_follows_steiners_formula(centres):
    from scipy.spatial import ConvexHull

    core = (
        ConvexHull(centres, qhull_options="QJ")
        if len(centres) > 3
        else ConvexHull([*centres, centres[0]], qhull_options="QJ")
    )
    assert hull(*((centre, 4) for centre in centres)).Area() == pytest.approx(core.volume + 2 * core.area + 4 * PI)


def test_outlines_join_whichever_way_round_they_were_drawn():
    clockwise = polygon([(0, 0), (0, 10), (30, 10), (30, 0)])
    solid = plate(clockwise + disc(10, (30, 5)), 2)
    assert (len(solid.Solids()), len(solid.Faces())) == (1, 6)
    assert solid.Volume() == pytest.approx(2 * (300 + 12.5 * PI))
    assert Shape(solid).regions == {}


def cube():
    return block((0, 20), (20, 0), (0, 20))


@pytest.mark.parametrize(
    ("make", "volume"),
    [
        (lambda: turned([(2, 0), (10, 0), (10, 5), (2, 5)]), 96 * PI * 5),
        (lambda: turned([(0, 0), (6, 0), (0, 9)]), 108 * PI),
        (lambda: fused(cube(), rod(10, 30, (10, 10, 10), X), rod(10, 30, (10, 10, 10), (0, -1, 0))), 8000 + 1000 * PI),
        (lambda: fillet(solid := cube(), 5, edges_through(solid, (0, 0, 10))), 8000 - 500 * (1 - PI / 4)),
        (lambda: chamfer(solid := rod(20, 9), 3, edges_through(solid, (10, 0, 9))), 900 * PI - 4.5 * 18 * PI),
        (lambda: chamfer(solid := cube(), 3, edges_through(solid, (0, 0, 10))), 8000 - 90),
    ],
)
def test_volumes(make, volume):
    assert make().Volume() == pytest.approx(volume)


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: disc(-1), "diameter comes to -1"),
        (lambda: rectangle(math.nan, 1), "width comes to nan"),
        (lambda: rod(5, math.inf), "length comes to inf"),
        (lambda: rectangle(30, 20, radius=10.1), "radii do not fit"),
        (lambda: polygon([(0, 0), (10, 10), (10, 0), (0, 12)]), "crosses itself"),
        (lambda: polygon([(0, 0), (10, 0)]), "no area"),
        (lambda: polygon([(0, 0), (10, 0), (5, 0)], 1), "radii do not fit"),
        (lambda: polygon([(0, 0), (5, 0), (10, 0)]), "no area"),
        (lambda: hull(((0, 0), 10), ((30, 0), -4)), "diameter comes to -4"),
        (lambda: arc_slot((0, 0), 20, 0, 355, 6), "crosses itself"),
        (lambda: arc_slot((0, 0), 2, 0, 90, 6), "inner radius"),
        (lambda: plate(disc(5), 0), "thickness"),
        (lambda: turned([(-1, 0), (5, 0), (5, 5)]), "crosses its axis"),
        (lambda: edges_through(cube(), (0, 0, 0)), "3 edges"),
        (lambda: fillet(solid := cube(), 11, solid.Edges()), "fillet of 11 mm does not fit"),
        (lambda: chamfer(solid := cube(), 25, edges_through(solid, (0, 0, 10))), "does not fit"),
        (lambda: at(z=(0, 0, 0)), "no length"),
        (lambda: at(z=X, x=(-2, 0, 0)), "parallel"),
    ],
)
def test_impossible_geometry_is_refused_and_never_a_kernel_error(make, cause):
    with pytest.raises(InputError, match=cause):
        make()


def test_placements_compose_from_the_right():
    assert matrix_of(turn(90) * at((50, 0, 0)))[:3, 3] == pytest.approx((0, 50, 0))
    assert matrix_of(turn(180, through=(10, 0, 0)))[:3, 3] == pytest.approx((20, 0, 0))
    assert matrix_of(at(z=X))[:3, :3].T.ravel() == pytest.approx((*Y, 0, 0, 1, *X))
    slanted = matrix_of(at((1, 2, 3), z=(1, 1, 1)))
    assert slanted[:3, 2] == pytest.approx([3**-0.5] * 3) and matrix_of(location_of(slanted)) == pytest.approx(slanted)
