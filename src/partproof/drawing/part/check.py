"""The drawing check of a part's sheet."""

import re
from collections.abc import Iterator
from dataclasses import astuple

from partproof.core import iso
from partproof.drawing.part.coverage import Coverage, stated
from partproof.drawing.part.spelling import point_text
from partproof.drawing.sheet.findings import legibility
from partproof.drawing.sheet.frame import Sheet
from partproof.drawing.sheet.items import Text, every
from partproof.drawing.sheet.signs import Datum, Finish, Frame
from partproof.drawing.solid.body import Body
from partproof.drawing.solid.geometry import Vector
from partproof.drawing.solid.surfaces import Surface
from partproof.model.features import Shank

_NAMED_FACES = 8
_ADJECTIVES = {
    "plane": "flat",
    "cylinder": "cylindrical",
    "cone": "conical",
    "torus": "ring-shaped",
    "sphere": "spherical",
}


def findings(sheet: Sheet, body: Body, origin: Vector) -> list[str]:
    facts = stated(sheet.content)
    coverage = Coverage(body, facts, origin)
    missing = coverage.missing()
    found = [_not_given(face, coverage.sized(face)) for face in missing[:_NAMED_FACES]]
    if len(missing) > _NAMED_FACES:
        found.append(f"{len(missing) - _NAMED_FACES} more faces are not given")
    return [*legibility(sheet), *found, *_datums(facts), *_unsaid(sheet, body, facts)]


def _not_given(face: Surface, sized: bool) -> str:
    what = f"the {_ADJECTIVES.get(face.kind, 'free-form')} face at {point_text(face.centroid)}"
    return f"no dimension, table or contour note gives the {'place' if sized else 'size'} of {what}"


def _datums(facts: list[object]) -> list[str]:
    shown = {fact.letter for fact in facts if isinstance(fact, Datum)}
    # A common datum is written "A-B".
    used = {letter for fact in facts if isinstance(fact, Frame) for datum in fact.datums for letter in datum.split("-")}
    return [f"a tolerance refers to datum {letter}, which no face carries" for letter in sorted(used - shown)]


def _unsaid(sheet: Sheet, body: Body, facts: list[object]) -> Iterator[str]:
    """What the script asks for and the solid cannot show."""
    words = " ".join(text.text for text in every(Text, sheet.content))
    frames = [(fact.characteristic, fact.width, fact.datums) for fact in facts if isinstance(fact, Frame)]
    for name, region in body.part.regions.items():
        marks = region.marks
        if marks.fit and f" {marks.fit} (" not in words:
            yield f"the fit {marks.fit} of region '{name}' is on no dimension; it needs a cylinder or two square faces"
        if marks.roughness is not None and Finish(marks.roughness) not in facts:
            yield f"the surface finish of region '{name}' is not on the sheet"
        if any(astuple(tolerance) not in frames for tolerance in marks.tolerances):
            yield f"a tolerance of region '{name}' is not on the sheet"
    threads = [hole.thread for holes in body.part.holes.values() for hole in holes]
    for thread in dict.fromkeys([*threads, *(shank.thread for shank in body.part.features_of(Shank))]):
        if thread and not re.search(rf"{re.escape(iso.thread(thread).name)}[ ,]", words):
            yield f"the thread {thread} is in no call-out"
