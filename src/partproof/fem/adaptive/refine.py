"""Where the next mesh should be finer."""

import numpy as np

from partproof.fem.adaptive.reader import COSTLY, Reader
from partproof.fem.adaptive.readings import EXACT, LEAST_EFFECTIVITY, Key
from partproof.fem.meshing.sizes import balls
from partproof.fem.numerics.compiled import Floats

#: An element's error in energy falls with this power of its size: as theory has it, and at a singular edge.
SMOOTH_RATE, SINGULAR_RATE = 4.0, 1.2
#: The factor by which one step tries to lower that error.
COSTLY_STEP, LEAST_STEP, LARGEST_STEP = 1.7, 2.3, 5.0
#: Beyond this many unknowns only the least step is taken: three meshes then allow extrapolation.
LARGE_MESH = 25_000
_FASTEST = 0.4


def wishes(reader: Reader, changes: dict[Key, float]) -> Floats:
    """Balls for every reading that is not yet within its tolerance."""
    wanted, steps = [np.empty((0, 5))], dict[Key, float]()
    unknowns = reader.mesh.points.size
    least = COSTLY_STEP if unknowns > COSTLY else LEAST_STEP
    largest = LARGEST_STEP if unknowns < LARGE_MESH else least
    for key, reading in reader.readings.items():
        if max(changes[key], reading.least_error) <= reading.allowed:
            continue
        wanted.append(reading.needs)
        if changes[key] > reading.allowed:
            wanted.append(reading.confirms)
        if (source := reading.rests_on) and reader.energies[source].error >= EXACT:
            guess = LEAST_EFFECTIVITY * reader.energies[source].error * reading.sensitivity
            excess = (changes[key] if np.isfinite(changes[key]) else guess) / reading.allowed
            steps[source] = max(steps.get(source, least), min(1.4 * excess, largest))
    if steps:
        wanted.append(throughout := _for_energy(reader, steps))
        wanted.append(_along_lines(reader, throughout))
    return np.vstack(wanted)


def everywhere(reader: Reader, share: float) -> Floats:
    return _smaller(reader, np.full(len(reader.mesh.sizes), share))


def _for_energy(reader: Reader, steps: dict[Key, float]) -> Floats:
    """The fewest elements that lower each field's error by its step: they all end with a like share of it."""
    rates = np.where(reader.survey.touching(reader.mesh), SINGULAR_RATE, SMOOTH_RATE)
    shares = np.ones(len(rates))
    for source, step in steps.items():
        errors = np.maximum(reader.errors[source] / reader.energies[source].error, 1e-30)
        ideal, (low, high) = -np.log(rates * errors), (-60.0, 10.0)
        for _ in range(16):
            trial = np.exp((ideal + (middle := (low + high) / 2)) / (rates + 3)).clip(_FASTEST, 1)
            low, high = (
                (low, middle)
                if errors @ trial**rates > max(1 / step, 1.05 * errors @ _FASTEST**rates)
                else (middle, high)
            )
        shares = np.minimum(shares, trial)
    return _smaller(reader, shares)


def _along_lines(reader: Reader, wanted: Floats) -> Floats:
    """Even elements along line supports. Smaller ones dent more, and would hand their load to the rest of the line."""
    mesh = reader.mesh
    nodes = mesh.points[mesh.lines[np.isin(mesh.curves, reader.survey.line_supports)]]
    if not len(nodes):
        return wanted[:0]
    lengths, middles = np.linalg.norm(nodes[:, 1] - nodes[:, 0], axis=1), nodes[:, 2]
    return balls(middles, float(np.quantile(reader.sizes.with_balls(wanted).at(middles), 0.1)), lengths / 2)


def _smaller(reader: Reader, shares: Floats) -> Floats:
    mesh, some = reader.mesh, shares < 0.92
    present = np.minimum(mesh.sizes[some], reader.sizes.at(mesh.centres[some]))
    return balls(mesh.centres[some], shares[some] * present, 0.35 * mesh.sizes[some])
