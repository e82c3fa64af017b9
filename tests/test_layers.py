"""Imports run one way, in the order of the table of layers in docs/development.md."""

import ast
import re
from importlib.util import resolve_name

import pytest

from tests.support.command import ROOT

SOURCE = ROOT / "qtri_cli"
PACKAGES = sorted(path.parent.name for path in SOURCE.glob("*/__init__.py"))
ENTRY_POINTS = {"__init__", "__main__"}


def documented_levels():
    """Return the row of each package in the table, counted from the lowest layer."""
    section = (ROOT / "docs/development.md").read_text().partition("## Layers")[2]
    table = re.search(r"(?m)(^\|.*\n)+", section)[0].splitlines()[2:]
    cells = (re.findall(r"`(\w+)`", row.split("|")[1]) for row in table)
    return {name: level for level, names in enumerate(cells) for name in names}


def imported(text, package):
    """Return the parts of qtri_cli and the outside libraries that a module in a package imports."""
    names = []
    for node in ast.walk(ast.parse(text)):
        if isinstance(node, ast.Import):
            names += [alias.name for alias in node.names]
        elif isinstance(node, ast.ImportFrom):
            module = resolve_name("." * node.level + (node.module or ""), package)
            names += [f"{module}.{alias.name}" for alias in node.names]
    return {name.removeprefix("qtri_cli.").partition(".")[0] for name in names}


@pytest.fixture(scope="module")
def uses():
    """Return (part, what it imports, file) for each import. A part is a package or a module."""
    return [
        (path.relative_to(SOURCE).parts[0].removesuffix(".py"), name, str(path.relative_to(ROOT)))
        for path in sorted(SOURCE.rglob("*.py"))
        for name in imported(path.read_text(), ".".join(path.relative_to(ROOT).parent.parts))
    ]


def test_every_spelling_of_an_import_is_seen():
    text = (
        "import flint.types, qtri_cli.api\n"
        "from ... import planning\n"
        "from . import sibling\n"
        "def late():\n"
        "    from ...cli.options import flag\n"
    )
    assert imported(text, "qtri_cli.writing.pages") == {
        "flint",
        "api",
        "planning",
        "writing",
        "cli",
    }


def test_the_table_lists_every_package():
    assert sorted(documented_levels()) == PACKAGES


def test_a_package_uses_only_lower_layers(uses):
    level = documented_levels()
    between = [(a, b, path) for a, b, path in uses if a != b and {a, b} <= level.keys()]
    assert between
    assert [(path, b) for a, b, path in between if level[b] >= level[a]] == []


def test_a_module_outside_the_layers_uses_none_of_them(uses):
    layered = {*PACKAGES, *ENTRY_POINTS}
    assert [(path, b) for a, b, path in uses if a not in layered and b in PACKAGES] == []


def test_only_fields_and_numerics_import_flint(uses):
    assert {part for part, name, _ in uses if name == "flint"} == {"fields", "numerics"}


@pytest.mark.parametrize(
    "pair",
    [("verification", "construction"), ("verification", "planning"), ("operations", "reading")],
    ids="-".join,
)
def test_a_lower_layer_that_must_stay_unused(uses, pair):
    """A checker shares no step with the maker, and an operation takes values, not files."""
    assert [path for part, name, path in uses if (part, name) == pair] == []
