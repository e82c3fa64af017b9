"""The complex roots of one irreducible, certified in balls at any precision."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from dataclasses import field as attribute
from functools import cached_property, lru_cache
from typing import Any

import flint
from flint import acb, arb

from ..fields import Point, conjugate
from ..fields.algebraic import NumberField
from ..fields.protocol import Field, Poly, monic
from ..progress import announce
from .balls import balls_of, midpoint
from .isolation import isolate

# Up to this degree over QQ, FLINT finds the roots in less time than NumPy takes to load.
SHORT_DEGREE = 56


def certified_roots(prime: Poly, field: Field, bits: int) -> list[Point]:
    """Return the sorted roots. Each part is exactly zero, or right to that many bits."""
    return list(_remembered(_Finder(str(prime), field.radicands, prime, field)).points(bits))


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

    def points(self, bits: int) -> list[Point]:
        accuracy, starts = bits + 16, self.estimates
        while bits not in self.found:
            balls = starts = starts and isolate(self.embedded, starts, accuracy)
            with flint.ctx.workprec(accuracy):
                balls = balls or self._from_norm(accuracy)
                if balls and (points := self._settled(balls, bits)):
                    self.found[bits] = sorted(points)
            accuracy *= 2
        return self.found[bits]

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
