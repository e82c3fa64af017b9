"""Images of QQ and of number fields modulo word-size primes.

A *place* sends each generator to a root of its modulus in GF(p). That is a ring homomorphism on
the elements whose denominators are prime to p, so it commutes with minors, and ranks only drop.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cache, lru_cache
from itertools import count, islice, product
from math import isqrt, prod
from typing import Any, NamedTuple

from flint import fmpz, nmod_poly

from ..progress import announce
from .finite import PrimeField
from .protocol import Field, Poly, Rational

# FLINT's dot products of numbers below 2^59 fit two words. Tests lower this to meet unlucky primes.
FIRST_PRIME = 2**59 - 2**40
SIEVE_FIRST_PRIME = 500  # factoring modulo p costs in proportion to the length of p
SIEVE_PATIENCE = 6
SPLIT_TRIALS = 1000


class Place(NamedTuple):
    field: Field
    residues: Field  # GF(p)
    basis: tuple[int, ...]  # the images of the basis of ``Field.coordinates``

    @property
    def prime(self) -> int:
        return self.residues.characteristic

    def image(self, polynomial: Poly) -> Poly:
        """Return the polynomial over GF(p). Raises ZeroDivisionError if p divides a denominator."""
        prime, total = self.prime, self.residues.zero
        for weight, part in zip(self.basis, self.field.coordinates(polynomial), strict=True):
            if (denominator := part.denom() % prime) == 0:
                raise ZeroDivisionError
            total += nmod_poly(part.numer(), prime) * (weight * pow(int(denominator), -1, prime))
        return total

    def preimage(self, polynomial: Poly) -> Poly | None:
        """Return the polynomial with short rational coefficients that has this image, if any."""
        values = [short_fraction(int(c), self.prime) for c in polynomial.coeffs()]
        return None if any(v is None for v in values) else self.field.polynomial(values)


def has_places(field: Field) -> bool:
    return field.characteristic == 0 and not field.parameters


def places(field: Field, first: int | None = None) -> Iterator[Place]:
    """Yield one place for each prime that has one, without end."""
    for prime in _primes(first or FIRST_PRIME):
        yield from _places_at(field, prime)[:1]


def split_primes(field: Field) -> Iterator[list[Place]]:
    """Yield all places of each prime that has as many as the degree of the field."""
    for prime in _primes(FIRST_PRIME):
        if all(fmpz(r).jacobi(prime) == 1 for r in field.radicands if prime > 2):
            found = _places_at(field, prime)
            if len(found) == extension_degree(field):
                yield found


@lru_cache(maxsize=64)
def splits_often(field: Field) -> bool:
    """Say whether split primes can be found. Their density is 1 / |Galois group|."""
    if not has_places(field):
        return False
    trials = islice(_primes(2**20), SPLIT_TRIALS)
    hits = (p for p in trials if len(_places_at(field, p)) == extension_degree(field))
    return bool(field.radicands) or extension_degree(field) <= 5 or len(list(islice(hits, 4))) == 4


def extension_degree(field: Field) -> int:
    return prod(modulus.degree() for modulus in field.moduli)


def _primes(first: int) -> Iterator[int]:
    while True:
        prime = _next_prime(first)
        yield prime
        first = prime + 1


@cache
def _next_prime(first: int) -> int:
    return next(n for n in count(first) if fmpz(n).is_prime())


@lru_cache(maxsize=4096)
def _places_at(field: Field, prime: int) -> list[Place]:
    powers: list[list[list[int]]] = []
    moduli: Sequence[Any] = field.moduli
    for modulus in moduli:
        if modulus.denom() % prime == 0:
            return []
        roots = sorted(int(r) for r, e in nmod_poly(modulus.numer(), prime).roots() if e == 1)
        powers.append([[pow(r, k, prime) for k in range(modulus.degree())] for r in roots])
    residues = PrimeField(prime)
    return [
        Place(field, residues, tuple(prod(factors) % prime for factors in product(*chosen)))
        for chosen in product(*powers)
    ]


def short_fraction(value: int, modulus: int) -> Rational | None:
    """Return n / d with that residue and both below the root of modulus / 2, by Wang's method."""
    limit = isqrt(modulus // 2)
    (a, s), (b, t) = (modulus, 0), (value, 1)
    while b > limit:
        (a, s), (b, t) = (b, t), (a % b, s - a // b * t)
    return Rational(b, t) if abs(t) <= limit else None


def proved_irreducible(polynomial: Poly, field: Field) -> bool:
    """Say whether a polynomial's images leave no degree for a proper factor. False proves nothing.

    At a place that keeps the degree, each factor's degree is a sum of degrees of the image's
    factors. This needs no lifting, so its cost hardly depends on the length of the coefficients.
    """
    degree, misses = polynomial.degree(), 0
    possible = (1 << degree) - 2  # bit k stands for a factor of degree k
    for done, place in enumerate(places(field, SIEVE_FIRST_PRIME)):
        announce("factoring", done)
        if possible == 0 or misses == SIEVE_PATIENCE:
            break
        try:
            image: Any = place.image(polynomial)
        except ZeroDivisionError:
            continue
        if image.degree() == degree:
            sums = 1
            for factor, exponent in image.factor()[1]:
                for _ in range(exponent):
                    sums |= sums << factor.degree()
            misses = misses + 1 if possible & sums == possible else 0
            possible &= sums
    return possible == 0
