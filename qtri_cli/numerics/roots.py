"""The complex roots of an irreducible, certified in balls and handed on as rational points."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from dataclasses import field as attribute
from functools import cached_property, lru_cache
from typing import Any

import flint
from flint import acb, arb

from ..fields import Point, conjugate, gaussian
from ..fields.algebraic import NumberField
from ..fields.protocol import Field, Poly, Rational, monic, rational_square_root
from ..progress import announce
from .balls import balls_of, midpoint
from .isolation import isolate

# Up to this degree over QQ, FLINT finds the roots in less time than NumPy takes to load.
SHORT_DEGREE = 56


def roots(prime: Poly, field: Field, digits: int) -> list[Point]:
    """Return the complex roots of a monic irreducible over the field of coefficients, sorted.

    Each part is exactly zero where the true one is, and else right to some digits more than asked.
    """
    if (exact := _rational_roots(prime, field)) is not None:
        return exact
    return list(_remembered(_Finder(str(prime), field.radicands, prime, field)).points(digits))


def root_error(prime: Poly, field: Field, digits: int) -> Rational:
    """Bound the relative error in each part of what ``roots`` returns; 0 if that is exact."""
    return Rational(int(_rational_roots(prime, field) is None)) / 2 ** bits_for(digits)


def bits_for(digits: int) -> int:
    """Return the bits that a part needs to be rounded to these digits, with 7 digits to spare."""
    return digits * 10 // 3 + 24


def approximate(scalar: Any, field: Field, digits: int) -> Point:
    """Return a scalar as a complex number, for a field that ``lies_in_complex_numbers``."""
    return gaussian(scalar, field) or roots(field.x - scalar, field, digits)[0]


def stays_irreducible(prime: Poly, field: Field) -> bool:
    """Say whether an irreducible over the field of coefficients is one over the whole field."""
    if field.closure is None or prime.degree() == 1:
        return True
    if prime.degree() > field.closure:
        return False
    return bool(approximate(prime[1] * prime[1] - prime[0] * 4, field, 1)[0] < 0)


def _rational_roots(prime: Poly, field: Field) -> list[Point] | None:
    """Return the roots of a monic irreducible if their parts are rational, as rounded ones are."""
    if prime.degree() > 2:
        return None
    if prime.degree() == 1:
        negated = gaussian(prime[0], field)
        return negated and [(-negated[0], -negated[1])]
    middle = prime[1] / -2
    centre, square = gaussian(middle, field), gaussian(prime[0] - middle * middle, field)
    offset = rational_square_root(square[0]) if square and square[1] == 0 else None
    if centre is None or offset is None:
        return None
    return [(centre[0], centre[1] + sign * offset) for sign in (-1, 1)]


@lru_cache(maxsize=64)
def _remembered(finder: _Finder) -> _Finder:
    """Return the first finder that was made for the same polynomial, with what it has found."""
    return finder


@dataclass(frozen=True)
class _Finder:
    """The roots of one irreducible. An answer never depends on what was asked before."""

    text: str
    radicands: tuple[int, ...]
    prime: Poly = attribute(compare=False)
    field: Field = attribute(compare=False)
    found: dict[int, list[Point]] = attribute(default_factory=dict, compare=False)
    embeddings: dict[int, Any] = attribute(default_factory=dict, compare=False)

    def points(self, digits: int) -> list[Point]:
        bits = bits_for(digits)
        accuracy, starts = bits + 16, self.estimates
        while digits not in self.found:
            balls = starts = starts and isolate(self.embedded, starts, accuracy)
            with flint.ctx.workprec(accuracy):
                balls = balls or self._from_norm(accuracy)
                if balls and (points := self._settled(balls, bits)):
                    self.found[digits] = sorted(points)
            accuracy *= 2
        return self.found[digits]

    @cached_property
    def rational(self) -> bool:
        return all(part.is_zero() for part in self.field.coordinates(self.prime)[1:])

    @cached_property
    def estimates(self) -> list[Any] | None:
        degree = self.prime.degree()
        short = degree << (0 if self.rational else len(self.radicands)) <= SHORT_DEGREE
        if degree < 3 or (short and not self._clustered()):
            return None
        from .estimates import estimates

        return estimates(self.embedded)

    def _clustered(self) -> bool:
        """Say whether the roots fail to part at a low precision. FLINT is slow on such roots."""
        with flint.ctx.workprec(64):
            try:
                self.embedded(256).roots(maxprec=256)
            except ValueError:
                return True
        return False

    def embedded(self, precision: int) -> Any:
        if precision not in self.embeddings:
            with flint.ctx.workprec(precision):
                self.embeddings[precision] = balls_of([self.prime], self.field)[0]
        return self.embeddings[precision]

    @cached_property
    def minimal(self) -> Any:
        """The minimal polynomial of the roots over QQ."""
        if self.rational:
            return self.field.coordinates(self.prime)[0]
        assert isinstance(self.field, NumberField)
        norm = self.field.norm(self.prime)
        return norm // norm.gcd(norm.derivative())

    def _from_norm(self, precision: int) -> list[Any] | None:
        """Return FLINT's balls, or None if this precision does not pick out the prime's own."""
        if self.prime.degree() == 1:
            return [-self.embedded(precision)[0]]
        announce("finding roots")
        balls = [ball for ball, _ in self.minimal.complex_roots()]
        if len(balls) > self.prime.degree():  # the others are roots of conjugate polynomials
            balls = [ball for ball in balls if self.embedded(precision)(ball).contains(0)]
        return balls if len(balls) == self.prime.degree() else None

    @cached_property
    def symmetries(self) -> tuple[bool, bool]:
        """Say whether the roots mirror in the real, and in the imaginary axis.

        If one root is on an axis they do, since the mirrored irreducible shares that root.
        """
        field, mirrored = self.field, conjugate(self.prime, self.field)
        turned = field.polynomial([-c if k % 2 else c for k, c in enumerate(mirrored.coeffs())])
        return mirrored == self.prime, monic(turned) == self.prime

    def _settled(self, balls: Sequence[Any], bits: int) -> list[Point] | None:
        """Return the midpoints if each part is accurate, or is zero by a symmetry.

        A root is on an axis of symmetry if its ball's mirror image meets no other ball.
        """

        def alone(real: Any, imaginary: Any) -> bool:
            return sum(map(acb(real, imaginary).overlaps, balls)) == 1

        points = []
        for ball in balls:
            x, y = real, imaginary = ball.real, ball.imag
            if y.contains(0) and self.symmetries[0] and alone(x, y.neg(exact=True)):
                imaginary = arb(0)
            if x.contains(0) and self.symmetries[1] and alone(x.neg(exact=True), y):
                real = arb(0)
            if not all(p.is_zero() or p.rel_accuracy_bits() >= bits for p in (real, imaginary)):
                return None
            points.append((midpoint(real), midpoint(imaginary)))
        return points
