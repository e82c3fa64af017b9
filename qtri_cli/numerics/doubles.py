"""A matrix's coefficients in double precision."""

from fractions import Fraction
from typing import NamedTuple

from ..fields import Field, Rational, Scalar, lies_in_complex_numbers
from ..model.matrix import PolyMatrix
from .roots import approximate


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
    values, exact, in_range = {}, True, True
    for i, row in enumerate(matrix.rows):
        for j, entry in row.items():
            for power, scalar in enumerate(entry.coeffs()):
                if scalar != 0:
                    parts, rational = _parts(scalar, matrix.field)
                    doubles = list(map(_nearest, parts))
                    if any(p and not d for p, d in zip(parts, doubles, strict=True)):
                        exact = in_range = False
                        continue
                    values[power, i, j] = complex(*doubles)
                    exact &= rational and doubles == parts
    return Doubles(values, exact, in_range)


def _nearest(value: Fraction) -> float:
    """Return 0 on overflow too."""
    try:
        return float(value)
    except OverflowError:
        return 0.0


def _parts(scalar: Scalar, field: Field) -> tuple[list[Fraction], bool]:
    """Return the real and the imaginary part, and whether they are rational and so exact."""
    parts, rational = [Rational(0)] * 2, True
    for powers, coefficient in field.expand(scalar).numerator:
        roots = [r for r, power in zip(field.radicands, powers, strict=False) if power]
        if any(powers) and roots != [-1]:
            parts, rational = list(approximate(scalar, field, 40)), False
            break
        parts[len(roots)] = coefficient
    return [Fraction(int(part.p), int(part.q)) for part in parts], rational


def file_mark(exact: bool) -> bytes:
    """Return what qtri signs a .mat or .npz file with, so that exact doubles read back equal."""
    return b"written by qtri" + b" in exact doubles" * exact
