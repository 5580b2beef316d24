import importlib
import re
from pathlib import Path

import pytest
import typer.main

from partproof.cli.app import app

ROOT = Path(__file__).parent.parent
PAGES = {path: path.read_text(encoding="utf-8") for path in [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]}
API = dict(re.findall(r"## (partproof\S+)\n(.*?)(?=\n## |\Z)", PAGES[ROOT / "docs/api.md"], re.DOTALL))


def quoted(text):
    return set(re.findall(r"`(\w+)`", text))


@pytest.mark.parametrize("name", ["partproof.core", "partproof.model", "partproof.model.study"])
def test_the_listed_names_are_the_public_ones(name):
    listed = quoted(" ".join(re.findall(r"^\|([^|]*)\|", API[name], re.MULTILINE)))
    assert listed == set(importlib.import_module(name).__all__)


@pytest.mark.parametrize("package", ["formulas", "stock"])
def test_the_listed_modules_are_the_public_ones(package):
    rows = re.findall(r"^\| `(\w+)` \|(.*)", API[f"partproof.{package}"], re.MULTILINE)
    modules = [path.stem for path in ROOT.glob(f"src/partproof/{package}/[a-z]*.py")]
    public = {module: set(importlib.import_module(f"partproof.{package}.{module}").__all__) for module in modules}
    assert {module: quoted(names) for module, names in rows} == public


def test_every_command_and_option_is_in_the_manual():
    manual = PAGES[ROOT / "docs/commands.md"] + PAGES[ROOT / "docs/design-loop.md"]
    for name, command in typer.main.get_command(app).commands.items():
        options = [option for parameter in command.params for option in parameter.opts if option.startswith("--")]
        assert [word for word in (f"`{name}", *options) if word not in manual] == []


def test_every_link_leads_somewhere_and_every_page_is_in_the_readme():
    for path, text in PAGES.items():
        for target, heading in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", text):
            page = (path.parent / target).resolve() if target else path
            assert page.exists(), f"{path.name}: {target}"
            titles = re.findall(r"^#+ (.*)", PAGES.get(page, ""), re.MULTILINE)
            anchors = [re.sub(r"[^\w -]", "", title).lower().replace(" ", "-") for title in titles]
            assert not heading or heading in anchors, f"{path.name}: {target}#{heading}"
        assert path.name == "README.md" or f"(docs/{path.name})" in PAGES[ROOT / "README.md"]
