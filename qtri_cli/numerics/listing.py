"""The finite eigenvalues as files and tables list them: in decimals, by increasing modulus."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from sys import float_info
from typing import NamedTuple

from ..errors import InputError
from ..fields import Point, Rational
from ..model import DEFAULT_DIGITS, MAX_DIGITS, Accuracy, Eigenvalue, SpectralData
from ..model.eigenvalues import SIDES, Condition, difference, square
from ..model.rational import of_sign
from .decimals import leading_place, number_text, point_complex, point_text, round_to_digits
from .enclosures import (
    counts_of,
    enclosures,
    has_digits_in_each_part,
    of_irreducibles,
    stored_error,
)
from .roots import roots

# The header of spectral data in CSV.
COLUMNS = ("real", "imaginary", "multiplicity", "chains", "kind", "rank", "grade", "digits")
_ORDER_DIGITS = 20  # squared moduli that agree in these count as equal
WRITE_JSON = "write JSON, or start again from the exact source"


class Listed(NamedTuple):
    """An eigenvalue in two texts, which are off by at most a unit of their last digit.

    A part is "0" if it is exactly zero, and such as "0e-28" if it is only known to be that small.
    """

    eigenvalue: Eigenvalue
    point: Point  # the value of the texts
    unrounded: Point  # the best value at hand, from which to round to fewer digits
    real: str
    imaginary: str
    digits: tuple[int, int]  # certified in each part; 0 where not even the sign is

    @property
    def multiplicities(self) -> tuple[int, ...]:
        return self.eigenvalue.multiplicities

    @property
    def item(self) -> dict[str, object]:
        """What a file holds of it."""
        chains = list(self.multiplicities)
        return {"real": self.real, "imaginary": self.imaginary, "multiplicities": chains}


def listed_eigenvalues(data: SpectralData) -> list[Listed]:
    """Return the distinct finite eigenvalues, in texts that depend on the stored data alone.

    They go by modulus, then by real part; of two conjugates the upper one is first.
    Two that would be written the same get more digits, up to ``MAX_DIGITS``.
    """
    digits = places = data.digits or DEFAULT_DIGITS
    listed = [_in_decimals(e, e.stored, e.centre, data, places) for e in enclosures(data)]
    if not (data.accuracy and data.accuracy.of_modulus):
        # Rounding gave more digits to the roots that would have met, in these same steps.
        while len(shared := Counter(e.point for e in listed)) < len(listed) and places < MAX_DIGITS:
            places = more_digits(places)
            listed = [
                _in_decimals(e.eigenvalue, finer.centre, finer.centre, data, places)
                if shared[e.point] > 1
                else e
                for e, finer in zip(listed, of_irreducibles(data, places), strict=True)
            ]
    coarse = min(max(digits - 2, 1), _ORDER_DIGITS)  # so that equal moduli tie
    return sorted(listed, key=lambda e: _place(e.point, coarse))


def listed_of_sign(data: SpectralData, sign: int) -> list[Listed]:
    """Return the finite zeros (1) or poles (-1) of rational data, with positive multiplicities."""
    return [
        e._replace(eigenvalue=e.eigenvalue._replace(multiplicities=own))
        for e in listed_eigenvalues(data)
        if (own := of_sign(e.multiplicities, sign))
    ]


def listed_by_irreducible(data: SpectralData) -> dict[int, list[Listed]]:
    """Return the eigenvalues by the index of their irreducible, in the order of the lowest ones."""
    exact = {id(prime): k for k, (prime, _) in enumerate(data.irreducibles)}
    # Rounding keeps its enclosures in the order of the irreducibles, so many to each as its degree.
    owners = (k for k, (prime, _) in enumerate(data.irreducibles) for _ in range(prime.degree()))
    stored = dict(zip((e.stored for e in data.enclosures), owners, strict=False))
    groups: dict[int, list[Listed]] = {}
    for e in listed_eigenvalues(data):
        index = stored[e.eigenvalue.stored] if stored else exact[id(e.eigenvalue.prime)]
        groups.setdefault(index, []).append(e)
    return groups


def order_by_modulus(data: SpectralData) -> list[int]:
    """Return the indices of the irreducibles over RR or CC, in the order of their lowest roots."""
    places = [
        min(_place(z, _ORDER_DIGITS) for z in roots(prime, data.field, DEFAULT_DIGITS))
        for prime, _ in data.irreducibles
    ]
    return sorted(range(len(places)), key=places.__getitem__)


def sorted_by_modulus(data: SpectralData) -> SpectralData:
    """Return the data with its irreducibles in the order of a Jordan form, not the normal one."""
    if not data.field.closure:
        return data
    ordered = tuple(data.irreducibles[k] for k in order_by_modulus(data))
    return replace(data, irreducibles=ordered, enclosures=())


def _place(point: Point, digits: int) -> tuple[Rational, Rational, Rational]:
    return round_to_digits(square(point), digits), point[0], -point[1]


def more_digits(digits: int) -> int:
    """Return the digits to try next for eigenvalues that these do not tell apart."""
    return digits + max(digits // 2, 2)


def eigenvalue_keys(data: SpectralData, conditions: Sequence[Condition] = ()) -> dict[str, object]:
    """Return the keys ``eigenvalues`` and ``counts``."""
    listed = listed_eigenvalues(data)
    curves = zip(SIDES.items(), counts_of([e.eigenvalue for e in listed]), strict=True)
    return {
        "eigenvalues": [
            e.item | ({} if condition is None else {"condition": condition})
            for e, condition in zip(listed, conditions_beside(listed, conditions), strict=True)
        ],
        "counts": {curve: dict(zip(names, own, strict=True)) for (curve, names), own in curves},
    }


def conditions_beside(
    listed: Sequence[Listed], conditions: Sequence[Condition]
) -> list[float | None]:
    """Give each condition to the eigenvalue that is nearest to its own."""
    found: list[float | None] = [None] * len(listed)
    if conditions and listed:
        points = Neighbourhoods([e.eigenvalue.stored for e in listed])
        places = {e.point: k for k, e in enumerate(listed)}
        for point, estimate in conditions:
            found[places[point] if point in places else points.around(point)[0]] = estimate
    return found


class Neighbourhoods:
    """Finds among many points those near a given one."""

    def __init__(self, points: Sequence[Point]) -> None:
        import numpy as np

        self.points, self.values = points, np.array(list(map(point_complex, points)))

    def around(self, point: Point, radius: Rational | int = 0) -> list[int]:
        """Return the index of the nearest point, then those of all others within the radius."""
        import numpy as np

        value, reach = point_complex(point), point_complex((Rational(radius), Rational(0))).real
        with np.errstate(all="ignore"):
            gaps = abs(self.values - value)
            far = gaps > 2 * max(gaps.min(), reach) + 1e-14 * np.abs(value) + float_info.min
        near = np.flatnonzero(~far).tolist()
        first, *rest = sorted((square(difference(self.points[k], point)), k) for k in near)
        return [first[1], *(k for distance, k in rest if distance <= radius**2)]


def digits_held(listed: Sequence[Listed], values: Sequence[Point], most: int) -> int:
    """Return the digits, up to ``most``, that a file with these values for the eigenvalues holds.

    Each value is then within ``relative_error`` of its eigenvalue, relative to the modulus of
    either, which is what a reader of the file relies on. Data with no such digit is refused.
    """
    digits = most
    for e, value in zip(listed, values, strict=True):
        offset, error = difference(value, e.eigenvalue.centre), e.eigenvalue.error
        distance = square((abs(offset[0]) + error[0], abs(offset[1]) + error[1]))
        size = square(value)
        if any(offset):  # else the bound that was stated for this very value holds
            x, y = (max(abs(p) - d, 0 * d) for p, d in zip(e.eigenvalue.centre, error, strict=True))
            size = min(size, square((x, y)))
        while digits and distance > Accuracy(digits).relative_error ** 2 * size:
            digits -= 1
    if digits < 1:
        raise InputError(f"no digit of an eigenvalue is certain; {WRITE_JSON}")
    return digits


def as_double(listed: Listed) -> complex:
    """Return the complex double nearest to an eigenvalue's texts, or refuse if there is none."""
    return _in_range(listed.point)


def stored_double(listed: Listed) -> complex:
    """Return the complex double nearest to a stored eigenvalue, or refuse if there is none."""
    return _in_range(listed.eigenvalue.stored)


def _in_range(point: Point) -> complex:
    value = point_complex(point)
    size = max(abs(value.real), abs(value.imag))
    if point != (0, 0) and not float_info.min <= size <= float_info.max:
        text = point_text(point, 3)
        raise InputError(f"the eigenvalue {text} is beyond the range of doubles")
    return value


def chains_in_doubles(
    data: SpectralData, listed: Sequence[Listed] = ()
) -> list[tuple[complex, int]]:
    """Return each Jordan chain's eigenvalue and length, with ``inf`` for those at infinity."""
    listed = listed or listed_eigenvalues(data)
    finite = [(stored_double(e), k) for e in listed for k in e.multiplicities]
    return finite + [(complex("inf"), length) for length in data.infinity if length]


def _in_decimals(
    eigenvalue: Eigenvalue, value: Point, unrounded: Point, data: SpectralData, places: int
) -> Listed:
    accuracy = data.accuracy
    if accuracy is None or has_digits_in_each_part(value, accuracy):
        point = round_to_digits(value[0], places), round_to_digits(value[1], places)
        real, imaginary = (number_text(part, places, zeros=bool(accuracy)) for part in value)
        return Listed(eigenvalue, point, unrounded, real, imaginary, (places, places))
    errors = stored_error(value, accuracy._replace(digits=places), data.field)
    (x, real, first), (y, imaginary, second) = (
        _to_place(part, leading_place(2 * error) + 1) if error else (part, "0", places)
        for part, error in zip(value, errors, strict=True)
    )
    return Listed(eigenvalue, (x, y), unrounded, real, imaginary, (first, second))


def _to_place(part: Rational, last: int) -> tuple[Rational, str, int]:
    """Return the nearest multiple of 10^last, its text, and its count of significant digits."""
    unit = Rational(10) ** last
    units = Rational((part / unit + Rational(1, 2)).floor())
    if units == 0:
        return units, f"0e{last}", 0
    digits = leading_place(abs(units)) + 1
    return units * unit, number_text(units * unit, digits, zeros=True), digits
