"""The planning problem: spectral data reduced to counts of factors by degree."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import accumulate
from typing import NamedTuple

from ..model import Pile, SpectralData, Stack, height
from ..model.plans import Proof, Split, Weights


class BlockType(NamedTuple):
    """A diagonal block: its size, and how many factors of each degree its determinant has."""

    size: int
    counts: tuple[int, ...]


class FactorCounts(NamedTuple):
    """The paper's factor-counting vectors, one for each degree. Infinity has degree 1."""

    size: int
    grade: int
    degrees: tuple[int, ...]  # falling
    vectors: tuple[tuple[int, ...], ...]  # each ascending, and not zero

    @classmethod
    def of(cls, data: SpectralData) -> FactorCounts:
        primes = [(prime.degree(), sequence) for prime, sequence in data.irreducibles]
        infinity = [(1, data.infinity)] if any(data.infinity) else []
        return cls.of_primes(data.rank, data.grade, primes + infinity)

    @classmethod
    def of_primes(
        cls, size: int, grade: int, primes: Iterable[tuple[int, Sequence[int]]]
    ) -> FactorCounts:
        """Count the factors of primes that are given by their degrees and multiplicities."""
        classes: dict[int, list[Sequence[int]]] = {}
        for degree, sequence in primes:
            classes.setdefault(degree, []).append(sequence)
        degrees = tuple(sorted(classes, reverse=True))
        vectors = tuple(tuple(map(sum, zip(*classes[j], strict=True))) for j in degrees)
        return cls(size, grade, degrees, vectors)

    @property
    def totals(self) -> list[int]:
        return [sum(vector) for vector in self.vectors]

    def without_common_factor(self) -> FactorCounts:
        """Return the same problem less the factors that every diagonal position must take."""
        classes = list(zip(self.degrees, self.vectors, strict=True))
        grade = self.grade - sum(j * f[0] for j, f in classes)
        rest = {j: tuple(v - f[0] for v in f) for j, f in classes if f[-1] > f[0]}
        return FactorCounts(self.size, grade, tuple(rest), tuple(rest.values()))

    def with_common_factor(self, blocks: Iterable[BlockType]) -> list[BlockType]:
        """Turn a plan for ``without_common_factor`` into one for this problem."""
        restored = []
        for size, counts in blocks:
            own = iter(counts)
            full = (f[0] * size + (next(own) if f[-1] > f[0] else 0) for f in self.vectors)
            restored.append(BlockType(size, tuple(full)))
        return restored

    def lifted(self, proof: Proof) -> Proof:
        """Turn a proof for ``without_common_factor`` into one for this problem."""
        common = {j: f[0] for j, f in zip(self.degrees, self.vectors, strict=True)}

        def lift(step: Weights | Split) -> Weights | Split:
            if isinstance(step, Split):
                holding = tuple((j, c + common[j] * step.size) for j, c in step.holding)
                return step._replace(holding=holding)
            return step._replace(
                row=step.row - sum(weight * common[j] for j, weight in step.factors),
                excess=tuple((j, t + common[j], weight) for j, t, weight in step.excess),
            )

        return tuple(map(lift, proof))

    def admits(self, blocks: Sequence[BlockType]) -> bool:
        """The criterion: whether a block triangular matrix with these blocks has the data."""
        full = all(
            sum(j * c for j, c in zip(self.degrees, counts, strict=True)) == size * self.grade
            for size, counts in blocks
        )
        return (
            full
            and sum(block.size for block in blocks) == self.size
            and all(
                majorizes(vector, [e for size, counts in blocks for e in spread(counts[k], size)])
                for k, vector in enumerate(self.vectors)
            )
        )

    def stack(self, blocks: Iterable[BlockType]) -> Stack:
        """Spread each block's factors evenly over its rows, the odd ones on the lowest piles."""
        result = []
        for size, counts in blocks:
            piles: list[Pile] = [()] * size
            for degree, count in zip(self.degrees, counts, strict=True):
                piles = sorted(piles, key=height)
                for row, share in enumerate(spread(count, size) if count else []):
                    piles[row] += ((degree, share),) if share else ()
            result.append(tuple(sorted(piles, key=height, reverse=True)))
        return tuple(result)


def spread(total: int, size: int) -> list[int]:
    """Return the falling vector of that size and sum whose entries differ by 1 at most."""
    share, extra = divmod(total, size)
    return [share + 1] * extra + [share] * (size - extra)


def majorizes(first: Sequence[int], second: Sequence[int]) -> bool:
    """Say whether the sums agree, and the first vector's t largest entries never sum to less."""
    sums = (accumulate(sorted(vector, reverse=True)) for vector in (first, second))
    return sum(first) == sum(second) and all(a >= b for a, b in zip(*sums, strict=True))


def largest(blocks: Iterable[BlockType]) -> int:
    return max(block.size for block in blocks)
