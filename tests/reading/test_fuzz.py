"""Whatever the text, reading gives a value or an InputError."""

import io
import json
import re
from contextlib import suppress
from random import Random

import numpy as np
import pytest
import scipy.io
import scipy.sparse
from hypothesis import given, settings
from hypothesis import strategies as st

import qtri_cli as qtri
from tests.support import oracle
from tests.support.command import REGULAR_SAMPLES, SAMPLES

WORDS = re.findall(
    r"\S+",
    r"""x a t i I e λ 0 1 2 7 10 1e3 . + - * / ^ ** // ( ) [ ] { } , ; : = _ ² ⁻ ½ √ % # & " ' $ ٣
    sqrt sqrt(2) Rational Matrix \frac \lambda \\ \left \begin{bmatrix} \end{bmatrix}
    GF QQ GF(2) Z sep= entries""",
) + list(" \n\t\0\ud800")
FIELDS = [None, "GF(2)", "GF(4)", "QQ(sqrt(2))", "GF(3)(t)", "CC"]


def texts(seed, count):
    random = Random(seed)
    return ("".join(random.choices(WORDS, k=random.randint(0, 8))) for _ in range(count))


def accepted(read, inputs):
    count = 0
    for value in inputs:
        with suppress(qtri.InputError):
            read(value).render()
            count += 1
    return count


@pytest.mark.thinned(3)
@pytest.mark.parametrize("field", FIELDS)
def test_polynomials(field):
    assert accepted(lambda text: qtri.load([[text]], field=field), texts(str(field), 3000)) > 20


@pytest.mark.thinned(2)
@pytest.mark.parametrize("frame", ["{}", "[{}]", "Matrix([{}])", r"\begin{bmatrix}{}\end{bmatrix}"])
def test_plain_matrices(frame):
    assert accepted(qtri.loads, (frame.replace("{}", text) for text in texts(frame, 3000))) > 20


@pytest.mark.thinned(3)
@pytest.mark.parametrize(
    "frame", ["{}", "GF({})", "QQ({})", "GF(3)[a]/(a^2 + {})", "QQ[{}]/(a^2 + 1)"]
)
def test_names_of_fields(frame):
    names = (frame.replace("{}", text) for text in texts(frame, 2000))
    assert 0 < accepted(lambda name: qtri.load([[1]], field=name), names) < 1000


def test_damaged_files():
    random = Random(0)
    result = qtri.triangularize(SAMPLES / "matrix.json", transforms=True, explain=True)
    sources = [path.read_text() for path in REGULAR_SAMPLES] + [result.render()] * 5

    def damaged():
        text = random.choice(sources)
        start = random.randrange(len(text))
        return text[:start] + random.choice(WORDS) + text[start + random.randrange(4) :]

    assert (
        accepted(lambda text: qtri.check(qtri.loads(text)), (damaged() for _ in range(1500))) > 50
    )


MATRIX_WORDS = [
    *re.findall(r"\S+", "A A K B I x x 2 0 1i + + - * * / ^ ' .T ( ) [ ] , ; = < > | eye(2) diag("),
    *["[1 2; 3 x]", "[1/x]", "\n", "\nP = ", " ", ">> ", "1.0e+03 *\n", "matrix(R, ", "..."],
]


@pytest.mark.parametrize("as_option", [True, False])
def test_expressions(as_option):
    random, arrays = Random(1), "A = [1 2; 3 4]; K = [0 1; 1 0]; B = [1; 2]\n"

    def read(text):
        return qtri.loads(arrays, as_=text) if as_option else qtri.loads(arrays + text)

    texts = ("".join(random.choices(MATRIX_WORDS, k=random.randint(1, 7))) for _ in range(1500))
    assert accepted(read, texts) > 30


def test_damaged_arrays(tmp_path):
    random, array, sources = Random(2), np.array([[1.5, 0], [2, 3]]), []
    sparse = scipy.sparse.csc_matrix(array)
    for write in (
        lambda stream: np.savez(stream, M=array, K=array),
        lambda stream: np.save(stream, array),
        lambda stream: scipy.sparse.save_npz(stream, sparse, compressed=False),
        lambda stream: scipy.io.savemat(stream, {"M": array, "K": sparse}, format="4"),
        lambda stream: scipy.io.savemat(
            stream, {"s": {"M": array, "K": sparse}}, do_compression=True
        ),
        lambda stream: scipy.io.mmwrite(stream, sparse),
        lambda stream: stream.write(OCTAVE),
    ):
        write(stream := io.BytesIO())
        sources.append(stream.getvalue())

    def damaged():
        content = bytearray(random.choice(sources))
        content[random.randrange(len(content))] = random.choice(b"\0\1\2\xff 19\n-")
        (tmp_path / "file").write_bytes(content)
        return tmp_path / "file"

    assert 50 < accepted(qtri.load, (damaged() for _ in range(700))) < 600


OCTAVE = (
    b"# name: s\n# type: scalar struct\n# ndims: 2\n 1 1\n# length: 2\n"
    b"# name: M\n# type: matrix\n# rows: 2\n# columns: 2\n 1 2\n 3 4\n\n"
    b"# name: K\n# type: sparse matrix\n# nnz: 1\n# rows: 2\n# columns: 2\n2 1 5\n"
)
LEAVES = st.sampled_from(
    [None, True, -1, 0, 1, 3, "x", "", 2.5, [], {}, [[]], [1], [["x"]], [0, 9]]
)


@pytest.mark.sweep
@settings(max_examples=400)
@given(st.randoms(use_true_random=False), LEAVES)
def test_a_value_of_any_type_under_any_key(random, leaf):
    parent = table = json.loads(RESULT)
    while True:
        key = random.choice(list(parent) if isinstance(parent, dict) else range(len(parent)))
        if not (parent[key] and isinstance(parent[key], dict | list)) or random.random() < 0.3:
            break
        parent = parent[key]
    parent[key] = leaf
    with suppress(qtri.InputError):
        assert qtri.check(table)["checks"]
        assert qtri.load(table).render("latex")
        assert qtri.load(table).render("table")


RESULT = qtri.triangularize([["x^2", 1], ["x", "x^2 + 1"]], transforms=True, explain=True).render()

EXPRESSIONS = st.recursive(
    st.sampled_from(["x", "1", "2", "17", "x^2", "3*x", "1/2", "2/3*x^3"]),
    lambda inner: st.one_of(
        st.tuples(inner, st.sampled_from([" + ", " - ", "*", "-"]), inner).map("".join),
        st.tuples(inner, st.sampled_from(["", "^2", "/5"])).map(lambda p: f"({p[0]}){p[1]}"),
        inner.map("(-({}))".format),
    ),
    max_leaves=8,
)


@pytest.mark.parametrize("term", ["{}*x**{}", "{} x^{}", "({})*x^{}", "{}x^{}", "{} * x^{}"])
def test_sums_of_monomials_agree_with_pari(term):
    random = Random(term)
    for _ in range(100):
        numbers = ["1", "-2", "30", "-1/3", "0"]
        terms = [(random.choice("+-"), random.choice(numbers), random.randrange(5)) for _ in "abc"]
        typed, plain = (
            "".join(f" {sign} {form.format(c, k)}" for sign, c, k in terms).removeprefix(" + ")
            for form in (term, "({})*x^{}")
        )
        assert oracle.value(qtri.load([[typed]])["entries"][0][0]) == oracle.value(plain)


@settings(max_examples=300)
@given(EXPRESSIONS)
def test_values_agree_with_pari(text):
    assert oracle.value(qtri.load([[text]])["entries"][0][0]) == oracle.value(text)
