"""A matrix's coefficients in double precision."""

from collections.abc import Iterator
from fractions import Fraction
from itertools import product
from math import inf, prod
from typing import Any, NamedTuple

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
    field, values, exact, in_range = matrix.field, dict[tuple[int, int, int], complex](), True, True
    rationals = not field.generators and not field.characteristic
    for i, row in enumerate(matrix.rows):
        for j, entry in row.items():
            if rationals:  # the same, with fewer objects
                bottom, tops = _over_one_denominator(entry)
                for power, top in enumerate(tops):
                    if 0 < abs(double := _quotient(top, bottom)) < inf:
                        values[power, i, j] = double
                        exact = exact and _is_quotient(double, top, bottom)
                    elif top:
                        exact = in_range = False
                continue
            for power, scalar in enumerate(entry.coeffs()):
                if scalar != 0:
                    parts, rational = _parts(scalar, field)
                    doubles = list(map(_nearest, parts))
                    if any(p and not d for p, d in zip(parts, doubles, strict=True)):
                        exact = in_range = False
                        continue
                    values[power, i, j] = complex(*doubles)
                    exact &= rational and doubles == parts
    return Doubles(values, exact, in_range)


def coefficient_doubles(matrix: PolyMatrix) -> Any:
    """Return NumPy's array of the coefficients by power, row and column, for estimates.

    It is real if they are. A coefficient beyond the range of doubles becomes 0 or infinite.
    """
    import numpy as np

    field = matrix.field
    basis = product(*((1, np.emath.sqrt(float(radicand))) for radicand in field.radicands))
    units = list(map(prod, basis))
    terms = np.zeros((max(matrix.degree, 0) + 1, *matrix.shape), np.result_type(1.0, *units))
    for side, unit in enumerate(units):
        places, values = [], list[float]()
        for i, row in enumerate(matrix.rows):
            for j, entry in row.items():
                part = field.coordinates(entry)[side] if field.radicands else entry
                places.append((part.degree() + 1, i, j))
                bottom, tops = _over_one_denominator(part)
                values += (_quotient(top, bottom) for top in tops)
        lengths, rows, columns = np.array(places, int).reshape(-1, 3).T
        powers = np.arange(len(values)) - np.repeat(np.cumsum(lengths) - lengths, lengths)
        terms[powers, rows.repeat(lengths), columns.repeat(lengths)] += unit * np.array(values)
    return terms if terms.imag.any() else terms.real


def _over_one_denominator(polynomial: Any) -> tuple[int, Iterator[int]]:
    """Return the denominator of a rational polynomial, and the numerators of its coefficients."""
    return int(polynomial.denom()), map(int, polynomial.numer().coeffs())


def _quotient(top: int, bottom: int) -> float:
    try:
        return top / bottom
    except OverflowError:
        return inf if top > 0 else -inf


def _is_quotient(double: float, top: int, bottom: int) -> bool:
    numerator, denominator = double.as_integer_ratio()
    return numerator * bottom == denominator * top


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
