"""Grading a solver's eigenvalues, and comparing two matrices within a tolerance."""

import io
from itertools import permutations
from math import inf, nan
from random import Random

import numpy as np
import pytest
import scipy.io
import scipy.linalg

import qtri_cli as qtri
from qtri_cli.reading.formats.eigenvalues import read_eigenvalues
from tests.support.command import qtri as command

CHAINS = {
    "size": 3,
    "grade": 2,
    "elementary_divisors": ["x - 2", "(x - 2)^2", "x^2 + 1"],
    "infinity": [1],
}
TRUE = [2, 2, 2, 1j, -1j, inf]
VALUES = (1.5 + 2j, -3e-7 - 1j, 4, inf)


def failures(report):
    return {c["name"].split(": ")[-1]: c["detail"] for c in report["checks"] if not c["ok"]}


@pytest.mark.parametrize(
    "text",
    [
        " (1.5e+00+2.0e+00j)\n (-3.0e-07+-1.0e+00j)\n (4.0e+00+0.0e+00j)\n (inf+nanj)\n",
        "# real imag\n1.5 2\n-3e-7 -1\n4 0\ninf 0\n",
        "# imag,real\n2,1.5\n-1,-3e-7\n0,4\n0,inf\n",
        "1.5,2\r\n-3e-7,-1\r\n4,0\r\n-Inf,0\r\n",
        "1.5+2i\n-3e-07-1i\n4+0i\nInf+0i\n",
        "1.5+2i,-3e-07-1i,4,-Inf\n",
        "   1.5000 + 2.0000i\n  -3e-7 - 1.0000i\n   4.0000 + 0.0000i\n      Inf + 0.0000i\n",
        "1.5 + 2.0im\n-3.0e-7 - 1.0im\n4.0 + 0.0im\nInf + NaN*im\n",
        "1.5 + 2.0im\t-3.0e-7 - 1.0im\t4.0 + 0.0im\tInf - Inf*im\n",
        "\ufeffRe;Im\r\n1,5;2\r\n-3E-07;-1\r\n4;0\r\ninf;0\r\n",
        'Eigenvalue\n"1,5+2i"\n-3E-07-i\n4\n∞\n',
        ",0\n0,(1.5+2j)\n1,(-3e-07-1j)\n2,(4+0j)\n3,(inf+0j)\n",
        '"","x"\n"1",1.5+2i\n"2",-3e-07-1i\n"3",4+0i\n"4",Inf+0i\n',
        "k,residual,lambda\n1,0,1.5+2j\n2,0,-3e-7-1j\n3,0,4\n4,0,inf\n",
        "alpha,beta\n3+4i,2\n-3e-7-1i,1\n-4,-1\n7,0\n",
        "(1.5D+00,2.0D+00)\n(-3.0D-07, -1.0D+00)\n(4,0)\n(Infinity,0)\n",
        "# name: e\n# type: complex matrix\n# rows: 4\n# columns: 1\n (1.5,2)\n (-3e-07,-1)\n"
        " (4,0)\n (Inf,0)\n\n",
        "[(1.5+2j), (-3e-07-1j), (4+0j), inf]",
    ],
)
def test_text_as_solvers_and_spreadsheets_write_it(text):
    assert read_eigenvalues(text.encode()) == VALUES


@pytest.mark.parametrize(
    "save",
    [
        lambda file, v: np.save(file, v),
        lambda file, v: np.save(file, np.column_stack([v.real, v.imag])),
        lambda file, v: np.savetxt(file, v),
        lambda file, v: np.savetxt(file, [v], delimiter=","),
        lambda file, v: np.savez(file, v),
        lambda file, v: np.savez(file, eigenvalues=v, w=np.eye(4)),
        lambda file, v: np.savez(file, alpha=[*v[:3], 1], beta=[1, 1, 1, 0]),
        lambda file, v: scipy.io.savemat(file, {"found": v}),
        lambda file, v: scipy.io.savemat(file, {"V": np.eye(4), "D": np.diag(v)}),
        lambda file, v: scipy.io.savemat(file, {"e": v}, format="4"),
    ],
)
def test_arrays_as_numpy_and_scipy_write_them(save):
    save(file := io.BytesIO(), np.array(VALUES))
    assert read_eigenvalues(file.getvalue()) == VALUES


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("1\n2x\n", "line 2: '2x' is not a number"),
        ("1.2.3\n4\n", "line 1: '1.2.3' is not a number"),
        ("1\n#DIV/0!\n", "line 2"),
        ("1,2\n3\n", "line 2 has 1 value"),
        ("1,2,3\n4,5,6\n", "found 2 x 3"),
        ("1+i,2\n3,4\n", "are complex"),
        ("x,y\n1,2\n", "cannot tell which columns"),
        ("real,imag,multiplicity\n1,2,1e99\n", "past the limit"),
        ("__import__('os')\n1+1\n", "line 2"),
    ],
)
def test_what_is_in_doubt_is_refused(text, cause):
    with pytest.raises(qtri.InputError, match=cause):
        read_eigenvalues(text.encode())


@pytest.mark.parametrize(
    ("computed", "failed"),
    [
        (TRUE, set()),
        ([1e11, -1j, 2 + 1e-5, 2, 1j + 1e-11, 2 - 1e-5], set()),
        ([2 + 1e-5, 2 - 1e-5, 2 + 1e-5j, *TRUE[3:]], {"worst pair", "missing", "spurious"}),
        ([2, 2, 2 + 1e-4, *TRUE[3:]], {"worst pair", "missing", "spurious"}),
        ([2, 2, 2, 1j, 1j, inf], {"worst pair", "missing", "spurious"}),
        ([*TRUE[:5], 1e9], {"worst pair", "missing", "spurious"}),
        ([*TRUE[:5], nan], {"worst pair", "missing", "spurious"}),
        (TRUE[:5], {"missing"}),
        ([], {"missing"}),
        ([*TRUE, 2], {"spurious"}),
    ],
)
def test_a_chain_of_length_k_is_allowed_the_kth_root(computed, failed):
    assert failures(qtri.check(CHAINS, eigenvalues=computed, tolerance=1e-10)).keys() == failed


def test_the_report_names_the_worst_pair_and_the_strays():
    report = qtri.check(CHAINS, eigenvalues=[2, 2, 2, 1.001j, -1j, inf, 7], tolerance=1e-10)
    assert failures(report) == {
        "worst pair": "expected 1i, found 1.001i: off by 0.001 relatively, with 1e-10 allowed",
        "missing": "1 of 6: 1i",
        "spurious": "2 of 7: 1.001i; 7",
    }


def test_tiny_and_huge_eigenvalues_are_still_graded():
    assert not qtri.check([["x - 1e-12"]], eigenvalues=[2e-12], tolerance=1e-8)
    assert not qtri.check([["x - 1e12"]], eigenvalues=[inf], tolerance=1e-8)
    assert not qtri.check({"grade": 2, "entries": [["x - 1e12"]]}, eigenvalues=[1e12, 2e12])


def test_the_verdict_is_that_of_the_best_of_all_pairings():
    random, passed = Random(0), 0
    for _ in range(200):
        chains = [(z / 100, random.randint(1, 2)) for z in random.sample(range(100, 110), 3)]
        true = [(z, k) for z, k in chains for _ in range(k)]
        computed = [z + random.uniform(-0.04, 0.04) for z, _ in true]
        possible = any(
            all(abs(w - z) <= z * 0.015 ** (1 / k) for (z, k), w in zip(true, order, strict=True))
            for order in permutations(computed)
        )
        entry = "*".join(f"(x - {z})^{k}" for z, k in chains)
        assert bool(qtri.check([[entry]], eigenvalues=computed, tolerance=0.015)) == possible
        passed += possible
    assert 40 < passed < 190


def test_singular_data_allows_extra_values_but_no_missing_one():
    singular = [["x - 1", 0, 0], [0, "x", 1], [0, 0, 0]]
    report = qtri.check(singular, eigenvalues=[0.3, 1, nan])
    assert report
    assert report["checks"][-1]["detail"].startswith("2 of 3")
    assert not qtri.check(singular, eigenvalues=[0.3, 1.1, nan])


def test_false_claims_still_fail():
    assert not qtri.check(CHAINS | {"degree": 1}, eigenvalues=TRUE)


@pytest.mark.parametrize(
    ("source", "options", "cause"),
    [
        ([["x"]], {"tolerance": 1e-8}, "needs"),
        ([["x"]], {"eigenvalues": [0], "tolerance": nan}, "positive"),
        ([["x"]], {"eigenvalues": ["0"]}, "array of numbers"),
        ([["x"]], {"eigenvalues": [None]}, "array of numbers"),
        ([["x - 1e400"]], {"eigenvalues": [inf]}, "range of doubles"),
        ({"field": "GF(7)", "entries": [["x"]]}, {"eigenvalues": [0]}, "no complex numbers"),
    ],
)
def test_what_cannot_be_graded(source, options, cause):
    with pytest.raises(qtri.InputError, match=cause):
        qtri.check(source, **options)


def test_a_result_in_doubles_passes_against_its_source(tmp_path):
    source = [["(x^2 - 2)*(x - 1/3)", 1], [0, "(x^2 - 2)/7"]]
    with pytest.warns(UserWarning, match="rounded"):
        content = qtri.triangularize(source, field="RR").to_bytes("mat")
    (result := tmp_path / "result.mat").write_bytes(content)
    assert not qtri.check(result, against=source)
    assert qtri.check(result, against=source, tolerance=1e-13)
    assert qtri.check(source, against=result, tolerance=1e-13)
    assert not qtri.check(result, against=source, tolerance=1e-25)
    assert not qtri.check(result, against=[["x^3 - 2*x", 1], [0, "x^2 - 2"]], tolerance=1e-3)


def test_a_singular_source_that_rounding_has_made_regular():
    source = [["(x - 1)/3", "(x - 1)*x/7"], ["(x - 1)/9", "(x - 1)*x/21"]]
    with pytest.warns(UserWarning, match="rounded"):
        arrays = dict(np.load(io.BytesIO(qtri.load(source).to_bytes("npz"))))
    assert qtri.analyze(arrays)["rank"] == 2
    assert qtri.check(arrays, against=source, tolerance=1e-12)
    assert qtri.check(source, against=arrays, tolerance=1e-12)


def qz(arrays):
    """Return SciPy's eigenvalues of a quadratic's companion pencil."""
    identity, zero = np.eye(len(arrays["A0"])), 0 * arrays["A0"]
    return scipy.linalg.eigvals(
        np.block([[zero, identity], [-arrays["A0"], -arrays["A1"]]]),
        np.block([[identity, zero], [zero, arrays["A2"]]]),
    )


@pytest.mark.thinned(2)
@pytest.mark.parametrize(("format", "load"), [("npz", np.load), ("mat", scipy.io.loadmat)])
def test_a_suite_solved_by_qz_passes_until_an_eigenvalue_is_spoiled(tmp_path, format, load):
    data, suite, found = tmp_path / "data.json", tmp_path / "suite", tmp_path / "found"
    data.write_bytes(qtri.analyze(qtri.realize(CHAINS)).to_bytes())
    command("scramble", data, "--count", "4", "--output-dir", suite, "--format", format)
    true = suite / f"data_true_data.{format}"
    matrices = sorted(set(suite.iterdir()) - {true})
    assert len(matrices) == 4
    for matrix in matrices:
        values = qz(load(matrix))
        np.savetxt(found, values)
        for truth in (true, matrix, data):
            assert qtri.check(truth, eigenvalues=found, tolerance=1e-9)
    command("check", true, "--eigenvalues", found, "--tolerance", "1e-9")
    values[np.argmin(abs(values - 1j))] += 1e-6
    np.savetxt(found, values)
    command("check", true, "--eigenvalues", found, "--tolerance", "1e-9", status=1)
