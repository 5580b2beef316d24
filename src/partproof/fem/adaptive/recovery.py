"""Smooth fields from the elements' own, and the error that the difference shows (Zienkiewicz and Zhu)."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import sparse

from partproof.fem import numerics
from partproof.fem.meshing.mesh import Meshed
from partproof.fem.numerics.compiled import Floats, Indices

_TO_GAUSS = numerics.shape_values(numerics.GAUSS)


@dataclass(frozen=True, eq=False)
class Recovered:
    #: At each slot.
    values: Floats
    #: How far the elements round each slot stray from the smooth field.
    scatter: Floats
    #: For each element, twice its energy, and the same measure of its error.
    energies: Floats
    errors: Floats


class Recovery:
    """Averages at slots. A slot is a node within one material, since stress jumps across a bond."""

    def __init__(self, mesh: Meshed, regular: np.ndarray) -> None:
        """`regular` is false at nodes in a singular zone, whose scatter says little about the stress beyond it."""
        self.mesh = mesh
        self._counted = np.where(regular, 1.0, 1e-3)[mesh.solid.tets]
        keys, slots = np.unique(mesh.solid.tets + len(mesh.points) * mesh.material_of[:, None], return_inverse=True)
        self.slots: Indices = slots.reshape(-1, 10)
        self.materials, self.nodes = np.divmod(keys, len(mesh.points))
        self._keys = keys
        # A sliver's stress is the least reliable, so it has the least say.
        weights = np.repeat(np.minimum(mesh.volumes / mesh.sizes**3, 0.06), 10)
        weights /= np.bincount(self.slots.ravel(), weights)[self.slots.ravel()]
        self._average = sparse.csr_array((weights, (self.slots.ravel(), np.arange(self.slots.size))))

    @cached_property
    def halves(self) -> Indices:
        """The pairs of slots at either end of each half of an element's edge."""
        ends = np.full((len(self.nodes), 2), -1)
        ends[self.slots[:, 4:]] = self.slots[:, numerics.element.EDGES]
        middles = np.flatnonzero(ends[:, 0] >= 0)
        return np.column_stack([np.repeat(middles, 2), ends[middles].ravel()])

    def usual(self, scatter: Floats) -> Floats:
        """The scatter without its outliers: no more than the geometric mean over two rings of elements."""
        logarithms = np.log(np.maximum(scatter, 1e-300))
        for _ in range(2):
            means = np.average(logarithms[self.slots], axis=1, weights=self._counted)
            logarithms = self._average @ np.repeat(means, 10)
        return np.minimum(scatter, np.exp(logarithms))

    def skin_slots(self) -> Indices:
        skin = self.mesh.skin
        keys = skin.triangles + len(self.mesh.points) * self.mesh.material_of[skin.elements, None]
        return np.searchsorted(self._keys, keys)

    def stress(self, displacement: Floats, **thermal: Floats) -> Recovered:
        young, poisson = self.mesh.elastic
        own = numerics.stresses(self.mesh.solid, displacement, young, poisson, numerics.NODES, **thermal)

        def energy(stress: Floats) -> Floats:
            squares = np.einsum("mqc,mqc,c->m", stress, stress, np.array([1.0, 1, 1, 2, 2, 2]))
            traces = np.square(stress[..., 0] + stress[..., 1] + stress[..., 2]).sum(axis=1)
            return ((1 + poisson) * squares - poisson * traces) / young * self.mesh.volumes / 4

        energies, smooth = energy(_TO_GAUSS @ own), self._smoothed(own)
        own -= smooth[self.slots]
        stray = np.sqrt(np.average(np.square(numerics.von_mises(own)), axis=1, weights=self._counted))
        return Recovered(smooth, self._average @ np.repeat(stray, 10), energies, energy(_TO_GAUSS @ own))

    def gradient(self, temperature: Floats, conductivity: Floats) -> Recovered:
        own = numerics.gradients(self.mesh.solid, temperature)
        smooth = self._smoothed(own)
        energies, errors = (
            np.square(_TO_GAUSS @ field).sum(axis=(1, 2)) * conductivity * self.mesh.volumes / 4
            for field in (own, own - smooth[self.slots])
        )
        return Recovered(smooth, np.zeros(len(smooth)), energies, errors)

    def _smoothed(self, own: Floats) -> Floats:
        return self._average @ own.reshape(self.slots.size, -1)
