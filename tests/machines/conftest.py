from collections import defaultdict

import pytest

from partproof.core import tracking
from partproof.model import store
from tests.machines.common import value_of


@pytest.fixture(scope="module", autouse=True)
def solids_are_used_again():
    """As in a build, a part or an assembly is made anew only if a value that it read has changed."""
    made = defaultdict(list)

    def supply(kind, script, p, make):
        for values, thing in made[script]:
            # Comparing them all also tells an enclosing assembly that it rests on these values.
            if {key: value_of(p, key) for key in values} == values:
                return thing
        with tracking.recording() as keys:
            thing = make()
        if keys:
            made[script].append(({key: value_of(p, key) for key in tuple(keys)}, thing))
        return thing

    token = store.supplier.set(supply)
    yield
    store.supplier.reset(token)
