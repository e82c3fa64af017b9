"""Identities between polynomials over any field, tested at fresh points of a finite field.

A ring homomorphism keeps every true identity. A false one survives only if the points happen
to be roots of the difference, so these tests catch faults but prove nothing.
"""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from functools import cache
from itertools import count, islice
from math import prod
from random import Random
from typing import Any, NamedTuple

from ..fields import RATIONALS, Field, Poly, Scalar, Term
from ..fields.finite import finite_field
from ..fields.modular import has_places, places

FRESH_PRIMES = 2**61, 2**62  # the analysis takes its primes from below these
LEAST_POINTS = 2**15  # a false identity survives about once in so many
SMALL_ORDER = 2**7  # below it, a field has too few points of its own
GENERAL_ORDER = 2**19
ATTEMPTS = 8


class Reduction(NamedTuple):
    """A homomorphism to the polynomials over a finite field, and fresh irreducibles there."""

    field: Field
    image: Callable[[Poly], Poly]  # raises ZeroDivisionError where a denominator vanishes
    moduli: tuple[Poly, ...]  # some of degree 1; in a small field, one of higher degree


def holds(field: Field, degree: int, test: Callable[[Reduction], bool | None]) -> bool:
    """Return the first verdict of a test on polynomials of at most that degree.

    The test returns None if an unlucky reduction could explain what it sees. If all attempts
    end so, bad luck is no longer believed.
    """
    for reduction in islice(_reductions(field, degree), ATTEMPTS):
        with suppress(ZeroDivisionError):
            if (verdict := test(reduction)) is not None:
                return verdict
    return False


def proportional(pairs: Sequence[tuple[Poly, Poly]], reduction: Reduction) -> bool | None:
    """Say whether, up to sign, one nonzero constant is the quotient of the pair at each modulus."""
    if any(a.is_zero() != b.is_zero() for a, b in pairs):
        return None
    quotients = [
        a * inverse(b, q) % q
        for (a, b), q in zip(pairs, reduction.moduli, strict=True)
        if not b.is_zero()
    ]
    return all(c.degree() == 0 and c * c == quotients[0] * quotients[0] for c in quotients)


def inverse(value: Poly, modulus: Poly) -> Poly:
    """Return the inverse modulo an irreducible. Raises ZeroDivisionError if there is none."""
    if value.is_zero():
        raise ZeroDivisionError
    return value.xgcd(modulus)[1]


def power(base: Poly, exponent: int, modulus: Poly) -> Poly:
    """Return base^exponent modulo the modulus."""
    result = base**0
    for bit in bin(exponent)[2:]:
        result = (result * result * base if bit == "1" else result * result) % modulus
    return result


def enlarged(reduction: Reduction) -> Reduction:
    """Return the reduction into a field so large that random elements are in general position."""
    if (reduction.field.order or 0) >= GENERAL_ORDER:
        return reduction
    field, embedding = _extension(reduction.field)
    return Reduction(field, lambda polynomial: embedding(reduction.image(polynomial)), ())


@cache
def _extension(small: Field) -> tuple[Field, Callable[[Poly], Poly]]:
    assert small.order is not None
    large = finite_field(small.order ** _exponent(small.order, GENERAL_ORDER))
    modulus = large.polynomial([int(c) for c in small.modulus])
    generator = [-large.factor(modulus)[0][0][0]] if small.modulus else []

    def value(scalar: Scalar) -> Scalar:
        terms = small.expand(scalar).numerator
        products = (prod(map(pow, generator, e), start=large.scalar(c)) for e, c in terms)
        return sum(products, large.scalar(0))

    return large, lambda polynomial: large.polynomial(list(map(value, polynomial.coeffs())))


def _reductions(field: Field, degree: int) -> Iterator[Reduction]:
    points = max(LEAST_POINTS, 1 << (16 * degree).bit_length())
    return (_reduction(field, points, seed) for seed in count())


@cache
def _reduction(field: Field, points: int, seed: int) -> Reduction:
    random = Random(seed)
    image: Callable[[Poly], Poly]
    if field.order:
        finite, image = field, lambda polynomial: polynomial
    elif has_places(field):
        place = next(places(field, random.randrange(*FRESH_PRIMES)))
        finite, image = place.residues, place.image
    else:
        finite, image = _specialization(field, points, random)
    assert finite.order is not None
    length = 1 + _exponent(finite.order, points)  # one more, for the unknown constant
    if finite.order >= SMALL_ORDER:
        values = (_element(finite, random) for _ in range(length))
        return Reduction(finite, image, tuple(finite.x - value for value in values))
    while True:
        modulus = finite.polynomial([*(_element(finite, random) for _ in range(length)), 1])
        if finite.factor(modulus)[0][0].degree() == length:
            return Reduction(finite, image, (modulus,))


def _specialization(
    field: Field, points: int, random: Random
) -> tuple[Field, Callable[[Poly], Poly]]:
    """Return a large finite field, and the map that gives the parameters random values in it."""
    finite: Any = field
    if not (prime := field.characteristic):
        finite = next(places(RATIONALS, random.randrange(*FRESH_PRIMES))).residues
    else:  # past the orders for which FLINT takes the time to make tables
        degree = _exponent(prime, 16 * points)
        finite = finite_field(prime**degree) if degree > 1 else finite.base
    values = [_element(finite, random) for _ in field.parameters]

    def value(terms: Sequence[Term]) -> Scalar:
        return sum(
            (prod(map(pow, values, powers), start=finite.scalar(c)) for powers, c in terms),
            finite.scalar(0),
        )

    def image(polynomial: Poly) -> Poly:
        parts = map(field.expand, polynomial.coeffs())
        result: Poly = finite.polynomial([value(a) / value(b) if b else value(a) for a, b in parts])
        return result

    return finite, image


def _exponent(base: int, least: int) -> int:
    return next(k for k in count(1) if base**k >= least)


def _element(finite: Field, random: Random) -> Scalar:
    return finite.element(random.randrange(min(finite.order or 0, 2**64)))
