"""Every sample and every kind of output fits its schema, in JSON and in TOML."""

import json
import tomllib

import pytest
from jsonschema import Draft202012Validator
from referencing import Registry, Resource

import qtri_cli
from tests.support.command import REGULAR_SAMPLES, ROOT, SAMPLES, batch, holds_matrix

SCHEMAS = {path.name: json.loads(path.read_text()) for path in (ROOT / "schemas").iterdir()}
REGISTRY = Registry().with_resources((k, Resource.from_contents(v)) for k, v in SCHEMAS.items())


def validator(name):
    return Draft202012Validator(SCHEMAS[f"{name}.schema.json"], registry=REGISTRY)


def validate(document, name):
    validator(name).validate(json.loads(document.render()))
    validator(name).validate(tomllib.loads(document.render("toml")))


@pytest.mark.thinned(3)
@pytest.mark.parametrize(
    "path", [*REGULAR_SAMPLES, SAMPLES / "singular/pencil.json"], ids=lambda path: path.name
)
def test_samples_and_what_comes_of_them(path):
    source = (json if path.suffix == ".json" else tomllib).loads(path.read_text())
    validator("matrix" if holds_matrix(path) else "spectral-data").validate(source)
    matrix = qtri_cli.scramble(path)
    data = qtri_cli.analyze(matrix)
    validate(matrix, "matrix")
    validate(data, "spectral-data")
    validate(qtri_cli.check(path), "report")
    if "size" in data:
        validate(qtri_cli.plan(path), "plan")
        result = qtri_cli.realize(data, explain=True)
        validate(result, "result")
        assert qtri_cli.loads(result.render("toml")).render() == result.render()


def test_transforms_and_batch_lines(tmp_path):
    validate(qtri_cli.triangularize(SAMPLES / "matrix.json", transforms=True), "result")
    validate(qtri_cli.analyze(SAMPLES / "matrix.json", transforms=True), "spectral-data")
    for line in batch("analyze", ["[x]", "[x"], tmp_path, status=2):
        validator("batch-line").validate(line)


def test_the_schemas_reject_wrong_files():
    assert not validator("matrix").is_valid({"entires": [[1]]})
    assert not validator("spectral-data").is_valid({"size": 1, "infinity": [-1]})
    assert not validator("result").is_valid({"entries": [["x"]]})
    assert not validator("report").is_valid({"ok": "yes", "checks": []})


@pytest.mark.parametrize("field", ["QQ", "RR"])
def test_the_optional_parts(field):
    matrix, pencil = [["x^2", "2"], ["1", "x"]], SAMPLES / "singular/pencil.json"
    validate(qtri_cli.triangularize(matrix, field=field, maps=True), "result")
    validate(qtri_cli.triangularize(pencil, field=field, singular=True, explain=True), "result")
    validate(qtri_cli.jordan([[0, 2], [1, 0]], field=field, maps=True), "result")
    validate(qtri_cli.jordan(pencil, field=field), "result")
    validate(qtri_cli.smith(matrix, field=field, transforms=True), "matrix")
    for source in (matrix, pencil):
        validate(qtri_cli.analyze(source, field=field, vectors=True), "spectral-data")
