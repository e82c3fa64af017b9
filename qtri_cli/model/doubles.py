"""A matrix's coefficients in double precision."""

from fractions import Fraction
from typing import NamedTuple

from ..fields import Field, Rational, Scalar, approximate, lies_in_complex_numbers
from .matrix import PolyMatrix


class Doubles(NamedTuple):
    """A matrix's nonzero coefficients, by (power, row, column)."""

    values: dict[tuple[int, int, int], complex]
    exact: bool
    in_range: bool


def has_doubles(field: Field) -> bool:
    """Say whether the elements are numbers: complex ones, or residues."""
    return lies_in_complex_numbers(field) or (field.characteristic > 0 and not field.generators)


def as_doubles(matrix: PolyMatrix) -> Doubles:
    values, exact, in_range = {}, True, True
    for i, row in enumerate(matrix.rows):
        for j, entry in row.items():
            for power, scalar in enumerate(entry.coeffs()):
                if scalar != 0:
                    parts = [
                        Fraction(int(part.p), int(part.q)) for part in _parts(scalar, matrix.field)
                    ]
                    if not all(part == 0 or _TINY <= abs(part) < _HUGE for part in parts):
                        exact = in_range = False
                        continue
                    values[power, i, j] = complex(*map(float, parts))
                    exact &= all(float(part) == part for part in parts)
    return Doubles(values, exact, in_range)


_TINY, _HUGE = Fraction(1, 2**1022), Fraction(2**1023)


def _parts(scalar: Scalar, field: Field) -> tuple[Rational, ...]:
    if field.generators:
        return approximate(scalar, field, 40)
    return (field.expand(scalar).numerator[0][1],)


def file_mark(exact: bool) -> bytes:
    """Return what qtri signs a .mat or .npz file with, so that exact doubles read back equal."""
    return b"written by qtri" + b" in exact doubles" * exact
