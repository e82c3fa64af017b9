"""Named arrays in the files that SciPy and Octave write."""

import gzip
import io
import shutil
import subprocess
import zipfile

import numpy as np
import pytest
import scipy.io
import scipy.sparse

import qtri_cli as qtri
from tests.support.command import SAMPLES, output, require
from tests.support.command import qtri as command

M, K = np.array([[2.0, 0], [0, 0.5]]), np.array([[0.1, -1], [3, 0]])
PENCIL = [["2*x^2 + 1/10", "-1"], ["3", "1/2*x^2"]]
SHIFTED = [["x - 1/10", "1"], ["-3", "x"]]


@pytest.fixture
def save(tmp_path):
    def saved(write, *arguments, **keywords):
        stream = io.BytesIO()
        write(stream, *arguments, **keywords)
        path = tmp_path / f"file{len(list(tmp_path.iterdir()))}"
        path.write_bytes(stream.getvalue())
        return path

    return saved


def refusal(source, **keywords):
    with pytest.raises(qtri.InputError) as caught:
        qtri.analyze(source, **keywords)
    return str(caught.value)


@pytest.mark.parametrize("settings", [{}, {"format": "4"}, {"do_compression": True}])
@pytest.mark.parametrize("store", [np.array, scipy.sparse.csc_matrix])
def test_mat_files(save, settings, store):
    loaded = qtri.load(save(scipy.io.savemat, {"M": store(M), "K": store(K)}, **settings))
    assert (loaded["entries"], loaded["grade"]) == (PENCIL, 2)
    assert "x^2*M + K" in loaded.notes[0]


def test_fields_of_structs_and_scalars(save):
    model = {"M": M, "K": scipy.sparse.csc_matrix(K), "about": "a beam"}
    assert qtri.load(save(scipy.io.savemat, {"model": model}))["entries"] == PENCIL
    path = save(scipy.io.savemat, {"a": {"b": model}, "half": 0.5})
    assert qtri.load(path, as_="x^2*a.b.M + 2*half*a.b.K")["entries"] == PENCIL


def test_a_lone_square_array_is_shifted(save):
    sparse = [scipy.sparse.coo_array(K).asformat(f) for f in ("csr", "csc", "coo", "dia", "bsr")]
    paths = [
        save(np.save, K),
        save(np.save, np.asfortranarray(K).astype(">f8")),
        save(np.save, K.astype(np.float32)),
        save(np.savez_compressed, Q=K),
        save(scipy.io.savemat, {"Q": K}),
        save(scipy.io.mmwrite, K),
        *(save(scipy.sparse.save_npz, array) for array in sparse),
    ]
    paths.append(save(lambda stream: stream.write(gzip.compress(paths[5].read_bytes()))))
    for path in paths:
        assert qtri.load(path)["entries"] == SHIFTED
        assert qtri.load(path, as_="x*I - A")["entries"] == SHIFTED


@pytest.mark.parametrize("store", [np.array, scipy.sparse.coo_array])
@pytest.mark.parametrize(
    ("symmetry", "array"),
    [
        ("general", np.array([[1, 2, 3], [4, 0, 6]])),
        ("general", np.array([[0.25 + 1j, 0], [-2j, 1e20]])),
        ("symmetric", np.array([[1.5, 2, 3], [2, 0, 5], [3, 5, 6]])),
        ("skew-symmetric", np.array([[0, 2, -3], [-2, 0, 5], [3, -5, 0]])),
        ("hermitian", np.array([[1, 2 + 3j], [2 - 3j, 4]])),
    ],
)
def test_matrix_market(save, store, symmetry, array):
    path = save(scipy.io.mmwrite, store(array), symmetry=symmetry)
    assert symmetry in path.read_text()
    assert (qtri.load(path, as_="A").to_numpy() == [array]).all()


def test_matrix_market_patterns_decimals_and_damage(save):
    path = save(scipy.io.mmwrite, scipy.sparse.coo_array(K), field="pattern")
    assert qtri.load(path, as_="A")["entries"] == [["1", "1"], ["1", "0"]]
    head = "%%MatrixMarket matrix coordinate real "
    exact = qtri.loads(head + "general\n1 1 1\n1 1 1.00000000000000000001D0", as_="A")
    assert exact["entries"] == [[f"{10**20 + 1}/{10**20}"]]
    for rest, cause in {
        "general\n2 2 2\n1 1 1": "ends after 1 of the 2",
        "general\n2 2 1\n1 1 1\n2 2 1": "line 4: more entries",
        "general\n2 2 1\n0 1 1": "line 3: expected a row from 1 to 2",
        "general\n2 2 1\n1 1 x": "no real entry",
        "symmetric\n2 2 2\n1 2 1\n2 1 1": "given twice",
        "skew-symmetric\n2 2 1\n1 1 1": "diagonal",
        "upper\n2 2 0": "'upper' in place of general",
    }.items():
        with pytest.raises(qtri.InputError, match=cause):
            qtri.loads(head + rest)


@pytest.fixture(scope="module")
def from_octave(tmp_path_factory):
    require(shutil.which("octave"), "Octave")
    folder = tmp_path_factory.mktemp("octave")
    program = """
        M = [2 0; 0 0.5]; K = [0.1 -1; 3 0];
        for f = {"text", "v4", "v6", "v7", "binary", "hdf5", "ascii"}
          save(["-" f{1}], f{1}, "M", "K");
        end
        save -text -zip zip M K
        S = sparse([1 0; 2i 0]); D = diag([1 2]); P = eye(3)(:, [2 3 1]); F = full(P);
        n = int64([1 2; 3 4]); n(1) = intmax("int64"); z = 1 + 2i; b = K > 0; f = single(K);
        model.K = K; model.about = "text"; c = {K, M}; T = cat(3, K, M); r = 1:2:5; g = @(t) t * z;
        save -text kinds
        save -v7 kinds7 S n z b f model c T
    """
    subprocess.run(["octave", "--no-gui", "--norc", "--eval", program], cwd=folder, check=True)
    return folder


def test_octaves_formats(from_octave):
    for name in ("text", "v4", "v6", "v7", "zip"):
        assert qtri.load(from_octave / name)["entries"] == PENCIL
    assert output("convert", stdin=(from_octave / "v4").read_bytes())["entries"] == PENCIL
    assert "stacks them" in qtri.load(from_octave / "ascii").notes[0]
    assert "-v7" in refusal(from_octave / "binary")
    assert "HDF5" in refusal(from_octave / "hdf5")


def test_octaves_types(from_octave):
    plain, pencil = [["1/10", "-1"], ["3", "0"]], [["2*x + 1/10", "-1"], ["3", "1/2*x"]]
    expected = {
        "z*S": [["2*I + 1", "0"], ["2*I - 4", "0"]],
        "n + b": [[str(2**63), "2"], ["4", "4"]],
        **dict.fromkeys(["f", "model.K"], plain),
        **dict.fromkeys(["c", "T"], pencil),
    }
    for expression, entries in expected.items():
        for name in ("kinds", "kinds7"):
            assert qtri.load(from_octave / name, as_=expression)["entries"] == entries
    rest = qtri.load(from_octave / "kinds", as_="[P - F, r']")["entries"]
    assert rest == [["0", "0", "0", value] for value in "135"]
    assert qtri.load(from_octave / "kinds", as_="D")["entries"] == [["1", "0"], ["0", "2"]]


@pytest.mark.parametrize("names", ["A B", "A B C", "D1 D2 D3", "K D", "M Ke Kv", "M K F", "P Q"])
def test_other_names_are_listed_with_lines_that_work(save, names):
    path = save(np.savez, **dict.fromkeys(names.split(), K))
    first, *lines = refusal(path).split("\n")
    assert all(f"{name} (2 x 2)" in first for name in names.split())
    assert lines
    for line in lines:
        assert qtri.load(path, as_=line.split("'")[1])["grade"] > 0


def test_arrays_that_are_not_named_are_not_read(save):
    others = {"wide": np.zeros((1, 6000)), "bad": np.array([[np.nan]])}
    for path in (save(np.savez, K=K, **others), save(scipy.io.savemat, {"K": K, **others})):
        assert qtri.load(path, as_="x*I - K")["entries"] == SHIFTED
        assert "limit" in refusal(path, as_="wide")


def test_formats_are_refused_by_name(save):
    def spreadsheet(stream):
        with zipfile.ZipFile(stream, "w") as archive:
            archive.writestr("[Content_Types].xml", "")

    assert "xlsx" in refusal(save(spreadsheet))


def test_with_adds_arrays_and_a_result_passes_untouched(save):
    a, b = save(scipy.io.mmwrite, K), save(np.save, M)
    options = "--with", f"B={b}", "--as", "A + x^2*B"
    alone = output("convert", "--with", f"A={a}", *options, stdin="not to be read")
    assert alone["entries"] == PENCIL
    command("check", "--against", a, *options, stdin=output("triangularize", a, *options))
    command("check", "--against", a, *options, stdin=alone)
    command("check", "--against", b, *options, stdin=alone, status=1)


def test_the_sample_model_is_the_same_in_both_forms():
    binary, text = (qtri.load(SAMPLES / "models" / f"building.{end}") for end in ("mat", "txt"))
    assert dict(binary) == dict(text)


@pytest.mark.parametrize("format", ["mat", "npz"])
@pytest.mark.parametrize(
    ("text", "field"),
    [
        ("[x^2 - x/2^29 + 1/2^60]", None),
        ("[x + 2^60]", "GF(2^61 - 1)"),
        ("[x + I/2^70, 2^1023; 1/2^1074, 3^30*2^50]", None),
    ],
)
def test_what_is_written_without_a_warning_reads_back_equal(save, recwarn, format, text, field):
    matrix = qtri.loads(text, field=field)
    path = save(lambda stream: stream.write(matrix.to_bytes(format)))
    assert not recwarn
    assert dict(qtri.load(path)) == dict(matrix)


def test_the_range_of_doubles_and_the_warning():
    with pytest.warns(UserWarning, match="rounded"):
        assert qtri.loads("[1e308, 5e-324]").to_numpy().tolist() == [[[1e308, 5e-324]]]
    with pytest.warns(UserWarning, match="rounded"):
        qtri.loads("[1 + sqrt(2)/10^60]").to_numpy()
    for text in ("[2e308]", "[1e-324]"):
        with pytest.raises(qtri.InputError, match="range"):
            qtri.loads(text).to_numpy()


def test_the_choice_of_doubles(save):
    path = save(np.savez, A0=np.array([[0.1, 2 / 3, 2.0**60]]))
    top, bottom = (0.1).as_integer_ratio()
    for choice, row in {
        None: ["1/10", "3333333333333333/5000000000000000", "1152921504606847000"],
        "exact": [f"{top}/{bottom}", f"6004799503160661/{2**53}", str(2**60)],
        2: ["1/10", "67/100", "1200000000000000000"],
    }.items():
        assert qtri.load(path, doubles=choice)["entries"] == [row]
        text = "[0.1, 0.6666666666666666, 1.152921504606847e18]"
        assert qtri.loads(text, doubles=choice)["entries"] == [row]
    assert qtri.load(path, field="GF(2^61 - 1)")["entries"][0][2] == str(2**60)
    assert "shortest, exact or" in refusal(path, doubles="round")


def test_rounding_in_the_input_is_named_where_it_may_part_eigenvalues():
    stiffness = np.array([[1, -1, 0], [-1, 2, -1], [0, -1, 1]])

    def notes(scale):
        return " ".join(qtri.analyze({"M": np.eye(3), "K": scale * stiffness}, field="RR").notes)

    assert "rounding" in notes(2 / 3)
    assert "rounding" not in notes(0.5)
