"""The Jordan chains that a root vector stands for, as complex numbers."""

from collections.abc import Sequence
from typing import Any, TypeAlias

import flint
from flint import acb, acb_poly, arb

from ..fields import Field, Point, Poly, Rational, Scalar, gaussian
from ..model import RootVector
from ..model.eigenvalues import Interval, modulus_bound
from .allowances import LEAST_DIGITS
from .balls import ball_around, balls_of, midpoint, taylor
from .decimals import common_unit, is_decimal, last_unit
from .roots import approximate, root_error, roots

Entry: TypeAlias = tuple[Interval, Interval]  # the real and the imaginary part

_DIGITS = 20  # of the values that a page rounds


def chains_at_roots(root: RootVector, field: Field) -> list[list[list[Point]]]:
    """Return the chain at each root of the prime, in the order of ``roots``.

    The vector must not vanish there. The precision grows until cancellation leaves a double's
    accuracy. At the roots of an irreducible of degree above 2 the vector's size means nothing
    and may overflow, so there the eigenvector's largest entry is scaled to 1.
    """
    prime, order, vector = root
    if order == 1 and not field.radicands and not root_error(prime, field, _DIGITS):
        rests = [(rest[0], rest[1]) for rest in (entry % prime for entry in vector)]
        points = roots(prime, field, _DIGITS)  # they are rational, as rounded ones are
        return [[[(a + b * x, b * y) for a, b in rests]] for x, y in points]
    digits = 30 if prime.degree() > 2 else 330  # where it is cheap, no double is taken for 0
    while True:
        with flint.ctx.workprec(4 * digits):
            steps = list(zip(*(taylor(p, order) for p in balls_of(vector, field)), strict=True))
            chains = [
                [[entry(point) for entry in step] for step in steps]
                for point in (ball_around(z, digits) for z in roots(prime, field, digits))
            ]
            leads = [max(chain[0], key=lambda value: value.abs_lower()) for chain in chains]
            if all(map(_accurate, chains, leads)):
                scales = leads if prime.degree() > 2 else [1] * len(leads)
                return [
                    [[_point(value / scale) for value in step] for step in chain]
                    for chain, scale in zip(chains, scales, strict=True)
                ]
        digits *= 4


def upper_chain(root: RootVector, field: Field, digits: int) -> list[list[Entry]]:
    """Return the chain at the prime's root on or above the real axis, over RR or CC.

    If ``digits`` is 0 the vector is exact: then each part is exactly 0 or has a small relative
    error, as it is reduced in the field before it is evaluated. Otherwise the vector was rounded
    along with eigenvalues of these digits, and the errors cover that.
    """
    prime, order, vector = root
    point, exact_root = roots(prime, field, _DIGITS)[-1], not root_error(prime, field, _DIGITS)
    centre, relative = prime[1] / -2, Rational(10) ** -_DIGITS

    def evaluated(scalar: Scalar, height: Rational | None = None) -> Entry:
        exact = gaussian(scalar, field) is not None and (height is None or exact_root)
        x, y = approximate(scalar, field, _DIGITS)
        x, y = (x, y) if height is None else (y, x * height)
        return Interval(x, abs(x) * relative * (not exact)), Interval(
            y, abs(y) * relative * (not exact)
        )

    def value(entry: Poly) -> Entry:
        rest = entry % prime
        if prime.degree() == 1:
            return evaluated(rest[0])
        return evaluated(rest[0] + rest[1] * centre)[0], evaluated(rest[1], point[1])[1]

    series = [list(map(value, taylor(entry, order))) for entry in vector]
    if digits:
        length = order * prime.degree()
        grid = _grid(point, length, max(digits, LEAST_DIGITS))
        with flint.ctx.workprec(64):
            node = ball_around(point, _DIGITS)
            for own, entry in zip(series, vector, strict=True):
                errors = taylor(_rounding_error(entry, grid, abs(node), field), order)
                own[:] = map(_widened, own, (error(node) for error in errors))
    return [list(step) for step in zip(*series, strict=True)]


def _grid(point: Point, length: int, digits: int) -> list[Rational]:
    """Return for each power a power of ten that no coefficient of it is rounded more coarsely to.

    At the root, that unit is at most the last digit of 1.
    """
    size = arb(max(modulus_bound(point) * Rational(7, 8), Rational(1)))
    return [last_unit(midpoint(arb(1.1) / size**k), digits + 1) for k in range(length)]


def _rounding_error(entry: Poly, grid: Sequence[Rational], modulus: Any, field: Field) -> Any:
    """Return a polynomial of balls around 0 that holds the error of a rounded entry.

    An entry with decimals below the grid was rounded more finely, and evenly: at a root of this
    modulus, the units of its powers differ by less than a factor of ten.
    """
    stored = (gaussian(scalar, field) or () for scalar in entry.coeffs())
    finer = [
        (k, arb(own))
        for k, (unit, parts) in enumerate(zip(grid, stored, strict=False))
        for part in parts
        if part and is_decimal(part) and (own := common_unit([part])) < unit
    ]
    units = list(map(arb, grid))
    if finer and modulus > 0:
        finest = min((10 * unit * modulus**k).upper() for k, unit in finer)
        units = [unit.min(finest / modulus**k) for k, unit in enumerate(units)]
    else:
        for k, unit in finer:
            units[k] = units[k].min(unit)
    radii = (arb(0, (0.65 * unit).abs_upper()) for unit in units)
    return acb_poly([acb(radius, radius if field.closure == 1 else 0) for radius in radii])


def _widened(entry: Entry, ball: Any) -> Entry:
    real, imaginary = (
        Interval(part.centre, part.error + midpoint(extra.abs_upper()))
        for part, extra in zip(entry, (ball.real, ball.imag), strict=True)
    )
    return real, imaginary


def _accurate(chain: Sequence[Sequence[Any]], lead: Any) -> bool:
    """Say whether each part has a double's digits, or may be 0 and is small beside the lead."""
    parts = (part for step in chain for value in step for part in (value.real, value.imag))
    return all(p.rad() * 2**60 < (lead if p.contains(0) else p).abs_lower() for p in parts)


def _point(ball: Any) -> Point:
    x, y = (Rational(0) if p.contains(0) else midpoint(p) for p in (ball.real, ball.imag))
    return x, y
