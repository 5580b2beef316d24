"""Types for parameters that name a row of a table."""

from collections.abc import Callable
from typing import Annotated

from pydantic import AfterValidator, BeforeValidator

from partproof.core import InputError, sizes, thread
from partproof.formulas.guides import guideway
from partproof.formulas.sections import section


def _known_to(look_up: Callable[[str], object]) -> AfterValidator:
    def checked(name: str) -> str:
        try:
            look_up(name)
        except InputError as error:
            raise ValueError(f"{error.problems[0].message}. {error.problems[0].remedy}") from None
        return name

    return AfterValidator(checked)


ThreadName = Annotated[str, _known_to(thread)]
SectionName = Annotated[str, _known_to(section)]
GuidewayName = Annotated[str, _known_to(guideway)]
BearingName = Annotated[str, BeforeValidator(str), _known_to(sizes.ball_bearing)]
