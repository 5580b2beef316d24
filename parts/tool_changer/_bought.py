"""What is bought, as the room it takes."""

from params.tool_changer import ToolChanger
from partproof.model import Part, block, clearance
from partproof.stock.envelopes import envelope
from partproof.stock.springs import compression_spring
from parts.tool_changer._common import MODULE_SCREW, MODULE_SCREW_AT

MODULE_SIZE, MODULE_GRIP, MODULE_MASS = (20, 32, 18), 5, 0.06  # assumed


def signal_module() -> Part:
    """Its back is on x = 0, and its contacts on z = 0."""
    (depth, width, height), (y, z) = MODULE_SIZE, MODULE_SCREW_AT
    screws = [
        clearance((depth, side * y, z), MODULE_SCREW, head="counterbored", sunk=depth - MODULE_GRIP, axis=(-1, 0, 0))
        for side in (-1, 1)
    ]
    body = block((0, depth), (-width / 2, width / 2), (0, height))
    return envelope("Signal module Schunk SWO-E20", body, MODULE_MASS, screws=screws)


def lock_spring(p: ToolChanger, raised: float) -> Part:
    size = p.spring
    return compression_spring(
        size.wire_diameter, size.mean_diameter, size.active_coils, size.fitted_length - raised, size.total_coils,
        free_length=size.free_length, material=size.material, name="Lock spring",
    )  # fmt: skip
