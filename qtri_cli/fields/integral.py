"""Exact results over QQ and number fields, from their images modulo many primes.

The generators, scaled to algebraic integers, span a ring that is closed under products. A minor
of a matrix over that ring has integer coordinates, and Hadamard's inequality bounds them. So its
images at enough primes give it exactly, by the Chinese remainder theorem.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cached_property, partial
from itertools import product
from math import prod
from typing import Any

from flint import fmpq_mat, fmpq_poly, fmpz, fmpz_mat, fmpz_poly, nmod_mat, nmod_poly

from ..cores import mapped
from .modular import Place, split_primes
from .protocol import ConstantMatrix, Field, Poly, Rational
from .rationals import RATIONALS

Rows = Sequence[Mapping[int, Poly]]


class Order:
    """The ring of the scaled generators, on the basis of ``Field.coordinates`` times ``scales``."""

    def __init__(self, field: Field) -> None:
        self.field = field
        moduli: Sequence[Any] = field.moduli
        self.scales: list[Any] = [
            prod(factors)
            for factors in product(*([m.denom() ** k for k in range(m.degree())] for m in moduli))
        ]

    @cached_property
    def _embedding_bounds(self) -> tuple[list[Any], Any]:
        """Return a bound on all conjugates of each basis element, and the growth g.

        If all conjugates of an element are at most H, its coordinates are at most g H: they
        solve a system with the trace form, whose right side holds traces of products.
        """
        powers, growth = [], Rational(1)
        moduli: Sequence[Any] = self.field.moduli
        for modulus in moduli:
            degree, scale = modulus.degree(), modulus.denom()
            integral = (modulus(fmpq_poly([0, Rational(1, scale)])) * scale**degree).numer()
            radius = max(r.abs_upper().ceil().upper().fmpz() for r, _ in integral.complex_roots())
            powers.append([radius**k for k in range(degree)])
            # Euler: the trace of a^k is the top coefficient of a^k m'(a) modulo m.
            traces = [
                (integral.derivative().left_shift(k) % integral)[degree - 1]
                for k in range(2 * degree)
            ]
            dual = fmpq_mat([traces[k : k + degree] for k in range(degree)]).inv().tolist()
            growth *= degree * max(
                sum(abs(c) * power for c, power in zip(row, powers[-1], strict=True))
                for row in dual
            )
        return [prod(factors) for factors in product(*powers)], growth.ceil()

    def _coordinates(self, polynomial: Poly) -> list[Any]:
        parts = self.field.coordinates(polynomial)
        return [p if s == 1 else p / s for p, s in zip(parts, self.scales, strict=True)]

    def content(self, polynomials: Iterable[Poly]) -> Rational:
        """Return the positive rational whose removal leaves coprime integer coordinates."""
        return RATIONALS.content(part for p in polynomials for part in self._coordinates(p))

    def minor_bits(self, rows: Rows) -> int:
        """Return a bound on the bits of each coordinate of each minor of an integral matrix.

        A coefficient is at most the maximum on the unit circle, where each conjugate of an
        entry is at most the sum of the absolute values of its terms.
        """
        weights, growth = self._embedding_bounds
        across, down = [0] * len(rows), dict[int, int]()
        for i, row in enumerate(rows):
            for j, entry in row.items():
                parts = zip(weights, self._coordinates(entry), strict=True)
                square = sum(w * sum(map(abs, p.numer().coeffs())) for w, p in parts) ** 2
                across[i] += square
                down[j] = down.get(j, 0) + square
        squared = min(prod(filter(None, lines)) for lines in (across, down.values()))
        return int(fmpz(squared).bit_length() + 1) // 2 + int(growth.bit_length())

    def coefficients(
        self, rows: Rows, width: int, length: int
    ) -> list[Callable[[Place], ConstantMatrix]]:
        """Return for each coefficient of an integral matrix the function that gives its images."""
        terms = [[fmpz_mat(len(rows), width) for _ in self.scales] for _ in range(length)]
        for i, row in enumerate(rows):
            for j, entry in row.items():
                for k, coordinate in enumerate(self._coordinates(entry)):
                    for parts, value in zip(terms, coordinate.numer().coeffs(), strict=False):
                        parts[k][i, j] = value
        return [partial(self._image, parts) for parts in terms]

    def _image(self, parts: Sequence[Any], place: Place) -> Any:
        total = nmod_mat(parts[0], place.prime)
        if len(parts) > 1:
            for part, weight in zip(parts[1:], self._basis_at(place)[1:], strict=True):
                total += nmod_mat(part, place.prime) * weight
        return total

    def _basis_at(self, place: Place) -> list[int]:
        return [int(b * s % place.prime) for b, s in zip(place.basis, self.scales, strict=True)]

    def lift(
        self,
        images_at: Callable[[Place], Sequence[Poly] | None],
        bits: int,
        length: int,
        activity: str,
    ) -> list[Poly]:
        """Return the polynomials with these images, given bounds on their coordinates and lengths.

        ``images_at`` may decline finitely many places by returning None.
        """

        def coordinates(conjugates: list[Place]) -> list[int] | None:
            packed = []
            for place in conjugates:
                if (found := images_at(place)) is None:
                    return None
                packed.append([c for p in found for c in _padded(p, length)])
            if len(packed) == 1:
                return packed[0]
            prime = conjugates[0].prime
            basis = nmod_mat([self._basis_at(place) for place in conjugates], prime)
            return [int(c) for c in basis.solve(nmod_mat(packed, prime)).entries()]

        supply = split_primes(self.field)
        residues: dict[int, list[int]] = {}
        while (missing := bits + 1 - sum(p.bit_length() - 1 for p in residues)) > 0:
            batch = []
            while missing > 0:
                batch.append(next(supply))
                missing -= batch[-1][0].prime.bit_length() - 1
            for conjugates, found in zip(batch, mapped(coordinates, batch, activity), strict=True):
                if found is not None:
                    residues[conjugates[0].prime] = found
        values = _chinese_remainders(residues)
        stride = len(values) // len(self.scales)
        return [
            self.field.from_coordinates(
                [
                    fmpq_poly(fmpz_poly(values[(at := k * stride + start) : at + length]) * scale)
                    for k, scale in enumerate(self.scales)
                ]
            )
            for start in range(0, stride, length)
        ]


def _padded(polynomial: Poly, length: int) -> list[int]:
    return [*map(int, polynomial.coeffs()), *[0] * (length - 1 - polynomial.degree())]


def _chinese_remainders(residues: Mapping[int, list[int]]) -> list[Any]:
    """Return the integers of least absolute value with these residues, adding up by halves."""
    modulus = prod(map(fmpz, residues))
    level = []
    for prime, values in residues.items():
        weight = pow(int(modulus // prime % prime), -1, prime)
        scaled = (nmod_poly(values, prime) * weight).coeffs()
        level.append((fmpz_poly([int(c) for c in scaled]), fmpz(prime)))
    while len(level) > 1:
        pairs = zip(level[::2], level[1::2], strict=False)
        level = [(a * n + b * m, m * n) for (a, m), (b, n) in pairs] + level[len(level) // 2 * 2 :]
    half = modulus // 2
    return [(level[0][0][k] + half) % modulus - half for k in range(len(values))]
