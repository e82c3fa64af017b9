"""Writing polynomials. ``Notation`` gives the form of the files; subclasses respell its parts."""

import re
import unicodedata
from collections.abc import Iterable, Sequence

from .protocol import Expansion, Field, Poly, Rational, Scalar, Term

# Names that files spell out, and that tables and LaTeX may show as letters.
GREEK = {
    unicodedata.name(letter).split()[-1].lower().replace("lamda", "lambda"): letter
    for letter in "αβγδεζηθκλμνξπρστφχψω"
}

_ATOM = re.compile(r"-?\w+(?:\^[0-9]+)?")


class Notation:
    """Expanded, with explicit ``*`` and ``^``, highest power first."""

    def symbol(self, name: str) -> str:
        return name

    def number(self, value: Rational) -> str:
        """Write a nonnegative rational."""
        return str(value)

    def power(self, base: str, exponent: int) -> str:
        return f"{base}^{exponent}"

    def product(self, factors: Sequence[str]) -> str:
        return "*".join(factors)

    def group(self, text: str) -> str:
        return f"({text})"

    def quotient(self, numerator: str, denominator: str) -> str:
        top = self.group(numerator) if " " in numerator else numerator
        simple = " " not in denominator and "*" not in denominator
        return f"{top}/{denominator if simple else self.group(denominator)}"

    def ratio_of(self, above: str, below: str) -> str:
        """Write the quotient of two polynomials; ``quotient`` is for scalars."""
        above, below = (t if _ATOM.fullmatch(t) else self.group(t) for t in (above, below))
        return f"{above}/{below}"

    def expand(self, scalar: Scalar, field: Field) -> Expansion:
        return field.expand(scalar)

    def polynomial(self, polynomial: Poly, field: Field, variable: str) -> str:
        x = self.symbol(variable)
        parts: list[tuple[bool, str]] = []
        for degree, coefficient in reversed(list(enumerate(polynomial.coeffs()))):
            if coefficient != 0:
                parts += self._terms(coefficient, field, self.powers([(x, degree)]))
        return self._sum(parts)

    def scalar(self, scalar: Scalar, field: Field) -> str:
        return self._sum(self._terms(scalar, field, []))

    def powers(self, pairs: Iterable[tuple[str, int]]) -> list[str]:
        return [base if e == 1 else self.power(base, e) for base, e in pairs if e]

    def _terms(self, scalar: Scalar, field: Field, tail: list[str]) -> list[tuple[bool, str]]:
        """Return scalar * tail as summands, each with whether it is subtracted."""
        numerator, denominator = self.expand(scalar, field)
        if denominator:
            negative = len(numerator) == 1 and numerator[0][1] < 0
            top = [(powers, -c) for powers, c in numerator] if negative else numerator
            fraction = self.quotient(
                self._expression(top, field), self._expression(denominator, field)
            )
            return [(negative, self.product([fraction, *tail]))]
        if len(numerator) > 1 and tail:
            return [(False, self.product([self.group(self._expression(numerator, field)), *tail]))]
        return [self._monomial(term, field, tail) for term in numerator]

    def _expression(self, terms: Sequence[Term], field: Field) -> str:
        return self._sum([self._monomial(term, field, []) for term in terms])

    def _monomial(self, term: Term, field: Field, tail: list[str]) -> tuple[bool, str]:
        exponents, value = term
        if exponents:
            symbols = map(self.symbol, field.generators)
            tail = self.powers(zip(symbols, exponents, strict=True)) + tail
        size = abs(value)
        return value < 0, self.product(tail if tail and size == 1 else [self.number(size), *tail])

    def _sum(self, parts: Sequence[tuple[bool, str]]) -> str:
        if not parts:
            return self.number(Rational(0))
        text = "".join((" - " if negative else " + ") + part for negative, part in parts)
        return ("-" if parts[0][0] else "") + text[3:]


PLAIN = Notation()
