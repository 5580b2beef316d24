"""How a part is held."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from partproof.core import units
from partproof.core.tomlfile import Table
from partproof.model.study.values import POSITIVE, Direction, LengthField


class Fixed(Table):
    """No point of the region moves."""

    kind: Literal["fixed"] = "fixed"
    region: str


class Displacement(Table):
    """Every point of the region moves by the components given. The others are free."""

    kind: Literal["displacement"] = "displacement"
    region: str
    x: LengthField | None = None
    y: LengthField | None = None
    z: LengthField | None = None

    @model_validator(mode="after")
    def _holds_something(self) -> Self:
        if self.x is None and self.y is None and self.z is None:
            raise ValueError("a displacement support holds nothing. Give x, y or z")
        return self


class Sliding(Table):
    """The faces, flat or curved, slide without friction and do not lift. Also a plane of symmetry."""

    kind: Literal["sliding"] = "sliding"
    region: str


class Pin(Table):
    """A bore or journal that is held radially and axially, and is free to turn."""

    kind: Literal["pin"] = "pin"
    region: str
    #: False lets the part slide along the pin.
    axial: bool = True
    #: The pin only pushes: its reaction is a bearing load on half the bore. Otherwise it grips all round.
    bearing: bool = False
    #: Holds across the pin along this direction only, as a link or a slot does. Implies `bearing`.
    direction: Direction | None = None


class Elastic(Table):
    """A bed of springs. `stiffness` is their total, the same in every direction."""

    kind: Literal["elastic"] = "elastic"
    region: str
    stiffness: Annotated[units.Stiffness, POSITIVE]
    #: The springs act along this direction only.
    direction: Direction | None = None


Support = Annotated[Fixed | Displacement | Sliding | Pin | Elastic, Field(discriminator="kind")]
