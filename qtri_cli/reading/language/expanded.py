"""The quick way through a polynomial that is a sum of monomials with rational coefficients."""

import re
from collections.abc import Callable
from functools import lru_cache

from ...fields import Field, Poly
from ...model import limits

QUICK_LENGTH = 600  # digits that Python converts whatever its own limit is set to
_LEADING_CONSTANT = re.compile(r"(-?)([0-9/]++)(?=[-+])")
_SIGNS = {"": "1", "+": "1", "-": "-1"}  # a coefficient that is left out


def read_expanded(
    text: str, field: Field, variable: str, spend: Callable[[int], None]
) -> Poly | None:
    """Return what the grammar would, or None if it must decide. ``spend`` is told the degree."""
    if not _expanded_form(variable).fullmatch(text):
        return None
    if "/" in text and text.count("/") * len(text) > limits.MAX_POLYNOMIAL_BITS // 8:
        return None  # a common denominator might be too long
    text = text.replace(" ", "").replace("**", "^")
    if "(" in text:  # round a coefficient
        text = text.replace("(", "").replace(")", "")
    text = text.replace("+-", "-").replace("--", "+")
    if constant := _LEADING_CONSTANT.match(text):
        text = text[constant.end() :] + (constant[1] or "+") + constant[2]
    # In turn: a coefficient, its exponent or None, ..., and last the constant term.
    parts = _power_of(variable).split(text)
    numbers = parts[::2]
    degrees = [int(exponent or 1) for exponent in parts[1::2]]
    if numbers[-1]:
        degrees.append(0)
    else:
        del numbers[-1]

    def fraction(number: str) -> object:
        top, _, bottom = number.partition("/")
        return field.scalar(int(top)) / field.scalar(int(bottom)) if bottom else int(top)

    try:
        values = list(map(fraction if "/" in text else int, map(_SIGNS.get, numbers, numbers)))
    except (ValueError, ZeroDivisionError):  # a constant term amid the others, or 1/0
        return None
    top = max(degrees)
    spend(top)
    if degrees == list(range(top, -1, -1)):
        return field.polynomial(values[::-1])
    if len(set(degrees)) < len(degrees):
        return None
    coefficients: list[object] = [0] * (top + 1)
    for degree, value in zip(degrees, values, strict=True):
        coefficients[degree] = value
    return field.polynomial(coefficients)


@lru_cache(maxsize=8)
def _expanded_form(variable: str) -> re.Pattern[str]:
    digits = rf"[0-9]{{1,{QUICK_LENGTH}}}+"
    number = rf"{digits}(?:/{digits})?+"
    power = rf"{re.escape(variable)}(?:(?:\^|\*\*)[0-9]{{1,5}}+)?+"
    # Without a sign between them, 2 and e+1 would be the one number 2e+1.
    times = r"\*" if variable[0] in "eE" else r"(?:\*| \* | ?)"
    term = rf"(?:(?:{number}|\(-?{number}\))(?:{times}{power})?|{power})"
    return re.compile(rf"-?{term}(?: ?[-+] ?{term})*+")


@lru_cache(maxsize=8)
def _power_of(variable: str) -> re.Pattern[str]:
    return re.compile(rf"\*?{re.escape(variable)}(?:\^([0-9]+))?")
