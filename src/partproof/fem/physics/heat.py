"""Steady heat flow."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from partproof.core.errors import InputError
from partproof.fem import wording
from partproof.fem.meshing.mesh import Meshed
from partproof.fem.numerics import Solver, body_load, conduction
from partproof.fem.numerics.compiled import Floats, Indices
from partproof.fem.physics.loads import loads_of
from partproof.fem.physics.patch import Patch, on_skin, patch_of, values_at
from partproof.fem.physics.supports import blaming
from partproof.model.study import Convection, Flux, Heat, Study, Temperature
from partproof.model.study.loads import ThermalLoad

PER_MM, PER_MM2 = 1e-3, 1e-6  # from per metre, and per square metre


@dataclass(frozen=True, eq=False)
class Warmth:
    temperature: Floats
    #: For each element; None where the temperature was given and not solved for.
    conductivity: Floats | None = None
    #: Nodes where two held temperatures meet, and the heat flow has no finite value.
    clashes: Indices | None = None


def solve_heat(study: Study, case: str, mesh: Meshed) -> Warmth:
    loads = [(key, load) for key, load in loads_of(study, case) if isinstance(load, ThermalLoad)]
    if not loads:
        return Warmth(np.full(len(mesh.points), float(study.reference_temperature)))
    for key, load in loads:
        if isinstance(load, Temperature) and load.region is None:
            with blaming(key):
                if len(loads) > 1:
                    message = "it sets the whole part's temperature, which contradicts the other thermal loads"
                    raise InputError(message, remedy="Give it a region, or remove the others.")
                return Warmth(np.array(values_at(load.temperature, mesh.points)))
    if not any(isinstance(load, Temperature | Convection) for _, load in loads):
        remedy = "Add a temperature or convection."
        raise InputError("the heat has no way out, so there is no steady temperature", key="loads", remedy=remedy)
    return _conducted(mesh, loads)


def _conducted(mesh: Meshed, loads: list[tuple[str, ThermalLoad]]) -> Warmth:
    conductivity = mesh.each("conductivity", "heat flow") * PER_MM
    matrix, inflow = conduction(mesh.solid, conductivity), np.zeros(len(mesh.points))
    held: list[tuple[str, Patch, Floats]] = []
    for key, load in loads:
        with blaming(key):
            if isinstance(load, Heat) and load.region is None:
                inflow += body_load(mesh.solid, load.power / mesh.volumes.sum(), (1, 0, 0))[::3]
                continue
            patch = patch_of(mesh, load.region) if load.region else _remaining(mesh, loads)
            shares = patch.need_faces("a thermal load").nodal(np.ones((*patch.weights.shape, 1)))[:, 0]
            match load:
                case Temperature():
                    held.append((key, patch, values_at(load.temperature, mesh.points[patch.nodes])))
                case Convection():
                    matrix = sparse.csr_array(matrix + load.film * PER_MM2 * patch.products())
                    inflow += load.film * PER_MM2 * load.ambient * shares
                case Heat():
                    inflow += load.power / patch.size * shares
                case Flux():
                    inflow += load.flux * PER_MM2 * shares
    lowest, highest = _held_temperatures(mesh, held)
    is_held = np.isfinite(lowest)
    given = (np.where(is_held, lowest, 0) + np.where(is_held, highest, 0)) / 2
    solution = Solver(mesh.solid, matrix, held=is_held).solve(inflow, given)
    return Warmth(solution.values, conductivity, np.flatnonzero(highest - lowest > 1e-6))


def _remaining(mesh: Meshed, loads: list[tuple[str, ThermalLoad]]) -> Patch:
    taken = [face for _, load in loads if load.region for face in mesh.regions[load.region].faces]
    rows = np.flatnonzero(mesh.skin.outer & ~np.isin(mesh.skin.faces, taken))
    if not len(rows):
        raise InputError("every face already has a thermal load", remedy="Give it a region.")
    return on_skin(mesh, rows)


def _held_temperatures(mesh: Meshed, held: list[tuple[str, Patch, Floats]]) -> tuple[Floats, Floats]:
    """The lowest and highest at each node. They may differ along an edge, but not across a face."""
    lowest, highest = np.full(len(mesh.points), np.inf), np.full(len(mesh.points), -np.inf)
    taken = np.zeros(len(mesh.skin.triangles), bool)
    for key, patch, values in held:
        np.minimum.at(lowest, patch.nodes, values)
        np.maximum.at(highest, patch.nodes, values)
        if ((highest - lowest > 1e-6)[patch.nodes].all(axis=1) & taken[patch.rows]).any():
            message = f"two temperatures contradict each other on the face at {wording.place(patch.centre)}"
            raise InputError(message, key=key, remedy="Give each face one temperature.")
        taken[patch.rows] = True
    return lowest, highest
