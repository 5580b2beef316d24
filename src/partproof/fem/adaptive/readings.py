"""The quantities that a study reports, and their errors, from how they changed as the mesh was refined."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.spatial import KDTree

from partproof.fem.numerics.compiled import Floats

#: The estimate from two meshes is multiplied by this.
SAFETY = 1.5
#: How much less error a mesh must have than an earlier one for the change between them to mean something.
CLEAR_GAIN, LEAST_GAIN, MOST_GAIN = 1.9, 1.4, 5.0
#: A whole field's gain is measured, where that at one place is only inferred from element sizes.
CLEAR_FIELD_GAIN, MOST_FIELD_GAIN = 1.55, 9.0
#: The true error in energy is taken to be at least this share of the recovery's estimate.
LEAST_EFFECTIVITY = 0.5
#: An extrapolated value is taken to be off by at least this share of the step to it.
EXTRAPOLATION_ERROR = 0.2
#: However slowly a value seems to settle, no less gain than this is assumed.
SLOWEST_GAIN = 1.4
#: A value at one node also wanders, by about this share of the root of the error in energy.
WANDER = 0.05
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
    #: Of a highest value: all that it was picked from, as rows of x, y, z and value.
    among: NDArray[np.float32] | None = None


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

    def value_like(self, key: Key, later: Reading) -> float | Floats:
        """A highest value is compared at its own place: an artefact that was higher elsewhere says nothing of it."""
        reading = self.readings[key]
        if reading.among is None or later.at is None:
            return reading.value
        near = np.linalg.norm(reading.among[:, :3] - later.at, axis=1) < self.size_at(later.at)
        return float(reading.among[near, 3].max()) if near.any() else reading.value


def change_error(key: Key, levels: Sequence[Level]) -> float:
    """The error left in the last level's value, by Richardson's argument. Infinite if nothing shows it yet."""
    now = levels[-1]
    reading, earlier = now.readings[key], [level for level in levels[:-1] if key in level.readings]
    source = reading.rests_on
    settled = now.energies[source].error < EXACT if source else reading.least_error < reading.allowed / 10
    if not earlier or not (found := (earlier[-1], 1 + SAFETY) if settled else _coarser(key, earlier, now)):
        return math.inf
    level, gain = found
    if not settled and (three := _last_three(key, levels)):
        gain = _gain_seen(*three)
    factor = SAFETY / ((min(gain, MOST_FIELD_GAIN) if source else min(max(gain, 2.0), MOST_GAIN)) - 1)
    error = factor * float(np.linalg.norm(np.subtract(reading.value, level.value_like(key, reading))))
    if source is None or settled:
        return error
    before, energy = level.energies[source], now.energies[source]
    shift = 0.0
    if energy.samples is not None and before.samples is not None:
        shift = float(np.linalg.norm(energy.samples - before.samples) / (np.linalg.norm(energy.samples) or 1.0))
    return max(
        error,
        reading.sensitivity
        * max(factor * shift, energy.weight * energy.error, WANDER * math.sqrt(energy.error) * bool(energy.weight)),
    )


def extrapolated(key: Key, levels: Sequence[Level]) -> tuple[float | Floats, float] | None:
    """The value that three meshes point to, and its error.

    A displacement or an eigenvalue closes on its limit in proportion to the error in energy. The error is part of
    the step, and how much longer that would be at the rate that was seen, or how far the two pairs disagree.
    """
    if not (found := _last_three(key, levels)):
        return None
    (first, second, third), gains = found
    before, step = second + (second - first) / (gains[0] - 1), (third - second) / (gains[1] - 1)
    length = float(np.linalg.norm(step))
    disagreement = float(np.linalg.norm(third + step - before)) / (min(gains[0], MOST_GAIN) - 1)
    slower = length * ((gains[1] - 1) / (_gain_seen(*found) - 1) - 1)
    return (third + step)[()], max(disagreement, slower) + EXTRAPOLATION_ERROR * length


def _last_three(key: Key, levels: Sequence[Level]) -> tuple[list[Floats], list[float]] | None:
    """The value on three meshes, each clearly finer than the last, and the two gains between them."""
    if not levels[-1].readings[key].rests_on:
        return None
    chain, gains = [levels[-1]], list[float]()
    while len(chain) < 3:
        earlier = [level for level in levels[: levels.index(chain[0])] if key in level.readings]
        if not (found := _coarser(key, earlier, chain[0])):
            return None
        chain.insert(0, found[0])
        gains.insert(0, found[1])
    return [np.asarray(level.readings[key].value) for level in chain], gains


def _gain_seen(values: list[Floats], gains: list[float]) -> float:
    """The last gain, lowered as far as the value's steps have failed to shrink as the gains promised."""
    steps = np.diff(values, axis=0).reshape(2, -1)
    earlier, later = np.linalg.norm(steps, axis=1)
    for power in np.linspace(1, 0.1, 46):
        one, other = np.power(gains, power)
        if other <= SLOWEST_GAIN or earlier * (other - 1) >= later * (one - 1) * other:
            break
    # A value that turned back is not closing in from one side, so its whole last step is in doubt.
    return float(other if steps[0] @ steps[1] >= 0 else min(other, 2.0))


def _coarser(key: Key, earlier: Sequence[Level], now: Level) -> tuple[Level, float] | None:
    """The latest level that was clearly coarser, and by what factor its error should have been larger."""
    source, at = now.readings[key].rests_on, now.readings[key].at
    if source:
        gains = [level.energies[source].error / max(now.energies[source].error, EXACT) for level in earlier]
    else:
        assert at is not None
        gains = [(level.size_at(at) / now.size_at(at)) ** 2 for level in earlier]
    for least in (CLEAR_FIELD_GAIN if source else CLEAR_GAIN, LEAST_GAIN):
        for level, gain in zip(reversed(earlier), reversed(gains), strict=True):
            if gain >= least:
                return level, gain
    return None
