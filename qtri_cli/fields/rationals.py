"""The rational numbers."""

from collections.abc import Iterable, Sequence
from typing import Any

from flint import fmpq, fmpq_mat, fmpq_poly, fmpz

from .modular import proved_irreducible
from .protocol import Expansion, Field, Measure, Rational, Scalar

# With coefficients this long, FLINT spends most of its time lifting factors that do not exist.
SIEVE_BITS = 1000


class RationalField(Field):
    name = "QQ"

    def polynomial(self, coefficients: Sequence[Scalar]) -> Any:
        return fmpq_poly(list(coefficients))

    def matrix(self, rows: int, columns: int, entries: Sequence[Scalar] = ()) -> Any:
        return fmpq_mat(rows, columns, entries) if entries else fmpq_mat(rows, columns)

    def scalar(self, value: Rational | int) -> Scalar:
        return fmpq(value)

    def expand(self, scalar: Scalar) -> Expansion:
        return Expansion([] if scalar == 0 else [((), scalar)])

    def measure(self, polynomial: Any) -> Measure:
        height = polynomial.numer().height_bits() + polynomial.denom().bit_length() - 1
        return Measure((polynomial.degree(),), polynomial.length(), height)

    def irreducible_factors(self, polynomial: Any) -> Any:
        whole = polynomial.numer()
        if whole.degree() < 8 or whole.height_bits() < SIEVE_BITS:
            return polynomial.factor()[1]
        zeros = next(k for k in range(whole.length()) if whole[k] != 0)
        factors = [(self.x, zeros)] if zeros else []
        for part, exponent in whole.right_shift(zeros).factor_squarefree()[1]:
            squarefree = fmpq_poly(part)
            proved = proved_irreducible(squarefree, self)
            pieces = [(squarefree, 1)] if proved else squarefree.factor()[1]
            factors += [(piece, exponent) for piece, _ in pieces]
        return factors

    def content(self, polynomials: Iterable[Any]) -> Scalar:
        return rational_content(fmpq(p.numer().content(), p.denom()) for p in polynomials)


def rational_content(values: Iterable[Rational]) -> Rational:
    """Return the positive c that makes the values over c coprime integers; 1 if all are zero."""
    numerator, denominator = fmpz(0), fmpz(1)
    for value in values:
        numerator, denominator = numerator.gcd(value.p), denominator.lcm(value.q)
    return fmpq(numerator or 1, denominator)


RATIONALS = RationalField()
