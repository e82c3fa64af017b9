"""The finite eigenvalues as files and tables list them: in decimals, by increasing modulus."""

from collections import Counter
from sys import float_info
from typing import NamedTuple

from ..errors import InputError
from ..fields import Point, Rational
from ..model import DEFAULT_DIGITS, MAX_DIGITS, Eigenvalue, SpectralData
from ..model.eigenvalues import square
from .decimals import leading_place, number_text, point_complex, point_text, round_to_digits
from .enclosures import enclosures, has_digits_in_each_part, of_irreducibles, stored_error

# The header of spectral data in CSV.
COLUMNS = ("real", "imaginary", "multiplicity", "chains", "kind", "rank", "grade", "digits")


class Listed(NamedTuple):
    """An eigenvalue in two texts, which are off by at most a unit of their last digit.

    A part is "0" if it is exactly zero, and such as "0e-28" if it is only known to be that small.
    """

    eigenvalue: Eigenvalue
    point: Point  # the value of the texts
    real: str
    imaginary: str
    digits: tuple[int, int]  # certified in each part; 0 where not even the sign is

    @property
    def multiplicities(self) -> tuple[int, ...]:
        return self.eigenvalue.multiplicities


def listed_eigenvalues(data: SpectralData) -> list[Listed]:
    """Return the distinct finite eigenvalues, in texts that depend on the stored data alone.

    They go by modulus, then by real part; of two conjugates the upper one is first.
    Two that would be written the same get more digits, up to ``MAX_DIGITS``.
    """
    digits = places = data.digits or DEFAULT_DIGITS
    listed = [_in_decimals(e, e.stored, data, places) for e in enclosures(data)]
    if not (data.accuracy and data.accuracy.of_modulus):
        # Rounding gave more digits to the roots that would have met, in these same steps.
        while len(shared := Counter(e.point for e in listed)) < len(listed) and places < MAX_DIGITS:
            places = more_digits(places)
            listed = [
                _in_decimals(e.eigenvalue, finer.centre, data, places) if shared[e.point] > 1 else e
                for e, finer in zip(listed, of_irreducibles(data, places), strict=True)
            ]
    coarse = min(max(digits - 2, 1), 20)  # so that equal moduli tie
    return sorted(
        listed,
        key=lambda e: (round_to_digits(square(e.point), coarse), e.point[0], -e.point[1]),
    )


def more_digits(digits: int) -> int:
    """Return the digits to try next for eigenvalues that these do not tell apart."""
    return digits + max(digits // 2, 2)


def eigenvalue_keys(data: SpectralData) -> list[dict[str, object]]:
    """Return the value of the key ``eigenvalues``."""
    return [
        {"real": e.real, "imaginary": e.imaginary, "multiplicities": list(e.multiplicities)}
        for e in listed_eigenvalues(data)
    ]


def as_double(listed: Listed) -> complex:
    """Return the complex double nearest to an eigenvalue, or refuse if there is none."""
    value = point_complex(listed.point)
    size = max(abs(value.real), abs(value.imag))
    if listed.point != (0, 0) and not float_info.min <= size <= float_info.max:
        text = point_text(listed.point, 3)
        raise InputError(f"the eigenvalue {text} is beyond the range of doubles")
    return value


def chains_in_doubles(data: SpectralData) -> list[tuple[complex, int]]:
    """Return each Jordan chain's eigenvalue and length, with ``inf`` for those at infinity."""
    finite = [(as_double(e), k) for e in listed_eigenvalues(data) for k in e.multiplicities]
    return finite + [(complex("inf"), length) for length in data.infinity if length]


def _in_decimals(eigenvalue: Eigenvalue, value: Point, data: SpectralData, places: int) -> Listed:
    accuracy = data.accuracy
    if accuracy is None or has_digits_in_each_part(value, accuracy):
        point = round_to_digits(value[0], places), round_to_digits(value[1], places)
        real, imaginary = (number_text(part, places, zeros=bool(accuracy)) for part in value)
        return Listed(eigenvalue, point, real, imaginary, (places, places))
    errors = stored_error(value, accuracy._replace(digits=places), data.field)
    (x, real, first), (y, imaginary, second) = (
        _to_place(part, leading_place(2 * error) + 1) if error else (part, "0", places)
        for part, error in zip(value, errors, strict=True)
    )
    return Listed(eigenvalue, (x, y), real, imaginary, (first, second))


def _to_place(part: Rational, last: int) -> tuple[Rational, str, int]:
    """Return the nearest multiple of 10^last, its text, and its count of significant digits."""
    unit = Rational(10) ** last
    units = Rational((part / unit + Rational(1, 2)).floor())
    if units == 0:
        return units, f"0e{last}", 0
    digits = leading_place(abs(units)) + 1
    return units * unit, number_text(units * unit, digits, zeros=True), digits
