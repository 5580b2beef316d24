"""Hole patterns of the X and Y axes. Along an axis is x, up is y, and out from the stator's seat is z."""

from typing import Any

from params.gantry_cutter.linear_axis import LinearAxis
from partproof.model import clearance
from parts.gantry_cutter._common import Point, about, grid, into_block, row

STATOR_SCREW, READ_HEAD_SCREW, BUFFER_THREAD = "M5", "M4", "M10"
STATOR_EDGE = 8  # from a stator's edge to its screws
FORCER_EDGE = 25
CHAIN_SLACK = 40  # the shortest that a run of the cable chain gets
BRACKET_WIDTH, BRACKET_SCREWS = 50, (-15, 15)


def rail_lines(axis: LinearAxis) -> tuple[float, float]:
    return about(axis.guide.rail_spacing)


def rail_screws(axis: LinearAxis, travel: float) -> list[Point]:
    return grid(axis.guide.way.rail_holes(axis.rail_length(travel)), rail_lines(axis))


def stator_places(axis: LinearAxis, travel: float) -> list[float]:
    return row(axis.stators(travel), axis.motor.stator_length)


def segment_screws(axis: LinearAxis, middle: float = 0) -> list[Point]:
    motor = axis.motor
    return grid(about(0.75 * motor.stator_length, middle), about(motor.width - 2 * STATOR_EDGE))


def stator_screws(axis: LinearAxis, travel: float) -> list[Point]:
    return [point for middle in stator_places(axis, travel) for point in segment_screws(axis, middle)]


def block_places(axis: LinearAxis) -> list[Point]:
    return grid(about(axis.guide.block_spacing), rail_lines(axis))


def forcer_screws(axis: LinearAxis) -> list[Point]:
    return grid(row(4, axis.motor.length / 4), about(axis.motor.width - 2 * FORCER_EDGE))


def scale_line(axis: LinearAxis) -> float:
    """Midway between the forcer and the upper blocks."""
    return (axis.motor.width + axis.guide.rail_spacing - axis.guide.way.block_width) / 4


def read_head_screws(axis: LinearAxis) -> list[Point]:
    return grid(about(24), [scale_line(axis)])


def buffer_line(axis: LinearAxis) -> float:
    """The buffers strike the carriage's edge."""
    return axis.motor.stack + axis.carriage_thickness / 2


def carriage_holes(axis: LinearAxis, over_blocks: float) -> dict[str, Any]:
    """Those that both carriages have, all with sunk heads. `over_blocks` is the carriage's thickness there."""
    way = axis.guide.way
    blocks = [(x + along, y + across) for x, y in block_places(axis) for along, across in way.block_holes]
    return {
        "block_screws": [into_block(point, way, over_blocks) for point in blocks],
        "forcer_screws": [clearance(point, axis.motor.screw, head="counterbored") for point in forcer_screws(axis)],
        "read_head_screws": [
            clearance(point, READ_HEAD_SCREW, head="counterbored") for point in read_head_screws(axis)
        ],
    }


def tray(travel: float) -> tuple[float, float]:
    """The length and the middle of the tray that a cable chain lies in. The chain is fixed at x = 0."""
    return travel / 2 + 2 * CHAIN_SLACK, travel / 4


def tray_screws(travel: float) -> list[float]:
    """From the tray's middle."""
    return row(4, round((tray(travel)[0] - 3 * CHAIN_SLACK) / 3))


def chain_screws(axis: LinearAxis, middle: float) -> tuple[float, float]:
    """Across the chain, at either of its ends."""
    return about(axis.chain.width / 2, middle)
