"""Certificates, multiplied out by PARI."""

import copy

import pytest

import qtri_cli as qtri
from tests.support import oracle
from tests.support.command import SAMPLES, output
from tests.support.command import qtri as command
from tests.support.generate import random_data, random_matrix
from tests.support.kinds import PRIME_KINDS

each_prime_field = pytest.mark.parametrize("kind", PRIME_KINDS, ids=lambda kind: kind.name[:8])


def product_of(transforms, kind):
    left, source, right = (oracle.matrix(transforms[k], kind) for k in ("left", "source", "right"))
    assert oracle.degree(left.matdet()) == oracle.degree(right.matdet()) == 0
    return left * source * right


@each_prime_field
def test_a_result_is_equivalent_to_its_source(kind):
    for seed in range(14):
        dense = qtri.scramble(random_data(kind, seed, size=1 + seed % 7), seed=seed)
        result = qtri.triangularize(dense, transforms=True)
        assert result["transforms"]["source"] == dense["entries"]
        assert product_of(result["transforms"], kind) == oracle.matrix(result["entries"], kind)


@each_prime_field
def test_the_smith_form_of_any_shape_and_rank(kind):
    for seed in range(32):
        height, width = 1 + seed % 4, 1 + seed // 4 % 4
        matrix = random_matrix(kind, seed, (height, width), 2, density=0.6)
        matrix["entries"].append([f"x*({entry})" for entry in matrix["entries"][0]])
        found = qtri.analyze(matrix | {"grade": 3}, transforms=True)
        diagonal = found["invariant_polynomials"] + ["0"] * 5
        smith = [[diagonal[i] if i == j else "0" for j in range(width)] for i in range(height + 1)]
        assert product_of(found["transforms"], kind) == oracle.matrix(smith, kind)


@pytest.mark.thinned(2)
@pytest.mark.parametrize("name", ["triangularize", "analyze"])
def test_a_tampered_certificate_fails(name):
    honest = output(name, SAMPLES / "matrix.json", "--transforms")
    command("check", stdin=honest)
    for part in ("left", "source", "right"):
        changed = copy.deepcopy(honest)
        changed["transforms"][part][1][1] += " + 1"
        assert "transforms: product" in command("check", stdin=changed, status=1).errors


def test_a_multiplier_that_is_not_unimodular_fails_though_the_product_is_right():
    claim = {"entries": [["x"]], "transforms": {"left": [["x"]], "source": [[1]], "right": [[1]]}}
    checks = {c["name"]: c["ok"] for c in output("check", stdin=claim, status=1)["checks"]}
    assert checks["transforms: product"]
    assert not checks["transforms: left is unimodular"]


def test_a_rounded_result_has_none():
    refused = command("triangularize", SAMPLES / "springs.toml", "--transforms", status=2)
    assert "no exact transforms" in refused.errors
