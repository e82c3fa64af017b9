"""Exact conversions between rationals and decimals, free of Python's limit on digits."""

from collections.abc import Sequence
from functools import lru_cache
from math import inf

from flint import fmpq, fmpq_poly, fmpz

from ..fields.protocol import Rational


def integer(digits: str) -> int:
    """Return the value of a string of ASCII digits of any length."""
    return int(digits) if len(digits) < 600 else int(fmpz(digits))


def mantissa_and_exponent(value: Rational, digits: int) -> tuple[int, int]:
    """Return (m, e), m of exactly that many digits, with m 10^e nearest to a positive value."""
    exponent = (value.p.bit_length() - value.q.bit_length()) * 30103 // 100000 - digits - 2
    power = _power_of_ten(abs(exponent))
    # Integers alone: a quotient of long rationals would spend its time on common divisors.
    units = value.p // (value.q * power) if exponent > 0 else value.p * power // value.q
    limit = _power_of_ten(digits)
    while (mantissa := (units + 5) // 10) >= limit:
        units, exponent = units // 10, exponent + 1
    return int(mantissa), exponent + 1


@lru_cache(maxsize=16)
def _power_of_ten(exponent: int) -> fmpz:
    return fmpz(10) ** exponent


def round_to_digits(value: Rational, digits: int) -> Rational:
    """Return the nearest decimal with that many significant digits."""
    if value == 0:
        return value
    mantissa, exponent = mantissa_and_exponent(abs(value), digits)
    return fmpq(10) ** exponent * (mantissa if value > 0 else -mantissa)


def known_digits(value: Rational, error: Rational, most: int) -> int:
    """Return how many significant digits, up to ``most``, a value with this error can show.

    Rounded to these it is within a unit of its last digit of the true number. 0 if none can.
    """
    if abs(value) * 2 < error or value == 0:
        return 0
    if error * 2 * _power_of_ten(most) <= abs(value):
        return most
    for digits in range(min(most, leading_place(abs(value)) - leading_place(error) + 1), 0, -1):
        mantissa, exponent = mantissa_and_exponent(abs(value), digits)
        unit = fmpq(10) ** exponent
        if abs(mantissa * unit - abs(value)) + error <= unit:
            return digits
    return 0


def rounded_up(value: Rational, digits: int) -> Rational:
    """Return the least decimal with that many significant digits that is at least the value."""
    if (nearest := round_to_digits(value, digits)) >= value:
        return nearest
    return nearest + fmpq(10) ** mantissa_and_exponent(value, digits)[1]


def decimal_text(value: Rational, digits: int, *, zeros: bool = False) -> tuple[str, int, bool]:
    """Return (t, e, whole) with t 10^e the nonnegative value to that many digits.

    The exponent is 0 for values of ordinary size; ``whole`` says that nothing was rounded.
    Zeros at the end of a whole value are dropped, unless ``zeros`` keeps them.
    """
    if value == 0:
        return "0", 0, True
    mantissa, exponent = mantissa_and_exponent(value, digits)
    whole = fmpq(10) ** exponent * mantissa == value
    figures, point = str(fmpz(mantissa)), digits + exponent
    scale = 0 if -4 < point <= digits else point - 1
    point -= scale
    if point <= 0:
        figures, point = "0" * (1 - point) + figures, 1
    fraction = figures[point:].rstrip("0") if whole and not zeros else figures[point:]
    return figures[:point] + ("." + fraction if fraction else ""), scale, whole


def number_text(value: Rational, digits: int, *, zeros: bool = False) -> str:
    """Write a rational of any sign as a decimal that other programs read, such as -1.5e-9."""
    figures, scale, _ = decimal_text(abs(value), digits, zeros=zeros)
    return ("-" if value < 0 else "") + figures + (f"e{scale}" if scale else "")


def point_text(point: tuple[Rational, Rational], digits: int = 8) -> str:
    """Write a complex number for a message."""
    real, imaginary = number_text(point[0], digits), number_text(abs(point[1]), digits)
    if point[0] == 0 != point[1]:
        return number_text(point[1], digits) + "i"
    return real if point[1] == 0 else f"{real} {'-' if point[1] < 0 else '+'} {imaginary}i"


def point_complex(point: tuple[Rational, Rational]) -> complex:
    """Return the nearest doubles, which are infinite or zero for a part beyond their range."""
    return complex(*(nearest_double(int(part.p), int(part.q)) for part in point))


def nearest_double(numerator: int, denominator: int) -> float:
    """Return the quotient by a positive denominator; infinite or zero beyond the range."""
    try:
        return numerator / denominator
    except OverflowError:
        return inf if numerator > 0 else -inf


def leading_place(value: Rational) -> int:
    """Return e with 10^e <= value < 10^(e + 1), for a positive value."""
    exponent = mantissa_and_exponent(value, 1)[1]
    return exponent if fmpq(10) ** exponent <= value else exponent - 1


def last_unit(value: Rational, digits: int) -> Rational:
    """Return the unit of the last of so many significant digits; 0 for zero, which is exact."""
    return value if value == 0 else fmpq(10) ** (leading_place(abs(value)) + 1 - digits)


def common_unit(values: Sequence[Rational]) -> Rational:
    """Return the largest power of ten that divides these decimals; 0 if they are all zero.

    Another factor of their denominators makes it that much smaller.
    """
    joined = fmpq_poly(list(values))
    if joined.is_zero():
        return fmpq(0)
    top, bottom = joined.numer().content(), joined.denom()
    tens = fmpz(10) ** bottom.bit_length()
    rest = bottom // bottom.gcd(tens)
    text = str(top * tens * rest // bottom)
    return fmpq(10) ** (len(text) - len(text.rstrip("0"))) / (tens * rest)


def is_decimal(value: Rational) -> bool:
    """Say whether the decimal expansion ends."""
    return bool(pow(fmpz(10), value.q.bit_length(), value.q) == 0)
