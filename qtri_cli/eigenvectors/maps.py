"""Polynomial N and M with P N = M Q, for regular P and Q with the same spectral data.

N takes each root vector of Q to one of P. Then each row of P N vanishes on all root vectors of
Q, and so is a combination of the rows of Q: that gives M.
"""

from collections.abc import Collection, Sequence
from contextlib import suppress

from ..algebra.series import is_invertible, product
from ..fields import Field, Rational
from ..fields.rationals import RATIONALS
from ..model import Maps, PolyMatrix, RootVector, Row, SpectralData
from ..model.matrix import add_multiple, sparse, transpose
from ..numerics.balls import magnitude, magnitudes, root_modulus, rounded_polynomial, size_at
from ..numerics.decimals import leading_place
from ..numerics.residuals import map_residual
from ..progress import announce, track
from .elimination import by_parts
from .interpolation import Pair, grouped, quotient, solve
from .noise import Place, has_faint_entry, unsteady
from .root_vectors import (
    Rounded,
    RoundedVectors,
    Warn,
    exact_root_vectors,
    infinite_root_vectors,
    vector_digits,
)

REFINEMENTS = 3
MAX_DOUBLINGS = 12
MORE_DIGITS = 20  # with which noise is told from a faint entry, which then has as many


def maps_between(
    source: PolyMatrix,
    target: PolyMatrix,
    data: SpectralData,
    *,
    strict: bool = False,
    warn: Warn = None,
) -> Maps:
    """Return the maps for a block triangular Q, rounded if the data is.

    With ``strict`` both are pencils, and the vectors at infinity are matched too. Then N and M
    are constant and invertible.
    """
    digits, field = vector_digits(data), target.field
    ours = [root for own in by_parts(target, data.irreducibles, "root vectors") for root in own]
    ours += infinite_root_vectors(target, data) if strict else []
    infinite = infinite_root_vectors(source, data) if strict else []

    def matching(theirs: list[RootVector], kept: int, zeros: Collection[Place] = ()) -> Maps:
        pairs = list(zip(ours, theirs + infinite, strict=True))
        return _maps(source, target, pairs, data, kept, strict, zeros)

    def from_rounded(theirs: Rounded, kept: int, zeros: Collection[Place] = ()) -> Maps:
        if theirs.columns:
            from ..numerics.columns import Column, UnfitError
            from .large_maps import large_maps

            listed = theirs.listed + infinite
            with suppress(UnfitError):
                columns = [
                    theirs.columns.get(k) or Column.of(sparse(root.vector), source.columns, field)
                    for k, root in enumerate(listed)
                ]
                pairs = list(zip(ours, listed, strict=True))
                return large_maps(source, target, pairs, columns, kept, strict, zeros)
        return matching(theirs.roots(), kept, zeros)

    def usable(maps: Maps) -> bool:
        return not strict or (is_invertible(maps.right) and is_invertible(maps.left))

    if not digits:
        return matching(exact_root_vectors(source, data, data.irreducibles), 0)
    found, least = RoundedVectors(source, data, (), warn), digits
    longest = max(field.measure(prime).height // 3 for prime, _ in data.irreducibles)
    # Nearly parallel eigenvectors need more digits to stay independent.
    for _ in range(MAX_DOUBLINGS):
        maps = from_rounded(found.to(digits), digits)
        if usable(maps):
            break
        digits *= 2
    # Interpolating at close eigenvalues magnifies their rounding. Then N is found from finer ones.
    kept = digits
    for _ in range(REFINEMENTS):
        if (maps.residual or 0) <= Rational(10) ** (6 - data.digits):
            break
        digits = max(2 * digits, least + longest)
        if not (vectors := found.without_determinant(digits, finer=True)):
            break
        finer = from_rounded(vectors, kept)
        if usable(finer) and 10 * (finer.residual or 0) < (maps.residual or 0):
            maps = finer
        kept = digits
    if strict and has_faint_entry(maps.right, target, least):
        # A faint entry has lost digits to its neighbour. Finer vectors give them back.
        vectors = found.to(digits + MORE_DIGITS)
        closer = from_rounded(vectors, digits)
        if zeros := unsteady(maps.right, closer.right):
            closer = from_rounded(vectors, digits, zeros)
        if usable(closer) and (closer.residual or 0) <= 1000 * (maps.residual or 0):
            return closer
    return maps


def _maps(
    source: PolyMatrix,
    target: PolyMatrix,
    matched: Sequence[Pair],
    data: SpectralData,
    digits: int,
    strict: bool,
    zeros: Collection[Place],
) -> Maps:
    announce("maps")
    field, size = target.field, target.columns
    columns_of_right: list[Row] = [{} for _ in range(size)]
    kept = [digits] * size
    for places, pairs in grouped(matched):
        solved = solve(places, pairs, data.grade, field)
        if digits:
            for j, lost in zip(places, _cancelled(places, solved, pairs, field), strict=True):
                kept[j] += lost
            solved = [_rounded(c, field, kept[j]) for j, c in zip(places, solved, strict=True)]
        else:
            content = field.content(entry for column in solved for entry in column.values())
            solved = [{i: entry / content for i, entry in column.items()} for column in solved]
        for j, column in zip(places, solved, strict=True):
            columns_of_right[j] = {i: p for i, p in column.items() if (i, j) not in zeros}
    right = PolyMatrix.of_least_grade(source.ring, transpose(columns_of_right, size), size)
    image = product(source.rows, right.rows, size, field)
    left = quotient(track(image, "maps"), target)
    if not digits:
        return Maps(source, right, PolyMatrix.of_least_grade(source.ring, left, size))
    if strict:  # rounding N leaves a trace of x where Q is unimodular
        left = [{j: entry.truncate(1) for j, entry in row.items()} for row in left]
    scale = magnitude(source.nonzero_entries(), field, 0) * magnitude(
        right.nonzero_entries(), field, 0
    )
    columns_of_left = transpose(left, size)
    for j, (column, row) in enumerate(zip(columns_of_left, target.rows, strict=True)):
        terms = magnitude(column.values(), field, 0) * magnitude(row.values(), field, 0)
        columns_of_left[j] = _rounded(column, field, max(kept[j], digits + _excess(terms / scale)))
    left = transpose(columns_of_left, size)
    for row, own in zip(image, product(left, target.rows, size, field), strict=True):
        add_multiple(row, -field.one, own)
    difference = (entry for row in image for entry in row.values())
    residual = map_residual(source, right, difference, field, data.digits)
    return Maps(source, right, PolyMatrix.of_least_grade(source.ring, left, size), residual)


def _cancelled(
    places: Sequence[int], columns: Sequence[Row], pairs: Sequence[Pair], field: Field
) -> list[int]:
    """Estimate for each column of N the digits that cancel in N v, down to w's smallest entry."""
    sizes = [RATIONALS.polynomial(magnitudes(column.values(), field, 0)) for column in columns]
    ratios = [Rational(1)] * len(places)
    for ours, theirs in pairs:
        modulus = root_modulus(ours.prime, field)
        reach = max(modulus, Rational(1))
        entries = (size_at(entry, modulus, field) for entry in theirs.vector)
        least = min([Rational(1), *filter(None, entries)])
        for k, j in enumerate(places):
            if not ours.vector[j].is_zero():
                terms = sizes[k](reach) * size_at(ours.vector[j], reach, field)
                ratios[k] = max(ratios[k], terms / least)
    return list(map(_excess, ratios))


def _excess(ratio: Rational) -> int:
    return leading_place(max(ratio, Rational(1)))


def _rounded(column: Row, field: Field, digits: int) -> Row:
    return {i: rounded_polynomial(entry, field, digits) for i, entry in column.items()}
