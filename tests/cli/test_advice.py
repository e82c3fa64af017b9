"""What a newcomer is told at an ordinary mistake, and that following it works."""

import json
import re

import numpy as np
from scipy.io import loadmat, mmwrite

from tests.support.command import SAMPLES, output, qtri


def test_a_parameter_taken_for_the_variable_of_a_pencil():
    field = re.search(r'--field "(.+)"', qtri("jordan", stdin="[a 1; 0 2]").errors)[1]
    entries = output("jordan", "--field", field, stdin="[a 1; 0 2]")["entries"]
    assert {entries[0][0], entries[1][1]} == {"x - a", "x - 2"}
    field = re.findall(r'--field "(.+?)"', qtri("jordan", stdin="[a 1; 0 b]", status=2).errors)[-1]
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
