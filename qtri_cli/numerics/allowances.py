"""How far each number of a rounded vector or map may lie from the true one.

A number is held to its own significant digits, so no scaling changes the verdict. The exception
is a column whose coefficients all end at one decimal place, as in the files of release 1.1.0:
there each may also be off by its rounding to that place.
"""

from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

import flint
from flint import arb, arb_poly

from ..fields import Field, Poly, Rational
from ..model import Row
from .balls import balls_of, largest_by_power, quanta_for, taylor
from .decimals import common_unit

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
    columns: Any = None  # the vector and the source times it, each as a ``Column``, if at hand


def tolerance(digits: int) -> Rational:
    """Return the relative error allowed where eigenvalues have so many digits."""
    return Rational(10) ** (3 - max(digits, LEAST_DIGITS))


def chain_at(mode: Mode, node: Any, size: int, field: Field) -> list[Any]:
    """Return the first Taylor coefficients of the vector at the node, one vector after another."""
    chain = [flint.acb(0)] * (size * mode.order)
    for i, entry in zip(mode.vector, balls_of(mode.vector.values(), field), strict=True):
        chain[i] = entry(node)
        if mode.order > 1:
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
    sums, digit_errors, grid_error = [arb_poly()] * size, [arb_poly()] * size, arb_poly()
    inherited = arb(len(mode.terms) > 0)  # N keeps the grid of the vectors that it was made from
    for column, weight in mode.terms or [(mode.vector, field.one)]:
        powers = range(0 if mode.terms else order * mode.prime.degree())
        factor, *entries = _moduli([weight, *column.values()], field)
        grid, fineness = _grid(column, field, digits, [largest / reach**k for k in powers])
        if mode.terms or 10 * fineness >= 1:  # only the grids of maps were ever finer
            grid_error += factor * grid
        longest = max([arb(1), *(c for entry in entries for c in entry.coeffs())])
        inherited = min(inherited, (10 * fineness * longest).upper())
        shown = min(tolerance(digits), _last_digit(column, field))
        for i, entry in zip(column, entries, strict=True):
            sums[i] = sums[i] + entry * factor
            digit_errors[i] = digit_errors[i] + entry * factor * shown

    def coefficient(total: Any, t: int) -> Any:
        return taylor(total, t + 1)[t](modulus).upper()

    # A zero may stand for what lies below the last digit of every other entry.
    least = largest
    for k, value in enumerate(chain):
        t, i = divmod(k, size)
        if value.abs_lower() > coefficient(digit_errors[i], t):
            least = min(least, (abs(value) * (modulus if modulus > 0 else 1) ** t).upper())
    floor = least + inherited * largest / 10
    allowances = []
    for t in range(order):
        values = [value.abs_upper() for value in chain[t * size : (t + 1) * size]]
        norm = max(*values, (largest / reach**t).upper())
        for i, value in enumerate(values):
            # Rounding leaves a trace of an entry's other coefficients, and of terms that cancel.
            series = (abs(c) * modulus ** (s - t) for s, c in enumerate(chain[i::size]))
            trace = relative * sum(series if modulus > 0 else ()) + coefficient(digit_errors[i], t)
            fine = relative * (value + floor / reach**t) + min(trace.upper(), relative * norm)
            coarse = coefficient(grid_error + sums[i] * relative**2, t)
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
        grids = [_grid(column, field, digits)[0] for column in columns]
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


def _last_digit(column: Row, field: Field) -> Rational:
    """Bound the relative error of rounding to as many digits as the longest coefficient has."""
    values = (c for p in column.values() for part in field.coordinates(p) for c in part.coeffs())
    return 100 * min((common_unit([c]) / abs(c) for c in values if c != 0), default=Rational(1))


def _grid(
    column: Row, field: Field, digits: int, sizes: Sequence[Any] = ()
) -> tuple[Any, Rational]:
    """Bound, for each power, the error of rounding to the last place that the column shows.

    That place is no coarser than the last digit of the power's size, by default its largest
    coefficient. A finer place in one power makes all finer, by a factor that is returned too.
    """
    sizes = sizes or largest_by_power(balls_of(column.values(), field))
    quanta = quanta_for(sizes, max(digits, LEAST_DIGITS))
    parts = [part for entry in column.values() for part in field.coordinates(entry)]
    shown = (common_unit([part[k] for part in parts]) / q for k, q in enumerate(quanta))
    fineness = min([Rational(1), *filter(None, shown)])
    error = fineness * Rational(6 if field.closure == 2 else 9, 10)
    bounds = [q * error if size > 0 else 0 for q, size in zip(quanta, sizes, strict=True)]
    return arb_poly(bounds), fineness
