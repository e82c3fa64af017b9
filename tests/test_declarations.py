"""Every part, form, kind of output and format is declared whole, and nothing is left out."""

import json
import re
import subprocess
import sys
from typing import NamedTuple

import pytest

import qtri_cli
from qtri_cli.model import declarations, parts
from qtri_cli.model.declarations import FORMS, OUTPUTS, PACKAGES, PARTS, Waived, imported
from qtri_cli.verification import verify
from qtri_cli.writing import FORMATS, document
from tests.support.command import ROOT, SAMPLES

MATRIX, PENCIL = [["x^2", "2"], ["1", "x"]], SAMPLES / "singular/pencil.json"
EACH_PART = pytest.mark.parametrize("kind", PARTS, ids=lambda kind: kind.key)


def schema(name):
    return json.loads((ROOT / f"schemas/{name}.schema.json").read_text())["properties"]


@pytest.fixture(scope="module")
def examples():
    """For each key of a part, a record that was written with that part and read back."""
    made = [
        qtri_cli.triangularize(MATRIX, transforms=True, maps=True, explain=True),
        qtri_cli.analyze(MATRIX, field="RR", vectors=True),
        qtri_cli.jordan(PENCIL),
        qtri_cli.analyze([["(x - 1)/(x^2 - 2)"]], field="RR"),
        qtri_cli.basis(PENCIL),
        qtri_cli.realize({"size": 2, "elementary_divisors": ["x^4"]}, structure="even"),
    ]
    records = [qtri_cli.loads(each.render())._output for each in made]
    return {kind.key: record for record in records for kind, _ in declarations.parts_of(record)}


def test_each_entry_names_functions_that_exist_or_says_why_not():
    for entry in (*PARTS, *FORMS.values(), *OUTPUTS.values()):
        for column in PACKAGES.keys() & entry._fields:
            hook = getattr(entry, column)
            if isinstance(hook, Waived):
                assert hook.reason
            elif hook is not None or column not in ("texts", "remarks"):
                assert callable(imported(PACKAGES[column], hook))
    assert all(callable(imported("writing", each.writer)) for each in FORMATS.values())
    assert all(schema(name) for kind in OUTPUTS.values() for name in kind.schemas)


def test_each_type_of_part_has_one_entry():
    defined = {v for v in vars(parts).values() if getattr(v, "__module__", "") == parts.__name__}
    assert defined - {parts.Stage} <= {kind.type for kind in PARTS}
    assert len({kind.type for kind in PARTS}) == len({kind.key for kind in PARTS}) == len(PARTS)


@EACH_PART
def test_a_part_is_in_the_schemas_where_it_may_stand(kind):
    matrix, result = schema("matrix"), schema("result")
    assert (kind.key in schema("spectral-data")) == (kind.place != "beside matrix")
    for keys in (matrix, result):
        assert (kind.key in keys) == (kind.place in ("beside matrix", "beside either"))
        assert (kind.key in keys["spectral_data"]["properties"]) == (kind.place == "within data")


def test_the_schemas_know_the_forms():
    assert schema("matrix")["form"]["enum"] == [form.lower() for form in FORMS]


@EACH_PART
def test_a_part_is_read_and_written_again(kind, examples):
    assert kind.key in document(examples[kind.key])
    assert isinstance(kind.page, Waived) == (kind.section is None)
    assert not kind.early or kind.place == "beside matrix"  # only a matrix has early columns


@EACH_PART
def test_verify_checks_a_part_unless_its_entry_says_why_not(kind, examples):
    record = examples[kind.key]
    others = tuple(part for part in record.parts if type(part) is not kind.type)
    without = verify(type(record)(**vars(record) | {"parts": others}))
    added = {check.name for check in verify(record).checks} - {c.name for c in without.checks}
    waived = isinstance(kind.checker, Waived)
    assert not waived or kind.checker.reason in str(verify(record).checks)
    added.discard("not checked")
    assert bool(added) == (kind.key not in ("verification", "explanation"))
    assert bool(added) != waived


@pytest.mark.parametrize("use", [verify, document])
def test_an_undeclared_part_is_never_passed_over(use, examples):
    class Stray(NamedTuple):
        claim: bool

    with pytest.raises(KeyError, match="Stray"):
        use(examples["blocks"].plus(Stray(True)))


def test_the_code_of_an_absent_part_is_not_loaded():
    program = "import sys, qtri_cli; repr(qtri_cli.triangularize([['x']])); print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", program], cwd=ROOT, text=True).split()
    assert "qtri_cli.verification.shapes" in loaded
    for module in ("reading.document.vectors", "verification.sources", "writing.pages.sources"):
        assert f"qtri_cli.{module}" not in loaded


def test_no_writer_asks_for_the_kind_of_its_output():
    """What differs between kinds is a column of OUTPUTS."""
    kinds = "|".join(kind.__name__ for kind in OUTPUTS)
    asking = re.compile(rf"isinstance\(output, |type\(output\)|case (?:{kinds})\(")
    sources = list((ROOT / "qtri_cli/writing").rglob("*.py"))
    assert sources
    assert [path.name for path in sources if asking.search(path.read_text())] == []


def test_the_key_of_a_later_part_may_still_name_an_array():
    released = "blocks block_shapes form plan verification maps explanation transforms vectors"
    later = {"conditions_of", *(kind.key for kind in PARTS)} - {*released.split(), "eigenvalues"}
    assert {"structure", "counts"} < later
    for key in later - {"degrees"}:  # which is taken for a misspelt degree
        text, expression = f"{key} = [1 2]\nK = [3 4]", f"x*{key} + K"
        for loaded in (
            qtri_cli.load({key: [[1, 2]], "K": [[3, 4]]}, as_=expression),
            qtri_cli.loads(text, as_=expression),
        ):
            assert loaded["entries"] == [["x + 3", "2*x + 4"]]
