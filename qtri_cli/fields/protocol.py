"""What the algorithms may assume of a field, its polynomials and its constant matrices.

Scalars and polynomials are raw FLINT values where FLINT has them, so three rules hold
everywhere: test a scalar with ``== 0`` (``bool`` and ``is_zero`` are wrong on some types),
never mutate a polynomial, and key a dictionary by ``str(polynomial)``.
The zero polynomial has degree -1.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from typing import Any, NamedTuple, Protocol, TypeAlias

from flint import fmpq

Scalar: TypeAlias = Any
Rational: TypeAlias = fmpq
Term: TypeAlias = tuple[tuple[int, ...], Rational]


class Poly(Protocol):
    """A polynomial in one variable. ``/`` divides by a scalar; ``gcd`` is monic."""

    def degree(self) -> int: ...
    def is_zero(self) -> bool: ...
    def coeffs(self) -> list[Scalar]: ...
    def leading_coefficient(self) -> Scalar: ...
    def derivative(self) -> Poly: ...
    def left_shift(self, places: int, /) -> Poly: ...
    def right_shift(self, places: int, /) -> Poly: ...
    def truncate(self, length: int, /) -> Poly: ...
    def gcd(self, other: Poly, /) -> Poly: ...
    def xgcd(self, other: Poly, /) -> tuple[Poly, Poly, Poly]: ...
    def __getitem__(self, power: int, /) -> Scalar: ...
    def __call__(self, value: Scalar, /) -> Scalar: ...
    def __eq__(self, other: object, /) -> bool: ...
    def __neg__(self) -> Poly: ...
    def __add__(self, other: Scalar, /) -> Poly: ...
    def __sub__(self, other: Scalar, /) -> Poly: ...
    def __mul__(self, other: Scalar, /) -> Poly: ...
    def __truediv__(self, scalar: Scalar, /) -> Poly: ...
    def __pow__(self, exponent: int, /) -> Poly: ...
    def __floordiv__(self, other: Poly, /) -> Poly: ...
    def __mod__(self, other: Poly, /) -> Poly: ...
    def __divmod__(self, other: Poly, /) -> tuple[Poly, Poly]: ...


class ConstantMatrix(Protocol):
    """A dense matrix of scalars. ``*`` takes a matrix or a scalar."""

    def nrows(self) -> int: ...
    def ncols(self) -> int: ...
    def entries(self) -> list[Scalar]: ...
    def transpose(self) -> ConstantMatrix: ...
    def rank(self) -> int: ...
    def rref(self) -> tuple[ConstantMatrix, int]: ...
    def det(self) -> Scalar: ...
    def inv(self) -> ConstantMatrix: ...
    def charpoly(self) -> Poly: ...
    def __getitem__(self, index: tuple[int, int], /) -> Scalar: ...
    def __setitem__(self, index: tuple[int, int], value: Scalar, /) -> None: ...
    def __add__(self, other: ConstantMatrix, /) -> ConstantMatrix: ...
    def __sub__(self, other: ConstantMatrix, /) -> ConstantMatrix: ...
    def __mul__(self, other: Scalar, /) -> ConstantMatrix: ...


class Expansion(NamedTuple):
    """A scalar as a quotient of polynomials in the generators, highest terms first.

    An empty denominator stands for 1.
    """

    numerator: Sequence[Term]
    denominator: Sequence[Term] = ()


class Measure(NamedTuple):
    """How large a polynomial is, for refusing a computation before it starts."""

    degrees: tuple[int, ...]  # in the variable, then in each parameter
    terms: int
    height: int  # bits of the longest coefficient
    denominator_terms: int = 1


class Field(ABC):
    """A field. The attributes describe its structure, so no other layer needs its name."""

    name: str
    characteristic: int = 0
    order: int | None = None  # None if infinite
    generators: tuple[str, ...] = ()  # as printed
    modulus: tuple[Rational, ...] = ()  # of the one generator, if the field is given by one
    moduli: tuple[Poly, ...] = ()  # of a number field: each generator's, over QQ
    radicands: tuple[int, ...] = ()  # the generators' squares, if they are square roots
    parameters: tuple[str, ...] = ()  # the generators, if they are transcendental
    closure: int | None = None  # the longest irreducible: 2 over the reals, 1 over CC

    @abstractmethod
    def polynomial(self, coefficients: Sequence[Scalar]) -> Poly:
        """Return the polynomial with these scalars or integers, from the constant term up."""

    @abstractmethod
    def matrix(self, rows: int, columns: int, entries: Sequence[Scalar] = ()) -> ConstantMatrix:
        """Return the matrix with these entries, row by row, or the zero matrix."""

    @abstractmethod
    def expand(self, scalar: Scalar) -> Expansion:
        """Return the scalar's normal form: equal scalars have equal expansions."""

    @abstractmethod
    def measure(self, polynomial: Poly) -> Measure:
        """Return upper bounds on the polynomial's size."""

    def irreducible_factors(self, polynomial: Any) -> Iterable[tuple[Poly, int]]:
        """Return the distinct irreducible factors of a nonconstant polynomial, with exponents."""
        return list(polynomial.factor()[1])

    def generator(self, name: str) -> Scalar | None:
        """Return the element of that name, or None if the field defines no such name."""
        return None

    def square_root(self, value: Rational) -> Scalar | None:
        """Return the principal square root, or None if the field singles none out."""
        root = rational_square_root(value)
        return None if root is None or self.characteristic else self.scalar(root)

    def element(self, index: int) -> Scalar:
        """Return distinct elements for distinct indices below the order: 0, 1, then small ones."""
        if self.characteristic == 0:
            return self.scalar((index + 1) // 2 if index % 2 else -(index // 2))
        value, power = self.scalar(0), self.scalar(1)
        while index:
            index, digit = divmod(index, self.characteristic)
            value += power * digit
            if index:
                power *= self.generator(self.generators[0])
        return value

    def first_elements(self, count: int) -> Iterator[Scalar]:
        """Yield so many elements, from 0 and 1 on, or all if the field has fewer."""
        return map(self.element, range(min(self.order or count, count)))

    def content(self, polynomials: Iterable[Poly]) -> Scalar:
        """Return a scalar whose removal leaves the polynomials without denominators."""
        return self.scalar(1)

    def subfield(self, polynomials: Iterable[Poly]) -> Field:
        """Return this field, or a faster perfect one that holds all the coefficients."""
        return self

    def coordinates(self, polynomial: Poly) -> list[Any]:
        """Return the rational polynomials that multiply each product of powers of the generators.

        Only for QQ and number fields, as is ``from_coordinates``.
        """
        return [polynomial]

    def from_coordinates(self, parts: Sequence[Poly]) -> Poly:
        return parts[0]

    def scalar(self, value: Rational | int) -> Scalar:
        """Return the image of a rational number. Raises ZeroDivisionError if it has none."""
        if isinstance(value, int):
            return self.polynomial([value])[0]
        denominator = self.scalar(int(value.q))
        if denominator == 0:
            raise ZeroDivisionError
        return self.scalar(int(value.p)) / denominator

    @cached_property
    def zero(self) -> Poly:
        return self.polynomial([])

    @cached_property
    def one(self) -> Poly:
        return self.polynomial([1])

    @cached_property
    def x(self) -> Poly:
        return self.polynomial([0, 1])

    def factor(self, polynomial: Poly) -> list[tuple[Poly, int]]:
        """Return the monic irreducible factors of a nonzero polynomial, in the fixed order."""
        if polynomial.degree() < 2:
            return [(monic(polynomial), 1)] if polynomial.degree() == 1 else []
        factors = [(monic(f), int(e)) for f, e in self.irreducible_factors(polynomial)]
        return sorted(factors, key=lambda pair: self.sort_key(pair[0]))

    def sort_key(self, polynomial: Poly) -> tuple[int, list[Expansion]]:
        """Order polynomials by degree, then by coefficients from the top."""
        return polynomial.degree(), [self.expand(c) for c in reversed(polynomial.coeffs())]

    def reversal(self, polynomial: Poly, grade: int) -> Poly:
        """Return x^grade p(1/x), for a grade no less than the degree."""
        return self.polynomial(polynomial.coeffs()[::-1]).left_shift(grade - polynomial.degree())

    def product(self, factors: Iterable[Poly]) -> Poly:
        """Return the product, multiplying in pairs so that operands stay balanced."""
        level = list(factors) or [self.one]
        while len(level) > 1:
            odd = level[-1:] if len(level) % 2 else []
            level = [a * b for a, b in zip(level[::2], level[1::2], strict=False)] + odd
        return level[0]


def monic(polynomial: Poly) -> Poly:
    """Return a nonzero polynomial divided by its leading coefficient."""
    lead = polynomial.leading_coefficient()
    return polynomial if lead == 1 else polynomial / lead


def remove_factor(polynomial: Poly, prime: Poly) -> tuple[int, Poly]:
    """Return (e, u) with polynomial = prime^e u and e as large as can be. Not for zero."""
    if polynomial.degree() < prime.degree():
        return 0, polynomial
    quotient, remainder = divmod(polynomial, prime)
    if not remainder.is_zero():
        return 0, polynomial
    # Squaring keeps the number of divisions logarithmic in e.
    pairs, rest = remove_factor(quotient, prime * prime)
    quotient, remainder = divmod(rest, prime)
    return (2 * pairs + 2, quotient) if remainder.is_zero() else (2 * pairs + 1, rest)


def rational_square_root(value: Rational) -> Rational | None:
    """Return the nonnegative rational square root, if there is one."""
    if value < 0:
        return None
    root = fmpq(value.p.isqrt(), value.q.isqrt())
    return root if root * root == value else None
