"""The last mesh with its supports and loads, handed to the CalculiX writer."""

from dataclasses import replace
from pathlib import Path

import numpy as np
from scipy import linalg

from partproof.fem.adaptive.loop import Outcome
from partproof.fem.calculix import Deck, write_inp
from partproof.fem.numerics import rigid_motions
from partproof.fem.physics.loads import carried_masses
from partproof.fem.physics.statics import Deflection, Structure

#: Terms. An equation couples all its unknowns, and with a few thousand CalculiX needs many minutes.
LONGEST_EQUATION = 500


def write_deck(outcome: Outcome, path: Path) -> None:
    """A study of heat flow alone has no structure, and so no deck."""
    if not (structure := outcome.structure):
        return
    study, mesh, supports = structure.study, structure.mesh, structure.supports
    deflections = {name: case.deflection for name, case in outcome.reader.cases.items() if case.deflection}
    rises = {name: item.thermal["rise"] for name, item in deflections.items() if item.thermal}
    first, modal = next(iter(outcome.reader.cases)), study.analysis == "modal"
    deck = Deck(
        mesh.solid,
        *mesh.elastic,
        density=mesh.density("a modal study") if modal else None,
        held=supports.held,
        given=supports.given.ravel(),
        springs=springs if (springs := supports.springs()).nnz else None,
        ties=structure.tie_columns if structure.tie_columns.size else None,
        loads={name: item.forces.ravel() for name, item in deflections.items()},
        modes=len(outcome.reader.cases[first].eigenvalues),
        free=structure.free if structure.free.size else None,
        masses=[(item.mass, item.follower) for item in carried_masses(study, first, mesh)] if modal else (),
        expansion=mesh.each("expansion") if rises else 0.0,
        rises=rises,
    )
    if (
        deflections
        and not deck.modes
        and np.count_nonzero(structure.tie_columns, axis=0).max(initial=0) > LONGEST_EQUATION
    ):
        deck = _with_ties_as_forces(deck, structure, deflections)
    write_inp(path, deck)


def _with_ties_as_forces(deck: Deck, structure: Structure, deflections: dict[str, Deflection]) -> Deck:
    """The ties' reactions become loads. Single points, put where we found them, stop the motions that this frees."""
    held, motions = structure.supports.held, rigid_motions(structure.mesh.points)
    motions = motions / np.linalg.norm(motions, axis=0)
    resisted = [(held @ motions.reshape(-1, 3, 6)).reshape(-1, 6)]
    if deck.springs is not None:
        resisted.append(deck.springs @ motions / abs(deck.springs).max())
    _, sizes, directions = np.linalg.svd(np.vstack(resisted), full_matrices=False)
    free = motions @ directions[sizes < 1e-5].T * np.repeat(~held.any(axis=(1, 2)), 3)[:, None]
    stops = linalg.qr(free.T, mode="r", pivoting=True)[1][: free.shape[1]].tolist() if free.size else []
    return replace(
        deck,
        ties=None,
        free=None,
        loads={
            name: item.forces.ravel() + structure.tie_columns @ item.tie_forces for name, item in deflections.items()
        },
        anchors={name: {stop: item.displacement.flat[stop] for stop in stops} for name, item in deflections.items()},
    )
