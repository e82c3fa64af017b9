"""Minimal realizations, and the way from a system to its transfer matrix and back.

A transfer matrix is D + C (sI - J)^-1 B + C' (sN - I)^-1 B' for a *slow* triple (J, B, C) and a
*fast* one (N, B', C') with N nilpotent. The realization is minimal exactly when both triples
are controllable and observable, and no Jordan block of N has size 1.
"""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple, TypeAlias

from ...algebra.constants import (
    constant_of,
    direct_sum,
    echelon,
    identity,
    is_zero,
    null_space,
    polynomial_matrix,
    side_by_side,
    stacked,
    submatrix,
)
from ...fields import ConstantMatrix, Field, Poly
from ...model import PolyMatrix, Ring
from ...model.systems import System
from .krylov import krylov_space

Quotient: TypeAlias = tuple[PolyMatrix, Poly]  # numerators over one monic denominator


class Triple(NamedTuple):
    a: ConstantMatrix
    b: ConstantMatrix
    c: ConstantMatrix

    def dual(self) -> "Triple":
        return Triple(self.a.transpose(), self.c.transpose(), self.b.transpose())


class Split(NamedTuple):
    slow: Triple
    fast: Triple
    d: ConstantMatrix


def minimal_realization(system: System) -> System:
    """Return a system of least order with the same transfer matrix; it has an E only if it must.

    Here and below a system has B and C, and a regular sE - A.
    """
    return _joined(_minimal(_split(system), system.ring), system)


def realization_of(quotient: Quotient) -> System:
    """Return a minimal system with this transfer matrix. Each column starts as a companion form."""
    numerators, denominator = quotient
    ring, field = numerators.ring, numerators.field
    columns = [_column(own, denominator, field) for own in numerators.transpose().dense()]

    def parallel(triples: Sequence[Triple]) -> Triple:
        a, b, c = zip(*triples, strict=True)
        return Triple(direct_sum(field, a), direct_sum(field, b), side_by_side(field, c))

    slow, fast = map(parallel, zip(*columns, strict=True))
    split = _minimal(Split(slow, fast, field.matrix(*numerators.shape)), ring)
    return _joined(split, System(PolyMatrix(ring, [], 0, 0)))


def transfer_matrix(system: System) -> Quotient:
    """Return C (sE - A)^-1 B + D, from its expansion at infinity."""
    field = system.field
    slow, fast, d = _minimal(_split(system), system.ring)
    size = slow.a.nrows()
    denominator = slow.a.charpoly() if size else field.one
    rising = [term * -1 for term in _markov_parameters(fast, max(fast.a.nrows(), 1))]
    terms = [*_markov_parameters(slow, size)[::-1], d + rising[0], *rising[1:]]
    rows = []
    for i in range(d.nrows()):
        series = (field.polynomial([term[i, j] for term in terms]) for j in range(d.ncols()))
        products = ((own * denominator).right_shift(size) for own in series)
        rows.append({j: entry for j, entry in enumerate(products) if not entry.is_zero()})
    return PolyMatrix.of_least_grade(system.ring, rows, d.ncols()), denominator


def have_one_transfer_matrix(first: System, second: System) -> bool:
    """Decide it exactly: the difference of the two must have no state left, and no D."""
    field, one, other = first.field, _split(first), _split(second)

    def difference(x: Triple, y: Triple) -> Triple:
        a, b = direct_sum(field, [x.a, y.a]), stacked(field, [x.b, y.b])
        return Triple(a, b, side_by_side(field, [x.c, y.c * -1]))

    both = Split(
        difference(one.slow, other.slow), difference(one.fast, other.fast), one.d - other.d
    )
    slow, fast, d = _minimal(both, first.ring)
    return slow.a.nrows() == fast.a.nrows() == 0 and is_zero(d)


def _markov_parameters(triple: Triple, count: int) -> list[ConstantMatrix]:
    found, rows = [], triple.c
    for _ in range(count):
        found.append(rows * triple.b)
        rows = rows * triple.a
    return found


def _column(numerators: Sequence[Poly], denominator: Poly, field: Field) -> tuple[Triple, Triple]:
    """Return a slow and a fast triple for one column of a transfer matrix."""
    common = denominator
    for numerator in numerators:
        common = common.gcd(numerator)
    denominator //= common
    wholes, rests = zip(*(divmod(p // common, denominator) for p in numerators), strict=True)

    def companion(polynomial: Poly, outputs: Sequence[Poly]) -> Triple:
        """Multiply by s modulo the polynomial, transposed: the states are u s^k / polynomial."""
        size = polynomial.degree()
        a, b = field.matrix(size, size), field.matrix(size, 1)
        for k in range(size):
            a[size - 1, k] = -polynomial[k]
            (a if k + 1 < size else b)[k, (k + 1) % size] = field.scalar(1)
        c = field.matrix(len(outputs), size, [p[k] for p in outputs for k in range(size)])
        return Triple(a, b, c)

    degree = max(0, *(p.degree() for p in wholes))
    reversals = [p if p.is_zero() else -field.reversal(p, degree) for p in wholes]
    return companion(denominator, rests), companion(field.x ** (degree + 1), reversals)


def _split(system: System) -> Split:
    """Part the finite modes from the infinite ones, by the limits of Wong's two sequences."""
    field, size = system.field, system.order
    a, b, c, d = (constant_of(system.matrices[name]) for name in "ABCD")
    if system.e is None:
        none = Triple(field.matrix(0, 0), field.matrix(0, b.ncols()), field.matrix(c.nrows(), 0))
        return Split(Triple(a, b, c), none, d)
    e = constant_of(system.e)

    def limit(space: ConstantMatrix, forth: ConstantMatrix, back: ConstantMatrix) -> ConstantMatrix:
        while True:
            equations = null_space(field, (forth * space).transpose())[0].transpose()
            if (new := null_space(field, equations * back)[0]).ncols() == space.ncols():
                return space
            space = new

    finite, infinite = limit(identity(field, size), e, a), limit(field.matrix(size, 0), a, e)
    inverse = side_by_side(field, [e * finite, a * infinite]).inv()
    upper = submatrix(field, inverse, range(finite.ncols()))
    lower = submatrix(field, inverse, range(finite.ncols(), size))
    slow = Triple(upper * a * finite, upper * b, c * finite)
    return Split(slow, Triple(lower * e * infinite, lower * b, c * infinite), d)


def _minimal(split: Split, ring: Ring) -> Split:
    slow, fast = (_observed(_observed(t.dual(), ring).dual(), ring) for t in split[:2])
    field, size = ring.field, fast.a.nrows()
    if not size:
        return Split(slow, fast, split.d)
    # A basis of the image of N, then of more of its kernel, then of the rest. The second kind
    # spans the Jordan blocks of size 1, whose states only pass the input on.
    kernel = null_space(field, fast.a)[0]
    candidates = side_by_side(field, [fast.a, kernel, identity(field, size)])
    chosen = echelon(candidates)[1]
    static = [k for k, j in enumerate(chosen) if size <= j < size + kernel.ncols()]
    kept = [k for k in range(size) if k not in static]
    basis = submatrix(field, candidates, None, chosen)
    inverse = basis.inv()
    n, b, c = inverse * fast.a * basis, inverse * fast.b, fast.c * basis
    d = split.d - submatrix(field, c, None, static) * submatrix(field, b, static)
    parts = (n, kept, kept), (b, kept, None), (c, None, kept)
    return Split(slow, Triple(*(submatrix(field, *part) for part in parts)), d)


def _observed(triple: Triple, ring: Ring) -> Triple:
    """Return the triple without its unobservable states. The new states are the rows of a basis."""
    a, b, c = triple
    if not a.nrows():
        return triple
    basis, pivots, _ = krylov_space(polynomial_matrix(a, ring), polynomial_matrix(c, ring))
    if basis is None:
        return triple
    a, c = (submatrix(ring.field, matrix, None, pivots) for matrix in (a, c))
    return Triple(basis * a, basis * b, c)


def _joined(split: Split, like: System) -> System:
    field, (slow, fast, d) = like.field, split
    named = {"A": slow.a, "B": slow.b, "C": slow.c, "D": d}
    if fast.a.nrows():
        named |= {
            "A": direct_sum(field, [slow.a, identity(field, fast.a.nrows())]),
            "B": stacked(field, [slow.b, fast.b]),
            "C": side_by_side(field, [slow.c, fast.c]),
            "E": direct_sum(field, [identity(field, slow.a.nrows()), fast.a]),
        }
    matrices = {name: polynomial_matrix(matrix, like.ring) for name, matrix in named.items()}
    return replace(like, stated=None).with_matrices(matrices)
