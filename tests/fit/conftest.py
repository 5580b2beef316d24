import pytest

from partproof.fit import check_fit
from partproof.model import Assembly, Shape, at, bought


@pytest.fixture(scope="session")
def steel():
    return lambda name, solid, *features, **holes: bought(name, Shape(solid, *features, **holes), "Steel")


@pytest.fixture(scope="session")
def together():
    """An assembly of parts, each alone or with its point or location."""

    def assemble(*items):
        assembly = Assembly("test")
        for item in items:
            part, where = item if isinstance(item, tuple) else (item, at())
            assembly.add(part, at(where) if isinstance(where, tuple) else where)
        return assembly

    return assemble


@pytest.fixture(scope="session")
def findings(together):
    def find(*items):
        check = check_fit(items[0] if isinstance(items[0], Assembly) else together(*items))
        assert (check.verdict == "pass") == (not check.details["findings"])
        return check.details["findings"]

    return find
