"""The quantities that a study reports, and their errors, from how they changed as the mesh was refined."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
from scipy.spatial import KDTree

from partproof.fem.numerics.compiled import Floats

#: The estimate from two meshes is multiplied by this.
SAFETY = 1.5
#: How much less error a mesh must have than an earlier one for the change between them to mean something.
CLEAR_GAIN, LEAST_GAIN, MOST_GAIN = 1.9, 1.4, 5.0
#: The true error in energy is taken to be at least this share of the recovery's estimate.
LEAST_EFFECTIVITY = 0.5
EXACT = 1e-9


class Key(NamedTuple):
    case: str
    name: str
    #: A probe's name, or the number of a mode, material or support.
    item: str | int = ""


def _no_balls() -> Floats:
    return np.empty((0, 5))


@dataclass(frozen=True, eq=False)
class Reading:
    """A value on one mesh. Its accuracy depends either on a whole field's, or on the elements at one place."""

    value: float | Floats
    allowed: float
    #: The field's key, and what a relative error in that field's energy is multiplied by to bound this one's.
    rests_on: Key | None = None
    sensitivity: float = 0.0
    at: Floats | None = None
    #: The error that this mesh shows by itself.
    least_error: float = 0.0
    #: Smaller elements that would lower that error, and those that would show whether the value has settled.
    needs: Floats = field(default_factory=_no_balls)
    confirms: Floats = field(default_factory=_no_balls)


@dataclass(frozen=True)
class Energy:
    """Of one field. `error` is relative."""

    error: float
    #: The share of that error which the values read from the field must be taken to have.
    weight: float = LEAST_EFFECTIVITY
    #: The field at the same few places on every mesh. One value may stand still by chance, but not all of these.
    samples: Floats | None = None


@dataclass(frozen=True, eq=False)
class Level:
    """What is kept of each mesh."""

    unknowns: int
    elements: int
    readings: dict[Key, Reading]
    energies: dict[Key, Energy]
    nodes: KDTree
    sizes: Floats

    def size_at(self, place: Floats) -> float:
        return float(self.sizes[self.nodes.query(place, k=4)[1]].mean())


def change_error(key: Key, levels: Sequence[Level]) -> float:
    """The error left in the last level's value, by Richardson's argument. Infinite if nothing shows it yet."""
    *earlier, now = levels
    reading = now.readings[key]
    earlier = [level for level in earlier if key in level.readings]
    if not earlier:
        return math.inf
    if (source := reading.rests_on) is None:
        assert reading.at is not None
        gains = [(level.size_at(reading.at) / now.size_at(reading.at)) ** 2 for level in earlier]
        settled = reading.least_error < reading.allowed / 10
    else:
        gains = [level.energies[source].error / max(now.energies[source].error, EXACT) for level in earlier]
        settled = now.energies[source].error < EXACT
    if not (found := (earlier[-1], 1.0) if settled else _comparable(earlier, gains)):
        return math.inf
    level, factor = found
    error = factor * float(np.linalg.norm(np.subtract(reading.value, level.readings[key].value)))
    if source is None or settled:
        return error
    before, energy = level.energies[source], now.energies[source]
    shift = 0.0
    if energy.samples is not None and before.samples is not None:
        shift = float(np.linalg.norm(energy.samples - before.samples) / (np.linalg.norm(energy.samples) or 1.0))
    return max(error, reading.sensitivity * max(factor * shift, energy.weight * energy.error))


def _comparable(levels: list[Level], gains: list[float]) -> tuple[Level, float] | None:
    """The latest level that was clearly coarser, and the multiple of the change since that is still to come."""
    for least in (CLEAR_GAIN, LEAST_GAIN):
        for level, gain in zip(reversed(levels), reversed(gains), strict=True):
            if gain >= least:
                return level, SAFETY / (min(gain, MOST_GAIN) - 1)
    return None
