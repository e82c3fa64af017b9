"""Many matrices from one input, and many of a solver's answers to grade."""

import json
import os
from xml.etree import ElementTree

import jsonschema
import numpy as np
import pytest

import qtri_cli as api
from tests.cli.processes import lines_of
from tests.support import oracle
from tests.support.command import ROOT, output, qtri

DATA = {"size": 2, "grade": 2, "elementary_divisors": ["x - 1", "x + 2", "x^2 + 1"]}
ANSWER = "1,0\n-2,0\n0,1\n0,-1\n"


def test_a_suite_comes_from_consecutive_seeds():
    done = qtri("scramble", "--count", 3, "--seed", 5, stdin=DATA)
    lines = lines_of(done.text)
    assert [line["input"] for line in lines] == [f"<stdin> seed {k}" for k in (5, 6, 7)]
    assert lines[2]["output"] == output("scramble", "--seed", 7, stdin=DATA)
    assert len({str(line["output"]["entries"]) for line in lines}) == 3
    assert "different" not in done.errors
    for line in lines:
        determinant = oracle.pari.matdet(oracle.matrix(line["output"]["entries"]))
        assert oracle.monic(determinant) == oracle.value("(x - 1)*(x + 2)*(x^2 + 1)")


def test_matrices_that_cannot_differ_are_reported():
    only = json.dumps({"field": "GF(2)", "entries": [["x"]]})
    done = qtri("scramble", "--count", 3, stdin=f"{only}\n{only}")
    assert [line.get("notes") for line in lines_of(done.text)] == [
        notes
        for k in (1, 2)
        for notes in (None, *[[f"the same matrix as for <stdin>:{k} seed 0"]] * 2)
    ]
    assert "not all different: 4 seeds" in done.errors


@pytest.mark.thinned(4)
@pytest.mark.parametrize("name", ["json", "toml", "mat", "npz"])
def test_the_true_data_stands_beside_the_matrices_and_grades_a_solver(name, tmp_path):
    (tmp_path / "d.json").write_text(json.dumps(DATA))
    done = qtri("scramble", "d.json", "--count", 2, "-f", name, "--output-dir", "s", cwd=tmp_path)
    files = [f"d_seed0.{name}", f"d_seed1.{name}", f"d_true_data.{name}"]
    assert sorted(os.listdir(tmp_path / "s")) == files
    schema = json.loads((ROOT / "schemas/batch-line.schema.json").read_text())
    for line in lines_of(done.text):
        jsonschema.validate(line, schema)
        assert line["data_file"] == os.path.join("s", files[2])
    qtri("check", f"s/{files[1]}", "--against", "d.json", cwd=tmp_path)
    (tmp_path / "answers").mkdir()
    (tmp_path / "answers/good.csv").write_text(ANSWER)
    (tmp_path / "answers/spoiled.csv").write_text(ANSWER.replace("-2,", "-2.1,"))
    grading = ["--eigenvalues", "answers", "--tolerance", 1e-8, "--junit", "r.xml"]
    qtri("check", f"s/{files[2]}", *grading, cwd=tmp_path, status=1)
    cases = ElementTree.parse(tmp_path / "r.xml").iter("testcase")
    assert [(case.get("name").rpartition(os.sep)[2], len(case)) for case in cases] == [
        ("good.csv", 0),
        ("spoiled.csv", 1),
    ]


def test_data_that_arrays_cannot_hold_is_written_as_json(tmp_path):
    options = ["--count", 1, "-f", "mat", "--output-dir", ".", "--field", "GF(7)"]
    assert "in JSON" in qtri("scramble", *options, stdin=DATA, cwd=tmp_path).text
    qtri("check", "stdin_seed0.mat", "--against", "stdin_true_data.json", cwd=tmp_path)


def test_one_matrix_carries_its_data_or_says_where_it_is(tmp_path):
    assert qtri("scramble", "-o", "m.npz", stdin=DATA, cwd=tmp_path).errors == ""
    assert set(np.load(tmp_path / "m.npz")["eigenvalues"].flat) == {1, -2, 1j, -1j}
    residues = qtri("scramble", "--field", "GF(7)", "-o", "m.npz", stdin=DATA, cwd=tmp_path)
    assert "qtri analyze gives its data" in residues.errors
    assert "data alone" in qtri("scramble", "-f", "csv", stdin=DATA).errors


def test_each_input_has_its_own_true_data(tmp_path):
    inputs = "\n".join(json.dumps({"entries": [[f"x - {k}"]]}) for k in (1, 2))
    done = qtri("scramble", "--count", 2, "--output-dir", tmp_path, stdin=inputs)
    for k, line in zip((1, 1, 2, 2), lines_of(done.text), strict=True):
        with open(line["data_file"]) as stream:
            assert json.load(stream)["invariant_polynomials"] == [f"x - {k}"]
    assert len(os.listdir(tmp_path)) == 6


@pytest.mark.sweep
def test_several_inputs_meet_their_answers_by_name(tmp_path):
    (tmp_path / "answers").mkdir()
    for name in ("a.json", "b_true_data.json", "lonely.json"):
        (tmp_path / name).write_text(json.dumps(DATA))
    for name in ("a", "b_seed0", "b_seed1", "stray"):
        (tmp_path / f"answers/{name}.csv").write_text(ANSWER)
    inputs = ["a.json", "b_true_data.json", "lonely.json"]
    done = qtri("check", *inputs, "--eigenvalues", "answers", cwd=tmp_path, status=2)
    assert [(line["input"], line["exit"]) for line in lines_of(done.text)] == [
        ("a.json with answers/a.csv", 0),
        ("b_true_data.json with answers/b_seed0.csv", 0),
        ("b_true_data.json with answers/b_seed1.csv", 0),
        ("lonely.json", 2),
        ("answers/stray.csv", 2),
    ]
    one = qtri("check", *inputs, "--eigenvalues", "answers/a.csv", cwd=tmp_path)
    assert [line["input"] for line in lines_of(one.text)] == inputs


def conditions_by_scipy(arrays):
    """Return the componentwise condition of each eigenvalue, from singular vectors."""
    terms, found = np.array([arrays[f"A{k}"] for k in range(3)]), []
    for z in arrays["eigenvalues"]:
        left, _, right = np.linalg.svd(terms[0] + z * terms[1] + z * z * terms[2])
        u, v = left[:, -1].conj(), right[-1].conj()
        sizes = np.tensordot(abs(z) ** np.arange(3), abs(terms), 1)
        found.append(abs(u) @ sizes @ abs(v) / abs(z * u @ (terms[1] + 2 * z * terms[2]) @ v))
    return found


def test_each_seed_has_its_conditions_and_the_true_data_the_largest(tmp_path):
    inputs = json.dumps(DATA), "{}", json.dumps({"entries": [["x^2 - 2", 9], [0, "x^2 - 3"]]})
    options = ["--count", 4, "--coupled", "-f", "npz", "--output-dir", tmp_path]
    lines = lines_of(qtri("scramble", *options, stdin="\n".join(inputs), status=2).text)
    for suite in (lines[:4], lines[8:]):
        seeds = [np.load(line["file"]) for line in suite]
        own = np.array([seed["conditions"] for seed in seeds])
        assert np.allclose(own, list(map(conditions_by_scipy, seeds)), rtol=0.06)
        assert (own.max(axis=0) > 2 * own.min(axis=0)).any()
        assert (np.load(suite[0]["data_file"])["conditions"] == own.max(axis=0)).all()
        for line in suite:
            assert api.check(line["data_file"], against=line["file"])


@pytest.mark.thinned(3)
@pytest.mark.parametrize(("name", "field"), [("json", "QQ"), ("toml", "RR"), ("mat", "RR")])
def test_the_conditions_of_a_suite_are_checked_as_a_bound(name, field, tmp_path):
    options = ["--count", 3, "--field", field, "-f", name, "--output-dir", tmp_path]
    lines = lines_of(qtri("scramble", *options, stdin=DATA).text)
    true = json.loads(api.load(lines[0]["data_file"]).to_bytes("json"))
    jsonschema.validate(true, json.loads((ROOT / "schemas/spectral-data.schema.json").read_text()))
    assert true["conditions_of"] == "suite"
    assert all(api.check(line["file"]) and api.check(true, against=line["file"]) for line in lines)
    true["eigenvalues"][0]["condition"] /= 3
    assert not all(api.check(true, against=line["file"]) for line in lines)
    alone = api.scramble(DATA, field=field, conditions=True)
    assert all("condition" in item for item in alone["spectral_data"]["eigenvalues"])
    assert api.check(alone)


def test_a_backward_error_grades_a_suites_folder_and_the_log_says_why_it_fails(tmp_path):
    qtri("scramble", "--count", 2, "--output-dir", "s", stdin=DATA, cwd=tmp_path)
    (tmp_path / "answers").mkdir()
    (tmp_path / "answers/stdin_seed0.csv").write_text(ANSWER)
    (tmp_path / "answers/stdin_seed1.csv").write_text(ANSWER.replace("-2,", "-2.1,"))
    grading = ["check", "s", "--eigenvalues", "answers", "--backward-error", 1e-12]
    done = qtri(*grading, cwd=tmp_path, status=1)
    assert [line["exit"] for line in lines_of(done.text)] == [0, 1]
    reason, count, note = done.errors.splitlines()
    assert "stdin_seed1.csv: the check failed: " in reason
    assert "-2.1" in reason
    assert count == "qtri: 2 inputs: 1 ok, 1 answered no"
    assert "true data is passed over" in note

    (tmp_path / "s/stdin_seed1.json").unlink()  # its answer must not go ungraded in silence
    assert "needs the matrix that was solved" in qtri(*grading, cwd=tmp_path, status=2).errors
