"""``qtri system`` as it is used: its inputs, its table, its files, and check on these."""

import json
import shutil
import subprocess
from copy import deepcopy

import jsonschema
import numpy as np
import pytest
import scipy.io

import qtri_cli
from qtri_cli import InputError, check, loads, system
from qtri_cli.verification import routes
from tests.support.command import ROOT, SAMPLES, output, qtri, require
from tests.support.plants import plant_in_doubles, rotated

CARTS = SAMPLES / "models/carts.txt"
LAG = {"A": [[0, 1], [-2, -3]], "B": [[0], [1]], "C": [[1, 1]]}  # 1/(s + 2), and a hidden -1
IMPROPER = {"entries": [["s^2/(s + 1)", "1/(3*s)"], ["1", "0"]]}


def polynomials(report, key):
    return {item["polynomial"]: item["multiplicities"] for item in report[key]}


def valid(document, name):
    jsonschema.validate(
        dict(document), json.loads((ROOT / f"schemas/{name}.schema.json").read_text())
    )


def pasted(text, **keywords):
    return json.loads(qtri("system", stdin=text, **keywords).text)


def test_the_report_on_the_sample():
    report = output("system", CARTS)
    valid(report, "system-report")
    assert polynomials(report, "modes") == {"s^2 + 2/5*s + 4": [1, 1], "s + 10": [1]}
    assert polynomials(report, "poles") == {"s^2 + 2/5*s + 4": [1], "s + 10": [1]}
    assert report["zeros"][0]["eigenvalues"] == [
        {"real": "5", "imaginary": "0", "multiplicities": [1]}
    ]
    assert [report[key] for key in ("stable", "controllable", "minimum_phase")] == [
        True,
        False,
        False,
    ]
    assert len(output("check", stdin=report)["checks"]) == 20


@pytest.mark.parametrize(
    "text",
    [
        "A = [0 1; -2 -3]; B = [0; 1]; C = [1 1]; D = 0",
        "A = [[0, 1], [-2, -3]]\nB = [0, 1]\nC = [1, 1]",
        "k = 2; A = [0 1; -k -3]; B = [0; 1]; C = [1 1]; D = []; E = eye(2)",
        "F = [0 1; -2 -3]; A = [1 2; 3 4]; plant = ss(F, [0; 1], [1 1], 0); pole(plant)",
        "E = 2*eye(2); dss([0 2; -4 -6], [0; 2], [1 1], 0, E)",
        '{"plant": {"a": [[0, 1], [-2, -3]], "b": [[0], [1]], "c": [[1, 1]]}}',
    ],
)
def test_spellings_of_one_system(text):
    report = system(loads(text))
    assert (report["order"], polynomials(report, "poles")) == (2, {"s + 2": [1]})
    assert check(loads(text), against={"entries": [["1/(s + 2)"]]})


def test_arrays_from_several_files(tmp_path):
    for name, rows in LAG.items():
        np.savetxt(tmp_path / f"{name}.csv", rows, delimiter=",")
    added = [f"--with={name}={tmp_path / name}.csv" for name in "BC"]
    assert output("system", tmp_path / "A.csv", *added) == dict(system(LAG))


def test_a_key_that_needs_a_missing_array_is_left_out():
    assert {"stable", "modes"} <= (bare := system(LAG["A"]).keys())
    driven = system({"A": LAG["A"], "B": LAG["B"]}).keys()
    assert driven - bare == {
        "controllable",
        "stabilizable",
        "controllability_indices",
        "uncontrollable_modes",
    }
    assert "stable" not in (modular := system(LAG, field="GF(5)"))
    assert "no meaning over GF(5)" in modular.notes[0]


@pytest.mark.parametrize(
    ("a", "continuous", "discrete"),
    [
        ([["-1/2"]], True, True),
        ([[-2]], True, False),
        ([["1/2"]], False, True),
        ([[0, 1], [-1, 0]], False, False),
        ([[0, 1], [-1, -1]], True, False),
        ([[0, 1], [-1, "-1e-60"]], True, False),
        ([[0, 1], ["-1 + 1e-60", "0"]], False, True),
    ],
)
@pytest.mark.parametrize("field", ["QQ", "RR"])
def test_stability_is_exact_at_the_boundary(a, continuous, discrete, field):
    assert [system(a, discrete=d, field=field)["stable"] for d in (False, True)] == [
        continuous,
        discrete,
    ]


def test_only_hidden_modes_decide_stabilizable_and_detectable():
    report = system({"A": [[1, 0], [0, -1]], "B": [[1], [0]], "C": [[0, 1]]})
    assert (report["stabilizable"], report["detectable"]) == (True, False)
    assert "no: 1 hidden mode in the right half-plane" in repr(report)


def test_a_singular_pencil_is_a_mathematical_no():
    text = "E = [1 0; 0 0]; A = [1 0; 0 0]; B = [1; 1]; C = [1 1]"
    for options in ([], ["--minimal"]):
        assert "its rank is 1 and not 2" in qtri("system", *options, stdin=text, status=1).errors
    assert not check(loads(text))
    assert output("analyze", "--as", "s*E - A", stdin=text)["right_minimal_indices"] == [0]


@pytest.mark.parametrize(
    ("source", "options", "message"),
    [
        ({"A": [[1, 2]]}, {}, "A must be square"),
        (LAG | {"B": [[1], [2], [3]]}, {}, "B must have 2 rows"),
        (LAG | {"D": [[1, 2]]}, {}, "D must be 1 x 1"),
        (LAG | {"E": [[1]]}, {}, "E must be 2 x 2"),
        (LAG | {"C": [["k", 1]]}, {}, r"give --field 'QQ\(k\)'"),
        ({"M": [[1]], "C": [[1]], "K": [[1]]}, {}, "needs one array named A"),
        ({"A": [[1]], "B": [[1]]}, {"transfer": True}, "give C"),
        (LAG, {"transfer": True, "minimal": True}, "either"),
        (LAG, {"grade": 2}, "no meaning"),
    ],
)
def test_wrong_input(source, options, message):
    with pytest.raises(InputError, match=message):
        system(source, **options)


@pytest.mark.parametrize("form", ["json", "toml", "mat", "npz", "matlab"])
@pytest.mark.parametrize(
    "source",
    [
        LAG,
        LAG | {"sampling_time": "0.25"},
        LAG | {"B": [[0], [0]], "D": [[3]]},
        {"entries": [["s^2/(s + 1)", "1/s"]]},
    ],
    ids=["lag", "discrete", "gain", "improper"],
)
def test_a_minimal_realization_reads_back(source, form, tmp_path):
    valid(minimal := system(source, minimal=True), "system")
    (path := tmp_path / "minimal").write_bytes(minimal.to_bytes(form))
    assert system(path)["system"] == system(minimal)["system"]
    assert check(path, against=source)


@pytest.mark.sweep
def test_the_scripts_of_a_system_run():
    names = {}
    exec((minimal := system(IMPROPER, minimal=True)).render("sympy"), names)
    a, b, c, d, e, s = map(names.get, "ABCDEs")
    assert (c * (s * e - a).inv() * b + d)[0, 1].simplify() == 1 / (3 * s)
    assert "matrixE = " in minimal.render("mathematica")  # E itself is reserved there
    exec(system(LAG).render("sympy"), names)
    assert (names["system_poles"], names["system_stable"]) == ([s + 2], True)
    assert system(LAG).to_numpy("unobservable_modes").tolist() == [-1]


def test_scripts_hold_the_sampling_time_exactly():
    sampled, names = qtri_cli.load(LAG | {"sampling_time": "1/300000"}), {}
    exec(sampled.render("sympy"), names)
    assert names["Ts"] * 300000 == 1
    assert "Ts = 1/300000;" in sampled.render("mathematica")  # which reads 3e-06 as 3 e - 6
    assert loads(sampled.render("matlab"))["sampling_time"] == "1/300000"


@pytest.mark.parametrize("form", ["mat", "npz"])
def test_arrays_keep_the_sampling_time_or_say_that_they_do_not(form, tmp_path):
    sampled = LAG | {"sampling_time": "1/10"}
    (tmp_path / "plant").write_bytes(qtri_cli.load(sampled).to_bytes(form))
    assert check(tmp_path / "plant", against=sampled)
    with pytest.warns(UserWarning, match="sampling time was rounded"):
        qtri_cli.load(LAG | {"sampling_time": "1/3"}).to_bytes(form)
    with pytest.raises(InputError, match="beyond the range"):
        qtri_cli.load(LAG | {"sampling_time": "1e400"}).to_bytes(form)


def test_a_report_with_no_verdict_has_a_page():
    report = system({"A": [[1, 0], [1, 1]]}, field="GF(7)")
    assert "2 states; over" in report.render("latex")


def test_a_page_calls_the_transfer_matrix_g():
    page = repr(system(LAG, transfer=True))
    assert page.startswith("Transfer matrix")
    assert "G = [ 1/(s + 2) ]" in page


def test_a_result_that_is_compared_with_a_system_has_its_own_claims_checked():
    result = json.loads(qtri_cli.triangularize([["1/(s + 2)"]]).render())
    assert check(result, against=LAG)
    result["spectral_data"]["mcmillan_degree"] = 2
    false = {"entries": [["s"]], "degree": 2}
    for wrong, plant in ((result, LAG), (false, system([["s"]], minimal=True))):
        verdicts = {each["name"]: each["ok"] for each in check(wrong, against=plant)["checks"]}
        assert verdicts["same transfer matrix"]
        assert not all(verdicts.values())


@pytest.mark.sweep
def test_the_latex_compiles(tmp_path):
    require(shutil.which("pdflatex"), "TeX")
    for k, page in enumerate([system(CARTS), system(IMPROPER), system(IMPROPER, minimal=True)]):
        (tmp_path / f"{k}.tex").write_text(page.render("latex", standalone=True))
        done = subprocess.run(
            ["pdflatex", "-halt-on-error", f"{k}.tex"], cwd=tmp_path, capture_output=True
        )
        assert done.returncode == 0
        assert b"Overfull" not in done.stdout


def falsified(report):
    """Yield each key of a report, with a copy in which that one is wrong."""
    for key, value in report.items():
        wrong = []
        if isinstance(value, bool):
            wrong = [not value] if key not in ("exact", "discrete") else []
        elif isinstance(value, int):
            wrong = [value + 1] if key not in ("version", "digits") else []
        elif key.endswith(("indices", "infinity")):
            wrong = [[*value, 1]]
        elif isinstance(value, list) and value:
            number = deepcopy(value[0])
            number["eigenvalues"][0]["real"] = f"{number['eigenvalues'][0]['real']} + 1e-20"
            moved = {"polynomial": f"{value[0]['polynomial']} + 1e-20"}
            firsts = number, value[0] | moved, value[0] | {"multiplicities": [7]}
            wrong = [value[1:], value + value[:1], *([first, *value[1:]] for first in firsts)]
        yield from ((key, report | {key: own}) for own in wrong)


@pytest.mark.parametrize("field", ["QQ", pytest.param("RR", marks=pytest.mark.sweep)])
def test_check_recomputes_each_key_of_a_report(field):
    source = {"A": [[0, 1, 0], [2, 0, 0], [0, 0, 3]], "B": [[0], [1], [0]], "C": [[1, 1, 0]]}
    report = dict(system(source, field=field))
    assert check(report)
    assert report["exact"] == (field == "QQ")
    for key, wrong in falsified(report):
        failed = [own["name"] for own in check(wrong)["checks"] if not own["ok"]]
        assert failed == [key.replace("_", " ")]


def test_a_damaged_report_is_refused():
    with pytest.raises(InputError, match="order: expected an integer"):
        check({"order": "two", "system": {"A": [[1]]}})


def test_check_tells_systems_apart():
    assert check(LAG, against={"A": [[-2]], "B": [[3]], "C": [["1/3"]]})
    for other in (
        {"D": [["1e-40"]]},
        {"B": [[0, 0], [1, 1]]},
        {"discrete": True},
        {"field": "GF(7)"},
    ):
        assert not check(LAG, against=LAG | other)
    assert not check({"entries": [["1/(s + 1)"]]}, against=LAG)
    with pytest.raises(InputError, match="--tolerance has no meaning"):
        check(LAG, against=LAG, tolerance=1e-8)


@pytest.mark.parametrize(
    "text", ["a = 2; b = 3; c = 2; M = [a b; b c]", "A = 2; B = 3; C = [A B; B A]"]
)
def test_scalars_named_like_a_system_still_make_a_matrix(text):
    assert loads(text)["entries"] == [["2", "3"], ["3", "2"]]


def test_a_system_with_one_state_is_not_taken_for_its_only_matrix():
    assert check(loads("A = -1; B = 1; C = [1; 2]"), against=[["1/(s + 1)"], ["2/(s + 1)"]])


def test_other_commands_point_to_this_one():
    with pytest.raises(InputError, match="use qtri system"):
        qtri_cli.analyze(LAG)
    with pytest.raises(InputError, match="use qtri system"):
        qtri_cli.analyze(qtri_cli.load(LAG))


@pytest.mark.sweep
def test_a_large_system_goes_by_discs(monkeypatch):
    random = np.random.default_rng(3)
    a = random.normal(size=(64, 64)) - 12 * np.eye(64)
    arrays = {"A": a, "B": random.normal(size=(64, 1)), "C": random.normal(size=(1, 64))}
    monkeypatch.setattr(routes, "WORTH_A_WARNING", 0)
    report = system(arrays)
    assert (report["field"], report["exact"], report["minimal_order"]) == ("RR", False, 64)
    assert "--field 'QQ' keeps them exact" in report.notes[0]
    gaps = abs(report.to_numpy("poles")[:, None] - np.linalg.eigvals(a))
    assert max(gaps.min(axis=0).max(), gaps.min(axis=1).max()) < 1e-9
    assert check(dict(report))


@pytest.mark.parametrize("descriptor", [False, True])
def test_rounding_that_uncovers_modes_is_noted(descriptor, tmp_path):
    plant = plant_in_doubles(unseen=4) | (
        {"E": np.diag(np.arange(1.0, 15) > 1) * 1.0} if descriptor else {}
    )
    assert system(plant).notes == ()
    scipy.io.savemat(tmp_path / "turned.mat", rotated(plant))
    report = system(tmp_path / "turned.mat")
    assert (report["observable"], report["invariant_zeros"]) == (True, [])
    (note,) = report.notes
    assert (
        "by an estimate 4 modes are within rounding of being unobservable: -7.000, -20.00" in note
    )
    assert "By an estimate, 4 modes are" in repr(report)
    dual = {{"B": "C", "C": "B"}.get(name, name): m.T for name, m in rotated(plant).items()}
    assert "4 modes are within rounding of being uncontrollable" in system(dual).notes[0]


@pytest.mark.parametrize("seed", range(3))
def test_sound_doubles_get_no_note(seed):
    random = np.random.default_rng(seed)
    scales = 10.0 ** random.integers(-9, 9, 8)
    a = random.normal(size=(8, 8)) * scales / scales[:, None]
    b, c = random.normal(size=(8, 1)) / scales[:, None], random.normal(size=(1, 8)) * scales
    assert system({"A": a, "B": b, "C": c}).notes == ()


def test_rounding_that_brings_zeros_from_infinity_is_noted():
    a = np.diag([-1.0, -2, -3, -4]) + np.eye(4, k=1)
    lags = {"A": a, "B": np.eye(4)[:, 3:], "C": np.array([[1e3, 1, 0, 0]])}
    assert system(lags)["zeros_at_infinity"] == [3]
    report = system(rotated(lags))
    assert report["zeros_at_infinity"] == [1]
    (note,) = report.notes  # and the zero at -1001 is a true one
    assert "by an estimate 2 zeros are within rounding of infinity" in note
