"""The cross-beam on its side plates and carriage plates, held at the X blocks and the X motors."""

from dataclasses import replace

from assemblies.gantry_cutter.gantry import x_axis_on_gantry
from assemblies.gantry_cutter.machine import gantry_cutter
from calcs.gantry_cutter._masses import SLIDE, gantry_in
from fea.gantry_cutter._plain import Patch, plain
from params.gantry_cutter import GantryCutter
from partproof.core import GRAVITY, Check, at_least, at_most
from partproof.model import Part, Z, along, at, on_plane
from partproof.model.study import (
    Acceleration,
    Displacement,
    Load,
    Mass,
    Require,
    Results,
    Study,
    Support,
    Tied,
    study,
)
from partproof.stock.weldments import welded
from parts.gantry_cutter import _axis
from parts.gantry_cutter._common import about
from parts.gantry_cutter.carriages import carriage_body
from parts.gantry_cutter.cross_beam import beam_pieces, lightening
from parts.gantry_cutter.side_plate import side_plate_body

SIDES = {"right": -1, "left": 1}
BLOCKS = range(4)
MODES = 2  # up and down, and fore and aft
CONTROL_FREQUENCY = 50  # Hz; assumed: below it, the beam would limit how stiffly the drives can be tuned
ASSUMPTIONS = (
    "Screw holes, dowel holes, channels and weld beads are left out; the lightening holes are there",
    "The bolted joints are bonded over the whole of the faces that touch",
    "The X blocks are rigid across their rails and free along them; each forcer holds its plate in X",
    "Rails, stators, bellows and chain add their mass to the front plate, and no stiffness",
    "The slide is rigid, and its mass acts at its centre of gravity on the footprints of its four blocks",
    "The magnets' pull acts between stator and rails and cancels within the beam, so it is left out",
)


@study
def cross_beam(p: GantryCutter) -> Study:
    """Cross-beam with its side plates, under weight and X acceleration"""
    places = slide_places(p)
    accelerations = {"weight": (0, 0, -GRAVITY), "acceleration": (-p.motion.acceleration, 0, 0)}
    model, slide = _model(p)
    loads: list[Load] = list(model.loads)
    for place in places:
        for name, acceleration in accelerations.items():
            case = f"{name}_{place}"
            loads += [
                Acceleration(acceleration=acceleration, case=case),
                slide[place].model_copy(update={"case": case}),
            ]
    return replace(
        model,
        analysis="static",
        modes=None,
        loads=loads,
        probes={
            f"head_{place}": Tied(region=place, at=(p.head_reach, y, -p.nozzle_drop)) for place, y in places.items()
        },
        require=Require(safety_factor=p.service.safety_factor),
        review=lambda results: _review(p, results),
    )


@study
def cross_beam_modes(p: GantryCutter) -> Study:
    """Natural frequencies of the cross-beam, with the slide at mid-span"""
    model, slide = _model(p)
    return replace(model, loads=[*model.loads, slide["middle"]], require=Require(min_frequency=CONTROL_FREQUENCY))


def slide_places(p: GantryCutter) -> dict[str, float]:
    return {"middle": 0, "end": p.travel.y / 2}


def _model(p: GantryCutter) -> tuple[Study, dict[str, Mass]]:
    """The solids, held, with the masses that stay put; and the slide's mass for each of its places."""
    beam, places, weighed = _beam(p), slide_places(p), gantry_in(gantry_cutter(p).poses["centre"])
    side, carriage = plain("side_plate", side_plate_body(p), p.side_plate.material, {}), _carriage(p)
    parts, supports = {"beam": (beam, at())}, list[Support]()
    for name, sign in SIDES.items():
        axis = x_axis_on_gantry(p, sign)
        parts[f"{name}_side"] = side, axis * at((0, 0, p.x_axis.front))
        parts[name] = carriage, axis * at((0, 0, p.x_axis.motor.stack))
        supports += [Displacement(region=f"{name}.block_{block}", y=0, z=0) for block in BLOCKS]
        supports.append(Displacement(region=f"{name}.forcer", x=0))
    on_beam = weighed.mass_properties("beam", "y_followers").mass - beam.mass - 2 * side.mass
    slide = weighed.mass_properties(*SLIDE)
    model = Study(
        parts,
        analysis="modal",
        modes=MODES,
        regions={place: [f"beam.{place}_{block}" for block in BLOCKS] for place in places},
        supports=supports,
        loads=[Mass(region="beam.front", mass=on_beam)],
        assumptions=ASSUMPTIONS,
    )
    return model, {
        place: Mass(region=place, mass=slide.mass, at=along(slide.centre, (0, 1, 0), y)) for place, y in places.items()
    }


def _beam(p: GantryCutter) -> Part:
    way = p.y_axis.guide.way
    footprints: dict[str, Patch] = {
        f"{place}_{block}": ((0, 0), about(way.block_length, middle + y), about(way.rail_width, z))
        for place, middle in slide_places(p).items()
        for block, (y, z) in enumerate(_axis.block_places(p.y_axis))
    }
    front = on_plane(x=0, count=None)
    return plain("cross_beam", welded(beam_pieces(p)), p.cross_beam.material, footprints, front=front, **lightening(p))


def _carriage(p: GantryCutter) -> Part:
    """Each block holds the plate between its screws."""
    axis, (along_rail, across_rail) = p.x_axis, p.x_axis.guide.way.block_holes[-1]
    patches: dict[str, Patch] = {
        f"block_{block}": (about(2 * along_rail, x), about(2 * across_rail, y), (0, 0))
        for block, (x, y) in enumerate(_axis.block_places(axis))
    }
    x, y = _axis.forcer_screws(axis)[-1]
    patches["forcer"] = (about(2 * x), about(2 * y), (0, 0))
    return plain("carriage_plate", carriage_body(axis), p.side_plate.material, patches)


def _review(p: GantryCutter, results: Results) -> Check:
    requirements, values = [], {}
    for place in slide_places(p):
        weight, acceleration = results.case(f"weight_{place}"), results.case(f"acceleration_{place}")
        movement = acceleration.movements[f"head_{place}"].size
        # Stresses add at most, whichever way the gantry accelerates.
        together = 1 / (1 / weight.safety_factor.low + 1 / acceleration.safety_factor.low)
        requirements += [
            at_most(f"Head's movement from acceleration, at the {place}", movement.high, p.motion.head_movement, "mm"),
            at_least(f"Safety factor under both loads, at the {place}", together, p.service.safety_factor),
        ]
        values[f"head_movement_{place}_mm"] = movement.value
        values[f"sag_{place}_mm"] = -weight.movements[f"head_{place}"].along(Z).value
    return Check(requirements, values)
