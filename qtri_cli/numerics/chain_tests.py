"""Whether given numbers are near a Jordan chain of a matrix at an enclosed eigenvalue.

A chain of order k is a null vector of the block Toeplitz matrix of the first k Taylor
coefficients. Its rank is known from the multiplicities, so elimination in balls encloses its
null space. Every function answers None where the working precision is too low.
"""

from collections.abc import Sequence
from typing import Any, TypeAlias

from flint import acb, acb_mat, arb

from ..fields import Rational
from ..model import Eigenvalue, PolyMatrix, Vector
from .balls import balls_of, taylor

_Row: TypeAlias = dict[int, Any]
_SPREAD = 30  # how many times its own allowance a number may inherit from those of the others


def eigenvalue_ball(eigenvalue: Eigenvalue) -> Any:
    return acb(*map(arb, eigenvalue.centre, eigenvalue.error))


class ChainTests:
    """The tests for one matrix of known rank, at the working precision."""

    def __init__(self, matrix: PolyMatrix, rank: int) -> None:
        self.field, self.size, self.rank = matrix.field, matrix.columns, rank
        self.rows = [
            dict(zip(row, balls_of(row.values(), self.field), strict=True)) for row in matrix.rows
        ]

    def are_near(self, eigenvalue: Eigenvalue, near: Sequence[tuple[Any, Any]]) -> bool | None:
        """Compare each chain with the true one that agrees with it in the free unknowns.

        ``near`` has chains with their allowances. False proves that for one of them no true chain
        is within the allowances. True proves that for each, one is within ``_SPREAD`` + 1 times
        them. Both hold whichever unknowns are free, so chains of one order can share these.
        """
        point, solved = eigenvalue_ball(eigenvalue), dict[int, dict[int, _Row]]()
        for chain, allowances in near:
            order = len(chain) // self.size
            if order in solved and _is_near(solved[order], chain, allowances):
                continue
            rank = order * self.rank - sum(min(order, k) for k in eigenvalue.multiplicities)
            if (pivots := _echelon(self._toeplitz(point, order), allowances, rank)) is None:
                return None
            solved[order] = _solved(pivots)
            if not (verdict := _is_near(solved[order], chain, allowances)):
                return verdict
        return True

    def are_independent(
        self, eigenvalue: Eigenvalue, null: Sequence[Vector], near: Sequence[tuple[Any, Any]]
    ) -> bool:
        """Say whether the null vectors and all vectors near these eigenvectors prove independent.

        ``near`` has chains with their allowances.
        """
        point = eigenvalue_ball(eigenvalue)
        rows = [{j: p(point) for j, p in enumerate(balls_of(v, self.field))} for v in null]
        for chain, allowances in reversed(near):
            radii = [(_SPREAD + 1) * own for own in allowances[: self.size]]
            rows.append({j: _widened(chain[j], radius) for j, radius in enumerate(radii)})
        for k, row in enumerate(rows):
            j, pivot = max(row.items(), key=lambda own: own[1].abs_lower(), default=(0, acb(0)))
            if not pivot.abs_lower() > 0:
                return False
            del row[j]
            for other in rows[k + 1 :]:
                _subtract(other, other.pop(j) / pivot, row)
        return True

    def rows_vanish(
        self, pairs: Sequence[tuple[Eigenvalue, Sequence[Any]]], relative: Rational
    ) -> list[bool]:
        """Say for each eigenvalue z and vector w whether each row of P(z) w is small.

        Small means about that fraction of the sum of the moduli of the row's terms. With w widened
        by the fraction, the sum is the radius of a product, so one for each power serves all.
        """
        points, fraction = [eigenvalue_ball(e) for e, _ in pairs], arb(relative)
        vectors = [[_widened(c, abs(c) * fraction) for c in w] for _, w in pairs]
        total = acb_mat(len(pairs), len(self.rows))
        for k in range(max(p.length() for row in self.rows for p in row.values())):
            term = acb_mat(self.size, len(self.rows))
            for i, row in enumerate(self.rows):
                for j, entry in row.items():
                    term[j, i] = entry[k]
            if k:
                vectors = [[c * z for c in w] for w, z in zip(vectors, points, strict=True)]
            total += acb_mat(vectors) * term
        zero = acb(0)
        return [all(entry.contains(zero) for entry in row) for row in total.tolist()]

    def _toeplitz(self, point: Any, order: int) -> list[_Row]:
        series = [
            {j: [own(point) for own in taylor(entry, order)] for j, entry in row.items()}
            for row in self.rows
        ]
        return [
            {s * self.size + j: own[t - s] for j, own in row.items() for s in range(t + 1)}
            for t in range(order)
            for row in series
        ]


def _echelon(rows: list[_Row], weights: Sequence[Any], rank: int) -> dict[int, _Row] | None:
    """Return so many rows by their pivots, each divided by its pivot and without it.

    A pivot is the largest weighted entry of its row, so the scale of the rows does not matter,
    and the unknowns that stay free are those that are known best.
    """
    pivots: dict[int, _Row] = {}
    while len(pivots) < rank:
        waiting = []
        for row in rows:
            for p, other in pivots.items():
                if p in row:
                    _subtract(row, row.pop(p), other)
            sizes = {j: abs(entry) * weights[j] for j, entry in row.items()}
            best = max(sizes, key=lambda j: sizes[j].upper(), default=None)
            if best is not None and 2 * sizes[best].lower() > sizes[best].upper():
                inverse = 1 / row.pop(best)
                pivots[best] = {j: entry * inverse for j, entry in row.items()}
            else:
                waiting.append(row)
        if len(waiting) == len(rows):
            return None
        rows = waiting
    return pivots if len(pivots) == rank else None


def _solved(pivots: dict[int, _Row]) -> dict[int, _Row]:
    """Return each pivot's unknown as a combination of the free ones."""
    solved: dict[int, _Row] = {}
    for p, row in reversed(pivots.items()):
        solved[p] = {}
        for j, entry in row.items():
            _subtract(solved[p], entry, solved.get(j, {j: 1}))
    return solved


def _is_near(
    solved: dict[int, _Row], chain: Sequence[Any], allowances: Sequence[Any]
) -> bool | None:
    verdict: bool | None = True
    for p, own in solved.items():
        error = abs(chain[p] - sum(entry * chain[j] for j, entry in own.items()))
        inherited: Any = sum((abs(entry) * allowances[j] for j, entry in own.items()), arb(0))
        if error > allowances[p] + inherited:
            return False
        if not error <= allowances[p] + min(inherited.lower(), _SPREAD * allowances[p]):
            verdict = None
    return verdict


def _subtract(row: _Row, factor: Any, other: _Row) -> None:
    if not factor.is_zero():
        for j, entry in other.items():
            row[j] = row.get(j, 0) - factor * entry


def _widened(value: Any, radius: Any) -> Any:
    error = arb(0, radius.upper())
    return value + acb(error, error)
