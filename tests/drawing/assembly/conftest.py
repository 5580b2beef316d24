import pytest

from partproof.model import Assembly, Part, Shape, at, block, bore, clearance, pitch_circle, rod, tapped, turned
from partproof.stock.bearings import ball, bushing
from partproof.stock.screws import cap_screw, seats
from partproof.stock.springs import compression_spring


@pytest.fixture(scope="session")
def valve():
    """A body 60 × 50 × 40 with a ball, a spring and a plunger in it, under a lid 8 thick."""
    circle = pitch_circle(36, 2)
    body = Shape(
        block((-30, 30), (-25, 25), (0, 40)),
        chamber=bore((0, 0), 16, depth=32, flat_bottom=True),
        screws=[tapped(point, "M5", depth=14) for point in circle],
    )
    lid = Shape(rod(48, 8), guide=bore((0, 0), 10), screws=[clearance(point, "M5") for point in circle])
    plunger = Shape(turned([(0, 0), (8, 0), (8, 4), (4, 4), (4, 35), (0, 35)]))
    cover = Part.of("lid", lid, "turned", "S235JR")
    assembly = Assembly("valve")
    assembly.add(Part.of("body", body, "milled", "5083"))
    assembly.add(cover, at((0, 0, 40)))
    assembly.add(Part.of("plunger", plunger, "turned", "1.4301"), at((0, 0, 18)))
    assembly.add(ball(10), at((0, 0, 13)))
    assembly.add(compression_spring(1.2, 12, 4, 18), at((0, 0, 22)))
    assembly.add(bushing(8, 10, 8), at((0, 0, 40)))
    assembly.add(cap_screw("M5", 16), *seats(cover, "screws", at((0, 0, 40))))
    assembly.add(Part.of("workpiece", Shape(rod(20, 500)), "reference", "Steel"), at((0, 0, 53)))
    return assembly
