"""The last mesh and its fields, for ParaView."""

import re
from pathlib import Path

import meshio
import numpy as np

from partproof.fem import numerics
from partproof.fem.adaptive.reader import Reader
from partproof.fem.output.views import unit_shape
from partproof.model.study.definition import ONLY_CASE


def write_vtu(reader: Reader, path: Path) -> None:
    """A node on a bond is written once for each material, so that each keeps its own stress."""
    nodes, fields = reader.recovery.nodes, dict[str, np.ndarray]()
    for number, (name, case) in enumerate(reader.cases.items(), start=1):
        found = {f"mode_{mode}": unit_shape(shape)[nodes] for mode, shape in enumerate(case.shapes, start=1)}
        if case.deflection:
            stress = reader.stresses[name].field.values
            moved = case.deflection.displacement[nodes]
            found |= {"displacement_mm": moved, "von_mises_MPa": numerics.von_mises(stress), "stress_MPa": stress}
        if case.warmth:
            found["temperature_C"] = case.warmth.temperature[nodes]
        # meshio does not escape names.
        plain = re.sub(r"[^A-Za-z0-9_ .+-]", "_", name)
        suffix = "" if name == ONLY_CASE else f" {name}" if plain == name else f" {number} {plain}"
        fields |= {key + suffix: values.astype(np.float32) for key, values in found.items()}
    cells = [("tetra10", reader.recovery.slots.astype(np.int32))]
    materials = {"material": [reader.mesh.material_of.astype(np.int32)]}
    meshio.Mesh(reader.mesh.points[nodes], cells, fields, materials).write(path, file_format="vtu")
