"""The rational numbers."""

from collections.abc import Iterable, Sequence
from typing import Any

from flint import fmpq, fmpq_mat, fmpq_poly, fmpz

from .modular import places, proved_irreducible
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
        return [
            (factor, exponent)
            for part, exponent in whole.factor_squarefree()[1]
            for factor in self._factors_of_squarefree(part)
        ]

    def _factors_of_squarefree(self, whole: Any) -> list[Any]:
        """Take short rational roots out first: beside them, the rest is often irreducible."""
        place, rest = next(places(self)), fmpq_poly(whole)
        image: Any = place.image(rest)  # not zero, since the polynomial is primitive
        guesses = (place.preimage(place.residues.x - root) for root, _ in image.roots())
        linear = [guess for guess in guesses if guess is not None and rest(-guess[0]) == 0]
        rest //= self.product(linear)
        if rest.degree() > 0 and proved_irreducible(rest, self):
            return [*linear, rest]
        return linear + [factor for factor, _ in rest.factor()[1]]

    def content(self, polynomials: Iterable[Any]) -> Rational:
        return rational_content(fmpq(p.numer().content(), p.denom()) for p in polynomials)


def rational_content(values: Iterable[Rational]) -> Rational:
    """Return the positive c that makes the values over c coprime integers; 1 if all are zero."""
    numerator, denominator = fmpz(0), fmpz(1)
    for value in values:
        numerator, denominator = numerator.gcd(value.p), denominator.lcm(value.q)
    return fmpq(numerator or 1, denominator)


RATIONALS = RationalField()
