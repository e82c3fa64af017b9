"""The eigenvalues of a regular matrix, block by block."""

from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from typing import Self

from ..fields import Field, Poly, monic, remove_factor
from ..graphs import components
from ..model import PolyMatrix
from ..progress import track
from .determinant import block_determinant
from .multiplicities import LocalAnalysis
from .structure import block_triangular, submatrix

Shares = Mapping[int, int]  # a prime's exponent in the determinant of each block that has it


class BlockForm:
    """A regular matrix in its finest block triangular form, with the blocks' determinants.

    A determinant may lack simple factors that no other block has; ``missing`` gives their degree.
    """

    def __init__(
        self,
        matrix: PolyMatrix,
        spans: Sequence[range],
        values: Sequence[Poly],
        missing: Mapping[int, int] | None = None,
    ) -> None:
        self.matrix, self.spans, self.values, self.missing = matrix, spans, values, Counter(missing)
        self._latest: tuple[list[int], LocalAnalysis] | None = None

    @classmethod
    def of(cls, matrix: PolyMatrix) -> Self | None:
        """Return the block form of a square matrix, or None if the matrix is singular."""
        if (form := block_triangular(matrix)) is None:
            return None
        (matrix, spans), values = form, []
        for span in track(spans, "determinants"):
            values.append(block_determinant(matrix.principal(span)))
            if values[-1].is_zero():
                return None
        return cls(matrix, spans, values)

    def primes(
        self, known: Iterable[Poly], values: Sequence[Poly] | None = None
    ) -> list[tuple[Poly, Shares]]:
        """Return the primes of the blocks' determinants, or of the given divisors of those."""
        factoring = Factoring(self.matrix.field, known)
        found: dict[str, tuple[Poly, dict[int, int]]] = {}
        for index, value in enumerate(track(values or self.values, "factoring")):
            for key, prime, exponent in factoring(value):
                found.setdefault(key, (prime, {}))[1][index] = exponent
        return list(found.values())

    def at_prime(self, prime: Poly, shares: Shares) -> list[int]:
        """Return the multiplicities, in any order and perhaps without zeros."""
        return [
            m
            for local, total in self._parts(shares)
            for m in (local.at_prime(prime, total) if local else [total])
        ]

    def at_infinity(self) -> list[int]:
        pairs = enumerate(zip(self.spans, self.values, strict=True))
        deficits = +Counter({b: len(s) * self.matrix.grade - v.degree() for b, (s, v) in pairs})
        deficits -= self.missing
        return [
            m
            for local, total in self._parts(deficits)
            for m in (local.at_infinity(total) if local else [total])
        ]

    def _parts(self, shares: Shares) -> Iterator[tuple[LocalAnalysis | None, int]]:
        """Yield the direct summands that hold a prime, with its exponents. None means one chain."""
        kept_blocks = self._between(shares) if shares else set()
        links = ((b, *self._successors[b] & kept_blocks) for b in kept_blocks if len(shares) > 1)
        for blocks in components(kept_blocks, links):
            total = sum(shares.get(b, 0) for b in blocks)
            if total == 1 or len(blocks) == len(self.spans[blocks[0]]) == 1:
                yield None, total
                continue
            if self._latest is None or self._latest[0] != blocks:
                kept = [i for b in blocks for i in self.spans[b]]
                value = self.values[blocks[0]] if len(blocks) == 1 and not self.missing else None
                part = submatrix(self.matrix, kept, kept)
                self._latest = blocks, LocalAnalysis(part, len(kept), value)
            yield self._latest[1], total

    @cached_property
    def _successors(self) -> list[set[int]]:
        owner = [b for b, span in enumerate(self.spans) for _ in span]
        return [{owner[j] for i in span for j in self.matrix.rows[i]} for span in self.spans]

    def _between(self, blocks: Collection[int]) -> set[int]:
        """Return the blocks on paths of nonzero entries between the given ones.

        The others are invertible at the prime and can be eliminated without changing these.
        """
        reached, kept = set(blocks), set(blocks)
        window = range(min(blocks), max(blocks) + 1) if len(blocks) > 1 else range(0)
        for b in window:
            if b in reached:
                reached |= self._successors[b]
        for b in reversed(window):
            if b in reached and not kept.isdisjoint(self._successors[b]):
                kept.add(b)
        return kept


class Factoring:
    """Factors determinants, which often repeat or hold known irreducibles."""

    def __init__(self, field: Field, known: Iterable[Poly]) -> None:
        self.field = field
        listed = list(known)
        # Trial division pays for a few irreducibles, and always for the long ones.
        self.known = [p for p in listed if len(listed) <= 24 or p.degree() >= 8]
        self.cache: dict[str, list[tuple[str, Poly, int]]] = {}

    def __call__(self, value: Poly) -> list[tuple[str, Poly, int]]:
        """Return the text of each prime factor, the factor itself, and its exponent."""
        value = monic(value)
        key = str(value)
        if key not in self.cache:
            factors = []
            for prime in self.known:
                exponent, value = remove_factor(value, prime)
                factors += [(prime, exponent)] if exponent else []
            self.cache[key] = [(str(p), p, e) for p, e in factors + self.field.factor(value)]
        return self.cache[key]
