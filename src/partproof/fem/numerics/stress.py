"""Stresses and gradients inside elements, in the order xx, yy, zz, xy, yz, xz."""

import numpy as np
from numpy.typing import ArrayLike

from partproof.fem.numerics.compiled import Floats, Indices, floats, in_parallel, indices, kernel
from partproof.fem.numerics.element import NODES, derivative, gather, shape_gradients, shape_slopes, shape_values
from partproof.fem.numerics.loads import thermal_pressure
from partproof.fem.numerics.matrices import lame
from partproof.fem.numerics.tets import Tets


def stresses(
    mesh: Tets,
    displacement: ArrayLike,
    young: ArrayLike,
    poisson: ArrayLike,
    at: ArrayLike = NODES,
    expansion: ArrayLike = 0.0,
    rise: ArrayLike | None = None,
) -> Floats:
    """Each element's own stress at the same reference points: (m, q, 6)."""
    result = _elastic(mesh, displacement, young, poisson, np.arange(len(mesh.tets)), shape_slopes(at)[None])
    if rise is not None:
        rises = floats(rise, len(mesh.points))[mesh.tets] @ shape_values(at).T
        result[..., :3] -= (thermal_pressure(mesh, young, poisson, expansion)[:, None] * rises)[..., None]
    return result


def stresses_at(
    mesh: Tets,
    displacement: ArrayLike,
    young: ArrayLike,
    poisson: ArrayLike,
    elements: ArrayLike,
    reference: ArrayLike,
    expansion: ArrayLike = 0.0,
    rise: ArrayLike | None = None,
) -> Floats:
    """The stress at one reference point in each of these elements: (k, 6)."""
    chosen = indices(elements)
    nodes, slopes = mesh.tets[chosen], shape_slopes(reference)
    result = _elastic(mesh, displacement, young, poisson, chosen, floats(slopes[:, None], len(chosen), 1, 10, 3))[:, 0]
    if rise is not None:
        rises = (floats(rise, len(mesh.points))[nodes] * shape_values(reference)).sum(axis=1)
        result[:, :3] -= (thermal_pressure(mesh, young, poisson, expansion)[chosen] * rises)[:, None]
    return result


def gradients(mesh: Tets, nodal: ArrayLike, at: ArrayLike = NODES) -> Floats:
    """The gradient of a scalar field at the same reference points of each element: (m, q, 3)."""
    # With λ = 0 and a unit shear modulus, a field along x has the stresses xx = 2 ∂x, xy = ∂y and xz = ∂z.
    along_x = np.outer(floats(nodal, len(mesh.points)), (1, 0, 0))
    return stresses(mesh, along_x, 2.0, 0.0, at)[..., [0, 3, 5]] * (0.5, 1, 1)


def von_mises(stress: ArrayLike) -> Floats:
    xx, yy, zz, xy, yz, xz = np.moveaxis(np.asarray(stress, float), -1, 0)
    return np.sqrt(((xx - yy) ** 2 + (yy - zz) ** 2 + (zz - xx) ** 2) / 2 + 3 * (xy**2 + yz**2 + xz**2))


def _elastic(
    mesh: Tets, displacement: ArrayLike, young: ArrayLike, poisson: ArrayLike, elements: Indices, slopes: Floats
) -> Floats:
    result = np.empty((len(elements), slopes.shape[1], 6))
    moved = floats(displacement).reshape(mesh.points.shape)
    moduli = lame(mesh, young, poisson)
    in_parallel(_stresses, len(elements), mesh.points, mesh.tets, moved, *moduli, indices(elements), slopes, result)
    return result


@kernel
def _stresses(
    first: int, last: int, points: Floats, tets: Indices, displacement: Floats, lambdas: Floats, shears: Floats,
    elements: Indices, slopes: Floats, into: Floats,
) -> None:  # fmt: skip
    coordinates, moved, gradients = np.empty((10, 3)), np.empty((10, 3)), np.empty((10, 3))
    for index in range(first, last):
        element = elements[index]
        gather(points, tets[element], coordinates)
        gather(displacement, tets[element], moved)
        shear = shears[element]
        for point in range(slopes.shape[1]):
            shape_gradients(coordinates, slopes[index % len(slopes), point], gradients)
            xx, xy, xz, yx, yy, yz, zx, zy, zz = derivative(moved, gradients)
            mean = lambdas[element] * (xx + yy + zz)
            into[index, point, 0] = mean + 2 * shear * xx
            into[index, point, 1] = mean + 2 * shear * yy
            into[index, point, 2] = mean + 2 * shear * zz
            into[index, point, 3] = shear * (xy + yx)
            into[index, point, 4] = shear * (yz + zy)
            into[index, point, 5] = shear * (xz + zx)
