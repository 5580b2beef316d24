"""Holds the reported errors against parts that had no share in setting the estimate.

python -m benchmarks.errors [FAMILY...] [--draws N] [--seed N]

Each part is drawn at random and solved with no mesh settings. Its answer is exact, or else that of the same study
converged three times as closely from another first mesh.
"""

import argparse
import tempfile
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import numpy as np

from benchmarks.drawn_parts import FAMILIES, Drawn
from partproof.fem.run import run_study
from partproof.model.study import Mesh, Study

TOLERANCE, CLOSER = Mesh().tolerance, 3
REFERENCE_UNKNOWNS = 500_000


def solved(study: Study) -> dict[str, tuple[float, float]]:
    """Each quantity with its reported error, as a share of it."""
    with tempfile.TemporaryDirectory() as folder:
        values = run_study(study, "study", Path(folder)).check.values
    if study.analysis == "modal":
        return {"frequency": (values["frequencies_Hz"][-1], values["frequency_error"])}
    peak = values["max_von_mises_MPa"]
    return {
        "peak stress": (peak, values["stress_error"]),
        "judged stress": (max(peak, values.get("structural_stress_MPa", 0)), values["stress_error"]),
        "displacement": (values["max_displacement_mm"], values["displacement_error"]),
    }


def compared(drawn: Drawn) -> Iterator[tuple[str, float, float, float]]:
    """Each quantity's difference from its answer, its reported error, and the answer's own."""
    found = solved(drawn.study)
    if drawn.peak:
        answers = {"peak stress": (drawn.peak, drawn.doubt)}
    else:
        closer = Mesh(tolerance=TOLERANCE / CLOSER, size=drawn.size, max_unknowns=REFERENCE_UNKNOWNS)
        answers = solved(replace(drawn.study, mesh=closer))
    for name, (answer, doubt) in answers.items():
        if name != "judged stress" or (found[name], answers[name]) != (found["peak stress"], answers["peak stress"]):
            yield name, found[name][0] / answer - 1, found[name][1], doubt


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("families", nargs="*", metavar="FAMILY", help=f"any of {', '.join(FAMILIES)}")
    parser.add_argument("--draws", type=int, default=3)
    parser.add_argument("--seed", type=int, default=0)
    options, rows = parser.parse_args(), []
    print("| Part | Value | Difference | Reported | The answer's own error |\n" + "|---" * 5 + "|")
    for family in options.families or FAMILIES:
        for seed in range(options.seed, options.seed + options.draws):
            for name, difference, reported, doubt in compared(FAMILIES[family](np.random.default_rng(seed))):
                rows.append((abs(difference), reported, doubt, TOLERANCE / (1 if "stress" in name else 4)))
                print(f"| {family} {seed} | {name} | {difference:+.2%} | {reported:.2%} | {doubt:.2%} |", flush=True)
    differences, errors, doubts, tolerances = np.transpose(rows)
    print(
        f"\nOf {len(rows)} values, {np.sum(differences <= errors)} differ by no more than their reported error, "
        f"{np.sum(differences <= errors + doubts)} by no more than that and the answer's own, "
        f"and {np.sum(differences <= tolerances)} by no more than their tolerance."
    )
    return int((differences > tolerances + doubts).any() or (errors > tolerances * 1.001).any())


if __name__ == "__main__":
    raise SystemExit(main())
