"""Comparing two matrices, of which either may be the other with rounded coefficients."""

from cmath import exp
from dataclasses import replace
from itertools import zip_longest
from typing import NamedTuple

from ..fields import Rational, lies_in_complex_numbers
from ..model import Check, PolyMatrix, SpectralData
from ..model.eigenvalues import difference, square
from ..numerics.ranks import may_have_rank
from ..numerics.roots import approximate
from .comparison import same
from .grading import Excuse, Value, pairing_checks, values_of

_DIRECTION = exp(2j)  # of the points at which ranks are compared: far from both axes
_DIGITS = 60


class Side(NamedTuple):
    data: SpectralData
    matrix: PolyMatrix | None


def compare_within(expected: Side, found: Side, tolerance: float, *, infinity: bool) -> list[Check]:
    """Return checks that both have the same eigenvalues; without ``infinity``, the finite ones.

    Rounding may raise the rank of a singular matrix, which adds eigenvalues. It may also part the
    entries' common roots, which takes eigenvalues away. Each is excused only if the matrix shows
    it, by being within the tolerance of the lower rank.
    """
    checks = [same("against: size", *("{} x {}".format(*s.data.shape) for s in (expected, found)))]
    if infinity:
        checks.append(same("against: grade", expected.data.grade, found.data.grade))
    else:
        expected, found = (s._replace(data=replace(s.data, infinity=())) for s in (expected, found))
    if found.data.rank < expected.data.rank:
        expected, found = found, expected
    true, computed = values_of(expected.data), values_of(found.data, as_written=True)
    if expected.data.accuracy is None and [v[:3] for v in true] == [v[:3] for v in computed]:
        first, second = ([str(p) for p, _ in s.data.irreducibles] for s in (expected, found))
        if first == second and expected.data.field.radicands == found.data.field.radicands:
            true = computed = [value._replace(error=0.0) for value in true]
    rank, raised = expected.data.rank, expected.data.rank < found.data.rank
    if raised:
        checks.append(_rank_check(found, computed, rank, tolerance))

    def drops(side: Side) -> Excuse:
        matrix = None if expected.data.regular else side.matrix
        return lambda z, longest, multiplicity: (
            matrix is not None
            and may_have_rank(matrix, z, longest * rank - multiplicity, tolerance, longest)
        )

    excuses = drops(found), None if raised else drops(expected)
    paired, _ = pairing_checks("against: ", expected.data, true, computed, tolerance, excuses)
    return checks + paired


def _rank_check(higher: Side, values: list[Value], rank: int, tolerance: float) -> Check:
    """Try points of modulus 1, and as large as the least, middle and largest eigenvalue."""
    name, ranks = "against: rank", f"the ranks are {rank} and {higher.data.rank}"
    if higher.matrix is None:
        return Check(name, False, f"{ranks}; only a matrix can show that rounding raised its rank")
    parts = (max(abs(v.value.real), abs(v.value.imag)) for v in values)
    sizes = sorted(size for size in parts if 0 < size < float("inf"))
    moduli = {1.0, *sizes[:1], *sizes[len(sizes) // 2 :][:1], *sizes[-1:]}
    ok = all(may_have_rank(higher.matrix, r * _DIRECTION, rank, tolerance) for r in moduli)
    return Check(name, ok, f"{ranks}, which the tolerance {'may' if ok else 'cannot'} explain")


def near_source_check(
    exactly: Check, source: PolyMatrix, other: PolyMatrix, tolerance: float
) -> Check:
    """Pass a source that is not the other matrix, if each coefficient is within the tolerance."""
    fields = source.field, other.field
    if exactly.ok or source.shape != other.shape or not all(map(lies_in_complex_numbers, fields)):
        return exactly
    allowed = Rational(*tolerance.as_integer_ratio()) ** 2
    for i, rows in enumerate(zip(source.rows, other.rows, strict=True)):
        for j in sorted(rows[0].keys() | rows[1].keys()):
            sides = (
                [approximate(c, field, _DIGITS) for c in row.get(j, field.zero).coeffs()]
                for row, field in zip(rows, fields, strict=True)
            )
            for a, b in zip_longest(*sides, fillvalue=(Rational(0), Rational(0))):
                if square(difference(a, b)) > allowed * max(square(a), square(b)):
                    detail = f"the source differs in row {i + 1}, column {j + 1}"
                    return exactly._replace(detail=f"{detail}, by more than the tolerance")
    return Check(exactly.name, True, "the same matrix, to the tolerance in each coefficient")
