import re
from pathlib import Path

import pytest

from partproof.fit import check_fit


@pytest.mark.parametrize(("page", "name", "count"), [("assemblies.md", "axis", 2), ("stock.md", "joint", 4)])
def test_the_example_runs_and_fits(page, name, count):
    text = (Path(__file__).parents[2] / "docs" / page).read_text(encoding="utf-8")
    names = {}
    exec(re.search(r"```python\n(.*?)```", text, re.DOTALL)[1], names)
    assert names[name].counts().total() == count
    assert check_fit(names[name]).verdict == "pass"
