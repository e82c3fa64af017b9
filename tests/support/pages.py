"""Pages at any width, and reading a matrix back from one with SymPy, as a person would."""

import re

import sympy
from sympy.parsing.sympy_parser import (
    convert_xor,
    implicit_multiplication,
    parse_expr,
    standard_transformations,
)

from qtri_cli.writing import Style, render

GREEK = "φψχηξθρστω"
_PLAIN = str.maketrans("₀₁₂₃₄₅₆₇₈₉", "0123456789")
_RULES = (*standard_transformations, implicit_multiplication, convert_xor)


def table(document, width=80, only=()):
    text = render(document._output, Style("table", width=width, only=only), print).decode()
    assert max(map(len, text.splitlines())) <= width
    assert "\x1b" not in text
    return text


def latex(document, only=(), standalone=False):
    return render(document._output, Style("latex", standalone, only=only), print).decode()


def words(text):
    return " ".join(text.split())


def expression(text, names=None):
    """Return the value of a formula. A Greek letter in it must be among the names."""
    text = re.sub(r"([a-zφ])([₀-₉]+)", lambda m: f"{m[1]}{m[2].translate(_PLAIN)} ", text)
    known = {name: sympy.Symbol(name) for name in re.findall(r"[^\W\d]\w*", text)}
    assert all(name in (names or {}) for name in known if name[0] in GREEK)
    value = parse_expr(text, known, _RULES)
    value = sympy.Matrix(value) if isinstance(value, tuple) else value
    return value.subs({known[name]: v for name, v in (names or {}).items() if name in known})


def matrix_in_table(text):
    """Return the one matrix of a page, with the names and labels put in."""
    text = re.sub(r"\n {4,}(?=[-+] |\()", " ", text)
    before, after = re.split(r"(?m)^(?=.*[⎡\[]|.*diag\()", text, maxsplit=1)
    names = _definitions(before.replace(" and ", "\n").replace(", ", "\n"), {})
    listed = _definitions(after, names)
    if "diag(" in after:
        return sympy.diag(*(listed[key] for key in sorted(listed, key=lambda k: int(k[1:]))))
    rows = [row for row in re.findall(r"[⎡⎢⎣\[] (.*) [⎤⎥⎦\]]", after) if "─" not in row]
    cells = [re.split(r" {2,}| *│ *", re.sub(r" *│ *", "│", row.strip())) for row in rows]
    return sympy.Matrix(
        [[expression(c.replace("·", "0"), names | listed) for c in row] for row in cells]
    )


def _definitions(text, names):
    found = {}
    for labels, value in re.findall(r"(?m)^ *(?:Let )?((?:[^\W\d][₀-₉]* = )+)([^⎡⎢⎣\[\n]*)$", text):
        for label in labels.split(" = ")[:-1]:
            if "diag" not in value:
                found[label.translate(_PLAIN)] = expression(value.rstrip("."), names)
    return found
