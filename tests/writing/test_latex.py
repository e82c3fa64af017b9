"""LaTeX output really compiles, fits its page, and sets mathematics as mathematics."""

import json
import re
import shutil
import subprocess
from random import Random

import pytest

import qtri_cli
from qtri_cli.writing.pages.prose import set_prose
from qtri_cli.writing.pages.typesetting import Mathematics
from tests.support import hostile
from tests.support.command import REGULAR_SAMPLES, SAMPLES, holds_matrix, qtri, require
from tests.support.generate import random_data, random_matrix, random_singular_data
from tests.support.kinds import KINDS, RATIONAL
from tests.support.pages import latex, words


@pytest.fixture
def compiled(tmp_path):
    """Return the text of a document, or of fragments in a plain article with their packages."""
    require(shutil.which("pdflatex") and shutil.which("pdftotext"), "TeX with pdftotext")

    def text_of(*sources):
        source = "\n".join(sources)
        if not source.startswith(r"\documentclass"):
            packages = ", ".join(re.findall(r"(?m)^% Needs the packages (.*)\.", source))
            start = rf"\documentclass{{article}}\usepackage{{{packages}}}\begin{{document}}"
            source = f"{start}\n{source}\\end{{document}}"
        (tmp_path / "page.tex").write_text(source)
        command = ["pdflatex", "-halt-on-error", "-interaction=batchmode", "page.tex"]
        done = subprocess.run(command, cwd=tmp_path, capture_output=True, timeout=300)
        log = (tmp_path / "page.log").read_text(errors="replace")
        assert done.returncode == 0, log[-1500:]
        assert not [w for w in re.findall(r"Overfull .[hv]box \((\d+).*", log) if int(w) > 10]
        return subprocess.check_output(["pdftotext", "page.pdf", "-"], cwd=tmp_path, text=True)

    return text_of


def built(path, **options):
    operation = qtri_cli.triangularize if holds_matrix(path) else qtri_cli.realize
    return operation(qtri_cli.load(path), **options)


def assert_fit_for_a_paper(source):
    """No formula is set as text, and each Greek name first stands before its equals sign."""
    body = re.sub(r"(?m)^(%|\\section).*", "", source)
    assert not re.search(r"textasciicircum|\{\*\}|\\_|\b(QQ|RR|CC)\b|(?<!mathrm\{)GF|\$>\$", body)
    for name in set(re.findall(r"\\(?:phi|psi|chi|eta|xi)(?:_\{\d+\})?", body)):
        assert re.search(rf"{re.escape(name)}(?!_)( &?=)?", body)[1], name


@pytest.mark.thinned(2)
@pytest.mark.parametrize("method", ["smallest", "paper"])
def test_every_sample_explained(method, compiled):
    paths = [path for path in REGULAR_SAMPLES if method == "smallest" or "spare" not in path.name]
    sources = [latex(built(path, explain=True, method=method)) for path in paths]
    for source in sources:
        assert_fit_for_a_paper(source)
    assert compiled(*sources).count("all claims hold") == len(paths)


def test_every_field(compiled):
    sources = []
    for kind in KINDS:
        data = random_data(kind, 1)
        sources += [latex(qtri_cli.realize(data)), latex(qtri_cli.load(data))]
        sources.append(latex(qtri_cli.load(random_matrix(kind, 0, (3, 4), 3))))
    for source in sources:
        assert_fit_for_a_paper(source)
    assert words(compiled(*sources)).count("The invariant polynomials are") == len(KINDS)


@pytest.mark.parametrize(
    ("arguments", "stdin", "expected"),
    [
        (["plan", SAMPLES / "paper-5-10.toml"], None, "short of the grade"),
        (["check", SAMPLES / "jordan.toml"], None, "index sum"),
        (["analyze", SAMPLES / "singular/pencil.json", "--transforms"], None, "minimal indices"),
        (["realize"], random_data(RATIONAL, 0, size=70, grade=4), "nonzero entries"),
        (["convert"], {"title": hostile.TITLE, "entries": [["my_var_1^2"]]}, "missing"),
    ],
)
def test_other_documents(arguments, stdin, expected, compiled):
    assert expected in words(compiled(qtri(*arguments, "--standalone", stdin=stdin).text))


def test_a_dense_matrix_takes_two_pages(compiled):
    result = qtri_cli.triangularize(random_matrix(RATIONAL, 0, (20, 20), 3))
    text = compiled(latex(result, standalone=True))
    assert text.count("\f") <= 2
    assert "use --format json" in words(text)


def test_a_bare_matrix_has_its_names_and_nothing_else(compiled):
    command = ("realize", SAMPLES / "paper-3-2.toml", "--method", "paper", "-f", "latex")
    fragment = qtri(*command, "--only", "matrix").text
    assert "{cc|cc|cc}" in fragment
    assert r"\phi = x^{2} + x + 1" in fragment
    assert_fit_for_a_paper(fragment)
    assert set(re.findall("[A-Za-z]{3,}", compiled(fragment))) <= {"Let", "and", "where"}


def test_no_fraction_within_a_fraction():
    source = latex(qtri_cli.load({"field": "QQ(m, k)", "entries": [["m/(2*k)*x + k/(3*m + 2)"]]}))
    assert r"\frac{m}{2 k} x + \frac{k}{3 m + 2}" in source
    assert r"\mathbb{Q}(m" in source


def test_no_integer_is_broken(compiled):
    numbers = [str(7**k) for k in range(20, 120, 7)]
    entries = [[f"{n}*x^3 + {n}*x^2 + x/{n}"] for n in numbers]
    text = compiled(*(latex(qtri_cli.load({"entries": [entry]})) for entry in entries))
    for number in numbers:
        assert text.count(number) == 3 or f"[{len(number)} digits]" in words(text)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("at x^2 + x + 1: none", "at $x^{2} + x + 1$: none"),
        ("so m >= 3.", r"so $m \geq 3$."),
        ("A block of size m has a degree 10m/4", "A block of size $m$ has a degree $10 m/4$"),
        ("U P V = Q", "$U P V = Q$"),
        ("3 x 4 over GF(3)(t)", r"$3 \times 4$ over $\mathrm{GF}(3)(t)$"),
        ("QQ[r2]/(r2^2 - 2)", r"$\mathbb{Q}[r_{2}]/(r_{2}^{2} - 2)$"),
        ("1/2*lambda - sqrt(2)", r"$\tfrac{1}{2} \lambda - \sqrt{2}$"),
        ("m/(2*k)*x", r"$\frac{m}{2 k} x$"),
        ("-3m + 2 max(c_2 - m, 0)", r"$-3 m + 2 \operatorname{max} (c_{2} - m, 0)$"),
        ("(0 [12 times], 1)", r"$(\underbrace{0,\dots,0}_{12}, 1)$"),
        ("within 1.5e-9", r"within $1.5{\cdot}10^{-9}$"),
        ("qtri's m.mat, e.g. (Lemma 3.3)", "qtri's m.mat, e.g. (Lemma~3.3)"),
        ("use --max-block", r"use \texttt{-{}-max-block}"),
    ],
)
def test_formulas_in_prose(text, expected):
    assert set_prose(text, Mathematics(69)) == expected


@pytest.mark.sweep
def test_stored_prose_is_never_live(compiled):
    random = Random(0)
    tokens = [*"xm2()[]{}^_*/$%&#\\~ ,-", " + ", " = ", "QQ", "sqrt(", "λ", "²", "1e5", " ... "]
    texts = ["".join(random.choices(tokens, k=14)) for _ in range(400)]
    texts += [hostile.TITLE, r"x^\input{missing} + $\input{missing}$", "(" * 3000 + "x"]
    stored = json.loads(built(SAMPLES / "jordan.toml").render())
    stored["explanation"] = [
        {"title": text[:14], "text": text, "vectors": [{"name": text[:14], "values": [1]}]}
        for text in texts
    ]
    stored["plan"]["reason"] = stored["verification"]["checks"][0]["detail"] = hostile.TITLE
    source = latex(qtri_cli.load(stored), standalone=True)
    assert r"\input" not in source
    assert f"Step {len(texts)}." in compiled(source)


def test_a_title_stays_text():
    source = latex(qtri_cli.load({"title": "Model B, 3 x 4, over QQ", "entries": [[1]]}))
    assert r"\section*{Model B, 3 x 4, over QQ}" in source


def test_a_notebook_gets_one_formula_or_none():
    formula = qtri_cli.analyze([["x^2 - 2"]], field="RR")._repr_latex_()
    assert "-1.414213562" in formula
    assert formula.count("$") == 4
    assert qtri_cli.load(random_matrix(RATIONAL, 0, (20, 20), 3))._repr_latex_() is None


def test_forms_maps_and_vectors(compiled):
    springs = qtri_cli.load(SAMPLES / "springs.toml")
    documents = [
        qtri_cli.analyze(springs, vectors=True),
        qtri_cli.triangularize(springs, maps=True),
        qtri_cli.smith(qtri_cli.load(SAMPLES / "matrix.json"), transforms=True),
        qtri_cli.jordan(random_matrix(RATIONAL, 0, (7, 7), 0), field="CC", maps=True),
        qtri_cli.jordan([["x", 1, 0], [0, 1, "x"], [0, 0, 1]], maps=True),
        qtri_cli.jordan(random_matrix(RATIONAL, 0, (4, 6), 1)),
    ]
    for kind in KINDS[:6]:
        singular = qtri_cli.realize(random_singular_data(kind, 1), singular=True, explain=True)
        documents += [singular, qtri_cli.analyze(singular, vectors=True)]
    sources = list(map(latex, documents))
    for source in sources:
        assert_fit_for_a_paper(source)
    text = words(compiled(*sources))
    for title in ("Smith form", "Jordan form", "Weierstrass form", "Kronecker form", "null space"):
        assert title in text
