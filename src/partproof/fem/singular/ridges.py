"""Long singular edges are refined at their ends and their worst places only, as one does with a submodel.

The rest of such an edge is still read on every mesh. A place there is taken up as soon as it looks worse,
after allowing for how much the last such place rose when it was refined.
"""

import numpy as np
from scipy.ndimage import uniform_filter1d

from partproof.fem.numerics.compiled import Floats, Indices

#: Stations on an edge: about ten times the wall's thickness.
LONG = 25
_AT_ENDS, _SMOOTHING = 3, 7
_RISE = 0.8, 1.5  # the least and the most that refinement is trusted to do to a value


class Ridges:
    def __init__(self, edges: Indices) -> None:
        runs = np.split(np.arange(len(edges)), np.flatnonzero(np.diff(edges)) + 1)
        self.long = [run for run in runs if len(run) >= LONG]
        #: Whether each station is judged, and whether it is one of the few on a long edge that are.
        self.judged, self.picked = np.ones(len(edges), bool), np.zeros(len(edges), bool)
        for run in self.long:
            self.judged[run] = False
            self._take(run[:_AT_ENDS], run[-_AT_ENDS:])
        #: For each case and edge: the station that was last taken up, and its value before refinement.
        self._latest: dict[tuple[str, int], tuple[int, float]] = {}

    def review(self, case: str, values: Floats, tolerance: float) -> None:
        """Take up the worst other place of each long edge if it may beat the judged ones. Unread values are NaN."""
        for number, run in enumerate(self.long):
            read = run[~np.isnan(values[run])]
            others = read[~self.judged[read]]
            if not len(others):
                continue
            smooth = uniform_filter1d(values[others], _SMOOTHING, mode="nearest")
            worst, value = int(others[smooth.argmax()]), float(smooth.max())
            if latest := self._latest.get((case, number)):
                rise = np.clip(values[latest[0]] / (latest[1] or 1.0), *_RISE)
                # Two standard deviations of the smoothed value, from the median scatter.
                noise = 3 * np.median(np.abs(values[others] - smooth)) / np.sqrt(_SMOOTHING)
                if (value - noise) * rise <= (1 + tolerance) * values[read[self.judged[read]]].max(initial=0):
                    continue
            self._latest[case, number] = worst, value
            self._take(run[np.abs(run - worst) <= 1])

    def _take(self, *stations: Indices) -> None:
        self.judged[np.concatenate(stations)] = self.picked[np.concatenate(stations)] = True
