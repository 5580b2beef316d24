from dataclasses import dataclass

import numpy as np
import pytest

from partproof.core import Worked
from partproof.pipeline.steps.fingerprint import Fingerprint


@dataclass
class Holder:
    item: object


def scaled(factor, offset=0):
    return lambda x, shift=offset: factor * x + shift


def fingerprint(item, fallback="reads"):
    return Fingerprint(fallback, "sources")(Holder(item))


@pytest.mark.parametrize(
    ("first", "second"),
    [
        (1.0, 1.0 + 1e-15),
        ({"a": 1}, {"b": 1}),
        ([[1], 2], [1, [2]]),
        (np.zeros(5000), np.eye(1, 5000, 2500)[0]),
        (scaled(2), scaled(3)),
        (scaled(2), scaled(2, 1)),
        (lambda x: x + 1, lambda x: x - 1),
        (Worked(1, "a", "f", "N", x=(1, "mm")), Worked(1, "a", "f", "N", x=(2, "mm"))),
    ],
)
def test_different_things_differ(first, second):
    assert fingerprint(first) != fingerprint(second)


def test_equal_things_agree_however_they_were_made():
    shared = [1.0]
    assert fingerprint([shared, shared, scaled(2)]) == fingerprint([[1.0], [1.0], scaled(2)], "other reads")


def test_what_cannot_be_looked_into_follows_every_read():
    assert fingerprint(object(), "reads") != fingerprint(object(), "other reads")
