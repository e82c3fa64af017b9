"""Input past a limit is refused before FLINT can abort; input of real size is not."""

import gzip
import json
import resource

import pytest

from tests.support.command import output, qtri


def capped():
    resource.setrlimit(resource.RLIMIT_AS, (2 * 2**30, 2 * 2**30))
    resource.setrlimit(resource.RLIMIT_CPU, (60, 60))  # only turns a hang into a failure


def entry(text, field="QQ"):
    return {"field": field, "entries": [[text]]}


TOO_MUCH = {
    "exponent": entry("x^99999999999"),
    "tower": entry("9^9^9^9"),
    "power of a power": entry("((x+1)^9000)^9000"),
    "the same, modular": entry("((x+1)^9000)^9000", "GF(7)"),
    "power with parameters": entry("(x+a+b+c+d+f)^500", "QQ(a, b, c, d, f)"),
    "power in a number field": entry("(x + sqrt(2))^90000", "QQ(sqrt(2))"),
    "decimal": entry("1e999999999"),
    "bare decimal": '{"entries": [[1e999999999]]}',
    "bare TOML decimal": "entries = [[1e999999999]]",
    "brackets": entry("(" * 50_000 + "x" + ")" * 50_000),
    "powers": entry("2^" * 50_000 + "2"),
    "JSON brackets": '{"entries": ' + "[" * 50_000 + "]" * 50_000 + "}",
    "TOML brackets": "entries = " + "[" * 50_000 + "]" * 50_000,
    "plain brackets": "[" * 50_000 + "]" * 50_000,
    "size": {"size": 10**9, "infinity": [1]},
    "grade": {"size": 1, "grade": 10**12, "infinity": [10**12]},
    "grade of a matrix": {"grade": 10**12, "entries": [[1]]},
    "multiplicity": {"irreducibles": [{"polynomial": "x - 1", "multiplicities": [10**12]}]},
    "size and grade": {"size": 5000, "grade": 100_000, "infinity": [1]},
    "many long entries": {"entries": [[f"(x+{k})^4000" for k in range(2, 3000)]]},
    "identity": "eye(999999)",
    "a full array": "ones(5000)",
    "power of a matrix": "[x 1; 1 x]^900000",
    "squaring": "A = [2 1; 1 1]\n" + "A = A*A\n" * 60 + "x*A",
    "doubling": "A = ones(2)\n" + "A = [A A; A A]\n" * 60 + "x*A",
    "many products": "A = ones(300); x*A^999",
    "sum of a long and a wide entry": "[(x + 1)^3000] + [1e-900000]",
    "blocks": "[eye(1), " * 5000 + "1" + "]" * 5000,
    "statements": "A = 1\n" * 20_000 + "A = [1 2]",
    "common denominator": {"entries": [[f"1/(x+{k})^900" for k in range(200)]]},
    "Matrix Market": "%%MatrixMarket matrix coordinate real general\n999999999 999999999 0",
    "Octave": "# name: A\n# type: matrix\n# rows: 99999999\n# columns: 99999999\n",
    "gzip": gzip.compress(bytes(2**20)) * 300,
    "order": entry("1", "GF(2^999999)"),
    "modulus": entry("1", "QQ[a]/(a^99999 - 2)"),
}


@pytest.mark.thinned(3)
@pytest.mark.parametrize("content", TOO_MUCH.values(), ids=TOO_MUCH)
def test_past_a_limit(content):
    assert "limit" in qtri("check", stdin=content, status=2, preexec_fn=capped).errors


def test_sparse_arrays_stay_sparse():
    entries = "".join(f"{k} {k} 2\n" for k in range(1, 5001))
    text = f"%%MatrixMarket matrix coordinate real general\n5000 5000 5000\n{entries}"
    found = output("analyze", "--as", "x*I - A*A'", stdin=text, preexec_fn=capped)
    assert found["irreducibles"] == [{"polynomial": "x - 4", "multiplicities": [1] * 5000}]


def test_an_endless_file():
    assert "limit" in qtri("check", "/dev/zero", status=2, preexec_fn=capped).errors


def test_size_2000():
    data = {"size": 2000, "elementary_divisors": ["x^2"] * 1000}
    assert output("realize", stdin=data, preexec_fn=capped)["blocks"] == [1] * 2000


@pytest.mark.sweep
def test_grade_10000():
    data = {"field": "GF(7)", "size": 2, "elementary_divisors": ["(x + 1)^15000", "x^5000"]}
    result = qtri("realize", stdin=data, preexec_fn=capped).text
    assert json.loads(result)["degree"] == 10_000
    qtri("check", stdin=result, preexec_fn=capped)


@pytest.mark.parametrize("form", ['{{"entries": [[{}]]}}', "entries = [[{}]]", "[{}]"])
def test_integers_of_100000_digits(form):
    number = "123456789" * 11_112
    assert output("convert", stdin=form.format(number), preexec_fn=capped)["entries"] == [[number]]
