"""Condition numbers against finite differences by PARI, and their way through files."""

import json
from random import Random

import cypari2
import jsonschema
import numpy as np
import pytest

import qtri_cli as qtri
from qtri_cli.numerics import sensitivities
from qtri_cli.numerics.discs.modes import DiscModes
from qtri_cli.verification import routes
from tests.support.command import ROOT

pari = cypari2.Pari()
# Changes each coefficient in turn by a relative 10^-150, and follows each root by Newton's method.
BY_DIFFERENCES = pari("""(P) -> localprec(400); my(h = 10^-150, d = matdet(P), n = #P, z, total);
    d = d / gcd(d, d') / x^(subst(d, x, 0) == 0); d = d / gcd(d, gcd(matdet(P), matdet(P)'));
    z = if(poldegree(d), polroots(d), []~); total = vector(#z);
    for(i = 1, n, for(j = 1, n, for(k = 0, max(poldegree(P[i, j]), 0),
        my(Q = P, e); Q[i, j] += h * polcoef(P[i, j], k) * x^k; e = matdet(Q);
        for(m = 1, #z, my(w = z[m]); for(s = 1, 2, w -= subst(e / 1, x, w) / subst(e', x, w));
            total[m] += abs(w / z[m] - 1) / h))));
    vector(#z, m, [z[m], total[m]])""")
KINDS = ("plain", "complex", "scaled", "infinite", "zero", "blocks", "close", "nearly defective")
# The eigenvalues are 0, a double 1, infinity, and three simple ones.
MIXED = [["x^3 + 2*x + 5", "1", "x"], ["0", "x*(x - 1)", "1"], ["0", "0", "x - 1"]]


def varied(seed):
    random, kind = Random(seed), KINDS[seed % len(KINDS)]
    size, degree = random.randint(2, 4), random.randint(1, 2)

    def number():
        text = str(random.randint(-9, 9))
        text += f" + {random.randint(-9, 9)}*I" * (kind == "complex" or seed % 5 == 0)
        return f"({text})" + f"*10^({random.randint(-6, 6)})" * (kind == "scaled")

    def entry():
        return " + ".join(f"{number()}*x^{k}" for k in range(degree + 1))

    matrix = pari.matrix(size, size, [pari(entry()) for _ in range(size * size)])
    tiny = f"10^-{random.randint(5, 40)}"
    for i in range(size):
        if kind in ("infinite", "zero"):
            power = degree * (kind == "infinite")
            gap = pari.polcoef(3 * matrix[i, 1] - matrix[i, 0], power)
            matrix[i, 0] += gap * pari("x") ** power
        for j in range(size):
            if kind == "blocks" and i % 2 > j % 2:
                matrix[i, j] = 0
            elif kind in ("close", "nearly defective") and j < 2:
                corner = [["x - 2", tiny if kind == "close" else "1"], [f"3*{tiny}", "x - 2"]]
                matrix[i, j] = pari(corner[i][j]) if i < 2 else 0
    if kind in ("close", "nearly defective"):
        for _ in range(2):
            mixer = pari.matrix(size, size, [random.randint(1, 9) for _ in range(size * size)])
            matrix = (matrix * (mixer + 30 * pari.matid(size))).mattranspose()
    return [[str(matrix[i, j]) for j in range(size)] for i in range(size)]


def agrees_with_differences(entries, field=None):
    field = field or ("CC" if "I" in str(entries) else "RR")
    matrix = pari.matrix(len(entries), len(entries), [pari(e) for row in entries for e in row])
    if matrix.matdet() == 0:
        return
    expected = BY_DIFFERENCES(matrix)
    listed = qtri.analyze(entries, field=field, digits=60, conditions=True).get("eigenvalues", [])
    stated = [e for e in listed if "condition" in e]
    assert len(stated) == len(expected)
    for e in stated:
        z = pari(f'localprec(100); eval("{e["real"]} + ({e["imaginary"]})*I")')
        _, condition = min(expected, key=lambda pair: abs(pair[0] - z))
        assert e["condition"] == pytest.approx(float(condition), rel=0.051)


@pytest.mark.parametrize("seed", range(24))
def test_by_the_exact_route(seed):
    agrees_with_differences(varied(seed))


@pytest.mark.parametrize("seed", [0, 5, 9, 10, 12, 19, 27, 38, 68, 151, 301])
def test_by_discs(seed, monkeypatch):
    calls, sensitivity = [], DiscModes.sensitivity
    monkeypatch.setattr(routes, "LEAST_SIZE", 2)
    monkeypatch.setattr(routes, "LEAST_ORDER", 2)
    monkeypatch.setattr(DiscModes, "sensitivity", lambda *a: calls.append(a) or sensitivity(*a))
    agrees_with_differences(varied(seed))
    assert calls


@pytest.mark.parametrize("seed", range(6))
def test_in_balls(seed, monkeypatch):
    monkeypatch.setattr(sensitivities, "_OFFSETS", ())
    agrees_with_differences(varied(seed))


@pytest.mark.parametrize("field", ["QQ", "RR", "CC", "QQ(sqrt(2))"])
def test_only_simple_nonzero_eigenvalues_have_one(field):
    agrees_with_differences(MIXED, field)


def test_beyond_the_range_of_doubles():
    result = qtri.analyze([["x - 10^400", "0"], ["1", "10^400*x - 1"]], conditions=True)
    assert [e["condition"] for e in result["eigenvalues"]] == [2, 2]
    result = qtri.analyze([["(x - 1)*(x - 1 - 10^-400)"]], field="RR", conditions=True)
    assert "2 conditions beyond the range of doubles" in str(result.notes)


def test_where_there_is_none():
    with pytest.raises(qtri.InputError, match="complex numbers"):
        qtri.analyze(MIXED, field="GF(7)", conditions=True)
    with pytest.raises(qtri.InputError, match="regular matrix"):
        qtri.analyze([["x - 1", "x - 1"]], conditions=True)
    assert "there is none" in str(qtri.analyze([["x*(x - 1)^2"]], conditions=True).notes)


def verdicts(*arguments, **keywords):
    checks = qtri.check(*arguments, **keywords)["checks"]
    return {c["name"]: c["ok"] for c in checks if "conditions" in c["name"]}


@pytest.mark.parametrize("field", ["QQ", "RR", "CC"])
@pytest.mark.parametrize("suffix", ["json", "toml", "csv", "npz", "mat"])
def test_files_keep_them(field, suffix, tmp_path):
    entries = [["x^2 + x + 5", "1"], ["2", "x - 3"]] if field == "CC" else MIXED
    source = qtri.load(entries, field=field)
    result, path = qtri.analyze(source, conditions=True), tmp_path / f"data.{suffix}"
    path.write_bytes(result.to_bytes(suffix))
    before, after = (
        [e.get("condition") for e in each["eigenvalues"]] for each in (result, qtri.load(path))
    )
    assert before == after
    assert verdicts(path) == {"conditions: not checked": True}
    if field == "RR" or suffix in ("json", "toml"):
        assert verdicts(path, against=source) == {"against: conditions": True}


def test_arrays_and_pages():
    result = qtri.analyze(MIXED, field="RR", conditions=True)
    schema = json.loads((ROOT / "schemas/spectral-data.schema.json").read_text())
    jsonschema.validate(json.loads(result.render()), schema)
    missing = np.isin(result.eigenvalues(), [0, 1, np.inf])
    assert (np.isnan(result.to_numpy("conditions")) == missing).all()
    for name in ("table", "latex"):
        assert "Each condition is an estimate" in result.render(name)


@pytest.mark.parametrize("vectors", [False, True])
def test_check_rejects_a_wrong_one(vectors):
    source = qtri.load(MIXED, field="RR")
    keys = json.loads(qtri.analyze(source, conditions=True, vectors=vectors).render())
    name, how = ("conditions", {}) if vectors else ("against: conditions", {"against": source})
    assert verdicts(keys, **how) == {name: True}
    last = keys["eigenvalues"][-1]
    for item, value in ((last, last["condition"] * 2.2), (last, 0.1), (keys["eigenvalues"][0], 2)):
        spoiled = [e | {"condition": value} if e is item else e for e in keys["eigenvalues"]]
        assert verdicts(keys | {"eigenvalues": spoiled}, **how) == {name: False}
    last["condition"] = "nan"
    with pytest.raises(qtri.InputError, match="a positive number"):
        qtri.load(keys)
