"""Formulas as a terminal shows them. ``Mathematics`` respells them for LaTeX."""

import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from itertools import pairwise
from math import lcm

from ...fields import GREEK, Field, Notation, Rational, Scalar
from ...fields.protocol import Expansion
from ...model.eigenvalues import Interval
from ...model.sequences import runs
from ...numerics.decimals import decimal_text, known_digits, round_to_digits

ENTRY_DIGITS, FEW_DIGITS = 6, 4
_SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")


class Display(Notation):
    """The notation of a book, with decimals over RR and CC.

    It counts the numbers that it rounds or shortens, so that a page can own up to them.
    """

    approximately = "≈"
    dots = "…"
    infinity = "infinity"
    plus_minus = "±"
    no_sign = " "  # as wide as a minus
    unit = "i"

    def __init__(self, line: int, decimals: bool = False) -> None:
        self.line = line  # the digits that fit on one
        self.decimals = decimals
        self.digits = ENTRY_DIGITS  # of a decimal in a polynomial
        self.roundings = self.cuts = 0
        self._most = 0

    @contextmanager
    def rounded_to(self, digits: int) -> Iterator[None]:
        """Take all numbers in polynomials as rounded to so many digits, unless that is 0."""
        before, self._most = self._most, digits
        try:
            yield
        finally:
            self._most = before

    @property
    def matrix_room(self) -> int:
        """The widest cells that fit beside a name and brackets, as ``width`` counts."""
        return self.line - 6

    @property
    def longest_number(self) -> int:
        return max(self.line - 14, 20)

    @property
    def pattern_size(self) -> int:
        return min(max(self.line // 2 - 4, 4), 36)

    def relation(self, roundings: int) -> str:
        """Return =, or its approximate form if the count of roundings has passed this one."""
        return self.approximately if self.roundings > roundings else "="

    def symbol(self, name: str) -> str:
        return self.unit if name == "I" and self.decimals else GREEK.get(name, name)

    def indexed(self, stem: str, index: int) -> str:
        return self.subscript(stem, str(index))

    def subscript(self, stem: str, index: str) -> str:
        return stem + index.translate(_SUBSCRIPTS)

    def function(self, name: str) -> str:
        return name

    def matrix_name(self, letter: str, variable: str) -> str:
        return letter

    def words(self, text: str) -> str:
        """Write qtri's own words within a formula."""
        return text

    def shape(self, rows: int, columns: int) -> str:
        return f"{rows} x {columns}"

    def number(self, value: Rational) -> str:
        if self._most:
            self.roundings += 1
            return self.decimal(value, min(self.digits, self._most))
        if self.decimals and (value.height_bits() > 20 or decimal_text(value, ENTRY_DIGITS)[2]):
            return self.decimal(value, self.digits)
        top, _, bottom = str(value).partition("/")
        top, bottom = self.integer(top), self.integer(bottom)
        return self.fraction(top, bottom) if bottom else top

    def integer(self, digits: str) -> str:
        """Write an integer whole, or its ends and its length if no line holds it."""
        if len(digits) <= self.longest_number:
            return digits
        self.cuts += 1
        return f"{digits[:6]}{self.dots}{digits[-6:]}{self.words(f'[{len(digits)} digits]')}"

    def fraction(self, top: str, bottom: str) -> str:
        return f"{top}{' / ' if len(top + bottom) >= self.longest_number else '/'}{bottom}"

    def decimal(self, value: Rational, digits: int, *, zeros: bool = False) -> str:
        figures, scale, whole = decimal_text(abs(value), digits, zeros=zeros)
        self.roundings += not whole
        return ("-" if value < 0 else "") + (self.scaled(figures, scale) if scale else figures)

    def known(self, number: Interval, most: int) -> str | None:
        """Write the digits that are known, up to ``most``. None if there is none."""
        centre, error = number
        if error == 0:
            return self.decimal(centre, most)
        self.roundings += 1
        digits = known_digits(centre, error, most + 1)
        if digits > most:  # zeros at the end are dropped where all that is known is zeros
            nearest = round_to_digits(centre, most)
            return self.decimal(nearest if abs(nearest - centre) <= error else centre, most)
        return self.decimal(centre, digits, zeros=True) if digits else None

    def scaled(self, figures: str, exponent: int) -> str:
        return f"{figures}e{exponent}"

    def complex(self, real: str, imaginary: str) -> str:
        """Join the texts of two parts."""
        if imaginary == "0":
            return real
        size, sign = imaginary.removeprefix("-"), "-" if imaginary[0] == "-" else "+"
        front = sign.strip("+") if real == "0" else f"{real} {sign} "
        return front + ("" if size == "1" else size) + self.unit

    def product(self, factors: Sequence[str]) -> str:
        """Write factors side by side, with spaces if they could be misread without."""
        parts = [self.group(f) if _has_names_over(f) else f for f in factors[:-1]] + [factors[-1]]
        if (
            len(parts) > 1
            and "/" in parts[0]
            and parts[0][0] != "("
            and parts[1].startswith("sqrt")
        ):
            parts[0] = self.group(parts[0])  # or the root would seem to be below the line
        text = parts[0]
        for before, factor in pairwise(parts):
            close = (
                (before.isdigit() and re.match(r"\(|[^\W\deE](?!\w)", factor))
                or (before[-1] == ")" and factor[0] == "(")
                or (before[-1].isdigit() and factor == self.unit and self.decimals)
            )
            text += factor if close else f" {factor}"
        return text

    def quotient(self, numerator: str, denominator: str) -> str:
        top = self.group(numerator) if is_sum(numerator) else numerator
        simple = re.fullmatch(r"\d+|[^\W\d]\w*(\^\d+)?", denominator)
        return f"{top}/{denominator if simple else self.group(denominator)}"

    def ratio_of(self, above: str, below: str) -> str:
        top = self.group(above) if is_sum(flat := outermost(above)) or "/" in flat else above
        simple = re.fullmatch(r"[^\W\d](\^\d+)?", outermost(below))
        return f"{top}/{below if simple else self.group(below)}"

    def expand(self, scalar: Scalar, field: Field) -> Expansion:
        """Put a real part first, and leave no fraction within a quotient."""
        numerator, denominator = field.expand(scalar)
        if not denominator:
            return Expansion(numerator[::-1] if field.closure else numerator)
        scale = lcm(*(int(c.q) for _, c in [*numerator, *denominator]))
        return Expansion(*([(e, c * scale) for e, c in side] for side in (numerator, denominator)))

    def vector(self, entries: Sequence[str]) -> str:
        return f"({', '.join(entries)})"

    def column(self, entries: Sequence[str]) -> str:
        return self.vector(entries)

    def integers(self, values: Sequence[int]) -> str:
        return self.vector([self.run(str(v), n) if n > 1 else str(v) for v, n in runs(values)])

    def run(self, value: str, count: int) -> str:
        return f"{value} [{count} times]"

    def tight(self, text: str) -> str:
        """Return the formula in its narrowest spelling."""
        return text.replace(" + ", "+").replace(" - ", "-")

    def length(self, text: str) -> int:
        """Return the printed width, in digits."""
        return len(text)

    def width(self, cells: Sequence[Sequence[str]]) -> int:
        columns = zip(*cells, strict=True)
        return sum(max(1, *map(self.length, column)) + 2 for column in columns)


def is_sum(text: str) -> bool:
    return " + " in text or " - " in text


def outermost(text: str) -> str:
    """Return the text with a letter in the place of each bracket."""
    while (inner := re.sub(r"\([^()]*\)", "g", text)) != text:
        text = inner
    return text


def _has_names_over(text: str) -> bool:
    """Say whether the text is a quotient, outside any bracket, of more than two numbers."""
    flat = outermost(text)
    return "/" in flat and any(c.isalpha() for c in flat)
