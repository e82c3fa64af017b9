"""The complete spectral data of a matrix polynomial."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from dataclasses import field as attribute
from itertools import compress
from typing import NamedTuple, Self

from ..fields import Field, Poly, embed
from .eigenvalues import Accuracy, Eigenvalue, Modes
from .matrix import Ring


class Irreducible(NamedTuple):
    polynomial: Poly  # monic
    multiplicities: tuple[int, ...]  # ascending, not all zero


@dataclass(frozen=True)
class SpectralData:
    """Irreducibles in the field's fixed order; every sequence ascending, of length ``rank``.

    Data read from a file need not be realizable, and may hold a sequence that is too long.
    """

    ring: Ring
    shape: tuple[int, int]
    rank: int
    grade: int
    irreducibles: tuple[Irreducible, ...]
    infinity: tuple[int, ...]
    left_minimal_indices: tuple[int, ...] = ()
    right_minimal_indices: tuple[int, ...] = ()
    accuracy: Accuracy | None = None  # set where the irreducibles are rounded ones
    # What the rounded irreducibles were made from, in their order. No file keeps these.
    enclosures: tuple[Eigenvalue, ...] = attribute(default=(), compare=False, repr=False)
    modes: Modes | None = attribute(default=None, compare=False, repr=False)
    # The names that a file gave to irreducibles, by str(polynomial). They only change pages.
    names: Mapping[str, str] = attribute(default_factory=dict, compare=False, repr=False)

    @property
    def field(self) -> Field:
        return self.ring.field

    @property
    def digits(self) -> int:
        """The significant digits of rounded eigenvalues; 0 if none is rounded."""
        return self.accuracy.digits if self.accuracy else 0

    @property
    def regular(self) -> bool:
        return self.shape == (self.rank, self.rank)

    @property
    def degree(self) -> int:
        return self.grade - self.infinity[0] if self.rank else -1

    @property
    def finite_sum(self) -> int:
        return sum(p.degree() * sum(sequence) for p, sequence in self.irreducibles)

    @property
    def index_sum(self) -> int:
        minimal = sum(self.left_minimal_indices) + sum(self.right_minimal_indices)
        return self.finite_sum + sum(self.infinity) + minimal

    def invariant_exponents(self) -> list[list[tuple[int, int]]]:
        """Return the index and the exponent of each irreducible in each invariant polynomial."""
        exponents: list[list[tuple[int, int]]] = [[] for _ in range(self.rank)]
        for index, (_, sequence) in enumerate(self.irreducibles):
            for i in compress(range(self.rank), sequence):
                exponents[i].append((index, sequence[i]))
        return exponents

    def invariant_polynomials(self, count: int | None = None) -> list[Poly]:
        """Return the invariant polynomials multiplied out: all, or the first ``count``."""
        current, result, before = self.field.one, [], dict[int, int]()
        for own in self.invariant_exponents()[:count]:
            steps = ((self.irreducibles[k].polynomial, e - before.get(k, 0)) for k, e in own)
            if gained := [p**step for p, step in steps if step]:
                current *= self.field.product(gained)
            result.append(current)
            before = dict(own)
        return result

    def with_irreducibles(self, pairs: Iterable[tuple[Poly, Sequence[int]]]) -> Self:
        """Return the data with these distinct monic irreducibles, brought to normal form."""
        kept = [Irreducible(p, padded(m, self.rank)) for p, m in pairs if any(m)]
        if len(kept) > 1:  # the key of one long irreducible is costly
            kept.sort(key=lambda irreducible: self.field.sort_key(irreducible.polynomial))
        return replace(self, irreducibles=tuple(kept), enclosures=(), modes=None)

    def over(self, field: Field) -> SpectralData:
        """Return the data over the same field spelled otherwise, or over a separable extension."""
        if field is self.field:
            return self
        pairs = [(embed(prime, self.field, field), m) for prime, m in self.irreducibles]
        names = {
            str(image): self.names[str(prime)]
            for (prime, _), (image, _) in zip(self.irreducibles, pairs, strict=True)
            if self.names and str(prime) in self.names
        }
        if len(field.generators) > len(self.field.generators):
            pairs = [(factor, m) for prime, m in pairs for factor, _ in field.factor(prime)]
        ring = Ring(field, self.ring.variable)
        return replace(self, ring=ring, names=names).with_irreducibles(pairs)

    def name_of(self, irreducible: Poly) -> str | None:
        return self.names.get(str(irreducible)) if self.names else None


def padded(multiplicities: Iterable[int], length: int) -> tuple[int, ...]:
    """Return the nonzero multiplicities and zeros that fill the length, in ascending order."""
    nonzero = list(filter(None, multiplicities))
    return tuple(sorted([0] * (length - len(nonzero)) + nonzero))
