import math

import numpy as np
import pytest

from partproof.core import InputError
from partproof.model import at, brep
from partproof.model.features import Coil
from partproof.model.standin import StandIn
from partproof.model.topology import bounds
from partproof.stock.springs import compression_spring, tension_spring


@pytest.mark.parametrize(("wire", "mean", "active", "length"), [(4, 20, 5.5, 33), (1.1, 6.3, 4.3, 20)])
def test_a_compression_spring(wire, mean, active, length):
    spring = compression_spring(wire, mean, active, length)
    assert spring.solid.isValid()
    assert len(spring.solid.Solids()) == 1
    # Grinding takes a quarter of the wire off half a turn at each end.
    assert spring.volume == pytest.approx(math.pi * wire**2 / 4 * math.pi * mean * (active + 2 - 0.25), rel=0.005)
    assert spring.mass == pytest.approx(spring.volume * 7.9e-6, rel=0.005)
    assert bounds(spring.solid) == pytest.approx(np.array(spring.box), abs=1e-3)
    assert spring.features_of(Coil)[0].total_coils == active + 2


@pytest.mark.parametrize("coils", [6, 6.5])
def test_a_tension_spring(coils):
    spring = tension_spring(1, 8, coils, 40)
    assert spring.solid.isValid()
    assert len(spring.solid.Solids()) == 1
    # The coils, two hooks of 225° on the same diameter, and their legs of 4.
    assert spring.volume == pytest.approx(math.pi / 4 * (math.pi * 8 * (coils + 1.25) + 2 * 4), rel=0.01)
    assert bounds(spring.solid) == pytest.approx(np.array(spring.box), abs=1e-3)


@pytest.mark.parametrize("make", [compression_spring, tension_spring])
def test_the_stand_ins_hold_the_wire(make):
    spring = make(1, 8, 3.5, 30)
    room = [brep.loads(piece.solid).moved(at(piece.origin, piece.z, piece.x)) for piece in spring.features_of(StandIn)]
    points, _ = spring.solid.copy().tessellate(0.05, 1)
    assert all(any(piece.isInside(point, 0.1) for piece in room) for point in points[:: len(points) // 60])


@pytest.mark.parametrize("make", [compression_spring, tension_spring])
def test_a_spring_is_the_same_item_at_any_length(make):
    short, long = make(1, 8, 4, 25), make(1, 8, 4, 40)
    assert (short.name, short.mass) == (long.name, pytest.approx(long.mass))
    assert short.digest != long.digest


@pytest.mark.parametrize("make", [compression_spring, tension_spring])
def test_a_spring_shorter_than_its_coils_is_refused(make):
    with pytest.raises(InputError, match="its coils close at"):
        make(4, 20, 5.5, 29)
