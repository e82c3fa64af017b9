"""Number fields, QQ[a]/(m) or the rationals with square roots adjoined, and their polynomials."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import combinations, count, product
from math import prod
from typing import Any, Self

from flint import fmpq_mat, fmpq_mpoly_ctx, fmpq_poly, fmpz

from ..errors import InputError
from .extensions import modular_gcd, product_by_coordinates
from .modular import proved_irreducible, splits_often
from .notation import PLAIN
from .protocol import (
    Expansion,
    Field,
    Measure,
    Poly,
    Rational,
    Scalar,
    monic,
    rational_square_root,
    remove_factor,
)
from .rationals import RATIONALS, rational_content
from .wrapped import WrappedField, WrappedPolynomial

IMAGINARY_UNITS = ("I", "i", "im")
MAX_DEGREE = 64
MAX_SQUARE_ROOTS = 6
LONG = 8  # from this degree on, images modulo primes and coordinates repay their setting up


class NumberField(WrappedField):
    """The quotient of QQ[a_1, ..., a_r] by one monic polynomial in each a_i, if that is a field."""

    def __init__(self, name: str, moduli: dict[str, Poly]) -> None:
        self.name = name
        self.generators, self.moduli = tuple(moduli), tuple(moduli.values())
        self.context = fmpq_mpoly_ctx.get(("v", 1 + len(moduli)), "lex")
        self.relations = [self.lift(m, 1 + i) for i, m in enumerate(moduli.values())]
        self._relation_bits = sum(c.height_bits() for r in self.relations for c in r.coeffs())
        self.basis = [(0, *p) for p in product(*(range(m.degree()) for m in moduli.values()))]

    def lift(self, polynomial: Poly, variable: int = 0) -> Any:
        """Return a rational polynomial as one in a variable of the context."""
        before, after = (0,) * variable, (0,) * (len(self.generators) - variable)
        terms = enumerate(polynomial.coeffs())
        return self.context.from_dict({(*before, k, *after): c for k, c in terms if c != 0})

    def wrap(self, value: Any) -> Any:
        return AlgebraicPolynomial(self, value)

    def reduce(self, value: Any) -> AlgebraicPolynomial:
        for relation in self.relations:
            value %= relation
        return AlgebraicPolynomial(self, value)

    def scalar(self, value: Rational | int) -> Scalar:
        return self.wrap(self.context.constant(value))

    def expand(self, scalar: Scalar) -> Expansion:
        return Expansion(self.terms(scalar.numerator))

    def measure(self, polynomial: Any) -> Measure:
        coefficients = polynomial.numerator.coeffs()
        degree, *others = map(int, polynomial.numerator.degrees())
        height = max(map(Rational.height_bits, coefficients), default=0)
        height += fmpq_poly(coefficients).denom().bit_length() - 1
        if max(others) > 0:  # products pass through the relations
            height = (height + self._relation_bits) * len(self.basis)
        return Measure((degree,), degree + 1, height)

    def content(self, polynomials: Iterable[Any]) -> Scalar:
        return self.scalar(rational_content(c for p in polynomials for c in p.numerator.coeffs()))

    def subfield(self, polynomials: Iterable[Any]) -> Field:
        return RATIONALS if all(p.is_rational() for p in polynomials) else self

    def coordinates(self, polynomial: Any) -> list[Any]:
        parts = {powers[1:]: [0] * (polynomial.degree() + 1) for powers in self.basis}
        for powers, coefficient in polynomial.numerator.terms():
            parts[powers[1:]][powers[0]] = coefficient
        return [fmpq_poly(part) for part in parts.values()]

    def from_coordinates(self, parts: Sequence[Poly]) -> Any:
        terms = {
            (k, *powers[1:]): c
            for powers, part in zip(self.basis, parts, strict=True)
            for k, c in enumerate(part.coeffs())
            if c != 0
        }
        return self.wrap(self.context.from_dict(terms))

    def product(self, factors: Iterable[Poly]) -> Poly:
        listed = list(factors)
        if len(listed) > 1 and sum(p.degree() for p in listed) >= LONG * len(self.basis) ** 2:
            return product_by_coordinates(listed, self)
        return super().product(listed)

    def norm(self, polynomial: Any) -> Any:
        """Return the product of all conjugates, a rational polynomial."""
        value = polynomial.numerator
        for index, relation in enumerate(self.relations):
            value = value.resultant(relation, 1 + index)
        return _univariate(value)

    def irreducible_factors(self, polynomial: Any) -> Iterator[tuple[Poly, int]]:
        """Split the norm over QQ first: that leaves Trager's method small pieces."""
        if self._plainly_irreducible(polynomial):
            yield polynomial, 1
            return
        rational = polynomial.is_rational()
        norm = _univariate(polynomial.numerator) if rational else self.norm(polynomial)
        factors = RATIONALS.irreducible_factors(norm)
        if not rational and len(factors) == 1 and factors[0][1] == 1:
            yield polynomial, 1
            return
        for factor, _ in factors:
            lifted = self.wrap(self.lift(factor))
            squarefree = monic(lifted) if rational else polynomial.gcd(lifted)
            whole = factor.degree() == len(self.basis) * squarefree.degree()  # it is the norm
            for prime in [squarefree] if whole else self._trager(squarefree):
                exponent, polynomial = remove_factor(polynomial, prime)
                yield prime, exponent

    def _plainly_irreducible(self, polynomial: Poly) -> bool:
        return polynomial.degree() >= LONG and proved_irreducible(polynomial, self)

    def _trager(self, squarefree: Any) -> list[Any]:
        """Shift until the norm is squarefree: then its factors match the polynomial's."""
        if squarefree.degree() == 1 or self._plainly_irreducible(squarefree):
            return [squarefree]
        for step in count():
            shift = sum(step ** (i + 1) * g for i, g in enumerate(self.context.gens()[1:]))
            norm = self.norm(squarefree(self.x - self.wrap(shift)))
            if norm.gcd(norm.derivative()).degree() == 0:
                break
        factors = sorted((f for f, _ in norm.factor()[1]), key=lambda f: f.degree())
        primes = []
        for factor in factors[:-1]:
            primes.append(squarefree.gcd(self.wrap(self.lift(factor))(self.x + self.wrap(shift))))
            squarefree //= primes[-1]
        return [*primes, squarefree]


class RadicalField(NumberField):
    """The rationals with principal square roots of integers that are independent modulo squares."""

    def __init__(self, radicands: Sequence[int], unit: str) -> None:
        names = [unit if r == -1 else f"sqrt({fmpz(r)})" for r in radicands]
        moduli = {
            n: RATIONALS.polynomial([-r, 0, 1]) for n, r in zip(names, radicands, strict=True)
        }
        super().__init__(f"QQ({', '.join(names)})", moduli)
        self.radicands = tuple(radicands)

    def generator(self, name: str) -> Scalar | None:
        return self.square_root(Rational(-1)) if name in IMAGINARY_UNITS else None

    def square_root(self, value: Rational) -> Scalar | None:
        found = _as_product_of_roots(value, self.radicands)
        if found is None:
            return None
        factor, chosen = found
        return self.wrap(
            prod((self.context.gen(1 + i) for i in chosen), start=self.context.constant(factor))
        )


def _univariate(value: Any) -> Any:
    coefficients = [Rational(0)] * (int(value.degrees()[0]) + 1)
    for powers, coefficient in value.terms():
        coefficients[powers[0]] = coefficient
    return fmpq_poly(coefficients)


def _as_product_of_roots(
    value: Rational, radicands: Sequence[int]
) -> tuple[Rational, tuple[int, ...]] | None:
    """Return (c, indices) with sqrt(value) = c times the roots of those radicands, or None."""
    for size in range(len(radicands) + 1):
        for chosen in combinations(range(len(radicands)), size):
            factor = rational_square_root(value / prod(radicands[i] for i in chosen))
            if factor is not None:
                negatives = sum(radicands[i] < 0 for i in chosen)
                return (-factor if negatives // 2 % 2 else factor), chosen
    return None


def number_field(generator: str, modulus: Poly) -> Field:
    """Return QQ[generator]/(modulus), for a monic irreducible modulus."""
    name = f"QQ[{generator}]/({PLAIN.polynomial(modulus, RATIONALS, generator)})"
    field = NumberField(name, {generator: modulus})
    field.modulus = tuple(modulus.coeffs())
    return field


def radical_field(values: Iterable[Rational], unit: str = "I") -> Field:
    """Return the field that the square roots of the values generate; ``unit`` spells sqrt(-1)."""
    radicands: list[int] = []
    for value in values:
        if _as_product_of_roots(value, radicands) is None:
            radicands.append(int(value.p * value.q))
        if len(radicands) > MAX_SQUARE_ROOTS:
            raise InputError(
                f"more than {MAX_SQUARE_ROOTS} independent square roots: past the limit"
            )
    return RadicalField(radicands, unit) if radicands else RATIONALS


def simplest_radicand(value: Rational) -> Rational:
    """Return an integer with the same square root up to a rational, less its small squares."""
    radicand = value.p * value.q
    for base in range(2, 1000):
        while radicand != 0 and radicand % (base * base) == 0:
            radicand //= base * base
    return Rational(radicand)


class AlgebraicPolynomial(WrappedPolynomial):
    """A multivariate polynomial, reduced by the field's relations."""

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
