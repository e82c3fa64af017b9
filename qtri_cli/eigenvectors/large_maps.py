"""The rounded maps of a large matrix, made column by column in arrays of integers.

N is linear in the root vectors of P, and M in P N. So each is found exactly for unit vectors,
which is a small problem, and the long columns are then combined as those were.
"""

from collections.abc import Collection, Iterable, Sequence
from math import floor, log10

import numpy as np

from ..analysis.structure import submatrix
from ..fields import Field, Poly, Rational
from ..graphs import connected_parts
from ..model import Maps, PolyMatrix, Row
from ..model.matrix import transpose
from ..numerics.balls import root_modulus, size_at
from ..numerics.columns import Column, columns_of, combination, images, logarithm, matrix_of
from ..numerics.residuals import residual_of_columns
from ..progress import track
from .interpolation import Pair, grouped, quotient, solve
from .noise import Place


def large_maps(
    source: PolyMatrix,
    target: PolyMatrix,
    matched: Sequence[Pair],
    theirs: Sequence[Column],
    digits: int,
    strict: bool,
    zeros: Collection[Place] = (),
) -> Maps:
    """Return maps with so many digits, and more where they cancel.

    ``theirs`` has the vector of P for each pair, and N is given 0 at the places ``zeros``.
    Raises UnfitError if the entries do not suit.
    """
    field, size, given = target.field, target.columns, columns_of(source)
    long = {id(pair): column for pair, column in zip(matched, theirs, strict=True)}
    right, kept = [_combined((), field, size)] * size, [digits] * size
    for places, pairs in track(list(grouped(matched)), "maps"):
        own = [long[id(pair)] for pair in pairs]
        solved = _solved(places, pairs, own, target.grade, field)
        for j, column in zip(places, solved, strict=True):
            kept[j] += _cancelled(j, column, pairs, own, field)
            right[j] = column.rounded(kept[j])
    for i, j in zeros:
        right[j].terms[:, :, i] = 0
    image = images(given, right)
    left = _quotient(image, target, strict)
    scale = _size(given) + _size(right)
    for j, row in enumerate(track(target.rows, "maps")):
        terms = _size([left[j]]) + _size(
            [Column.of(dict(enumerate(row.values())), len(row), field)]
        )
        left[j] = left[j].rounded(max(kept[j], digits + floor(max(terms - scale, 0))))
    difference = [
        _combined([(field.one, own), *((-q, left[k]) for k, q in column.items())], field, size)
        for own, column in zip(image, transpose(target.rows, size), strict=True)
    ]
    residual = residual_of_columns(given, right, difference, to_state=True)
    return Maps(source, matrix_of(right, source), matrix_of(left, source), residual)


def _combined(pairs: Iterable[tuple[Poly, Column]], field: Field, size: int) -> Column:
    return combination(((field.coordinates(p), column) for p, column in pairs), size)


def _solved(
    places: Sequence[int], pairs: Sequence[Pair], own: Sequence[Column], grade: int, field: Field
) -> list[Column]:
    """Return the columns of N at these places. Each coefficient of each vector is one unit."""
    counts = [theirs.order * theirs.prime.degree() for _, theirs in pairs]
    units, small = list[Column](), []
    for (ours, theirs), column, count in zip(pairs, own, counts, strict=True):
        vector = [field.zero] * sum(counts)
        vector[len(units) : len(units) + count] = (field.x**k for k in range(count))
        units += map(column.coefficient, range(count))
        small.append((ours, theirs._replace(vector=tuple(vector))))
    return [
        _combined(((p, units[r]) for r, p in weights.items()), field, own[0].terms.shape[2])
        for weights in solve(places, small, grade, field)
    ]


def _quotient(image: Sequence[Column], divisor: PolyMatrix, strict: bool) -> list[Column]:
    """Return the columns of M. If it is constant, the trace of x that rounding leaves is cut."""
    field, size, found = divisor.field, divisor.columns, {}
    for part in connected_parts(divisor.rows):
        powers = [(k, j, power) for k, j in enumerate(part) for power in range(image[j].length)]
        units: list[Row] = [{k: field.x**power} for k, _, power in powers]
        pieces = [image[j].coefficient(power) for _, j, power in powers]
        rows = quotient(units, submatrix(divisor, part, part))
        for j, weights in zip(part, transpose(rows, len(part)), strict=True):
            pairs = ((p.truncate(1) if strict else p, pieces[r]) for r, p in weights.items())
            found[j] = _combined(pairs, field, size)
    return [found[j] for j in range(size)]


def _cancelled(
    place: int, column: Column, pairs: Sequence[Pair], own: Sequence[Column], field: Field
) -> int:
    """Estimate the digits of a column of N that cancel in N v, down to w's smallest entry."""
    lost = 0.0
    for (ours, _), theirs in zip(pairs, own, strict=True):
        if not ours.vector[place].is_zero():
            modulus = root_modulus(ours.prime, field)
            reach = max(modulus, Rational(1))
            entries = _sizes_at(theirs, modulus)
            terms = _sizes_at(column, reach).max() + logarithm(
                size_at(ours.vector[place], reach, field)
            )
            lost = max(
                lost, terms + log10(column.length) - entries[entries > -np.inf].min(initial=0)
            )
    return floor(lost)


def _sizes_at(column: Column, modulus: Rational) -> "np.ndarray":
    """Return the logarithm of each entry's largest term, at a point of this modulus."""
    if modulus == 0:
        return np.asarray(column.logs[0])
    return np.asarray(
        (column.logs + np.arange(column.length)[:, None] * logarithm(modulus)).max(axis=0)
    )


def _size(columns: Iterable[Column]) -> float:
    return float(max(column.logs.max() for column in columns))
