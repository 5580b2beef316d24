"""What the tests of all four machines ask in the same way."""

import random
from dataclasses import dataclass
from functools import reduce
from pathlib import Path

from partproof.core import InputError, load_params
from partproof.core.params import track
from partproof.fit import check_fit

PARAMS = Path(__file__).parents[2] / "params"


@dataclass(frozen=True)
class Machine:
    schema: type
    file: str

    def __call__(self, changes=None):
        """The parameters, tracked so that solids which the changes do not touch are used again."""
        p = load_params(self.schema, PARAMS / self.file, changes)
        track(p)
        return p

    def accepted(self, changes):
        """The parameters, or None after a refusal that says what to change."""
        try:
            return self(changes)
        except InputError as error:
            assert all(problem.key and problem.remedy for problem in error.problems), changes
            return None

    def draws(self, count, keys, seed):
        """Each changes all these dimensions at once, by up to ±20 %."""
        chance, p = random.Random(seed), self()
        defaults = {key: value_of(p, key) for key in keys}

        def drawn(value):
            return round(value * chance.uniform(0.8, 1.2), None if isinstance(value, int) else 1)

        return [{key: drawn(value) for key, value in defaults.items()} for _ in range(count)]


def value_of(p, key):
    return reduce(getattr, key.split("."), p)


def assert_fails(check, words):
    assert check.verdict == "fail"
    assert any(words in item.name for item in check.requirements if item.verdict == "fail"), check.reason


def assert_fits(assembly):
    fit = check_fit(assembly)
    assert fit.verdict == "pass", fit.reason


def assert_valid_solids(assembly):
    assert all(part.solid.isValid() for part in {leaf.part for leaf in assembly.leaves()})


def assert_made_parts_have_their_files(build, count):
    made = [line["name"] for line in build.results["bom"]["lines"] if line["kind"] == "made"]
    assert len(made) == count
    for name in made:
        assert (build.folder / "step" / f"{name}.step").is_file()
        assert (build.folder / "drawings" / f"{name}.pdf").is_file()
