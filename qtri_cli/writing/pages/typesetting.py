"""Text and mathematics in LaTeX. User text is escaped here, and nowhere trusted."""

import re
import unicodedata
from collections.abc import Sequence

from ...errors import printable
from ...fields import GREEK, Rational, decimal_text
from .display import Display

_SPECIAL = {
    **{sign: "\\" + sign for sign in "#$%&_{}"},
    **{letter: f"$\\{name}$" for name, letter in GREEK.items()},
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
_DIGITS_UNBROKEN = 40


def escape(text: str) -> str:
    """Return LaTeX that prints the text, with the code of any character that plain fonts lack."""

    def character(c: str) -> str:
        if c in _SPECIAL or c.isascii():
            return _SPECIAL.get(c, c)
        base, *marks = list(unicodedata.normalize("NFD", c))
        if base.isascii() and base.isalpha() and len(marks) == 1 and marks[0] in _ACCENTS:
            return f"\\{_ACCENTS[marks[0]]}{{{base}}}"
        return f"{{[}}U+{ord(c):04X}{{]}}"

    plain = re.sub(rf"\S{{{_DIGITS_UNBROKEN}}}(?=\S)", "\\g<0>\0", printable(text))
    escaped = "".join(map(character, plain)).replace("\0", "\\allowbreak\n{}")
    return re.sub(r"(?<=\d) x (?=\d|grade)", r" $\\times$ ", escaped).replace("$>$=", r"$\geq$")


class Mathematics(Display):
    def symbol(self, name: str) -> str:
        if root := re.fullmatch(r"sqrt\((-?\d+)\)", name):
            return rf"\sqrt{{{root[1]}}}"
        if name in ("I", "±"):
            return r"\mathrm{i}" if name == "I" else r"\pm"
        stem, index = re.fullmatch(r"(.+?)(?:_?([0-9]+))?", name).groups()  # type: ignore[union-attr]
        if stem in GREEK:
            stem = "\\" + stem
        elif not (len(stem) == 1 and stem.isascii() and stem.isalpha()):
            stem = rf"\text{{\itshape {escape(stem)}}}"
        return f"{stem}_{{{index}}}" if index else stem

    def fraction(self, value: Rational) -> str:
        top, _, bottom = (
            re.sub(rf"\d{{{_DIGITS_UNBROKEN}}}(?=\d)", "\\g<0>\\\\allowbreak\n", part)
            for part in str(value).partition("/")
        )
        if len(top + bottom) > _DIGITS_UNBROKEN:
            return f"({top}/\\allowbreak {bottom})" if bottom else top
        return rf"\tfrac{{{top}}}{{{bottom}}}" if bottom else top

    def decimal(self, value: Rational, digits: int) -> str:
        figures, scale, whole = decimal_text(value, digits)
        return (
            figures
            + ("" if whole else r"{\ldots}")
            + (rf"{{\cdot}}10^{{{scale}}}" if scale else "")
        )

    def power(self, base: str, exponent: int) -> str:
        return f"{base}^{{{exponent}}}"

    def product(self, factors: Sequence[str]) -> str:
        return " ".join(factors)

    def quotient(self, numerator: str, denominator: str) -> str:
        if len(numerator + denominator) > 200:
            return f"({numerator})/({denominator})"
        return rf"\frac{{{numerator}}}{{{denominator}}}"

    def length(self, text: str) -> int:
        flat = re.sub(r"\\t?frac\{(\d+)\}\{(\d+)\}", lambda m: max(m[1], m[2], key=len), text)
        flat = re.sub(r"\\[a-zA-Z]+", "x", flat.replace(r"\ldots", "..."))
        return len(re.sub(r"[{}^_ ]", "", flat.replace(" + ", "+++").replace(" - ", "---")))
