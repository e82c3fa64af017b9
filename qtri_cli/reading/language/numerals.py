"""Decimal numerals, and the choice of a rational number for a float."""

from math import isfinite
from typing import Any

from ...errors import InputError, excerpt
from ...fields import Rational
from ...model.limits import MAX_NUMBER_DIGITS
from ...numerics.decimals import integer, round_to_digits

_DOUBLE_DIGITS = range(15, 20)  # NumPy's savetxt prints 19
_SINGLE_DIGITS = range(7, 10)


def numeral_parts(text: str) -> tuple[str, int]:
    """Return (digits, e) for an unsigned numeral of the value digits * 10^e."""
    mantissa, _, exponent = text.lower().partition("e")
    whole, _, fraction = mantissa.partition(".")
    scale = int(exponent or 0) if len(exponent) < 100 else MAX_NUMBER_DIGITS
    if len(whole) + len(fraction) + abs(scale) > MAX_NUMBER_DIGITS:
        raise InputError(f"this number is past the limit of {MAX_NUMBER_DIGITS:,} digits")
    return whole + fraction, scale - len(fraction)


def decimal_value(digits: str, scale: int) -> Rational:
    if -300 < scale < 0:
        return Rational(integer(digits), 10**-scale)
    return Rational(integer(digits)) * Rational(10) ** scale


def read_doubles(choice: object) -> str | int | None:
    """Return "shortest", "exact", a number of digits, or None for no choice."""
    text = str(choice).strip().lower()
    if choice is None or text in ("shortest", "exact"):
        return None if choice is None else text
    if text.isascii() and text.isdigit() and len(text) < 4 and int(text) > 0:
        return int(text)
    raise InputError(
        f"--doubles: expected shortest, exact or a number of digits from 1 to 999, "
        f"found '{excerpt(str(choice))}'"
    )


class FloatText(str):
    """The shortest decimal of one of Python's finite floats, which is still read as a float."""

    __slots__ = ()


class Floats:
    """Reads the floats of one file as ``--doubles`` asks, and remembers if any looks rounded."""

    def __init__(self, choice: str | int | None = None, *, modular: bool = False) -> None:
        self.choice, self.modular = choice, modular
        self.rounded = False

    def binary(self, value: Any, *, exact: bool = False) -> Rational:
        """Return the number that a finite float of any width stands for."""
        if exact and self.choice in (None, "exact"):
            return Rational(*value.as_integer_ratio())
        if self.modular and self.choice is None and value == int(value):
            return Rational(int(value))
        import decimal

        text = str(value)
        shortest = Rational(*decimal.Decimal(text).as_integer_ratio())
        if not self.rounded:
            usual = _SINGLE_DIGITS if getattr(value, "itemsize", 8) < 8 else _DOUBLE_DIGITS
            self.rounded = len(numeral_parts(text.lstrip("-"))[0].strip("0")) in usual
        if self.choice in (None, "shortest"):
            return shortest
        chosen = Rational(*value.as_integer_ratio())
        if isinstance(self.choice, int):
            chosen = round_to_digits(chosen, self.choice)
        self.rounded |= chosen != shortest
        return chosen

    def decimal(self, text: str, digits: str, scale: int) -> Rational:
        """Return the number for a numeral with a point or an exponent: its own, unless asked."""
        if isinstance(self.choice, str):
            if not isfinite(float(text)) or (float(text) == 0 and digits.strip("0")):
                raise InputError(f"--doubles: {excerpt(text)} is beyond the range of doubles")
            return self.binary(float(text))
        self.rounded |= len(digits.strip("0")) in _DOUBLE_DIGITS
        value = decimal_value(digits, scale)
        chosen = value if self.choice is None else round_to_digits(value, self.choice)
        self.rounded |= chosen != value
        return chosen
