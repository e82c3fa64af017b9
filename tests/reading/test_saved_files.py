"""Files of other programs: read as those programs mean them, or refused when damaged."""

import io
import random
import shutil
import struct
import subprocess
from contextlib import suppress

import numpy as np
import pytest
import scipy.io
import scipy.sparse

import qtri_cli as qtri
from qtri_cli.reading.formats.eigenvalues import read_eigenvalues
from tests.support.command import require

K = np.array([[2.0, -1], [0, 0.5]])
ENTRIES = [["2", "-1"], ["0", "1/2"]]
SYMMETRIC = [["2", "-1"], ["-1", "2"]]


@pytest.fixture
def load(tmp_path):
    def loaded(content, expression="K"):
        (path := tmp_path / "file").write_bytes(content)
        return qtri.load(path, as_=expression)

    return loaded


def saved(variables, **settings):
    scipy.io.savemat(stream := io.BytesIO(), variables, **settings)
    return stream.getvalue()


def element(kind, data):
    return struct.pack("<2I", kind, len(data)) + data + bytes(-len(data) % 8)


def test_the_last_variable_of_a_name_counts(load):
    assert load(saved({"K": 9 * K}) + saved({"K": K})[128:])["entries"] == ENTRIES
    old = saved({"K": 9 * K}, format="4") + saved({"K": K}, format="4")
    assert load(old)["entries"] == ENTRIES


def test_a_real_part_that_is_stored_as_integers(load):
    head = element(6, struct.pack("<2I", 0x806, 0)) + element(5, struct.pack("<2i", 1, 1))
    parts = element(5, struct.pack("<i", 200000001)) + element(9, struct.pack("<d", 1 / 3))
    content = saved({}) + element(14, head + element(1, b"K") + parts)
    assert load(content)["entries"] == [[f"3333333333333333/{10**16}*I + 200000001"]]


def test_an_object_is_passed_over(load):
    names = b"".join(element(1, name) for name in (b"title", b"MCOS", b"string"))
    content = saved({"K": K}) + element(14, element(6, struct.pack("<2I", 17, 0)) + names)
    assert load(content)["entries"] == ENTRIES
    with pytest.raises(qtri.InputError, match="title: expected a matrix of numbers"):
        load(content, "title")


def test_a_variable_called_field(load):
    def zipped(variables):
        np.savez(stream := io.BytesIO(), **variables)
        return stream.getvalue()

    for write in (saved, zipped):
        found = load(write({"K": K, "field": "velocity"}))
        assert (found["entries"], "passed over" in found.notes[0]) == (ENTRIES, True)
        assert load(write({"K": K, "field": "GF(7)"}))["field"] == "GF(7)"
        assert load(write({"field": K}), "field")["entries"] == ENTRIES


@pytest.mark.parametrize("settings", [{}, {"format": "4"}, {"do_compression": True}])
def test_damaged_mat_files(load, settings):
    variables = {"K": K * 1j, "S": scipy.sparse.csc_matrix(K), "field": "CC"}
    if "format" not in settings:
        variables |= {"m": {"C": K}, "c": np.array([K, None], dtype=object)[:1]}
    content, generator = saved(variables, **settings), random.Random(0)
    expression = "x*K + S" + " + m.C + c" * ("m" in variables)
    right = load(content, expression)["entries"]
    for end in range(20, len(content) - 8, 7):
        with suppress(qtri.InputError):
            assert load(content[:end], expression)["entries"] == right
    for _ in range(400):
        changed = bytearray(content)
        changed[generator.randrange(len(content))] = generator.choice([0, 1, 5, 14, 127, 255])
        with suppress(qtri.InputError):
            found = load(changed, expression)["entries"]
            assert found == right or "do_compression" not in settings  # only that has a checksum
    with pytest.raises(qtri.InputError, match="damaged"):
        load(content[:-20], expression)


def test_version_73(load):
    h5py = pytest.importorskip("h5py")
    with h5py.File(stream := io.BytesIO(), "w", userblock_size=512) as file:

        def put(name, kind, data=None):
            node = file.create_group(name) if data is None else file.create_dataset(name, data=data)
            node.attrs["MATLAB_class"] = np.bytes_(kind)
            return node

        put("m", "struct")
        put("m/Z", "double", np.rec.fromarrays([0 * K.T, K.T], names="real,imag"))
        put("title", "string", np.zeros((1, 6), "u4"))
        put("field", "char", np.array([[67], [67]], "u2"))
        cells = [[put(f"#refs#/{k}", "double", k * K.T).ref] for k in (0, 1)]
        put("c", "cell", np.array(cells, dtype=h5py.ref_dtype))
        sparse = put("S", "double")
        sparse.attrs["MATLAB_sparse"] = 2
        sparse.update(data=[2, -1, 0.5], ir=[0, 0, 1], jc=[0, 1, 3])
    content = b"MATLAB 7.3 MAT-file".ljust(124) + b"\0\2IM" + stream.getvalue()[128:]
    found = load(content, "m.Z + 3*S + c")
    assert (found["field"], found.to_numpy().tolist()) == (
        "CC",
        [((3 + 1j) * K).tolist(), K.tolist()],
    )
    with pytest.raises(qtri.InputError, match="cannot read this"):
        load(content[:2000])


def test_octaves_ranges_strings_and_appended_saves(tmp_path, load):
    require(shutil.which("octave"), "Octave")
    ranges = ["0:0.1:0.3", "1:4", "1:-0.1:0.3", "0:0.1:0.29999999999", "1.8:0.05:1.9", "-(1:3)"]
    program = "".join(f"r{k} = {r}; f{k} = [r{k}, 0](1:end-1);" for k, r in enumerate(ranges))
    program += r"""
        K = 9; s.a = 1; save -text all; K = 2; s = struct("b", 3);
        t = "é\n# name: K\n# type: scalar\n7\n"; u = ["# name: K"; "# type: x"]; v = {t, ""};
        save -text -append all K s t u v
        save -text e r1
    """
    subprocess.run(["octave", "--no-gui", "--norc", "--eval", program], cwd=tmp_path, check=True)
    content = (tmp_path / "all").read_bytes()
    for k in range(len(ranges)):
        assert load(content, f"r{k}")["entries"] == load(content, f"f{k}")["entries"]
    assert load(content, "[K, s.b]")["entries"] == [["2", "3"]]
    with pytest.raises(qtri.InputError):
        load(content, "x*s.a")
    assert read_eigenvalues((tmp_path / "e").read_bytes()) == (1, 2, 3, 4)


def test_duplicates_add_up_in_a_symmetric_file(load):
    lines = b"2 2 5\n1 1 2\n2 1 -3\n2 1 2\n2 2 1\n2 2 1"
    content = b"%%MatrixMarket matrix coordinate real symmetric\n" + lines
    assert load(content, "A")["entries"] == SYMMETRIC


def test_harwell_boeing(load):
    scipy.io.hb_write(text := io.StringIO(), scipy.sparse.csc_matrix(K))
    assert load(text.getvalue().encode(), "A")["entries"] == ENTRIES
    head = b"springs\n 3 1 1 1\nRSA 2 2 3 0\n(3I1) (3I1) (1P,3D9.2)\n134\n122\n"
    assert load(head + b" 0.20D+01-0.10D+01    20.00\n", "A")["entries"] == SYMMETRIC
    with pytest.raises(qtri.InputError, match="expected 3 numbers, found 2"):
        load(head + b" 0.20D+01-0.10D+01\n", "A")


def test_abaqus(load):
    def lines(*entries):
        return "".join(f"{a},{b}, {c},{d}, {v: .15e}\n" for a, b, c, d, v in entries).encode()

    half = lines((9, 3, 9, 3, 2), (10, 1, 9, 3, -1), (10, 1, 10, 1, 2))
    assert load(half, "A")["entries"] == SYMMETRIC
    assert load(half + lines((9, 3, 10, 1, 5)), "A")["entries"] == [["2", "5"], ["-1", "2"]]
    with pytest.raises(qtri.InputError, match="line 4: expected node"):
        load(half + b"1,2,3\n", "A")


@pytest.mark.parametrize("index", [">i4", ">i8"])
@pytest.mark.parametrize(("scalar", "unit"), [(">f8", 1), (">c16", 1j)])
def test_petsc(load, index, scalar, unit):
    content = np.array([1211216, 2, 2, 3, 2, 1, 0, 1, 1], index).tobytes()
    content += np.array([2 * unit, -unit, unit / 2], scalar).tobytes()
    assert (load(content, "A").to_numpy() == [unit * K]).all()
    vector = np.array([1211214, 2], index).tobytes() + np.ones(2, scalar).tobytes()
    for other in (content[:-4], content + vector):
        with pytest.raises(qtri.InputError, match="PETSc"):
            load(other, "A")


def test_nastran_is_named(load):
    with pytest.raises(qtri.InputError, match="a Nastran file"):
        load(b"$ stiffness\nDMIG    KAAX           0       6       2       0\n")
