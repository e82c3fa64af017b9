"""Text and mathematics in LaTeX. User text is escaped here, and nowhere trusted."""

import re
import unicodedata
from collections.abc import Sequence

from ...errors import printable
from ...fields import GREEK
from .display import Display, is_sum, outermost

_CAPITALS = {"Γ": "Gamma", "Δ": "Delta", "Θ": "Theta", "Λ": "Lambda", "Σ": "Sigma", "Ω": "Omega"}
_SPECIAL = {
    **{sign: "\\" + sign for sign in "#$%&_{}"},
    **{letter: f"$\\{name}$" for name, letter in GREEK.items()},
    **{letter: f"$\\{name}$" for letter, name in _CAPITALS.items()},
    "\\": r"\textbackslash{}",
    "^": r"\textasciicircum{}",
    "~": r"\textasciitilde{}",
    "<": "$<$",
    ">": "$>$",
    "|": "$|$",
    "[": "{[}",
    "]": "{]}",
    "*": "{*}",
    '"': "''",
    "`": r"\`{}",
    "ß": r"\ss{}",
    "–": "--",
    "—": "---",
    "’": "'",
    "×": r"$\times$",
    "…": r"\dots{}",
}
_ACCENTS = {
    "\u0300": "`",
    "\u0301": "'",
    "\u0302": "^",
    "\u0303": "~",
    "\u0308": '"',
    "\u030c": "v",
    "\u0327": "c",
}
_LONGEST_WORD = 40
_LONGEST_FRACTION = 50


def escape(text: str) -> str:
    """Return LaTeX that prints the text, with the code of any character that plain fonts lack."""

    def character(c: str) -> str:
        if c in _SPECIAL or c.isascii():
            return _SPECIAL.get(c, c)
        base, *marks = list(unicodedata.normalize("NFD", c))
        if base.isascii() and base.isalpha() and len(marks) == 1 and marks[0] in _ACCENTS:
            return f"\\{_ACCENTS[marks[0]]}{{{base}}}"
        return f"{{[}}U+{ord(c):04X}{{]}}"

    plain = re.sub(rf"\S{{{_LONGEST_WORD}}}(?=\S)", "\\g<0>\0", printable(text))
    plain = re.sub(r"-(?=-)", "-\1", plain)  # two hyphens are no dash
    return "".join(map(character, plain)).replace("\0", r"\allowbreak{}").replace("\1", "{}")


class Mathematics(Display):
    approximately = r"\approx"
    dots = r"{\ldots}"
    infinity = r"\infty"
    plus_minus = r"\pm "
    no_sign = r"\phantom{-}"
    unit = r"\mathrm{i}"

    @property
    def matrix_room(self) -> int:
        """A matrix may be scaled down, to about the size of a footnote."""
        return self.line * 5 // 4 - 8

    @property
    def longest_number(self) -> int:
        return self.line - 14

    @property
    def pattern_size(self) -> int:
        return 50

    def symbol(self, name: str) -> str:
        if root := re.fullmatch(r"sqrt\((-?[0-9]+)\)", name):
            return rf"\sqrt{{{root[1]}}}"
        if name == "I":
            return self.unit
        stem, index = re.fullmatch(r"(.+?)(?:_?([0-9]+))?", name).groups()  # type: ignore[union-attr]
        if stem in GREEK:
            stem = "\\" + stem
        elif not (len(stem) == 1 and stem.isascii() and stem.isalpha()):
            stem = rf"\text{{\itshape {escape(stem)}}}"
        return self.subscript(stem, index) if index else stem

    def subscript(self, stem: str, index: str) -> str:
        return f"{stem}_{{{index}}}"

    def function(self, name: str) -> str:
        return rf"\operatorname{{{name}}}"

    def matrix_name(self, letter: str, variable: str) -> str:
        return f"{letter}({self.symbol(variable)})"

    def words(self, text: str) -> str:
        return rf"\,\text{{{text}}}\,"

    def shape(self, rows: int, columns: int) -> str:
        return rf"{rows} \times {columns}"

    def fraction(self, top: str, bottom: str) -> str:
        return rf"\tfrac{{{top}}}{{{bottom}}}"

    def scaled(self, figures: str, exponent: int) -> str:
        return rf"{figures}{{\cdot}}10^{{{exponent}}}"

    def power(self, base: str, exponent: int | str) -> str:
        return f"{base}^{{{exponent}}}"

    def product(self, factors: Sequence[str]) -> str:
        return " ".join(factors)

    def quotient(self, numerator: str, denominator: str) -> str:
        """Return a fraction, or a quotient that can break over lines if it is too wide for one."""
        if max(self.length(numerator), self.length(denominator)) <= _LONGEST_FRACTION:
            return rf"\frac{{{numerator}}}{{{denominator}}}"
        top = self.group(numerator) if is_sum(numerator) else numerator
        return rf"{top}/\allowbreak {self.group(denominator)}"

    def ratio_of(self, above: str, below: str) -> str:
        negative = above[0] == "-" and not is_sum(outermost(above))
        return "-" * negative + self.quotient(above[negative:], below)

    def group(self, text: str) -> str:
        return rf"\bigl({text}\bigr)" if "frac" in text else f"({text})"

    def vector(self, entries: Sequence[str]) -> str:
        long = sum(map(self.length, entries)) + 2 * len(entries) > 30
        return self.group((r",\allowbreak\ " if long else ", ").join(entries))

    def column(self, entries: Sequence[str]) -> str:
        return self.vector(entries) + r"^{\mathsf{T}}"

    def run(self, value: str, count: int) -> str:
        return rf"\underbrace{{{value},\dots,{value}}}_{{{count}}}"

    def tight(self, text: str) -> str:
        return text

    def length(self, text: str) -> int:
        """Estimate the printed width: a sign with its spaces is 2.5 digits, and a script 0.8."""
        flat = re.sub(r"\\(?:allowbreak|big[lr]|mathrm|mathsf|text|itshape|operatorname)", "", text)
        flat = re.sub(r"[_^]\{([^{}]*)\}", lambda m: "s" * (len(m[1]) - len(m[1]) // 4), flat)
        flat = flat.replace(" + ", "++~").replace(" - ", "--~").replace(r"\ldots", "...")
        flat = re.sub(r"\\(?!t?frac)[a-zA-Z]+", "x", flat)
        flat = re.sub(r"\\t?frac\{([^{}]*)\}\{([^{}]*)\}", lambda m: max(m[1], m[2], key=len), flat)
        return len(re.sub(r"[{}\\ ]", "", flat)) - flat.count("~") // 2
