"""The best variant on a grid that passes every check.

Mass and cost need only the geometry. So checks are spent only on variants that would beat the best so
far, and the quick checks go before the slow ones.
"""

import math
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from itertools import combinations, product
from typing import TYPE_CHECKING, Any

from partproof.core.errors import InputError, suggestion
from partproof.pipeline.cache import Cache
from partproof.pipeline.job import CHECKS
from partproof.sweep.batch import in_turn
from partproof.sweep.evaluate import ERROR, IMPOSSIBLE, Outcome
from partproof.sweep.grid import Grid, Point, described, size
from partproof.sweep.journal import Journal

if TYPE_CHECKING:
    from partproof.sweep.surrogate import Surrogate

_STAGES = (frozenset({"calc"}), frozenset({"calc", "study"}), CHECKS)
UNCHECKED = "not checked"
PATIENCE = 2  # guesses in a row that bring nothing, for each key and one more
NEAR_MISS = 0.05  # how far over a limit a guess may be, and still be worth a check


@dataclass
class Search:
    evaluate: Journal
    cache: Cache
    grid: Grid
    fixed: Mapping[str, str]
    column: str
    sign: int  # 1 minimises, -1 maximises
    budget: int
    say: Callable[[str], None]
    rows: dict[Point, dict[str, Any]] = field(default_factory=dict)
    best: Point | None = None
    _from_geometry: bool = False

    @property
    def exhaustive(self) -> bool:
        return size(self.grid) <= self.budget

    def values(self, point: Point) -> dict[str, str]:
        return {key: self.grid[key][index] for key, index in zip(self.grid, point, strict=True)}

    async def baseline(self) -> dict[str, Any]:
        """The design as it stands, which also shows whether the objective exists."""
        row = (await self.evaluate(self.fixed, frozenset())).row
        self._from_geometry = self.column in self.grid or row.get(self.column) is not None
        if not self._from_geometry:
            row = (await self.evaluate(self.fixed, CHECKS)).row
            numbers = [name for name, value in row.items() if isinstance(value, int | float)]
            if self.column not in numbers:
                message = f"'{self.column}' has no value in the design as it stands"
                option = "--minimize" if self.sign > 0 else "--maximize"
                raise InputError(
                    message, key=option, remedy=suggestion(self.column, numbers) if numbers else row["reason"]
                )
        return row

    async def run(self) -> None:
        if self.exhaustive:
            await self._visit(product(*(range(len(values)) for values in self.grid.values())))
            return
        from partproof.sweep.surrogate import Surrogate

        model = Surrogate(self.grid)
        await self._visit(model.first_points(), learning=True)
        while len(self.rows) < self.budget:
            await self._follow(model)
            if (settled := self.best) is not None:
                await self._visit(self._neighbours(settled))
            if self.best == settled:
                break

    async def _follow(self, model: "Surrogate") -> None:
        """Check the model's guesses, then its near misses, until they have long brought nothing."""
        misses = 0
        while len(self.rows) < self.budget and misses < (len(self.grid) + 1) * (
            PATIENCE if self.best else 5 * PATIENCE
        ):
            objective = {point: value for point in self.rows if math.isfinite(value := self._rank(point)[0])}
            guesses = (model.guess(objective, self.rows, self.best, slack) for slack in (0, NEAR_MISS))
            if (point := next(filter(None, guesses), None)) is None:
                return
            before = self.best
            await self._visit([point])
            # An impossible variant costs no study.
            misses = 0 if self.best != before else misses + (self.rows[point]["verdict"] != IMPOSSIBLE)

    async def _visit(self, points: Iterable[Point], *, learning: bool = False) -> None:
        """Check those that would beat the best, the most promising first. For `learning`, check them all."""
        fresh = [point for point in dict.fromkeys(points) if point not in self.rows][: self.budget - len(self.rows)]
        at_once = learning or not self._from_geometry
        first = self._checked if at_once else self._shaped
        for point, outcome in zip(fresh, await in_turn(first, fresh, self.evaluate.slots, self.cache), strict=True):
            if at_once or not outcome.passes:
                self._note(point, outcome)
            else:
                self.rows[point] = outcome.row | {"verdict": UNCHECKED}
        hopeful = sorted((p for p in fresh if self.rows[p]["verdict"] == UNCHECKED), key=self._rank)
        while hopeful := list(filter(self._beats_the_best, hopeful)):
            batch, hopeful = hopeful[: self.evaluate.slots], hopeful[self.evaluate.slots :]
            # Those after the first that passes are dropped, so that the number of slots changes nothing.
            for point, outcome in zip(batch, await in_turn(self._checked, batch, len(batch), self.cache), strict=True):
                self._note(point, outcome)
                if self.best == point:
                    break

    def _note(self, point: Point, outcome: Outcome) -> None:
        self.rows[point] = row = outcome.row
        if outcome.passes and self._beats_the_best(point):
            self.best = point
        value = f", {self.column} {row[self.column]:.5g}" if math.isfinite(self._rank(point)[0]) else ""
        why = f". {row['reason']}" if row["verdict"] == ERROR else ""
        self.say(f"{described(self.values(point))}: {row['verdict']}{value}{why}")

    def _beats_the_best(self, point: Point) -> bool:
        return self._rank(point) < ((math.inf, ()) if self.best is None else self._rank(self.best))

    async def _shaped(self, point: Point) -> Outcome:
        return await self.evaluate({**self.fixed, **self.values(point)}, frozenset())

    async def _checked(self, point: Point) -> Outcome:
        for kinds in _STAGES:
            if not (outcome := await self.evaluate({**self.fixed, **self.values(point)}, kinds)).passes:
                break
        return outcome

    def _rank(self, point: Point) -> tuple[float, Point]:
        value = self.rows[point].get(self.column)
        return (self.sign * value if isinstance(value, int | float) else math.inf), point

    def _neighbours(self, point: Point) -> list[Point]:
        """One step along one key, then along two, where a thinner part may want a wider one."""
        found = []
        for count in (1, 2):
            for axes, steps in product(combinations(range(len(point)), count), product((-1, 1), repeat=count)):
                moves = dict(zip(axes, steps, strict=True))
                found.append(tuple(index + moves.get(axis, 0) for axis, index in enumerate(point)))
        limits = [len(values) for values in self.grid.values()]
        return [p for p in found if all(0 <= index < limit for index, limit in zip(p, limits, strict=True))]
