"""The search alone, on a cantilever whose stress and deflection are formulas."""

import asyncio
from itertools import product

import pytest

from partproof.sweep.evaluate import Outcome
from partproof.sweep.grid import grid_of
from partproof.sweep.search import Search

GRID = grid_of({"width": "5:40:1", "depth": "10:90:2", "material": "steel,aluminium,titanium"})
MATERIALS = {"steel": (7.85, 235, 210e3), "aluminium": (2.7, 110, 70e3), "titanium": (4.4, 800, 110e3)}


def cantilever(width="20", depth="50", material="steel"):
    width, depth, (density, strength, modulus) = float(width), float(depth), MATERIALS[material]
    if depth > 5 * width:
        return {"verdict": "impossible"}
    margins = {"stress": 1 - 6e6 / (width * depth**2) / strength, "sag": 1 - 2e11 / (modulus * width * depth**3)}
    row = {"mass_kg": density * width * depth, "margin": min(margins.values())}
    row |= {"verdict": "pass" if row["margin"] >= 0 else "fail"}
    return row | {f"{name}.{column}": margin for name, margin in margins.items() for column in ("margin", "verdict")}


class Formulas:
    def __init__(self, slots):
        self.slots, self.studies = slots, 0

    async def __call__(self, values, kinds):
        row = cantilever(**values)
        if "mass_kg" in row and "study" not in kinds:
            row = {"verdict": "pass", "mass_kg": row["mass_kg"]}
        self.studies += "margin" in row and "fit" not in kinds
        return Outcome(row, {}, {})


def searched(slots):
    search = Search(Formulas(slots), None, GRID, {}, "mass_kg", 1, 150, print)
    asyncio.run(search.baseline())
    asyncio.run(search.run())
    return search


def test_thousands_of_variants_take_few_studies_on_any_number_of_workers():
    rows = [cantilever(*values) for values in product(*GRID.values())]
    lightest = min(row["mass_kg"] for row in rows if row["verdict"] == "pass")
    search = searched(slots=1)
    assert search.rows[search.best]["verdict"] == "pass"
    assert search.rows[search.best]["mass_kg"] == pytest.approx(lightest)
    assert search.evaluate.studies <= 25
    assert searched(slots=5).rows == search.rows
