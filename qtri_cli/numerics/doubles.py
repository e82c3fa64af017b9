"""A matrix's coefficients in double precision."""

from collections.abc import Iterator
from math import inf
from typing import Any, NamedTuple, TypeAlias

from ..fields import RATIONALS, Field, Poly, gaussian, lies_in_complex_numbers
from ..model.matrix import PolyMatrix
from .decimals import nearest_double
from .roots import approximate

Array: TypeAlias = Any  # of NumPy

ROUNDOFF = 2.0**-53


class Doubles(NamedTuple):
    """A matrix's nonzero coefficients, by (power, row, column)."""

    values: dict[tuple[int, int, int], complex]
    exact: bool
    in_range: bool


def has_doubles(field: Field) -> bool:
    """Say whether the elements are numbers: complex ones, or residues."""
    return lies_in_complex_numbers(field) or (field.characteristic > 0 and not field.generators)


def as_doubles(matrix: PolyMatrix) -> Doubles:
    """A coefficient is in range unless a part of it rounds to infinity, or from nonzero to 0."""
    field, values, in_range = matrix.field, dict[tuple[int, int, int], complex](), True
    scalars = (scalar for entry in matrix.nonzero_entries() for scalar in entry.coeffs())
    exact = field.radicands in ((), (-1,)) or all(gaussian(scalar, field) for scalar in scalars)
    for side, i, j, denominator, numerators in _parts(matrix):
        for power, numerator in enumerate(numerators):
            if 0 < abs(double := nearest_double(numerator, denominator)) < inf:
                place = power, i, j
                values[place] = complex(values.get(place, 0), double) if side else double
                exact = exact and _is_quotient(double, numerator, denominator)
            elif numerator:
                exact = in_range = False
    return Doubles(values, exact, in_range)


def coefficient_doubles(matrix: PolyMatrix) -> Array:
    """Return NumPy's array of the coefficients by power, row and column, for estimates.

    It is real if they are. A part beyond the range of doubles becomes 0 or infinite.
    """
    import numpy as np

    places, values = [], list[float]()
    for side, i, j, denominator, numerators in _parts(matrix):
        places.append((len(numerators), side, i, j))
        values += (nearest_double(numerator, denominator) for numerator in numerators)
    lengths, *indices = np.array(places, int).reshape(-1, 4).T
    sides, rows, columns = (own.repeat(lengths) for own in indices)
    powers = np.arange(len(values)) - np.repeat(np.cumsum(lengths) - lengths, lengths)
    terms = np.zeros((max(matrix.degree, 0) + 1, *matrix.shape, 1 + sides.any()))
    terms[powers, rows, columns, sides] = values
    return (terms.view(complex) if sides.any() else terms)[..., 0]


def real_if_possible(array: Array) -> Array:
    """Return a real copy of an array that has no imaginary part, and else the array itself."""
    return array if array.dtype == complex and array.imag.any() else array.real.copy()


def _parts(matrix: PolyMatrix) -> Iterator[tuple[int, int, int, int, list[int]]]:
    """Yield the side, row, column, denominator and numerators of each part of each entry.

    The real part is on side 0 and comes first. Irrational parts are rounded to 40 digits.
    """
    for i, row in enumerate(matrix.rows):
        for j, entry in row.items():
            for side, part in enumerate(_real_and_imaginary(entry, matrix.field)):
                yield side, i, j, int(part.denom()), list(map(int, part.numer().coeffs()))


def _real_and_imaginary(entry: Poly, field: Field) -> list[Any]:
    if field.characteristic:
        return [RATIONALS.polynomial([int(residue) for residue in entry.coeffs()])]
    if field.radicands in ((), (-1,)):
        return field.coordinates(entry)
    points = (approximate(scalar, field, 40) for scalar in entry.coeffs())
    return [RATIONALS.polynomial(list(own)) for own in zip(*points, strict=True)]


def _is_quotient(double: float, numerator: int, denominator: int) -> bool:
    top, bottom = double.as_integer_ratio()
    return top * denominator == bottom * numerator


def file_mark(exact: bool) -> bytes:
    """Return what qtri signs a .mat or .npz file with, so that exact doubles read back equal."""
    return b"written by qtri" + b" in exact doubles" * exact
