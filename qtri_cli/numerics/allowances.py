"""How far each number of a rounded vector or map may lie from the true one.

A number is held to its own significant digits, so no scaling changes the verdict. The exception
is a column whose coefficients all end at one decimal place, as in the files of release 1.1.0:
there each may also be off by its rounding to that place.
"""

from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

import flint
from flint import arb, arb_poly, fmpq_poly, fmpz

from ..fields import Field, Poly, Rational
from ..model import Row
from .balls import balls_of, largest_by_power, quanta_for, taylor

LEAST_DIGITS = 16  # of vectors and maps, however few the eigenvalues have
_LOOSEST = Rational(1, 1000)  # no rounding excuses more than this part of a vector's largest entry


class Mode(NamedTuple):
    """A vector that is said to hold a Jordan chain of this order at the root of the prime.

    If it is N v, then ``terms`` has the columns of N, each with its entry of v.
    """

    prime: Poly
    order: int
    vector: Row
    terms: Sequence[tuple[Row, Poly]] = ()


def tolerance(digits: int) -> Rational:
    """Return the relative error allowed where eigenvalues have so many digits."""
    return Rational(10) ** (3 - max(digits, LEAST_DIGITS))


def last_place(values: Sequence[Rational]) -> Rational:
    """Return the largest power of ten that divides these decimals; 0 if they are all zero.

    Another factor of their denominators makes it that much smaller.
    """
    joined = fmpq_poly(list(values))
    if joined.is_zero():
        return Rational(0)
    top, bottom = joined.numer().content(), joined.denom()
    tens = fmpz(10) ** bottom.bit_length()
    rest = bottom // bottom.gcd(tens)
    text = str(top * tens * rest // bottom)
    return Rational(10) ** (len(text) - len(text.rstrip("0"))) / (tens * rest)


def chain_at(mode: Mode, node: Any, size: int, field: Field) -> list[Any]:
    """Return the first Taylor coefficients of the vector at the node, one vector after another."""
    chain = [flint.acb(0)] * (size * mode.order)
    for i, entry in zip(mode.vector, balls_of(mode.vector.values(), field), strict=True):
        chain[i::size] = [own(node) for own in taylor(entry, mode.order)]
    return chain


def chain_allowances(
    mode: Mode, node: Any, chain: Sequence[Any], field: Field, digits: int
) -> list[Any] | None:
    """Return the error allowed in each number of the chain; None if its eigenvector may be 0."""
    size, order, relative = len(chain) // mode.order, mode.order, arb(tolerance(digits))
    largest = max(value.abs_lower() for value in chain[:size])
    if not largest > 0 or any(value.rad() > relative * largest for value in chain[:size]):
        return None
    modulus = node.abs_upper()
    reach = max(modulus, arb(1))
    sums, rounding = [arb_poly()] * size, arb_poly()
    for column, weight in mode.terms or [(mode.vector, field.one)]:
        powers = range(0 if mode.terms else order * mode.prime.degree())
        factor, *entries = _moduli([weight, *column.values()], field)
        rounding += factor * _grid(column, field, digits, [largest / reach**k for k in powers])
        for i, entry in zip(column, entries, strict=True):
            sums[i] = sums[i] + entry * factor
    least = min([largest, *(s for own in sums if (s := own(modulus).upper()) > 0)])
    series = [[own(modulus) for own in taylor(total, order)] for total in sums]
    allowances = []
    for t, grid in enumerate(taylor(rounding, order)):
        values = [value.abs_upper() for value in chain[t * size : (t + 1) * size]]
        norm = max(*values, (largest / reach**t).upper())
        for value, own in zip(values, series, strict=True):
            # Where terms cancel, their rounding remains. It is never let past the norm's digits.
            terms = (own[t] + (own[0] / modulus**t if modulus > 0 else 0)).upper()
            coarse = (grid(modulus) + relative**2 * terms).upper()
            fine = relative * (value + min(terms, norm) + least / reach**t)
            allowances.append((fine + min(coarse, (norm * _LOOSEST).upper())).upper())
    return allowances


def quotient_fault(
    difference: Sequence[Row],
    columns: Sequence[Row],
    divisor: Sequence[Row],
    powers: Sequence[slice],
    field: Field,
    digits: int,
) -> tuple[int, int] | None:
    """Return a place where A - M Q has a coefficient that the rounding of M does not explain.

    ``columns`` are those of M, ``divisor`` has those of Q, and ``powers`` says which coefficients
    of each column of the difference would be zero if M were not rounded.
    """
    surds = any(r > 0 for r in field.radicands)  # then a coefficient's own terms may cancel
    heights = (field.measure(p).height for row in difference for p in row.values() if surds)
    with flint.ctx.workprec(4 * digits + 128 + 2 * max(heights, default=0)):
        relative = arb(tolerance(digits))
        grids = [_grid(column, field, digits) for column in columns]
        left, right = (
            [dict(zip(own, _moduli(own.values(), field), strict=True)) for own in matrix]
            for matrix in (columns, divisor)
        )
        coarse = [sum((grids[k] * q for k, q in own.items()), arb_poly()) for own in right]
        for i, row in enumerate(difference):
            for j, found in zip(row, _moduli(row.values(), field), strict=True):
                terms = (left[k][i] * q for k, q in right[j].items() if i in left[k])
                allowed = sum(terms, arb_poly()) * relative + coarse[j]
                if any(found[k] > allowed[k] for k in range(found.length())[powers[j]]):
                    return i, j
    return None


def _moduli(polynomials: Iterable[Poly], field: Field) -> list[Any]:
    return [arb_poly([c.abs_upper() for c in p.coeffs()]) for p in balls_of(polynomials, field)]


def _grid(column: Row, field: Field, digits: int, sizes: Sequence[Any] = ()) -> Any:
    """Bound, for each power, the error of rounding to the last place that the column shows.

    That place is no coarser than the last digit of the power's size, by default its largest
    coefficient. A finer place in one power makes all finer.
    """
    sizes = sizes or largest_by_power(balls_of(column.values(), field))
    quanta = quanta_for(sizes, max(digits, LEAST_DIGITS))
    parts = [part for entry in column.values() for part in field.coordinates(entry)]
    shown = (last_place([part[k] for part in parts]) / q for k, q in enumerate(quanta))
    error = min([Rational(1), *filter(None, shown)]) * Rational(6 if field.closure == 2 else 9, 10)
    return arb_poly([q * error if size > 0 else 0 for q, size in zip(quanta, sizes, strict=True)])
