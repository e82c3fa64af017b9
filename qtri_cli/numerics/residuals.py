"""How far rounded vectors and maps are from exact ones. |A| is A's largest coefficient."""

from collections.abc import Iterable, Sequence

from ..algebra.series import images
from ..fields import Field, Poly, Rational
from ..model.matrix import PolyMatrix
from ..model.vectors import RootVector
from .balls import magnitude, magnitudes, root_modulus
from .decimals import leading_place


def vector_residual(matrix: PolyMatrix, roots: Sequence[RootVector], digits: int) -> Rational:
    """Bound |r| / (|P| |w| + |q| |f^k|) for each vector w, where P w = q f^k + r.

    The variable is scaled to give f's roots modulus 1. Else a large root would magnify r alone.
    """
    field, worst = matrix.field, Rational(0)
    whole = magnitudes(matrix.nonzero_entries(), field, digits)
    for root, image in zip(roots, images(matrix, [r.vector for r in roots]), strict=True):
        modulus, radius = root.prime**root.order, root_modulus(root.prime, field) or Rational(1)
        pairs = [divmod(entry, modulus) for entry in image.values()]
        rest, vector, quotient, divisor = (
            _largest(magnitudes(part, field, digits), radius)
            for part in ([r for _, r in pairs], root.vector, [q for q, _ in pairs], [modulus])
        )
        if rest:
            worst = max(worst, rest / (_largest(whole, radius) * vector + quotient * divisor))
    return _rounded_up(worst)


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
    return _rounded_up(top / (first * second)) if first and second else Rational(int(top != 0))


def _rounded_up(value: Rational) -> Rational:
    """Return two significant digits."""
    if value == 0:
        return value
    unit = Rational(10) ** (leading_place(value) - 1)
    return (value / unit).ceil() * unit
