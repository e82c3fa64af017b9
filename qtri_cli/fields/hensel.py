"""Factoring in several variables over a large prime field, by Hensel lifting.

python-flint 0.9 raises OverflowError on some inputs once the prime passes 2^31, while it
sorts the factors. This module takes over for those. The first variable is x; the prime
exceeds the degree, so squarefree polynomials are separable.

The image at a random point is factored. Linear algebra on a random line through the point says
which of its primes belong together, so no subsets are tried, and those groups are lifted in all
parameters. A last variable s marks the order of a term in the distance from the point.
"""

from collections.abc import Sequence
from functools import reduce
from itertools import accumulate
from random import Random
from typing import Any

from .finite import modular_context
from .protocol import Field, Poly
from .wrapped import coefficients_in_x


def factor_by_lifting(value: Any, base: Field) -> list[tuple[Any, int]]:
    """Return the irreducible factors that hold x, with their exponents."""
    value = _primitive_part(value)
    rest = value / value.gcd(value.derivative(0))
    factors = []
    for factor in _factor_squarefree(rest, base):
        exponent = 0
        while (division := divmod(value, factor))[1].is_zero():
            value, exponent = division[0], exponent + 1
        factors.append((factor, exponent))
    return factors


def _factor_squarefree(value: Any, base: Field) -> list[Any]:
    """An unlucky point or line is noticed, and costs only another try."""
    x, *parameters, s = _generators(value, base)
    random, surplus = Random(0), 2
    while True:
        point = [random.randrange(base.characteristic) for _ in parameters]
        line = value.compose(x, *(c + random.randrange(base.characteristic) * s for c in point))
        image = _image(line, base)
        if image.degree() < value.degrees()[0] or image.gcd(image.derivative()) != 1:
            continue
        groups = _groups(line, [prime for prime, _ in base.factor(image)], base, surplus)
        if groups and (factors := _split(value, groups, point, base)):
            return factors
        surplus *= 2


def _groups(line: Any, primes: list[Poly], base: Field, surplus: int) -> list[Poly] | None:
    """Return products of the primes, at least as many as the polynomial has factors.

    For a true factor H of F, the degree in s of F H'/H is at most that of F. This is a linear
    condition on which lifted primes H holds (Belabas, van Hoeij, Klüners and Steel; Lecerf).
    """
    if len(primes) == 1:
        return primes
    s, degree = line.context().gens()[-1], int(line.degrees()[-1])
    lead, cut = coefficients_in_x(line)[-1], s ** (degree + 1 + surplus)
    leads = [lead] + [s**0] * (len(primes) - 1)
    lifted = _lift(line, primes, leads, base, degree + surplus)
    before, after = (
        list(accumulate(order, lambda a, b: a * b % cut, initial=s**0))
        for order in (lifted[:-1], lifted[:0:-1])
    )
    tails = [
        dict((a * f.derivative(0) % cut * b % cut // s ** (degree + 1)).terms())
        for a, f, b in zip(before, lifted, reversed(after), strict=True)
    ]
    places = sorted(set().union(*tails))
    entries = [int(tail.get(place, 0)) for place in places for tail in tails]
    echelon, rank = base.matrix(len(places), len(primes), entries).rref()
    rows = [[int(echelon[i, j]) for j in range(len(primes))] for i in range(rank)]
    pivots = {row.index(1): row for row in rows}
    free = [j for j in range(len(primes)) if j not in pivots]
    # Two primes belong together if every solution has the same entry for both.
    groups: dict[tuple[int, ...], Poly] = {}
    for i, prime in enumerate(primes):
        key = tuple(-pivots[i][j] % base.characteristic if i in pivots else i == j for j in free)
        groups[key] = groups.get(key, base.one) * prime
    return list(groups.values()) if len(groups) == len(free) else None


def _split(value: Any, groups: list[Poly], point: list[int], base: Field) -> list[Any] | None:
    """Return the factors that have these images at the point, or None if there are none.

    Both halves get the whole leading coefficient, which makes them polynomials and not series.
    """
    if len(groups) == 1:
        return [value]
    x, *parameters, s = _generators(value, base)
    shifted = value.compose(x, *(c + t * s for c, t in zip(point, parameters, strict=True)))
    lead, halves = coefficients_in_x(shifted)[-1], (groups[::2], groups[1::2])
    images = [base.product(half) for half in halves]
    lifted = _lift(lead * shifted, images, [lead, lead], base, int(shifted.degrees()[-1]))
    x, *parameters = value.context().gens()
    back = (t - c for t, c in zip(parameters, point, strict=True))
    first = _primitive_part(lifted[0].compose(x, *back, x**0))
    second, remainder = divmod(value, first)
    if not remainder.is_zero():
        return None
    left, right = _split(first, halves[0], point, base), _split(second, halves[1], point, base)
    return left + right if left and right else None


def _lift(value: Any, images: Sequence[Poly], leads: list[Any], base: Field, order: int) -> Any:
    """Return the factors up to that order in s, given their monic images and their leads."""
    x, *_, s = value.context().gens()

    def embed(polynomial: Poly) -> Any:
        return sum(x**k * int(c) for k, c in enumerate(polynomial.coeffs()) if c != 0)

    whole = _image(value, base)
    moduli, factors, inverses = list(map(embed, images)), [], []
    for image, modulus, lead in zip(images, moduli, leads, strict=True):
        factors.append(lead % s * modulus + (lead - lead % s) * x ** image.degree())
        inverses.append(embed((whole // image).xgcd(image)[1]) * (lead % s))
    for k in range(1, order + 1):
        cut, product = s ** (k + 1), s**0
        for factor in factors:
            product = product * factor % cut
        error = value % cut - product
        factors = [
            f + error % m * inverse % m
            for f, inverse, m in zip(factors, inverses, moduli, strict=True)
        ]
    return factors


def _generators(value: Any, base: Field) -> Any:
    """Return x, the parameters and s."""
    return modular_context(base.characteristic, value.context().nvars() + 1).gens()


def _image(value: Any, base: Field) -> Poly:
    """Return the polynomial in x that is left at s = 0."""
    parts = coefficients_in_x(value % value.context().gens()[-1])
    return base.polynomial([int(part.coeffs()[0]) if len(part) else 0 for part in parts])


def _primitive_part(value: Any) -> Any:
    return value / reduce(lambda a, b: a.gcd(b), coefficients_in_x(value))
