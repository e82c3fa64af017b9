"""Rational functions in parameters, over QQ or GF(p)."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any, Self

import flint

from .finite import modular_context
from .hensel import factor_by_lifting
from .protocol import Expansion, Field, Measure, Poly, Scalar
from .rationals import rational_content
from .wrapped import WrappedField, WrappedPolynomial

MAX_PARAMETERS = 100


class FunctionField(WrappedField):
    def __init__(self, base: Field, parameters: Sequence[str]) -> None:
        self.name = f"{base.name}({', '.join(parameters)})"
        self.characteristic = prime = base.characteristic
        self.generators = self.parameters = tuple(parameters)
        self.base = base
        if prime == 0:
            self.context = flint.fmpq_mpoly_ctx.get(("v", 1 + len(parameters)), "lex")
        else:
            self.context = modular_context(prime, 1 + len(parameters))
        self.unit = self.context.constant(1)

    def wrap(self, value: Any) -> Any:
        return ParametricPolynomial(self, value, self.unit)

    def expand(self, scalar: Scalar) -> Expansion:
        denominator = [] if scalar.denominator.is_one() else self.terms(scalar.denominator)
        return Expansion(self.terms(scalar.numerator), denominator)

    def measure(self, polynomial: Any) -> Measure:
        top, bottom = polynomial.numerator, polynomial.denominator
        degrees = tuple(int(a + b) for a, b in zip(top.degrees(), bottom.degrees(), strict=True))
        height = self.characteristic.bit_length()
        if not height:
            coefficients = top.coeffs() + bottom.coeffs()
            height = max(c.height_bits() for c in coefficients)
            height += rational_content(coefficients).q.bit_length() - 1
        return Measure(degrees, len(top) + len(bottom) - 1, height, len(bottom))

    def content(self, polynomials: Iterable[Any]) -> Scalar:
        listed = list(polynomials)
        common = self.unit
        for polynomial in listed:
            common *= polynomial.denominator / common.gcd(polynomial.denominator)
        content = ParametricPolynomial(self, self.unit, common)
        if self.characteristic:
            return content
        cleared = ((p / content).numerator for p in listed)
        return content * rational_content(c for p in cleared for c in p.coeffs())

    def irreducible_factors(self, polynomial: Any) -> list[tuple[Poly, int]]:
        """Factor the numerator in all variables; by Gauss's lemma those with x stay irreducible."""
        try:
            factors = polynomial.numerator.factor()[1]
        except OverflowError:  # python-flint sorts its answer through a C int
            factors = factor_by_lifting(polynomial.numerator, self.base)
        return [(self.wrap(f), e) for f, e in factors if f.degrees()[0] > 0]


class ParametricPolynomial(WrappedPolynomial):
    """A numerator over a monic denominator that is free of x and coprime to it."""

    __slots__ = ("denominator",)

    def __init__(self, field: FunctionField, numerator: Any, denominator: Any) -> None:
        if not denominator.is_one():
            common = numerator.gcd(denominator) * denominator.leading_coefficient()
            numerator, denominator = numerator / common, denominator / common
        self.field, self.numerator, self.denominator = field, numerator, denominator

    def _over(self, numerator: Any, denominator: Any) -> Self:
        return type(self)(self.field, numerator, denominator)

    def with_numerator(self, numerator: Any) -> Self:
        return self._over(numerator, self.denominator)

    def __str__(self) -> str:
        return f"({self.numerator})/({self.denominator})"

    def __eq__(self, other: object) -> bool:
        known = self.coerce(other)
        return bool(self.numerator == known.numerator and self.denominator == known.denominator)

    def __add__(self, other: Scalar) -> Self:
        other = self.coerce(other)
        if self.denominator == other.denominator:
            return self.with_numerator(self.numerator + other.numerator)
        common = self.denominator.gcd(other.denominator)
        left, right = other.denominator / common, self.denominator / common
        return self._over(self.numerator * left + other.numerator * right, self.denominator * left)

    def __mul__(self, other: Scalar) -> Self:
        other = self.coerce(other)
        return self._over(self.numerator * other.numerator, self.denominator * other.denominator)

    def inverse(self) -> Self:
        if self.is_zero():
            raise ZeroDivisionError
        return self._over(self.denominator, self.numerator)

    def __divmod__(self, other: Self) -> tuple[Self, Self]:
        """Divide the numerators, multiplying by the divisor's leading coefficient as needed."""
        degree = other.degree()
        if self.degree() < degree:
            return self.field.zero, self
        lead = other.numerator // self._power_of_x(degree)
        quotient, remainder, scale = 0 * lead, self.numerator, self.denominator
        while (excess := remainder.degrees()[0] - degree) >= 0:
            top = remainder // self._power_of_x(degree + excess)
            common = top.gcd(lead)
            term, missing = top / common * self._power_of_x(excess), lead / common
            if missing.is_constant():
                term /= missing
            else:
                quotient, remainder, scale = (v * missing for v in (quotient, remainder, scale))
            quotient += term
            remainder -= term * other.numerator
        return self._over(quotient * other.denominator, scale), self._over(remainder, scale)

    def gcd(self, other: Self) -> Self:
        common = self._over(self.numerator.gcd(other.numerator), self.field.unit)
        return common if common.is_zero() else common / common.leading_coefficient()
