"""Files as they are really saved, and the keys in them."""

import io
import json
import pickle

import numpy as np
import pytest
from scipy.io import savemat

from qtri_cli import check, load, triangularize
from tests.support.command import batch, output, qtri

TOML = 'title = "Möbius"\nfield = "GF(7)"\nentries = [["x² + 1", "½"], [0, "2·x"]]\n'
JSON = '{\n"title": "Möbius",\n"field": "GF(7)",\n"entries": [["x² + 1", "½"], [0, "2·x"]]\n}\n'


def test_encodings_line_ends_and_letter_case(tmp_path):
    contents = [
        text.replace("\n", end).encode(encoding)
        for text in (TOML, JSON, TOML.replace("field", " FIELD"), JSON.replace("field", " Field "))
        for encoding in ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252")
        for end in ("\n", "\r\n", "\r")
    ]
    for line in batch("convert", contents, tmp_path):
        found = line["output"]
        assert (found["title"], found["entries"]) == ("Möbius", [["x^2 + 1", "4"], ["0", "2*x"]])


def test_the_extension_plays_no_part(tmp_path):
    (tmp_path / "matrix.json").write_text(TOML)
    assert output("convert", tmp_path / "matrix.json")["field"] == "GF(7)"


def test_the_three_forms_of_data_agree(tmp_path):
    forms = [
        {"invariant_polynomials": ["x", "2*x*(x - 1/2)^2"], "infinity": [2]},
        {"elementary_divisors": ["x", "(2*x - 1)^2", "x"], "infinity": [2, 0], "degree": 3},
        {
            "$schema": "any",
            "infinity": [2],
            "irreducibles": [
                {"eigenvalue": 0.5, "multiplicities": [2]},
                {"polynomial": "3*x", "multiplicities": [1, 1]},
            ],
        },
    ]
    first, *others = (line["output"] for line in batch("convert", forms, tmp_path))
    assert others == [first, first]
    assert (first["size"], first["grade"], first["infinity"]) == (2, 3, [0, 2])
    assert first["invariant_polynomials"] == ["x", "x^3 - x^2 + 1/4*x"]


def test_wrong_files_are_refused_with_the_cause(tmp_path):
    twice = [{"polynomial": p, "multiplicities": [1]} for p in ("x", "2*x")]
    cases = [
        ('{"entires": [[1]]}', "did you mean 'entries'?"),
        ('{"entries": [[1]], "entries": [[2]]}', "given twice"),
        ('{"entries": [[1]], "Entries": [[2]]}', "given twice"),
        ("size = 1\nsize = 2", "line 2"),
        ("entries = [[x]]", "go in quotes"),
        ('{"entries": [[1],]}', "comma before a closing bracket"),
        ("{“entries”: [[1]]}", "curly quotes"),
        ({"entries": [[1, 2], [3]]}, "row 2: expected 2 entries"),
        ({"entries": [["x^2"]], "grade": 1}, "raise the grade"),
        ({"entries": [[1]], "version": 2}, "upgrade"),
        ({"entries": [[True]]}, "expected a polynomial"),
        ({"irreducibles": twice}, "given twice"),
        ({"elementary_divisors": ["x^2 - 1"]}, "(x - 1)*(x + 1)"),
        ({"elementary_divisors": ["x"], "invariant_polynomials": ["x^2"]}, "must agree"),
        ({"invariant_polynomials": ["x", "x^2 + 1"]}, "does not divide"),
        ("x;1.000\n3;4", "write 1.0000 or 1000"),
        ('// a note\n{\n"entries": [[1]]}', "JSON has no comments"),
        ("1,5;2\n3;4", "decimals take a point"),
        (b"\x89PNG\r\n\x1a\n\0\0\0", "not text"),
        ("", "empty"),
    ]
    lines = batch("convert", [content for content, _ in cases], tmp_path, status=2)
    for (_, cause), line in zip(cases, lines, strict=True):
        assert cause in line["error"]


@pytest.mark.parametrize(
    ("key", "surplus"),
    [
        ("invariant_polynomials", "0"),
        ("invariant_polynomials", "1"),
        ("infinity", 0),
        ("multiplicities", 0),
        ("left_minimal_indices", 0),
        ("right_minimal_indices", 0),
    ],
)
def test_a_surplus_member_of_a_sequence_fails_the_check(key, surplus):
    result = json.loads(triangularize([["x^2", 1], [0, "x"]]).render())
    data = result["spectral_data"]
    assert check(result)
    (data["irreducibles"][0] if key == "multiplicities" else data).setdefault(key, []).append(
        surplus
    )
    assert not check(result)


def test_in_data_typed_by_a_person_it_gets_a_note():
    assert "surplus" in load({"size": 1, "invariant_polynomials": ["1", "x"]}).notes[0]


def test_a_wrong_index_sum_is_a_mathematical_no():
    data = {"size": 2, "grade": 2, "elementary_divisors": ["x^3"]}
    assert "add factors of total degree 1" in qtri("realize", stdin=data, status=1).errors


def saved(save, **arrays):
    stream = io.BytesIO()
    save(stream, arrays) if save is savemat else save(stream, **arrays)
    return stream.getvalue()


@pytest.mark.thinned(3)
@pytest.mark.parametrize("save", [savemat, np.savez, np.savez_compressed])
def test_coefficient_arrays_are_read_as_shortest_decimals(save, tmp_path):
    k, c, m = np.array([[[0.1, 0], [0, 3]], [[0, 1], [0, 0]], [[1, 0], [0, 2.5]]])
    contents = [saved(save, A0=k, A1=c, A2=m), saved(save, M=m, C=c.astype(int), K=k)]
    for line in batch("convert", contents, tmp_path):
        assert line["output"]["entries"] == [["x^2 + 1/10", "x"], ["0", "5/2*x^2 + 3"]]
    assert output("convert", stdin=saved(save, A0=np.array([[0.5j]])))["entries"] == [["1/2*I"]]


class Trap:
    def __init__(self, path):
        self.path = path

    def __reduce__(self):
        return open, (str(self.path), "w")


def test_nothing_is_unpickled_and_damage_is_named(tmp_path):
    trap, good = Trap(tmp_path / "ran"), saved(np.savez, A0=np.eye(2))
    contents = [
        saved(np.savez, A0=np.array([[trap]], dtype=object)),
        pickle.dumps(trap),
        good[:100],
        saved(savemat, A0=np.eye(2))[:150],
        saved(np.savez, A0=np.array([[np.nan]])),
        saved(np.savez, A0=np.eye(2), A2=np.eye(2)),
    ]
    assert {line["exit"] for line in batch("convert", contents, tmp_path, status=2)} == {2}
    assert not trap.path.exists()
