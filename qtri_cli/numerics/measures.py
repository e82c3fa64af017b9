"""The modulus and the damping ratio of an enclosed eigenvalue, each with its error."""

from typing import Any

import flint
from flint import arb

from ..fields import Rational
from ..fields.protocol import rational_square_root
from ..model import Eigenvalue
from ..model.eigenvalues import Interval, square
from .balls import midpoint

_BITS = 96


def modulus(eigenvalue: Eigenvalue) -> Interval:
    """Enclose |z|, which grows with the size of each part."""
    if exact := _exact_modulus(eigenvalue):
        return Interval(exact, Rational(0))
    with flint.ctx.workprec(_BITS):
        return _between(*(_length(x, y) for x, y in zip(*_sizes(eigenvalue), strict=True)))


def squared_modulus(eigenvalue: Eigenvalue) -> Interval:
    """Enclose |z|^2, the constant term of the real quadratic with the root z."""
    (x, y), (dx, dy) = eigenvalue.centre, eigenvalue.error
    return Interval(square((x, y)), dx * (2 * abs(x) + dx) + dy * (2 * abs(y) + dy))


def damping_ratio(eigenvalue: Eigenvalue) -> Interval:
    """Enclose -Re z / |z|. Its size grows with that of Re z, and falls with that of Im z."""
    (x, y), side = eigenvalue.centre, eigenvalue.axis_side
    if side == 0 or (side and y == eigenvalue.error[1] == 0):
        return Interval(Rational(-side), Rational(0))
    if exact := _exact_modulus(eigenvalue):
        return Interval(-x / exact, Rational(0))
    with flint.ctx.workprec(_BITS):
        (narrow, wide), (low, high) = _sizes(eigenvalue)
        most = wide / _length(wide, low)
        if side is None:
            return _between(-most, most)
        centre, error = _between(narrow / _length(narrow, high), most)
    return Interval(-side * centre, error)


def _exact_modulus(eigenvalue: Eigenvalue) -> Rational | None:
    return None if any(eigenvalue.error) else rational_square_root(square(eigenvalue.centre))


def _sizes(eigenvalue: Eigenvalue) -> list[tuple[Any, Any]]:
    """Return the least and the greatest size of each part."""
    return [
        (arb(max(abs(part) - error, Rational(0))), arb(abs(part) + error))
        for part, error in zip(eigenvalue.centre, eigenvalue.error, strict=True)
    ]


def _length(x: Any, y: Any) -> Any:
    return (x * x + y * y).sqrt()


def _between(low: Any, high: Any) -> Interval:
    centre = ((low + high) / 2).mid()
    error = max((end - centre).abs_upper() for end in (low, high))
    return Interval(midpoint(centre), midpoint(error))
