"""The finite eigenvalues of spectral data, each enclosed, and their sides of the axis or circle."""

from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Iterable, Sequence

from ..fields import Field, Point, Poly, Rational, conjugate, monic
from ..model import DEFAULT_DIGITS, Accuracy, Counts, Eigenvalue, Irreducible, SpectralData
from ..model.eigenvalues import Sides, difference, modulus_bound, square
from .decimals import is_decimal
from .roots import root_error, roots


def enclosures(data: SpectralData, digits: int = DEFAULT_DIGITS) -> Sequence[Eigenvalue]:
    """Return the distinct finite eigenvalues, for a field that ``lies_in_complex_numbers``.

    Those of exact data have at least these digits; rounded data gives what it has.
    """
    return data.enclosures or of_irreducibles(data, data.digits or digits)


def of_irreducibles(data: SpectralData, digits: int) -> list[Eigenvalue]:
    """Return the eigenvalues that the irreducibles alone give, as for data read from a file."""
    return [e for own in data.irreducibles for e in of_irreducible(own, data, digits)]


def of_irreducible(irreducible: Irreducible, data: SpectralData, digits: int) -> list[Eigenvalue]:
    """Return an eigenvalue for each root of one of the data's irreducibles."""
    prime, field, accuracy = irreducible.polynomial, data.field, data.accuracy
    chains = tuple(filter(None, irreducible.multiplicities))
    if accuracy is None:
        return _of_exact_prime(prime, chains, field, digits)
    return [
        Eigenvalue(
            z, stored_error(z, accuracy, field), chains, circle_side(z, accuracy.radius(z)), prime
        )
        for z in roots(prime, field, digits)
    ]


def has_digits_in_each_part(point: Point, accuracy: Accuracy) -> bool:
    """Say whether each part of a stored eigenvalue has the digits, however small it is."""
    if accuracy.of_modulus:
        return point == (0, 0)
    # Release 1.0.0 did not mark what `mobius` had moved. Rounding leaves only decimals.
    smaller = min(map(abs, point))
    return smaller > accuracy.radius(point) or is_decimal(smaller)


def stored_error(point: Point, accuracy: Accuracy, field: Field) -> Point:
    """Bound the error in each part of a stored eigenvalue. Over RR what is real stays so."""
    if has_digits_in_each_part(point, accuracy):
        return abs(point[0]) * accuracy.relative_error, abs(point[1]) * accuracy.relative_error
    radius = accuracy.radius(point)
    return radius, Rational(0) if field.closure == 2 and point[1] == 0 else radius


def circle_side(centre: Point, radius: Rational) -> int | None:
    """Return the side of the unit circle on which a whole disc lies, or None if there is none."""
    squared = square(centre)
    if squared > (1 + radius) ** 2:
        return 1
    if radius < 1 and squared < (1 - radius) ** 2:
        return -1
    return 0 if radius == 0 else None


def _of_exact_prime(
    prime: Poly, chains: tuple[int, ...], field: Field, digits: int
) -> list[Eigenvalue]:
    """Enclose the roots of an exact irreducible, finely enough to place each by the unit circle.

    An irreducible with a root on the circle has the mirror image of each root as a root too.
    So a root near the circle, with no other near it, is its own image.
    """
    while True:
        points, relative = roots(prime, field, digits), root_error(prime, field, digits)
        sides = [circle_side(z, relative * modulus_bound(z)) for z in points]
        near = [z for z, side in zip(points, sides, strict=True) if side is None]
        if not near or (
            monic(field.reversal(conjugate(prime, field), prime.degree())) == prime
            and all(_is_alone(z, points, 16 * relative) for z in near)
        ):
            return [
                Eigenvalue(
                    z, (abs(z[0]) * relative, abs(z[1]) * relative), chains, side or 0, prime
                )
                for z, side in zip(points, sides, strict=True)
            ]
        digits *= 2


def _is_alone(point: Point, points: Sequence[Point], reach: Rational) -> bool:
    """Say whether no other of the sorted points is within reach of this one."""
    start = bisect_left(points, point[0] - reach, key=lambda z: z[0])
    stop = bisect_right(points, point[0] + reach, key=lambda z: z[0])
    return sum(square(difference(point, z)) < reach * reach for z in points[start:stop]) == 1


def counts_of(eigenvalues: Sequence[Eigenvalue]) -> Counts:
    """Count the eigenvalues on each side of the axis and of the circle. Each side is proved."""
    return Counts(
        _sides((e.axis_side, e) for e in eigenvalues),
        _sides((e.circle_side, e) for e in eigenvalues),
    )


def _sides(sides: Iterable[tuple[int | None, Eigenvalue]]) -> Sides:
    totals: Counter[int | None] = Counter()
    for side, eigenvalue in sides:
        totals[side] += sum(eigenvalue.multiplicities)
    return Sides(totals[-1], totals[0], totals[1], totals[None])
