"""The page that shows every machine and study in an output folder."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any
from urllib.parse import quote

from partproof.report.standing import Results, cost_of, mass_of, short_id, smallest_margin, standing_of
from partproof.report.templating import filled
from partproof.report.wording import failure, percent, written


def write_index(all_results: Sequence[Results], path: Path) -> None:
    path.write_bytes(filled("index.html", cards=[_card(results) for results in all_results]).encode())


def _card(results: Results) -> dict[str, Any]:
    least = smallest_margin(results)
    return {
        "name": results["name"],
        "title": results["title"] or results["name"],
        "folder": f"./{quote(results['name'], safe='')}",
        "standing": standing_of(results),
        "errors": list(map(failure, results["errors"])),
        "facts": [
            ("Mass", written(mass_of(results), "kg"), ""),
            *[("Cost", *cost_of(results["bom"]))] * bool(results["bom"]),
            ("Smallest margin", percent(least and least[0]), short_id(least[1]) if least else ""),
        ],
    }
