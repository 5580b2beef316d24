import numpy as np
import pytest

from partproof.core import Check, Plot, Published, Worked, at_least, at_most
from partproof.core.view import FieldView, Marker
from partproof.render.mesh import Body, Mesh, Placement, Scene


def box_surface(size, divisions):
    """A box's skin as points and triangles wound outwards, `divisions` along each axis."""
    points, triangles = [], []
    for axis in range(3):
        u, v = (axis + 1) % 3, (axis + 2) % 3
        rows, columns = np.mgrid[: divisions[u] + 1, : divisions[v] + 1]
        numbers = np.arange(rows.size).reshape(rows.shape)
        a, b, c, d = (
            corner.ravel() for corner in (numbers[:-1, :-1], numbers[1:, :-1], numbers[1:, 1:], numbers[:-1, 1:])
        )
        for side in (0, 1):
            grid = np.zeros((rows.size, 3), int)
            grid[:, axis], grid[:, u], grid[:, v] = side * divisions[axis], rows.ravel(), columns.ravel()
            face = np.stack([a, b, c, a, c, d], axis=1).reshape(-1, 3) + sum(map(len, points))
            triangles.append(face if side else face[:, ::-1])
            points.append(grid)
    grid = np.vstack(points)
    _, first, numbers = np.unique(grid @ (1 << 40, 1 << 20, 1), return_index=True, return_inverse=True)
    return grid[first] * np.divide(size, divisions), numbers[np.vstack(triangles)]


@pytest.fixture(scope="session")
def field():
    """A bar 100 × 4 × 40, held at x = 0, whose stress falls from 200 MPa there to nothing at its tip."""

    def make(divisions=(10, 1, 4), label="Von Mises stress"):
        points, triangles = box_surface((100, 4, 40), divisions)
        held = triangles[(points[triangles][:, :, 0] == 0).all(axis=1)]
        markers = (
            Marker("support", f"Fixed: {label}", (0, 2, 20), triangles=held),
            Marker("load", "1000 N", (100, 2, 20), (0, 0, -1)),
            Marker("peak", "Peak 200 MPa", (0, 0, 40)),
        )
        sag = -np.outer(points[:, 0] ** 2 / 1e5, (0, 0, 1))
        return FieldView(label, "MPa", points, triangles, 200 - 2 * points[:, 0], None, sag, markers)

    return make


@pytest.fixture(scope="session")
def scene():
    """A red cube that stays, and a blue one that stands on it or lies beside it."""
    points, triangles = box_surface((20, 20, 20), (1, 1, 1))
    mesh = Mesh(points[triangles].reshape(-1, 3), np.arange(36).reshape(12, 3), np.arange(12) // 2)

    def pose(*shift):
        moved = np.eye(4)
        moved[:3, 3] = shift
        return Placement("base", 0, np.eye(4)), Placement("slide/block", 1, moved)

    bodies = Body("base", (200, 0, 0), mesh), Body("block", (0, 0, 200), mesh)
    return Scene(bodies, {"stacked": pose(0, 0, 20), "beside": pose(20, 0, 0)})


@pytest.fixture(scope="session")
def results_of():
    """A machine's results, with `name` wherever a user's text can stand."""

    def make(force=1000.0, name="bar", **changes):
        stress = Worked(force / 20, "Stress", "F / A", "MPa", F=(force, "N"), A=(20, "mm²"))
        calc = Check(
            [at_most(f"stress in {name}", stress, 100)],
            {"stress_MPa": stress},
            plots=[Plot(name, name, name, [0, 1, 2], {name: [0, np.nan, 4], "other": [1, 2, 3]})],
            published=[Published(name, 50, 40, "MPa", name)],
            assumptions=[name],
        )
        study = Check(
            [at_least("Safety factor", 2.5, 2)],
            {"max_von_mises_MPa": 200.0, "stress_error": 0.012},
            details={
                "analysis": "static",
                "history": [
                    {"unknowns": 3000, "max_von_mises_MPa": 190.0},
                    {"unknowns": 9000, "max_von_mises_MPa": 200.0},
                ],
                "reactions": [
                    {
                        "support": "fixed",
                        "region": name,
                        "force_N": [1e-11, 0, 1000],
                        "moment_Nmm": [0, -1e5, 0],
                        "at_mm": [0, 2, 20],
                    }
                ],
                "materials": [{"name": "S235JR", "youngs_modulus_MPa": 210_000}],
                "supports": [f"Fixed: {name}"],
                "singularities": [{"at_mm": [0, 0, 40], "kind": "held edge", "structural_stress_MPa": 187.0}],
                "probes": {name: {"displacement_mm": [0, 0, -0.1]}},
            },
        )
        line = {
            "item": 1,
            "name": name,
            "count": 2,
            "process": "milled",
            "material": "S235JR",
            "blank": "20 × 20 × 20",
            "total_mass_kg": 0.1256,
            "price": None,
            "total_price": None,
        }
        return {
            "name": "press",
            "title": f"Press with a {name}",
            "verdict": calc.verdict.value,
            "checks": [
                calc.to_json("press/tension", f"Tension in the {name}") | {"kind": "calc"},
                study.to_json("press/bar", "Bending") | {"kind": "study"},
            ],
            "information": [Check([at_most("Sag", 3, 1, "mm")], information=True).to_json("press/sag", "Sag")],
            "omitted": [],
            "errors": [],
            "parameters": [{"key": "bar.width", "value": 12.5, "unit": "mm", "meaning": name, "assumed": True}],
            "derived": [{"key": "bar.holes", "value": [[1, 2], [3, 4]], "unit": "mm", "meaning": name}],
            "parts": [],
            "assembly": {
                "mass_kg": 0.1256,
                "centre_mm": [10, 10, 20],
                "inertia_kg_mm2": np.eye(3).tolist(),
                "size_mm": [20, 20, 40],
            },
            "bom": {
                "lines": [line],
                "extra": [{"name": "Paint", "price": 1250.0}],
                "count": 2,
                "mass_kg": 0.1256,
                "cost": 1250.0,
                "currency": "EUR",
                "missing_prices": [name],
                "unused_prices": [],
            },
            "files": ["press.step", "drawings/páka #1.pdf", "step/páka #1.step"],
            "inputs_hash": "0123456789abcdef" * 4,
            "versions": {"partproof": "1.2.3"},
        } | changes

    return make
