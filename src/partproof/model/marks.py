"""What a part's script can say about a region, for its drawing."""

from dataclasses import dataclass, field, replace
from typing import Literal, Self

Characteristic = Literal[
    "flatness", "straightness", "roundness", "cylindricity", "profile", "parallelism", "perpendicularity",
    "angularity", "position", "concentricity", "symmetry", "runout", "total_runout",
]  # fmt: skip


@dataclass(frozen=True)
class Tolerance:
    characteristic: Characteristic
    width: float
    datums: tuple[str, ...] = ()


@dataclass(frozen=True)
class Marks:
    fit: str | None = None
    datum: str | None = None
    roughness: float | None = None  # Ra, µm
    tolerances: tuple[Tolerance, ...] = ()
    notes: tuple[str, ...] = ()


@dataclass(frozen=True)
class Markable:
    """Each method returns a copy with one more mark: `on_plane(z=0).datum("A").finish(1.6)`."""

    marks: Marks = field(default=Marks(), kw_only=True)

    def fit(self, fit: str) -> Self:
        """An ISO 286 fit on a diameter, or on the width between two parallel faces."""
        return replace(self, marks=replace(self.marks, fit=fit))

    def datum(self, letter: str) -> Self:
        return replace(self, marks=replace(self.marks, datum=letter))

    def finish(self, roughness: float) -> Self:
        return replace(self, marks=replace(self.marks, roughness=roughness))

    def tolerance(self, characteristic: Characteristic, width: float, *datums: str) -> Self:
        tolerances = (*self.marks.tolerances, Tolerance(characteristic, width, datums))
        return replace(self, marks=replace(self.marks, tolerances=tolerances))

    def note(self, text: str) -> Self:
        return replace(self, marks=replace(self.marks, notes=(*self.marks.notes, text)))
