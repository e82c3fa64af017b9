"""What a newcomer is told at an ordinary mistake, and that following it works."""

import json
import re

import numpy as np
from scipy.io import loadmat, mmwrite
from scipy.linalg import expm
from scipy.sparse import csc_matrix

from tests.support.command import ROOT, SAMPLES, output, qtri


def test_a_parameter_taken_for_the_variable_of_a_pencil():
    field = re.search(r'--field "(.+)"', qtri("jordan", stdin="[a 1; 0 2]").errors)[1]
    entries = output("jordan", "--field", field, stdin="[a 1; 0 2]")["entries"]
    assert {entries[0][0], entries[1][1]} == {"x - a", "x - 2"}
    field = re.findall(r'--field "(.+?)"', qtri("jordan", stdin="[a 1; 0 b]", status=2).errors)[0]
    assert output("jordan", "--field", field, stdin="[a 1; 0 b]")["form"] == "jordan"


def test_latex_is_read_as_a_matrix_alone(tmp_path):
    data, page = SAMPLES / "no-spare-element.toml", tmp_path / "page.tex"
    qtri("realize", data, "-o", page)
    assert "--only matrix" in qtri("check", page, "--against", data, status=2).errors
    qtri("realize", data, "-o", page, "--only", "matrix")
    qtri("check", page, "--against", data)


def test_a_matrix_that_states_no_field(tmp_path):
    data, path = SAMPLES / "no-spare-element.toml", tmp_path / "entries.json"
    path.write_text(json.dumps({"entries": output("realize", data)["entries"]}))
    assert "--field" in qtri("check", path, "--against", data, status=1).errors
    qtri("check", path, "--against", data, "--field", output("convert", data)["field"])


def test_the_files_of_one_model_are_no_batch(tmp_path):
    paths = [tmp_path / f"{name}.mtx" for name in "MK"]
    for path in paths:
        mmwrite(path, np.eye(2))
    assert "--with NAME=FILE" in qtri("analyze", *paths, "-f", "table", status=2).errors
    assert output("analyze", *(f"--with={path.stem}={path}" for path in paths))["grade"] == 2


def test_an_undamped_model_has_all_arrays_of_its_maps(tmp_path):
    model = "M = [1 0; 0 2]; K = [2 -1; -1 1]"
    qtri("triangularize", "--field", "RR", "--maps", "-o", tmp_path / "out.mat", stdin=model)
    arrays = loadmat(tmp_path / "out.mat")
    assert arrays["N0"].any() and not arrays["N1"].any() and not arrays["M1"].any()


def test_brackets_in_the_order_of_a_field():
    assert output("analyze", "--field", "GF((2^3 - 1)^2)", stdin="[x]")["field"].startswith(
        "GF(7)[a]"
    )


def test_a_backward_error_is_measured_on_the_answer_of_that_name(tmp_path):
    matrix, folder = tmp_path / "a.txt", tmp_path / "answers"
    matrix.write_text("[x - 1, 0; 0, x - 2]")
    folder.mkdir()
    np.save(folder / "a.npy", [1.0, 2.0])
    np.save(folder / "b.npy", [1.0, 3.0])
    command = ("check", matrix, "--eigenvalues", folder)
    assert "a.npy" in output(*command, "--backward-error", 1e-12)["input"]
    assert qtri(*command, status=1).text.count("\n") == 2
    assert f"--eigenvalues {folder / 'FILE'}" in qtri(*command, "-f", "table", status=2).errors


def test_a_system_rounded_to_doubles_is_checked_as_json(tmp_path):
    plant, rounded, exact = (tmp_path / name for name in ("p.m", "m.mat", "m.json"))
    plant.write_text("A = [0 1 0; -7/3 -1/3 0; 1 0 -1/7]; B = [0; 1/3; 0]; C = [1 0 0];")
    assert ".json" in qtri("system", plant, "--minimal", "-o", rounded).errors
    assert "as .json" in qtri("check", rounded, "--against", plant, status=1).errors
    qtri("system", plant, "--minimal", "-o", exact)
    qtri("check", exact, "--against", plant)


def test_dependent_vectors_are_no_encoder():
    command, code = ("basis", "--field", "GF(2)", "-f", "table"), "[1 + D^2, 1 + D + D^2]"
    page = qtri(*command, "--of", "left-null", stdin=code).text
    assert "is empty" in page and "catastrophic" not in page and "B =" not in page
    assert "catastrophic" in qtri(*command, "--of", "right-null", stdin=code).text


def test_an_encoder_that_is_read_as_something_else():
    assert "octal" in qtri("basis", "--field", "GF(2)", stdin="[171 133]").errors
    assert "--field 'GF(2)'" in qtri("basis", stdin="[1 + D^2, 1 + D]").errors
    assert not qtri("basis", stdin="[2 + D^2, 1 + D]").errors


def test_sparse_matrices_that_numpy_pickled(tmp_path):
    path = tmp_path / "model.npz"
    np.savez(path, M=csc_matrix(np.eye(2)), K=csc_matrix(np.eye(2)))
    assert "savemat" in qtri("analyze", path, status=2).errors
    np.savez(path, M=np.eye(2), K=csc_matrix(np.eye(2)))
    assert "savemat" in qtri("analyze", path, "--as", "x^2*M + K", status=2).errors


def test_a_bare_list_of_eigenvalues():
    errors = qtri("realize", stdin='{"eigenvalues": [1, 2, 3, 4]}', status=2).errors
    example = re.sub(r", (?=\w+ =)", "\n", errors[errors.index("size =") :])
    assert len(output("realize", stdin=example)["entries"]) == 2


def test_the_vibration_guide_follows_massless_nodes(tmp_path, monkeypatch):
    """The middle node has no mass, so it stays halfway between its neighbours."""
    monkeypatch.chdir(tmp_path)
    model = "M = [1 0 0; 0 0 0; 0 0 1]; C = [1 0 0; 0 0 0; 0 0 0]; K = [2 -1 0; -1 2 -1; 0 -1 2]"
    qtri("triangularize", "--field", "RR", "--maps", "-o", "decoupled.mat", stdin=model)
    script = re.search(r"(?s)```python\n(.*?)```", (ROOT / "docs/guides/vibration.md").read_text())
    found = []
    exec(script[1], {"print": found.extend})
    condensed = np.array([[0, 0, 1, 0], [0, 0, 0, 1], [-1.5, 0.5, -1, 0], [0.5, -1.5, 0, 0]])
    first, last = expm(2 * condensed)[:2, 0]
    assert np.allclose(found, [first, (first + last) / 2, last])
