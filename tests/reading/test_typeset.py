"""The LaTeX of --only matrix reads back as the matrix, or is refused."""

import random

import pytest

import qtri_cli as qtri
from tests.support.command import REGULAR_SAMPLES, SAMPLES, holds_matrix


def read_back(document, **settings):
    page = document.render("latex", only=["matrix"], **settings)
    found = qtri.loads(page)
    for key in ("field", "grade", "entries"):
        assert found[key] == document[key], page
    return page


@pytest.mark.parametrize(
    "sample", [*REGULAR_SAMPLES, *sorted(SAMPLES.glob("singular/*"))], ids=lambda path: path.name
)
def test_samples(sample):
    build = qtri.triangularize if holds_matrix(sample) else qtri.realize
    result = build(qtri.load(sample), singular=sample not in REGULAR_SAMPLES)
    if result.get("exact", True):
        read_back(result)
        read_back(result, standalone=True)
    else:
        with pytest.raises(qtri.InputError, match="rounds the entries"):
            read_back(result)


def test_every_layout_of_a_matrix():
    generator, pages, refused = random.Random(1), "", 0
    fields = {
        "QQ": ["1", "-2/3", "123456789"],
        "GF(9)": ["1", "a", "a + 2"],
        "QQ(mass, k_1, q)": ["mass", "1/(k_1 + q)", "-1"],
        "QQ(sqrt(2), I)": ["I", "sqrt(2)/3", "1"],
        "CC": ["1.5e-30", "2 + I", "-0.25"],
    }
    for _ in range(150):
        field, x = generator.choice(list(fields)), generator.choice(["x", "lambda", "s", "phi"])
        size, longest = generator.choice([1, 2, 3, 6, 12]), generator.choice([1, 2, 7])
        diagonal = generator.random() < 0.25
        pool = [
            " + ".join(f"({generator.choice(fields[field])})*{x}^{k}" for k in range(terms))
            for terms in (1, 1, 1, longest, longest)
        ]
        entries = [
            [generator.choice(pool) if i == j or not diagonal else "0" for j in range(size)]
            for i in range(size)
        ]
        try:
            pages += read_back(qtri.load({"field": field, "grade": 6, "entries": entries}))
        except qtri.InputError as error:
            assert "cannot read it back" in str(error)
            refused += 1
    assert refused < 50
    assert all(mark in pages for mark in ("Columns 1 to", "where\n", "{diag}", "= {\\ldots} ="))


def test_the_field_of_a_page_without_the_comment():
    result = qtri.realize(qtri.load(SAMPLES / "gf256.toml"))
    page = "\n".join(line for line in read_back(result).split("\n") if "% Over" not in line)
    assert dict(qtri.loads(page)) == dict(qtri.loads(read_back(result)))


@pytest.mark.parametrize(
    ("text", "field", "cause"),
    [
        ("[x + 0.12345678901234567]", "RR", "rounds the entries"),
        ("[x + 7^200]", "QQ", "does not set the whole matrix"),
        ("x*eye(40) + ones(40)", "QQ", "does not set the whole matrix"),
    ],
)
def test_a_page_that_lacks_something_is_refused(text, field, cause):
    with pytest.raises(qtri.InputError, match=cause):
        read_back(qtri.loads(text, field=field))


def test_more_than_the_matrix_is_refused():
    result = qtri.realize(qtri.load(SAMPLES / "paper-5-3.toml"))
    for page in (result.render("latex"), read_back(result) + "minus $x$"):
        with pytest.raises(qtri.InputError):
            qtri.loads(page)
