"""LaTeX output really compiles, and fits A4."""

import re
import shutil
import subprocess

import pytest

from tests.support import hostile
from tests.support.command import REGULAR_SAMPLES, SAMPLES, holds_matrix, qtri, require
from tests.support.generate import random_data, random_matrix
from tests.support.kinds import RATIONAL


@pytest.fixture
def compiled(tmp_path):
    require(shutil.which("pdflatex") and shutil.which("pdftotext"), "TeX with pdftotext")

    def text_of(source):
        (tmp_path / "page.tex").write_text(source)
        command = ["pdflatex", "-halt-on-error", "-interaction=batchmode", "page.tex"]
        done = subprocess.run(command, cwd=tmp_path, capture_output=True, timeout=300)
        log = (tmp_path / "page.log").read_text(errors="replace")
        assert done.returncode == 0, log[-1500:]
        assert not [w for w in re.findall(r"Overfull .hbox \((\d+)", log) if int(w) > 10]
        return subprocess.check_output(["pdftotext", "page.pdf", "-"], cwd=tmp_path, text=True)

    return text_of


@pytest.mark.parametrize("path", REGULAR_SAMPLES, ids=lambda path: path.name)
def test_every_sample_explained(path, compiled):
    command = "triangularize" if holds_matrix(path) else "realize"
    assert "all claims hold" in compiled(qtri(command, path, "--explain", "--standalone").text)


@pytest.mark.parametrize(
    ("arguments", "stdin", "words"),
    [
        (
            ["realize", SAMPLES / "paper-4-8.toml", "--method", "paper", "--explain"],
            None,
            "Stacking",
        ),
        (["plan", SAMPLES / "paper-5-10.toml"], None, "gap vector"),
        (["check", SAMPLES / "jordan.toml"], None, "index sum"),
        (["analyze", SAMPLES / "singular/pencil.json", "--transforms"], None, "minimal indices"),
        (["realize"], random_data(RATIONAL, 0, size=70, grade=4), "nonzero entries"),
        (["triangularize"], random_matrix(RATIONAL, 0, (12, 12), 5), "all claims hold"),
        (["convert"], {"title": hostile.TITLE, "entries": [["my_var_1^2"]]}, "missing"),
    ],
)
def test_other_pages(arguments, stdin, words, compiled):
    assert words in compiled(qtri(*arguments, "--standalone", stdin=stdin).text)


def test_a_fragment_needs_only_the_packages_that_it_names(compiled):
    fragment = qtri("realize", SAMPLES / "paper-3-2.toml", "--method", "paper", "-f", "latex").text
    assert "{cc|cc|cc}" in fragment
    assert r"\phi = " in fragment
    packages = re.match(r"% Needs the packages (.*)\.", fragment)[1]
    start = rf"\documentclass{{article}}\usepackage{{{packages}}}\begin{{document}}"
    assert "Spectral data" in compiled(f"{start}\n{fragment}\\end{{document}}")
