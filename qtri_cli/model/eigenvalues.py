"""The finite eigenvalues as complex numbers, and on which side of the axis or circle they lie."""

from collections import Counter
from collections.abc import Iterable, Sequence
from sys import float_info
from typing import NamedTuple

from ..errors import InputError
from ..fields import (
    DEFAULT_DIGITS,
    MAX_DIGITS,
    Field,
    Point,
    Poly,
    Rational,
    conjugate,
    is_decimal,
    leading_place,
    monic,
    number_text,
    point_complex,
    point_text,
    roots,
    round_to_digits,
)
from .spectrum import ModulusDigits, SpectralData

# The header of spectral data in CSV.
COLUMNS = ("real", "imaginary", "multiplicity", "chains", "kind", "rank", "grade", "digits")

_TEN = Rational(10)


class Eigenvalue(NamedTuple):
    """One eigenvalue. Its texts are off by at most a unit of their last digit.

    A part is "0" if it is exactly zero, and such as "0e-28" if it is only known to be that small.
    """

    point: Point  # the value of the texts
    multiplicities: tuple[int, ...]  # ascending and nonzero: the lengths of its Jordan chains
    real: str
    imaginary: str
    digits: tuple[int, int]  # certified in each part; 0 where not even the sign is
    prime: Poly  # the irreducible of the data that it is a root of


class Counts(NamedTuple):
    """Finite eigenvalues, with their algebraic multiplicities, by their side of a curve."""

    inside: int  # left of the imaginary axis, or inside the unit circle
    on: int
    outside: int
    undecided: int


def eigenvalues(data: SpectralData, digits: int = DEFAULT_DIGITS) -> list[Eigenvalue]:
    """Return the distinct finite eigenvalues, for a field that ``lies_in_complex_numbers``.

    They go by modulus, then by real part; of two conjugates the upper one is first.
    Rounded data gives the digits that it has, and exact data those asked for. Two that would be
    written the same get more, up to ``MAX_DIGITS``.
    """
    places = data.digits or digits
    listed = _listed(data, places)
    if not isinstance(data.digits, ModulusDigits):
        # Rounding gave more digits to the roots that would have met, in these same steps.
        while len(shared := Counter(e.point for e in listed)) < len(listed) and places < MAX_DIGITS:
            places += max(places // 2, 2)
            pairs = zip(listed, _listed(data, places), strict=True)
            listed = [finer if shared[e.point] > 1 else e for e, finer in pairs]
    coarse = min(max((data.digits or digits) - 2, 1), 20)  # so that equal moduli tie
    return sorted(
        listed,
        key=lambda e: (round_to_digits(square(e.point), coarse), e.point[0], -e.point[1]),
    )


def _listed(data: SpectralData, places: int) -> list[Eigenvalue]:
    return [
        _eigenvalue(root, prime, tuple(filter(None, sequence)), data, places)
        for prime, sequence in data.irreducibles
        for root in roots(prime, data.field, places)
    ]


def eigenvalue_keys(data: SpectralData) -> list[dict[str, object]]:
    """Return the value of the key ``eigenvalues``, a function of the stored data alone."""
    return [
        {"real": e.real, "imaginary": e.imaginary, "multiplicities": list(e.multiplicities)}
        for e in eigenvalues(data)
    ]


def as_double(eigenvalue: Eigenvalue) -> complex:
    """Return the nearest complex double, or refuse if there is none."""
    value = point_complex(eigenvalue.point)
    size = max(abs(value.real), abs(value.imag))
    if eigenvalue.point != (0, 0) and not float_info.min <= size <= float_info.max:
        text = point_text(eigenvalue.point, 3)
        raise InputError(f"the eigenvalue {text} is beyond the range of doubles")
    return value


def chains_in_doubles(data: SpectralData) -> list[tuple[complex, int]]:
    """Return each Jordan chain's eigenvalue and length, with ``inf`` for those at infinity."""
    finite = [(as_double(e), length) for e in eigenvalues(data) for length in e.multiplicities]
    return finite + [(complex("inf"), length) for length in data.infinity if length]


def square(point: Point) -> Rational:
    """Return the square of the modulus."""
    return point[0] * point[0] + point[1] * point[1]


def difference(first: Point, second: Point) -> Point:
    return first[0] - second[0], first[1] - second[1]


def _eigenvalue(
    root: Point, prime: Poly, chains: tuple[int, ...], data: SpectralData, places: int
) -> Eigenvalue:
    if _has_digits_in_each_part(root, data):
        point = round_to_digits(root[0], places), round_to_digits(root[1], places)
        real, imaginary = (
            number_text(part, places, zeros=data.digits is not None) for part in root
        )
        return Eigenvalue(point, chains, real, imaginary, (places, places), prime)
    last = leading_place(2 * _radius(root, places)) + 1
    parts = [_to_place(part, last) for part in root]
    if data.field.closure == 2 and prime.degree() == 1:  # what is real stays so over RR
        parts[1] = Rational(0), "0", places
    (x, real, first), (y, imaginary, second) = parts
    return Eigenvalue((x, y), chains, real, imaginary, (first, second), prime)


def _has_digits_in_each_part(root: Point, data: SpectralData) -> bool:
    """Say whether each part is as good as ``digits`` says, however small beside the other."""
    if data.digits is None or root == (0, 0):
        return True
    if isinstance(data.digits, ModulusDigits):
        return False
    # Release 1.0.0 did not mark what `mobius` had moved. Rounding leaves only decimals.
    smaller = min(map(abs, root))
    return smaller > _radius(root, data.digits) or is_decimal(smaller)


def _radius(root: Point, digits: int) -> Rational:
    """Bound the distance to the true eigenvalue: 5 units of the last digit, and a margin."""
    larger, smaller = max(map(abs, root)), min(map(abs, root))
    return 6 * _TEN**-digits * (larger + smaller / 2)


def _to_place(part: Rational, last: int) -> tuple[Rational, str, int]:
    """Return the nearest multiple of 10^last, its text, and its count of significant digits."""
    units = Rational((part / _TEN**last + Rational(1, 2)).floor())
    if units == 0:
        return units, f"0e{last}", 0
    value, digits = units * _TEN**last, leading_place(abs(units)) + 1
    return value, number_text(value, digits, zeros=True), digits


def axis_counts(data: SpectralData) -> Counts:
    """Count those left of, on and right of the imaginary axis. Each side given is proved.

    Rounding keeps the sign of each part, zero included, so only ``mobius`` can leave a doubt.
    """
    sides: list[tuple[int | None, int]] = []
    for prime, sequence in data.irreducibles:
        for root in roots(prime, data.field, data.digits or DEFAULT_DIGITS):
            sure = _has_digits_in_each_part(root, data) or (
                abs(root[0]) > _radius(root, data.digits or 0)
            )
            sides.append((_sign(root[0]) if sure else None, sum(sequence)))
    return _counts(sides)


def circle_counts(data: SpectralData) -> Counts:
    """Count those inside, on and outside the unit circle. Each side given is proved.

    A rounded eigenvalue is undecided if the circle passes within its error, unless the data
    that it was rounded from is still at hand.
    """
    source = data.unrounded or data
    digits = data.digits or DEFAULT_DIGITS
    return _counts(
        (side, sum(sequence))
        for prime, sequence in source.irreducibles
        for side in (
            _exact_circle_sides(prime, data.field, digits)
            if source.digits is None
            else [_circle_side(root, digits) for root in roots(prime, data.field, digits)]
        )
    )


def _circle_side(root: Point, digits: int) -> int | None:
    radius, squared = _radius(root, digits), square(root)
    if squared > (1 + radius) ** 2:
        return 1
    return -1 if radius < 1 and squared < (1 - radius) ** 2 else None


def _exact_circle_sides(prime: Poly, field: Field, digits: int) -> Sequence[int | None]:
    """An irreducible with a root on the circle has the mirror image of each root as a root too.

    So a root near the circle, with no other near it, is its own image.
    """
    digits = max(digits, 8)
    while True:
        points = roots(prime, field, digits)
        sides = [_circle_side(point, digits) for point in points]
        near = [point for point, side in zip(points, sides, strict=True) if side is None]
        if not near:
            return sides
        reach = _TEN ** (4 - 2 * digits)
        if monic(field.reversal(conjugate(prime, field), prime.degree())) == prime and all(
            sum(square(difference(point, other)) < reach for other in points) == 1 for point in near
        ):
            return [side or 0 for side in sides]
        digits *= 2


def _sign(value: Rational) -> int:
    return int(value > 0) - int(value < 0)


def _counts(sides: Iterable[tuple[int | None, int]]) -> Counts:
    totals: Counter[int | None] = Counter()
    for side, multiplicity in sides:
        totals[side] += multiplicity
    return Counts(totals[-1], totals[0], totals[1], totals[None])
