"""From a field's name to the field. Every kind of field has one line in ``parse_field``."""

import re
from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import NamedTuple

from ..errors import InputError, excerpt
from .algebraic import IMAGINARY_UNITS, MAX_DEGREE, number_field, radical_field, simplest_radicand
from .closures import COMPLEX, REAL, closed_field, lies_in_complex_numbers
from .finite import ExtensionField, check_extension_size, finite_field
from .notation import PLAIN
from .protocol import Field, Poly, Rational, monic
from .rationals import RATIONALS

_RATIONAL = r"QQ|Q|ℚ|rationals?(?:\s*numbers|\s*field)?"
_CLOSURES = {REAL: r"RR|R|ℝ|reals?(?:\s*numbers)?", COMPLEX: r"CC|C|ℂ|complex(?:es|\s*numbers)?"}
_ORDER = r"(?=[0-9(])(?:[0-9\s^*+\-{}]|\([0-9\s^*+\-]+\))+"
_FINITE = (
    r"(?:GF|FF|F|𝔽)\s*_?\s*"
    rf"(?:\(\s*({_ORDER})(?:,\s*['\"]?(\w+)['\"]?\s*)?\)|\{{({_ORDER})\}}|([0-9^]+))"
)
_RESIDUES = r"(?:ZZ|Z|ℤ)\s*[_/]?\s*[({]?\s*([0-9]+)\s*(?:ZZ|Z|ℤ)?\s*[)}]?"
_EXAMPLES = "QQ, GF(7), GF(2^8), QQ[a]/(a^2 - 2), QQ(sqrt(2)), QQ(i), QQ(t), GF(3)(t), RR or CC"


class Readers(NamedTuple):
    """The parts of the polynomial parser that a field's name needs."""

    name: Callable[[str], str]
    number: Callable[[str], Rational]
    polynomial: Callable[[str, Field, str], Poly]


@lru_cache(maxsize=64)
def parse_field(text: str, read: Readers) -> Field:
    """Return the field of that name. Raises InputError if it is unknown or no field."""
    text = re.sub(r"\\(?:mathbb|mathrm)\s*\{(\w+)\}", r"\1", text).strip()
    for closure, pattern in _CLOSURES.items():
        if re.fullmatch(pattern, text, re.IGNORECASE):
            return closed_field(closure)
    base, rest = _base_field(text, read)
    if not rest:
        return base
    if base.generators:
        raise InputError(f"towers are not supported: {excerpt(rest)} must follow QQ or a GF(p)")
    if quotient := re.fullmatch(r"\[([^\]]+)\]\s*/\s*[(<](.+)[)>]", rest):
        generator = read.name(quotient[1])
        return _quotient_field(base, generator, read.polynomial(quotient[2], base, generator))
    if adjoined := re.fullmatch(r"\((.+)\)", rest):
        return _adjoin(base, [part.strip() for part in adjoined[1].split(",")], read)
    if rest.startswith("["):
        raise InputError(
            f"{excerpt(text)} is a ring; name the field of the coefficients, such as {base.name}, "
            "or adjoin an element with round brackets"
        )
    raise _unknown(text)


def _unknown(text: str) -> InputError:
    return InputError(f"unknown field '{excerpt(text)}'; write one like {_EXAMPLES}")


def _base_field(text: str, read: Readers) -> tuple[Field, str]:
    """Return the field that the text begins with, and the rest of the text."""
    if found := re.match(rf"(?:{_RATIONAL})(?!\w)", text, re.IGNORECASE):
        field: Field = RATIONALS
    elif found := re.match(_FINITE, text, re.IGNORECASE):
        order = read.number(found[1] or found[3] or found[4])
        if order.q != 1:
            raise InputError("the order of a finite field must be an integer")
        field = finite_field(int(order.p), read.name(found[2] or "a"))
    elif found := re.match(_RESIDUES, text, re.IGNORECASE):
        field = finite_field(int(read.number(found[1]).p))
        if field.generators:
            raise InputError(
                f"the integers modulo {excerpt(found[1])} are no field; "
                f"for the field of that order write GF({excerpt(found[1])})"
            )
    elif re.fullmatch(r"ZZ|Z|ℤ|integers?", text, re.IGNORECASE):
        raise InputError("the integers are no field; write QQ")
    else:
        raise _unknown(text)
    return field, text[found.end() :].strip()


def _quotient_field(base: Field, generator: str, modulus: Poly) -> Field:
    if modulus.degree() < 2:
        raise InputError(f"the modulus must have degree 2 or more; else write {base.name}")
    if base.characteristic:
        check_extension_size(base.characteristic, modulus.degree())
    elif modulus.degree() > MAX_DEGREE:
        raise InputError(f"the modulus is past the limit of degree {MAX_DEGREE}")
    factors = base.factor(modulus)
    if len(factors) > 1 or factors[0][1] > 1:
        shown = PLAIN.powers((f"({PLAIN.polynomial(f, base, generator)})", e) for f, e in factors)
        raise InputError(
            f"the modulus is reducible over {base.name}, so this is no field: "
            f"it factors as {excerpt(PLAIN.product(shown), 200)}"
        )
    if base.characteristic:
        return ExtensionField(base, generator, monic(modulus))
    return number_field(generator, monic(modulus))


def _adjoin(base: Field, parts: Sequence[str], read: Readers) -> Field:
    radicands, parameters, unit = [], [], "I"
    for part in parts:
        if root := re.fullmatch(
            r"(?:\\?sqrt|√)\s*[(\[{]?([^()\[\]{}]+)[)\]}]?", part, re.IGNORECASE
        ):
            radicands.append(read.number(root[1]))
        elif part in IMAGINARY_UNITS:
            radicands.append(Rational(-1))
            unit = part
        else:
            parameters.append(read.name(part))
    if radicands and base.characteristic:
        raise InputError(f"give an extension of {base.name} by its modulus: {base.name}[a]/(...)")
    if radicands and parameters:
        raise InputError("a field cannot have both square roots and parameters")
    if radicands:
        return radical_field(radicands, unit)
    from .parameters import MAX_PARAMETERS, FunctionField

    if len(set(parameters)) < len(parameters):
        raise InputError("a parameter is named twice")
    if len(parameters) > MAX_PARAMETERS:
        raise InputError(f"the field is past the limit of {MAX_PARAMETERS} parameters")
    return FunctionField(base, parameters)


def field_holding(stated: Field | None, radicands: Sequence[Rational], unit: str = "I") -> Field:
    """Return the field for a file with these square roots: the stated one, or the smallest.

    RR and CC take up the roots; any other stated field is returned as it is.
    """
    simple = sorted({simplest_radicand(r) for r in radicands}, key=lambda r: (r < 0, abs(r)))
    if stated is None:
        return radical_field(simple, unit)
    return closed_field(stated.closure, simple) if stated.closure and simple else stated


def finer_field_advice(field: Field) -> str | None:
    """Return advice on a field with smaller blocks, if this one lies in RR or CC."""
    if field.closure or not lies_in_complex_numbers(field):
        return None
    if any(r < 0 for r in field.radicands):
        return "--field CC for a triangular form"
    return "--field RR for blocks of size 2 at most, or --field CC for a triangular form"
