"""The last mesh with its supports and loads, handed to the CalculiX writer."""

from pathlib import Path

from partproof.fem.adaptive.loop import Outcome
from partproof.fem.calculix import Deck, write_inp
from partproof.fem.physics.loads import carried_masses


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
    write_inp(path, deck)
