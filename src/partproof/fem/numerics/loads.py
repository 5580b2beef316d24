"""Nodal forces from loads that act throughout the volume."""

import numpy as np
from numpy.typing import ArrayLike

from partproof.fem.numerics.compiled import Floats, Indices, floats, kernel
from partproof.fem.numerics.element import HIGH, Rule, gather, shape_gradients
from partproof.fem.numerics.tets import Tets


def body_load(mesh: Tets, density: ArrayLike, acceleration: ArrayLike) -> Floats:
    """∫ ρ a·v, for one acceleration (3,) or one at each node (n, 3)."""
    weights = np.abs(mesh.jacobians(HIGH.points)) * HIGH.weights * mesh.each(density)[:, None]
    nodal = floats(acceleration, len(mesh.points), 3)
    forces = np.empty_like(nodal)
    for axis in range(3):
        shares = (nodal[mesh.tets, axis] @ HIGH.values.T * weights) @ HIGH.values
        forces[:, axis] = np.bincount(mesh.tets.ravel(), shares.ravel(), len(nodal))
    return forces.ravel()


def thermal_load(mesh: Tets, young: ArrayLike, poisson: ArrayLike, expansion: ArrayLike, rise: ArrayLike) -> Floats:
    """∫ E α ΔT / (1 − 2ν) div v, for a rise in temperature at each node."""
    forces = np.zeros_like(mesh.points)
    pressures = thermal_pressure(mesh, young, poisson, expansion)
    _thermal_load(mesh.points, mesh.tets, HIGH, pressures, floats(rise, len(mesh.points)), forces)
    return forces.ravel()


def thermal_pressure(mesh: Tets, young: ArrayLike, poisson: ArrayLike, expansion: ArrayLike) -> Floats:
    """The pressure that one kelvin raises in each element if it cannot grow."""
    return mesh.each(young) * mesh.each(expansion) / (1 - 2 * mesh.each(poisson))


@kernel
def _thermal_load(points: Floats, tets: Indices, rule: Rule, pressures: Floats, rise: Floats, forces: Floats) -> None:
    coordinates, gradients = np.empty((10, 3)), np.empty((10, 3))
    for element in range(len(tets)):
        nodes = tets[element]
        gather(points, nodes, coordinates)
        for point in range(len(rule.weights)):
            weight = rule.weights[point] * shape_gradients(coordinates, rule.slopes[point], gradients)
            pressure = 0.0
            for node in range(10):
                pressure += pressures[element] * rule.values[point, node] * rise[nodes[node]]
            for node in range(10):
                for axis in range(3):
                    forces[nodes[node], axis] += weight * pressure * gradients[node, axis]
