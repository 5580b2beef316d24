"""The ball cage, pulled by its four balls."""

from calcs.tool_changer import _loads as loads
from params.tool_changer import BALL_ANGLES, ToolChanger
from partproof.model import faces_at, polar
from partproof.model.study import Bearing, Fixed, Force, Require, Study, study
from parts.tool_changer.ball_cage import ball_cage as ball_cage_part


@study
def ball_cage(p: ToolChanger) -> Study:
    """Ball cage under its four balls"""
    force = loads.normal_forces(p, loads.greatest_radial_force(p))["cage"]
    floor, middle = p.ball_level - p.lock.ball / 2, (p.lock.guide / 2 + p.lock.ball_radius(0)) / 2
    seats = {f"ball_{number}": faces_at((*polar(middle, angle), floor)) for number, angle in enumerate(BALL_ANGLES, 1)}
    return Study(
        ball_cage_part(p),
        regions=seats,
        supports=[Fixed(region="screws")],
        loads=[
            *(Bearing(region=seat, force=(0, 0, -force)) for seat in seats),
            Force(region="stop", force=(0, 0, -loads.locking_force(p))),
        ],
        require=Require(safety_factor=p.cage.safety_factor),
        assumptions=[
            "All four balls carry the worst ball's force, from the tool or the wedge, with the piston on its stop.",
            "Each ball's force is spread over the lower half of its hole. Its own small contact is judged by Hertz.",
            "The cage is held at its six screw holes alone, and has its core's strength right through.",
        ],
    )
