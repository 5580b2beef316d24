import pytest

from partproof.model import Assembly, Part, Shape, at, block, bore, bought, plate, rectangle, rod, turn


@pytest.fixture(scope="session")
def lever():
    solid = plate(rectangle(80, 20, radius=4), 5)
    return Part.of("lever", Shape(solid, eye=bore((30, 0), 8)), "laser", "S235JR", colour="#336699")


@pytest.fixture(scope="session")
def pin():
    return bought("Pin 8×20", Shape(rod(8, 20)), "Steel", colour="red")


@pytest.fixture(scope="session")
def machine(lever, pin):
    """Three equal jaws, each made afresh, a loose pin, and a workpiece."""
    whole = Assembly("machine")
    for angle in (0, 120, 240):
        jaw = Assembly("jaw")
        jaw.add(lever)
        jaw.add(pin, at((30, 0, -5)), at((-30, 0, 5), z=(1, 1, 0), x=(0, 0, 1)))
        whole.add(jaw, turn(angle) * at((100, 0, 0)))
    whole.add(pin, name="spare")
    whole.add(Part.of("workpiece", Shape(block((0, 9), (0, 9), (40, 50))), "reference", "Steel"))
    return whole
