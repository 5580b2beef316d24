"""Models that have no answer are refused, with the cause named."""

import cadquery as cq
import pytest

from partproof.core import InputError
from partproof.model import at, block, edges_at, faces_at, on_cylinder, on_plane
from partproof.model.study import (
    Bearing,
    Displacement,
    Elastic,
    Fixed,
    Force,
    Heat,
    Mass,
    Mesh,
    Pin,
    Pressure,
    Require,
    Sliding,
    Study,
    Temperature,
)

PUSH = [Force(region="tip", force=(0, 0, -100))]
ROOT = [Fixed(region="root")]


@pytest.mark.parametrize(
    ("supports", "named", "held"),
    [
        ([], ["slide along X", "slide along Z", "turn about Y"], []),
        ([Sliding(region="bottom")], ["slide along X", "slide along Y", "turn about Z"], ["along Z", "about X"]),
        ([Sliding(region="bottom"), Sliding(region="side")], ["free to slide along X"], ["turn", "along Y"]),
        ([Fixed(region="hinge")], ["free to turn about Y through (0, 5, 0)"], ["slide"]),
        ([Elastic(region="root", stiffness=1e5, direction=(1, 0, 0))], ["along Y", "about X"], ["along X"]),
    ],
)
def test_free_motions_are_named(bar, solved, supports, named, held):
    with pytest.raises(InputError) as refusal:
        solved(Study(bar(), regions={"hinge": edges_at((0, 5, 0))}, supports=supports, loads=PUSH))
    assert all(words in str(refusal.value) for words in named)
    assert not any(words in str(refusal.value) for words in held)


@pytest.mark.parametrize("bearing", [False, True])
def test_lever_on_one_pin_turns(lever, solved, bearing):
    loads = [Bearing(region="eye", force=(0, 100, 0))]
    with pytest.raises(InputError, match=r"is free to turn about Z through \(30, 0, 2\.\d+\)\."):
        solved(Study(lever, supports=[Pin(region="stop", bearing=bearing)], loads=loads))


def test_ball_in_a_socket_turns(part_of, solved):
    ball = cq.Solid.makeSphere(10, angleDegrees1=-90, angleDegrees2=30)
    study = Study(
        part_of(ball, {"flat": on_plane(z=5)}),
        regions={"ball": faces_at((0, 10, 0))},
        supports=[Sliding(region="ball")],
        loads=[Pressure(region="flat", pressure=1)],
    )
    with pytest.raises(InputError, match=r"about X .* about Y .* about Z"):
        solved(study)


@pytest.mark.parametrize("place", [(60.5, 0, 0), (60, 10, 0)], ids=["gap", "edge to edge"])
def test_loose_solid(bar, solved, place):
    parts = {"held": bar(), "stray": (bar(), at(place))}
    study = Study(parts, supports=[Fixed(region="held.root")], loads=[Force(region="held.top", force=(0, 0, -1))])
    with pytest.raises(InputError, match=r"loose solid .* free to slide"):
        solved(study)


def test_load_on_a_face_that_a_bond_covers(bar, solved):
    parts = {"first": bar(), "second": (bar(), at((60, 0, 0)))}
    study = Study(parts, supports=[Fixed(region="first.root")], loads=[Force(region="first.tip", force=(1, 0, 0))])
    with pytest.raises(InputError, match=r"first.tip.* inside a bonded joint"):
        solved(study)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"regions": {"none": on_plane(x=7)}}, "regions.none: matches no faces"),
        ({"probes": {"far": (61, 5, 5)}}, "probes.far: .* 1 mm outside"),
        ({"supports": [*ROOT, Displacement(region="root", x=0.1)]}, "contradict"),
        ({"supports": [*ROOT, Displacement(region="top", z=0.1)]}, "contradict"),
        ({"supports": [Pin(region="root")]}, r"supports\[1\]: .* not cylindrical"),
        ({"loads": [Bearing(region="tip", force=(0, 0, 1))]}, r"loads\[1\]: .* flat"),
        ({"loads": [Force(region="tipp", force=(0, 0, 1))]}, "Did you mean 'tip'"),
        ({"loads": [Mass(region="tip", mass=1)]}, "no weight"),
        ({"loads": [Temperature(temperature=80)]}, "no expansion"),
        ({"loads": [Heat(region="tip", power=1)]}, "no way out"),
        ({"require": Require(min_frequency=10)}, "require.min_frequency"),
        ({"mesh": Mesh(size=0.01)}, "mesh.size: .* unknowns"),
    ],
)
def test_bad_input_is_named(bar, solved, changes, message):
    with pytest.raises(InputError, match=message):
        solved(Study(bar(), **{"supports": ROOT, "loads": PUSH} | changes))


def test_bearing_load_towards_the_open_side(part_of, solved):
    solid = block((-10, 10), (-10, 0), (0, 5)).cut(cq.Solid.makeCylinder(4, 5))
    part = part_of(solid, {"seat": on_cylinder(8), "foot": on_plane(y=-10)})
    with pytest.raises(InputError, match="open on the side"):
        solved(Study(part, supports=[Fixed(region="foot")], loads=[Bearing(region="seat", force=(0, 100, 0))]))
