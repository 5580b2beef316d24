"""Structural stress: membrane plus bending through the wall, extrapolated to the singular edge."""

import numpy as np

from partproof.fem import numerics
from partproof.fem.meshing.mesh import Meshed
from partproof.fem.numerics.compiled import Floats
from partproof.fem.singular.stations import Stations
from partproof.fem.singular.walls import ZONE_OF_WALL
from partproof.fem.triangles import dot, unit

# Gauss points in the angle whose cosine is the depth: they crowd at the surfaces, where the stress is steepest.
_ANGLES, _ANGLE_WEIGHTS = np.polynomial.legendre.leggauss(10)
DEPTHS = np.sin(np.pi / 2 * _ANGLES)
WEIGHTS = _ANGLE_WEIGHTS * np.pi / 4 * np.cos(np.pi / 2 * _ANGLES)

#: How much a cut's value differs from mesh to mesh when the elements are as large as its clearance.
_NOISE = 0.017

AS_TENSOR = np.array([[0, 3, 5], [3, 1, 4], [5, 4, 2]])
_AS_ROW = [0, 1, 2, 0, 1, 0], [0, 1, 2, 1, 2, 2]
#: Only stresses in the wall's plane bend it. The first axis runs through the wall.
_BENDS = np.outer((0, 1, 1), (0, 1, 1))
#: All but the stress along the edge, which the edge does not disturb.
_CROSSES = np.array([1, 0, 1, 1, 1, 1])


class Sections:
    """The cuts that one mesh is read along: all where it is fine, and a few to each element where it is coarse."""

    def __init__(self, stations: Stations, chosen: np.ndarray, picked: np.ndarray, mesh: Meshed) -> None:
        sizes = mesh.node_sizes[mesh.node_tree.query(stations.spots.places)[1]]
        stride = 2 ** np.floor(
            np.log2(np.maximum(sizes / (3 * np.maximum(stations.reaches, stations.zones / 2)), 1))
        ).astype(int)
        at_end = (np.diff(stations.edges, prepend=-1) != 0) | (np.diff(stations.edges, append=-1) != 0)
        read = chosen & (at_end | picked | (np.arange(len(sizes)) % stride == 0))
        self.cuts = cuts = stations.cuts[read[stations.cuts.spots]]
        self.spots = stations.spots[cuts.spots]
        self.walls = stations.zones[cuts.spots] / ZONE_OF_WALL
        depths = cuts.lengths[..., None] * (DEPTHS + 1) / 2
        self.places = cuts.starts[:, :, None] + depths[..., None] * cuts.directions[:, :, None]
        self.elements, self.reference, _ = mesh.solid.locate(self.places)
        self.shapes = numerics.shape_values(self.reference)
        #: Of the elements where each cut's first line starts.
        self.sizes = mesh.sizes[self.elements].reshape(self.places.shape[:3])[:, 0, :3].mean(axis=1)
        tangents = self.spots.tangents[:, None]
        tangents = unit(tangents - dot(tangents, cuts.directions)[..., None] * cuts.directions)
        self.frames = np.stack([cuts.directions, tangents, np.cross(cuts.directions, tangents)], axis=2)

    def linearised(self, stress: Floats, *, cautious: bool = False) -> Floats:
        """The stress of each cut at its worse surface, from the stress (k, 6) at all the points.

        If `cautious`, whatever crosses the edge is raised by what too coarse a mesh may have lost of it.
        """
        stress = stress.reshape(*self.places.shape[:3], 6)
        membrane, bending = (
            self.frames @ (weights @ stress)[..., AS_TENSOR] @ self.frames.swapaxes(2, 3)
            for weights in (WEIGHTS, 3 * DEPTHS * WEIGHTS)
        )
        surfaces = np.stack([membrane - _BENDS * bending, membrane + _BENDS * bending])[..., _AS_ROW[0], _AS_ROW[1]]
        if cautious:
            surfaces *= 1 + self._coarseness()[:, None, None] * _CROSSES
        at_edge = np.einsum("cl,sclk->sck", self.cuts.weights, surfaces)
        nearer = surfaces[:, :, 0] * (self.cuts.weights[:, :1] >= 1)
        return np.maximum(_intensity(at_edge), _intensity(nearer)).max(axis=0)

    def _coarseness(self) -> Floats:
        """The share of its value that a cut may lack, because elements reach from its line to the edge."""
        ratio = self.sizes / self.cuts.clearances
        unresolved = np.clip(ratio - 1.5, 0, 1) * np.minimum(0.1 * np.sqrt(self.sizes / self.walls), 0.5)
        return np.maximum(unresolved, _NOISE * np.minimum(ratio, 1.5) ** 2)


def _intensity(stress: Floats) -> Floats:
    """Von Mises, or the largest principal stress if that is more: the pull of a notch's sides earns no credit."""
    return np.maximum(numerics.von_mises(stress), np.abs(np.linalg.eigvalsh(stress[..., AS_TENSOR])).max(axis=-1))
