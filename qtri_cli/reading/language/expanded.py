"""The quick ways through a polynomial that is a sum of monomials."""

import re
from collections.abc import Callable
from functools import lru_cache

from ...fields import Field, Measure, Poly
from ...model import limits

QUICK_LENGTH = 600  # digits that Python converts whatever its own limit is set to
_LEADING_CONSTANT = re.compile(r"(-?)([0-9/]++)(?=[-+])")
_ONE_TERM = re.compile(r"[-+]? ?(?:[\w*/]|\((?:[^()]|\([^()]*+\))*+\))++")
_SIGNS = {"": "1", "+": "1", "-": "-1"}  # a coefficient that is left out


def read_expanded(
    text: str, field: Field, variable: str, spend: Callable[[int], None]
) -> Poly | None:
    """Read a sum of rational monomials as the full parser would. ``spend`` gets the degree."""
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


def read_by_coefficients(
    text: str,
    field: Field,
    variable: str,
    read: Callable[[str], tuple[Poly, int]],
    admit: Callable[[Measure], None],
) -> Poly | None:
    """Read a polynomial over an extension by coefficients, which ``read`` caches with heights."""
    terms = {power: read(own) for power, own in (_coefficient_texts(text, variable) or {}).items()}
    if not terms or any(term.degree() > 0 for term, _ in terms.values()):
        return None
    top = max(terms)
    admit(Measure((top,), top + 1, sum(height for _, height in terms.values())))
    return field.polynomial([terms[k][0][0] if k in terms else 0 for k in range(top + 1)])


def _coefficient_texts(text: str, variable: str) -> dict[int, str] | None:
    """Return the terms of a sum such as (a + 1)*x^2 - a*x + 1, without their distinct powers."""
    name = re.escape(variable) + r"(?!\w)"
    parts = re.split(
        rf"\*{name}(?:\^([0-9]{{1,5}}+))?",
        re.sub(rf"(^|[-+] ?){name}", r"\g<1>1*" + variable, text),
    )
    *coefficients, constant = (part.strip() for part in parts[::2])
    terms = dict(zip((int(exponent or 1) for exponent in parts[1::2]), coefficients, strict=True))
    if not terms or not all(map(_ONE_TERM.fullmatch, coefficients)):
        return None
    later = [*coefficients[1:], constant] if constant else coefficients[1:]
    terms |= {0: constant} if constant else {}
    return terms if len(terms) > len(later) and all(part[0] in "+-" for part in later) else None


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
