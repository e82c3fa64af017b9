"""Exported scripts are run in their systems, which must find the determinant that they state."""

import functools
import importlib.util
import io
import json
import re
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from scipy.io import loadmat

import qtri_cli
from qtri_cli.model.declarations import imported
from qtri_cli.writing import FORMATS
from tests.support import hostile, oracle
from tests.support.command import ROOT, SAMPLES, output, qtri, require
from tests.support.generate import mixed, random_data
from tests.support.kinds import KINDS

TEXT = "a + b - \"c\" \\ $d 'e' } *) %"
_SPELLINGS = ("GF(4)", "QQ[a]/(a^3 - 2)", "QQ(sqrt(2), sqrt(3))", "QQ(m, k)", "CC")
MATHICS_KINDS = [kind for kind in KINDS if kind.name in _SPELLINGS]  # Mathics is slow
SAGE = ROOT / ".venv-sage/bin/python"


@functools.cache
def triangularized(name, variable):
    """Return a result with its data, source, transforms and maps."""
    kind = next(kind for kind in KINDS if kind.name == name)
    result = qtri_cli.realize(random_data(kind, 1, size=2, grade=2))
    matrix = {"field": name, "grade": 2, "entries": mixed(result["entries"], kind, 0)}
    return output("triangularize", "--transforms", "--maps", "--variable", variable, stdin=matrix)


def script(keys, name):
    return qtri("convert", "--format", name, stdin=keys | {"title": hostile.TITLE}).text


def export(kind, name, variable="x"):
    return script(triangularized(kind.name, variable), name)


@functools.cache
def others(name):
    """Return scripts of vectors, of block shapes, and of a plan with a proof and a text."""
    singular = "[x^2, x^3, 0, 0; x, x^2, 0, 0; 0, 0, x - 1, 1; 0, 0, 0, x - 1]"
    vectors = qtri_cli.analyze(qtri_cli.loads(singular), vectors=True)
    shapes = qtri_cli.triangularize(qtri_cli.loads("[x, 1, 0; 0, 0, x]"), singular=True)
    assert shapes["block_shapes"] == [[1, 2], [1, 1]]
    plan = qtri("plan", SAMPLES / "paper-3-2.toml", "--format", name).text
    text = imported("writing", FORMATS[name].writer.removesuffix(".script"))(None).assign(
        "text", TEXT
    )
    return script(dict(vectors), name), script(dict(shapes), name), f"{plan}{text}\n"


def run(*command):
    done = subprocess.run(command, capture_output=True, text=True, timeout=300)
    assert done.returncode == 0, done.stderr
    return done.stdout


@pytest.mark.thinned(11)
@pytest.mark.parametrize("variable", ["x", "lambda"])
def test_pari(kind, variable, tmp_path):
    script = tmp_path / "result.gp"
    script.write_text(
        export(kind, "pari", variable)
        + f"ratio = matdet(P) / vecprod(invariant_polynomials);\nv = {variable};\n"
        + "[U * P0 * V == P, P0 * N == M * P && N != 0, subst(ratio, v, v + 1) == ratio, P0 == P, "
        + "vecprod([poldegree(p, v) > 0 | p <- irreducibles]), characteristic(P)]\n"
    )
    code = f"import cypari2; print(cypari2.Pari().read({str(script)!r}))"
    characteristic = oracle.pari.characteristic(oracle.value("x", kind))
    assert run(sys.executable, "-c", code).strip() == f"[1, 1, 1, 0, 1, {characteristic}]"


def test_pari_reads_vectors_shapes_and_plans(tmp_path):
    vectors, shapes, plan = others("pari")
    (tmp_path / "all.gp").write_text(
        f"{vectors}W = P0 * root_vectors;\n"
        "print([W[, k] % root_irreducibles[k]^root_orders[k] == 0 | k <- [1..#W]], root_orders);\n"
        "print(P0 * right_null_basis == 0, left_null_basis * P0 == 0, matsize(right_null_basis));\n"
        "print(subst(x^3 * subst(P0, x, 1/x) * infinite_vectors, x, 0) == 0, infinite_orders);\n"
        f"{shapes}print(block_shapes);\n{plan}print(largest_block, text);\n"
    )
    code = f"import cypari2; cypari2.Pari().read({str(tmp_path / 'all.gp')!r})"
    assert run(sys.executable, "-c", code).splitlines() == [
        "[1, 1][1, 2]",
        "11[4, 1]",
        "1[2, 2]",
        "[[1, 2], [1, 1]]",
        f"2{TEXT}",
    ]


def test_sympy_reads_vectors_shapes_and_plans():
    names = {}
    vectors, shapes, plan = others("sympy")
    exec(vectors, names)
    assert (names["P0"] * names["right_null_basis"]).expand().is_zero_matrix
    assert not names["right_null_basis"].is_zero_matrix
    exec(shapes + plan, names)
    assert (names["block_shapes"], names["text"]) == ([[1, 2], [1, 1]], TEXT)


@pytest.mark.thinned(6)
def test_sympy(kind):
    import sympy

    names = {}
    exec(export(kind, "sympy", "lambda"), names)
    assert names["lamda"] == sympy.Symbol("lambda")

    def in_pari(value):
        text = str(value.subs(names["lamda"], sympy.Symbol("x"))).replace("**", "^")
        text = text.replace("sqrt(6)", "sqrt(2)*sqrt(3)")
        return oracle.value(text.replace("I", "i") if "i" in kind.bindings else text, kind)

    u, source, v, p, n, m = (
        oracle.pari.matrix(2, 2, list(map(in_pari, names[name])))
        for name in ("U", "P0", "V", "P", "N", "M")
    )
    assert u * source * v == p != source
    assert source * n == m * p != 0
    assert oracle.smith(p, kind) == list(map(in_pari, names["invariant_polynomials"]))
    assert names["K"].is_Field


@pytest.mark.sweep
def test_sage(tmp_path):
    require(SAGE.exists(), "Sage (make sage)")
    for k, kind in enumerate(KINDS):
        (tmp_path / f"{k}.sage").write_text(export(kind, "sage", "lambda"))
    code = f"""
from sage.all__sagemath_modules import *
from sage.repl.preparse import preparse_file
for k in range({len(KINDS)}):
    exec(preparse_file(open({str(tmp_path)!r} + f"/{{k}}.sage").read()))
    d = P[0, 0] * P[1, 1] - P[0, 1] * P[1, 0]
    print(U * P0 * V == P != P0, P0 * N == M * P != 0, end=" ")
    print(d == d.leading_coefficient() * prod(invariant_polynomials))
"""
    assert run(SAGE, "-c", code).splitlines() == ["True True True"] * len(KINDS)


def octave(folder, code):
    require(shutil.which("octave"), "Octave")
    require(
        "symbolic" in run("octave", "--quiet", "--eval", "pkg list"), "Octave's symbolic package"
    )
    start = f"cd('{folder}'); setenv('PYTHON', '{sys.executable}');"
    return run("octave", "--no-gui", "--quiet", "--eval", start + code)


@pytest.mark.sweep
def test_octave(tmp_path):
    matrix = {"title": hostile.TITLE, "entries": [["x^2 - 1/4", "x"], ["0", "x^2 - 9"]]}
    qtri("convert", "-o", tmp_path / "plain.m", stdin=matrix)
    qtri("convert", "-o", tmp_path / "arrays.mat", stdin=matrix)
    names = ["QQ", "QQ(sqrt(2), sqrt(3))", "QQ(m, k)"]
    for k, name in enumerate(names):
        kind = next(kind for kind in KINDS if kind.name == name)
        (tmp_path / f"exact{k}.m").write_text(export(kind, "matlab"))
    qtri("triangularize", SAMPLES / "springs.toml", "--maps", "-o", tmp_path / "rounded.m")
    qtri("convert", "--field", f"GF({2**61 - 1})", "-o", tmp_path / "large.m", stdin="[x - 2]")
    code = """plain; printf('<%g>', sort(polyeig(coefficients{:})));
        load arrays.mat; printf('<%g>', sort(polyeig(A0, A1, A2)));
        rounded; at = @(c) sum(cat(3, c{:}) .* reshape(2 .^ (0:numel(c) - 1), 1, 1, []), 3);
        left = at(P0_coefficients) * at(N_coefficients);
        printf('<%d>', norm(left - at(M_coefficients) * at(coefficients)) < 1e-12 * norm(left));
        pkg load symbolic; vanishes = @(A) isequal(simplify(expand(A)), sym(zeros(2)));
        for k = 0:2, eval(sprintf('exact%d', k));
        printf('(%d%d)', vanishes(U * P0 * V - P), vanishes(P0 * N - M * P)); end;
        clear; large; printf('%s %d', char(characteristic), exist('coefficients'));
        roots_of; printf('<%d>', isequal(expand(P0 * right_null_basis), sym(zeros(4, 1))));
        shapes; layout; printf('%d', block_shapes{:}, largest_block); printf('%s', text)"""
    for stem, text in zip(("roots_of", "shapes", "layout"), others("matlab"), strict=True):
        (tmp_path / f"{stem}.m").write_text(text)
    printed = octave(tmp_path, code)
    assert printed.startswith("<-3><-0.5><0.5><3>" * 2 + "<1>")
    assert printed.endswith(f"(11)(11)(11){2**61 - 1} 0<1>12112{TEXT}")


@pytest.mark.sweep
def test_each_matlab_file_in_a_folder_runs(tmp_path):
    names = ["complex", "paper-3-2", "paper_3_2", "2by2", "end", "P", "coefficients", "size", "é"]
    names += ["n" * 70, "model"]
    for k, name in enumerate(names):
        (tmp_path / f"{name}.txt").write_text(f"[x - {k}*I]")
    (tmp_path / "m.jsonl").write_text(f'{{"entries": [["x - {len(names)}*I"]]}}')
    paths = [*(f"{name}.txt" for name in names), "m.jsonl"]
    options = ["--field", "CC", "-f", "matlab", "--output-dir", "out"]
    lines = qtri("convert", *paths, *options, cwd=tmp_path).text.splitlines()
    stems = [Path(json.loads(line)["file"]).stem for line in lines]
    assert stems[:3] + stems[-2:] == [
        "qtri_complex",
        "paper_3_2",
        "paper_3_2__2",
        "model",
        "m__line1",
    ]
    code = "".join(f"clear; {s}; printf('%g ', abs(polyeig(coefficients{{:}})));" for s in stems)
    assert octave(tmp_path / "out", code).split() == list(map(str, range(len(paths))))
    assert "qtri_complex.m" in qtri("convert", "-o", tmp_path / "complex.m", stdin="[x]").errors


def test_no_python_file_in_a_folder_hides_a_module(tmp_path):
    names = ["sympy", "fractions", "random", "mpmath", "paper-3-2"]
    for name in names:
        (tmp_path / f"{name}.txt").write_text("[x]")
    qtri(
        "convert", *(f"{n}.txt" for n in names), "-f", "sympy", "--output-dir", "out", cwd=tmp_path
    )
    assert len(list((tmp_path / "out").iterdir())) == len(names)
    run(sys.executable, tmp_path / "out/paper-3-2.py")


def mathics(folder, code):
    require(importlib.util.find_spec("mathics"), "Mathics3")
    (folder / "run.wl").write_text(code)
    return run(sys.executable, "-m", "mathics", "--quiet", "--file", folder / "run.wl")


@pytest.mark.sweep
def test_mathematica(tmp_path):
    """Mathics reduces nothing by a field's relations, so PARI judges the values that it holds."""
    code = "".join(
        f"{export(kind, 'mathematica')}Print[ToString[{{P0, rightMap, M, P}}, InputForm]]\n"
        for kind in MATHICS_KINDS
    )
    code += export(KINDS[0], "mathematica")
    code += "Print[Expand[{U . P0 . V - P, P0 . rightMap - M . P}] == Table[0, {2}, {2}, {2}]]\n"
    vectors, shapes, plan = others("mathematica")
    code += f"{vectors}Print[Expand[leftNullBasis . P0]]\n{shapes}{plan}"
    code += "Print[blockShapes, largestBlock, ToCharacterCode[text]]\n"
    *printed, identities, null, rest = mathics(tmp_path, code).splitlines()
    assert (identities, null) == ("True", "{{0, 0, 0, 0}}")
    assert rest == f"{[[1, 2], [1, 1]]}2{list(map(ord, TEXT))}".translate({91: "{", 93: "}"})
    for kind, line in zip(MATHICS_KINDS, printed, strict=True):
        text = re.sub(r"Sqrt\[(\d)\]", r"sqrt(\1)", re.sub("[{}]", "", line))
        text = re.sub(r"Root\[.*?, 1\]", "a", text.replace("sqrt(6)", "sqrt(2)*sqrt(3)"))
        values = [oracle.value(part, kind) for part in text.split(",")]
        source, n, m, p = (oracle.pari.matrix(2, 2, values[k : k + 4]) for k in range(0, 16, 4))
        assert source * n == m * p != 0, kind.name
        assert p == oracle.matrix(triangularized(kind.name, "x")["entries"], kind), kind.name


@pytest.mark.parametrize(
    ("name", "comment", "lines"),
    [
        ("maple", "#", ["P := Matrix([", "    [x^2 - 1/2, a]", "alias(a = RootOf(_Z^2 - 2)):"]),
        ("julia", "#", ["    R(x^2 - K(QQ(1, 2))), R(a)", 'K, a = number_field(Y^2 - 2, "a")']),
    ],
)
def test_systems_that_cannot_be_run_here(name, comment, lines):
    matrix = {"title": hostile.TITLE, "field": "QQ[a]/(a^2 - 2)", "entries": [["x^2 - 1/2", "a"]]}
    written = qtri("convert", "--format", name, stdin=matrix).text.splitlines()
    assert set(lines) <= set(written)
    (remark,) = (line for line in written if "SystemExit" in line or "document" in line)
    assert remark.startswith(comment)


def test_a_variable_named_like_a_function_is_renamed():
    names = {}
    exec(qtri("convert", "-f", "sympy", stdin={"entries": [["Matrix^2"]]}).text, names)
    assert str(names["P"]) == "Matrix([[Matrix**2]])"


@pytest.mark.thinned(2)
@pytest.mark.parametrize(("name", "load"), [("mat", loadmat), ("npz", np.load)])
def test_coefficient_arrays(name, load):
    exact = qtri("convert", "--format", name, stdin="[x^2 + 1/4, 3; 0, x]")
    arrays = load(io.BytesIO(exact.stdout))
    assert [arrays[f"A{k}"].tolist() for k in range(3)] == [
        [[0.25, 3], [0, 0]],
        [[0, 0], [0, 1]],
        [[1, 0], [0, 0]],
    ]
    assert exact.errors == ""
    assert "rounded" in qtri("convert", "--format", name, stdin="[x + 1/3]").errors
    assert "alone" in qtri("triangularize", "--explain", "-f", name, stdin="[x]").errors
    residues = qtri("realize", SAMPLES / "paper-3-2.toml", "--format", name).stdout
    qtri("check", "--against", SAMPLES / "paper-3-2.toml", stdin=residues)
