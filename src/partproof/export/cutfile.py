"""A DXF file for a laser, a waterjet or CAM: full size, in mm, closed contours of lines and arcs and nothing else."""

import math
from collections.abc import Sequence
from io import StringIO
from pathlib import Path

import ezdxf
from ezdxf.document import Drawing

from partproof.core.errors import ToolError
from partproof.export.arcs import FIT_TOLERANCE, Loop, area_of, circle_of, loops_of
from partproof.export.dxftext import dxf_bytes, without_dates
from partproof.export.profiles import Profile, plate_axis, profiles_of
from partproof.model.features import Contour, FlatPattern
from partproof.model.part import Part

#: Between profiles seen along different axes, in mm.
GAP = 20


def is_flat(part: Part) -> bool:
    """Whether the part gets a cut file."""
    declared = part.process == "laser" or any(isinstance(item, FlatPattern | Contour) for item in part.features)
    return part.made and bool(declared or plate_axis(part))


def write_cut_file(part: Part, path: Path) -> None:
    profiles = profiles_of(part)
    layers = {_layer(profile, len(profiles)): profile for profile in profiles}
    with without_dates():
        document = ezdxf.new("R2000", units=ezdxf.units.MM)
        for (layer, profile), shift in zip(layers.items(), _shifts(list(layers.values())), strict=True):
            document.layers.add(layer)
            for loop in (loop for face in profile.faces for loop in loops_of(face)):
                _add(document, [(corner + shift, bulge) for corner, bulge in loop], layer)
        data = dxf_bytes(document)
    written = ezdxf.read(StringIO(data.decode()))
    for layer, profile in layers.items():
        _check_area(written, layer, profile, part.name)
    path.write_bytes(data)


def _layer(profile: Profile, count: int) -> str:
    if profile.height is None or count == 1:
        return "CUT"
    lead = max(range(3), key=lambda index: abs(profile.axis[index]))
    return f"SECTION_{'XYZ'[lead]}_{round(profile.height * math.copysign(1, profile.axis[lead]), 3):zg}"


def _shifts(profiles: Sequence[Profile]) -> list[float]:
    """Those along the first axis keep the part's own coordinates; those along each other axis stand to the right."""
    shifts: dict[object, float] = {}
    right = None
    for axis in dict.fromkeys(profile.axis for profile in profiles):
        boxes = [face.BoundingBox() for profile in profiles if profile.axis == axis for face in profile.faces]
        shifts[axis] = 0 if right is None else math.ceil(right + GAP - min(box.xmin for box in boxes))
        right = shifts[axis] + max(box.xmax for box in boxes)
    return [shifts[profile.axis] for profile in profiles]


def _add(document: Drawing, loop: Loop, layer: str) -> None:
    def xy(point: complex) -> tuple[float, float]:
        return round(point.real, 7) + 0.0, round(point.imag, 7) + 0.0

    if circle := circle_of(loop):
        document.modelspace().add_circle(xy(circle[0]), round(circle[1], 7), dxfattribs={"layer": layer})
    else:
        corners = [(*xy(corner), round(bulge, 12) + 0.0) for corner, bulge in loop]
        document.modelspace().add_lwpolyline(corners, "xyb", close=True, dxfattribs={"layer": layer})


def _check_area(written: Drawing, layer: str, profile: Profile, name: str) -> None:
    areas = [
        math.pi * entity.dxf.radius**2
        if entity.dxftype() == "CIRCLE"
        else abs(area_of([(complex(x, y), bulge) for x, y, bulge in entity.get_points("xyb")]))  # type: ignore[attr-defined]
        for entity in written.modelspace()
        if entity.dxf.layer == layer
    ]
    signs = [sign for face in profile.faces for sign in (*[-1] * len(face.innerWires()), 1)]
    found = sum(sign * area for sign, area in zip(signs, areas, strict=True))
    wanted = sum(face.Area() for face in profile.faces)
    fitted = [edge for face in profile.faces for edge in face.Edges() if edge.geomType() not in ("LINE", "CIRCLE")]
    if not abs(found - wanted) < 1e-5 * wanted + FIT_TOLERANCE * sum(edge.Length() for edge in fitted):
        raise ToolError(f"The cut file of '{name}' encloses {found:.6g} mm², but its face has {wanted:.6g} mm².")
