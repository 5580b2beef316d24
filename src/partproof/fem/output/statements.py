"""A study in words: its supports and loads, what it assumes, and what its reader should be warned of."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from partproof.fem import wording
from partproof.fem.adaptive.loop import Outcome
from partproof.fem.geometry import Geometry
from partproof.fem.singular.creases import Kind
from partproof.model.study import Load, Mass, Pin, Support

_UNITS = {
    "force": " N", "pressure": " MPa", "moment": " N·mm", "acceleration": " m/s²", "mass": " kg", "at": " mm",
    "temperature": " °C", "ambient": " °C", "film": " W/(m²·K)", "power": " W", "flux": " W/m²",
    "stiffness": " N/mm", "x": " mm", "y": " mm", "z": " mm",
}  # fmt: skip
#: Of the part's size: beyond this it has turned too far for linear theory.
LARGE_DEFLECTION = 0.05


def line(item: Support | Load) -> str:
    """Such as "Bearing on pivot: (0, 500, 0) N"."""
    details = []
    for name, about in type(item).model_fields.items():
        if name in ("kind", "region", "case") or (value := getattr(item, name)) == about.default:
            continue
        if isinstance(value, bool):
            details.append(name if value else f"not {name}")
            continue
        text = "a field in" if callable(value) else wording.place(value) if isinstance(value, tuple) else f"{value:.5g}"
        details.append(("" if name in (item.kind, "force", "power") else f"{name} ") + text + _UNITS.get(name, ""))
    region, case = getattr(item, "region", None), getattr(item, "case", None)
    title = item.kind.capitalize() + (f" on {region}" if region else "") + (f" in case {case}" if case else "")
    return f"{title}: {', '.join(details)}" if details else title


def assumptions(outcome: Outcome) -> Iterator[str]:
    study = outcome.reader.study
    yield from study.assumptions
    if study.solves_stress:
        yield "Linear elasticity and a static load: no contact, yielding or fatigue."
    if len(study.bodies) > 1:
        yield "The solids are bonded wherever they touch, so they neither slip nor part."
    if any(isinstance(item, Pin) and not item.bearing and item.direction is None for item in study.supports):
        yield "A pin grips its whole bore. For the stress at the bore of a loose pin, set bearing = true."
    if outcome.extrapolated:
        yield "Values other than stresses are extrapolated from three meshes. The history has each mesh's own."
    if study.analysis == "buckling":
        yield "Linear buckling of the perfect shape, with every load scaled by the factor. Real parts buckle earlier."


def warnings(outcome: Outcome, geometry: Geometry) -> Iterator[str]:
    reader = outcome.reader
    study = reader.study
    yield from geometry.warnings
    deflections = [case.deflection for case in reader.cases.values() if case.deflection]
    yield from dict.fromkeys(warning for item in deflections for warning in item.loading.warnings)
    largest = max((np.linalg.norm(item.displacement, axis=1).max() for item in deflections), default=0.0)
    if largest > LARGE_DEFLECTION * geometry.span:
        share = f"{largest / geometry.span:.0%}"
        yield f"The deflection of {largest:.3g} mm is {share} of the part's size: too large for linear theory."
    elif largest > geometry.wall and any(not item.thermal for item in deflections):
        yield (
            f"The deflection of {largest:.3g} mm is more than the wall's thickness. For a plate or shell "
            "that is held on opposite sides, that is too large for linear theory."
        )
    if reader.survey.has_lines:
        yield "A line support or load dents the part without limit, so displacements depend a little on the mesh."
    if study.analysis == "modal" and not all(isinstance(load, Mass) for load in study.loads):
        yield "A modal study takes only the masses among its loads: the frequencies are those of the unloaded part."
    if study.analysis == "buckling" and any(not len(case.eigenvalues) for case in reader.cases.values()):
        yield "No buckling mode was found in a load case: it compresses nothing."
    for name, place in reader.points.items():
        if study.solves_stress and reader.survey.is_singular(place):
            yield f"The probe '{name}' lies on a singular edge, so its stress depends on the mesh."


def singular_remarks(singularities: list[dict[str, Any]]) -> Iterator[str]:
    """Where the part itself has a notch whose peak was not judged."""
    for kind, plural in ((Kind.SHARP_CORNER, "sharp corners"), (Kind.EDGE_OF_A_BOND, "edges of bonds")):
        places = [wording.place(item["at_mm"]) for item in singularities if item["kind"] == kind.words]
        if places:
            where = f"the {plural if places[1:] else kind.words} at {wording.listed(places)}"
            yield f"Structural stress, which holds for ductile material under static load only, was used on {where}"
