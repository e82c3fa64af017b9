"""Polynomials over a number field, as multivariate ones reduced by its relations."""

from typing import Any, Self

from flint import fmpq_mat

from .extensions import modular_gcd
from .modular import splits_often
from .protocol import Scalar
from .wrapped import WrappedPolynomial

LONG = 8  # from this degree on, images modulo primes and coordinates repay their setting up


class AlgebraicPolynomial(WrappedPolynomial):
    __slots__ = ()

    def __init__(self, field: Any, numerator: Any) -> None:
        self.field, self.numerator = field, numerator

    def with_numerator(self, numerator: Any) -> Self:
        return type(self)(self.field, numerator)

    def is_rational(self) -> bool:
        return bool(max(self.numerator.degrees()[1:]) <= 0)

    def __str__(self) -> str:
        return str(self.numerator)

    def __eq__(self, other: object) -> bool:
        return bool(self.numerator == self.coerce(other).numerator)

    def __add__(self, other: Scalar) -> Self:
        return self.with_numerator(self.numerator + self.coerce(other).numerator)

    def __mul__(self, other: Scalar) -> Any:
        return self.field.reduce(self.numerator * self.coerce(other).numerator)

    def inverse(self) -> Self:
        """Solve the linear system of multiplication by this scalar."""
        if self.numerator.is_constant():
            return self.coerce(1 / self.numerator.leading_coefficient())
        basis, context = self.field.basis, self.field.context
        images = [self.field.reduce(self.numerator * context.term(1, b)).numerator for b in basis]
        system = fmpq_mat([[image[b] for image in images] for b in basis])
        solution = system.solve(fmpq_mat([[int(not any(b))] for b in basis])).entries()
        return self.with_numerator(context.from_dict(dict(zip(basis, solution, strict=True))))

    def __divmod__(self, other: Self) -> tuple[Self, Self]:
        if self.degree() < other.degree():
            return self.field.zero, self
        scale = other.leading_coefficient().inverse()
        quotient, remainder = self._divide_by_monic(other * scale)
        return quotient * scale, remainder

    def _divide_by_monic(self, divisor: Self) -> tuple[Self, Self]:
        half = (self.degree() - divisor.degree()) // 2
        if half < 4:  # FLINT divides without the relations, so long quotients would swell
            quotient, remainder = divmod(self.numerator, divisor.numerator)
            return self.field.reduce(quotient), self.field.reduce(remainder)
        high, rest = self.right_shift(half)._divide_by_monic(divisor)
        low, remainder = (rest.left_shift(half) + self.truncate(half))._divide_by_monic(divisor)
        return high.left_shift(half) + low, remainder

    def gcd(self: Any, other: Any) -> Any:
        if self.is_rational() and other.is_rational():
            return self.with_numerator(self.numerator.gcd(other.numerator))
        if min(self.degree(), other.degree()) >= LONG and splits_often(self.field):
            return self.coerce(modular_gcd(self, other, self.field))
        a, b = self, other
        while not b.is_zero():
            b /= b.leading_coefficient()
            a, b = b, a % b
        return a if a.is_zero() else a / a.leading_coefficient()
