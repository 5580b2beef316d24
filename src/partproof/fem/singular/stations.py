"""Fixed places along the singular edges. They are laid out once, so that every mesh is read at the same ones."""

from dataclasses import dataclass

import numpy as np
from scipy.spatial import KDTree

from partproof.fem.meshing.mesh import Meshed
from partproof.fem.numerics.compiled import Floats, Indices
from partproof.fem.singular.creases import Creases, Kind, smooth_patches
from partproof.fem.singular.walls import ZONE_OF_RADIUS, Cuts, Spots, Walls
from partproof.fem.triangles import dot, unit

MOST_STATIONS = 60_000
_NEAREST = 6


@dataclass(frozen=True, eq=False)
class Stations:
    spots: Spots
    #: The row of the crease that each lies on, its edge, and its kind.
    creases: Indices
    edges: Indices
    kinds: Indices
    #: Half the length of edge that each stands for.
    reaches: Floats
    zones: Floats
    cuts: Cuts

    def clearance(self, chosen: np.ndarray, places: Floats, radii: Floats, share: float = 1.0) -> Floats:
        """How far each place lies outside that share of the chosen stations' zones; negative inside.

        A place on a concave face of some radius is in a zone only if it is close compared with that radius.
        """
        some = np.flatnonzero(chosen)
        least = np.full(len(places), np.inf)
        if not len(some) or not len(places):
            return least
        nearest = KDTree(self.spots.places[some]).query(places, k=list(range(1, min(_NEAREST, len(some)) + 1)))[1]
        for station in some[nearest.T]:
            arms, tangents, reach = (
                places - self.spots.places[station],
                self.spots.tangents[station],
                self.reaches[station],
            )
            distances = np.linalg.norm(arms - dot(arms, tangents).clip(-reach, reach)[:, None] * tangents, axis=1)
            least = np.minimum(least, distances - share * np.minimum(self.zones[station], ZONE_OF_RADIUS * radii))
        return least


def lay_out(mesh: Meshed, creases: Creases, kinds: Indices, typical_wall: float) -> Stations:
    """Stations about one zone's radius apart on each crease that is not regular."""
    patches = smooth_patches(mesh, creases)
    walls, rows = Walls(mesh, patches, typical_wall), np.flatnonzero(kinds)
    nodes = mesh.points[creases.nodes[rows]]
    lengths = np.linalg.norm(nodes[:, :2] - nodes[:, 2:], axis=2).sum(axis=1)
    counts = lengths / walls.measure(_spots(mesh, creases, kinds, patches, rows, np.full(len(rows), 0.5)))[0]
    counts = np.minimum(counts, 100)
    counts *= min(1.0, MOST_STATIONS / max(counts.sum(), 1))
    pieces, along, reaches = [np.empty(0, int)], [np.empty(0)], [np.empty(0)]
    for edge in np.split(np.arange(len(rows)), np.flatnonzero(np.diff(creases.edges[rows])) + 1) if len(rows) else ():
        totals = np.concatenate([[0], np.cumsum(counts[edge])])
        number = 2 * int(totals[-1] / 2 + 0.25) + 1  # odd, so that one is in the middle
        whole, part = np.divmod(
            np.interp((np.arange(number) + 0.5) / number, totals / totals[-1], range(len(totals))), 1
        )
        pieces.append(piece := edge[whole.astype(int)])
        along.append(part)
        reaches.append(lengths[piece] / counts[piece] * totals[-1] / number / 2)
    rows = rows[np.concatenate(pieces)]
    spots = _spots(mesh, creases, kinds, patches, rows, np.concatenate(along))
    return Stations(spots, rows, creases.edges[rows], kinds[rows], np.concatenate(reaches), *walls.measure(spots))


def _spots(mesh: Meshed, creases: Creases, kinds: Indices, patches: Indices, rows: Indices, along: Floats) -> Spots:
    nodes = mesh.points[creases.nodes[rows]]
    shapes = np.column_stack([(1 - along) * (1 - 2 * along), along * (2 * along - 1), 4 * along * (1 - along)])
    slopes = np.column_stack([4 * along - 3, 4 * along - 1, 4 - 8 * along])
    chords = nodes[:, 1] - nodes[:, 0]
    bulges = np.linalg.norm(np.cross(nodes[:, 2] - nodes[:, 0], unit(chords)), axis=1)
    return Spots(
        places=np.einsum("kn,kni->ki", shapes, nodes),
        tangents=unit(np.einsum("kn,kni->ki", slopes, nodes)),
        normals=unit(np.einsum("kn,ksni->ksi", shapes, creases.normals[rows])),
        angles=creases.angles[rows],
        radii=dot(chords, chords) / np.maximum(8 * bulges, 1e-100) + bulges / 2,
        patches=patches[creases.rows[rows]],
        materials=mesh.material_of[mesh.skin.elements[creases.rows[rows, 0]]],
        applied=np.isin(kinds[rows], (Kind.EDGE_OF_A_LOAD, Kind.EDGE_OF_A_SUPPORT)) & (creases.angles[rows] > 170),
    )
