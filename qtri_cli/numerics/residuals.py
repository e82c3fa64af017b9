"""How far rounded vectors and maps are from exact ones. |A| is A's largest coefficient."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from typing import TYPE_CHECKING

from ..algebra.series import images
from ..fields import Field, Poly, Rational
from ..model.matrix import PolyMatrix, sparse
from ..model.vectors import RootVector
from .balls import magnitude, magnitudes, root_modulus
from .decimals import rounded_up

if TYPE_CHECKING:
    from .columns import Column

LARGE = 25  # the size from which arrays of integers repay loading NumPy


def vector_residual(matrix: PolyMatrix, roots: Sequence[RootVector], digits: int) -> Rational:
    """Bound |r| / (|P| |w| + |q| |f^k|) for each vector w, where P w = q f^k + r.

    The variable is scaled to give f's roots modulus 1. Else a large root would magnify r alone.
    """
    field, worst = matrix.field, Rational(0)
    whole = magnitudes(matrix.nonzero_entries(), field, digits)
    for root, (rest, vector, quotient) in zip(roots, _sizes(matrix, roots, digits), strict=True):
        radius = root_modulus(root.prime, field) or Rational(1)
        divisor = magnitudes([root.prime**root.order], field, digits)
        r, w, q, f, p = (
            _largest(part, radius) for part in (rest, vector, quotient, divisor, whole)
        )
        if r:
            worst = max(worst, r / (p * w + q * f))
    return rounded_up(worst, 2)


def _sizes(
    matrix: PolyMatrix, roots: Sequence[RootVector], digits: int
) -> Iterator[list[list[Rational]]]:
    """Yield for each vector the largest moduli of r, w and q, by power."""
    field, size = matrix.field, matrix.columns
    if roots and len(matrix.rows) == size >= LARGE:
        from . import columns

        with suppress(columns.UnfitError):
            vectors = [columns.Column.of(sparse(root.vector), size, field) for root in roots]
            found = columns.images(columns.columns_of(matrix), vectors)
            for root, vector, column in zip(roots, vectors, found, strict=True):
                modulus, powers = root.prime**root.order, range(column.length)
                quotient, rest = (
                    columns.combination(
                        ((field.coordinates(p), column.coefficient(k)) for k, p in enumerate(own)),
                        size,
                    )
                    for own in zip(*(divmod(field.x**k, modulus) for k in powers), strict=True)
                )
                yield [part.magnitudes() for part in (rest, vector, quotient)]
            return
    for root, image in zip(roots, images(matrix, [r.vector for r in roots]), strict=True):
        modulus = root.prime**root.order
        pairs = [divmod(entry, modulus) for entry in image.values()]
        parts = [r for _, r in pairs], root.vector, [q for q, _ in pairs]
        yield [magnitudes(part, field, digits) for part in parts]


def _largest(by_power: Sequence[Rational], radius: Rational) -> Rational:
    return max((size * radius**k for k, size in enumerate(by_power) if size), default=Rational(0))


def map_residual(
    source: PolyMatrix, right: PolyMatrix, difference: Iterable[Poly], field: Field, digits: int
) -> Rational:
    """Bound |P N - M Q| / (|P| |N|), given the entries of the difference; 1 if P N is zero."""
    top, first, second = (
        magnitude(entries, field, digits)
        for entries in (difference, source.nonzero_entries(), right.nonzero_entries())
    )
    return _ratio(top, first * second)


def residual_of_columns(
    source: Sequence["Column"],
    right: Sequence["Column"],
    difference: Sequence["Column"],
    *,
    to_state: bool = False,
) -> Rational:
    """Return ``map_residual`` for matrices that are given by their columns.

    One ``to_state`` has a margin, since a checker that uses balls finds slightly more.
    """
    top, first, second = (
        max(size for column in own for size in column.magnitudes())
        for own in (difference, source, right)
    )
    return _ratio(top * Rational(1001, 1000) if to_state else top, first * second)


def _ratio(top: Rational, bottom: Rational) -> Rational:
    return rounded_up(top / bottom, 2) if bottom else Rational(int(top != 0))
