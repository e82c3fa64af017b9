"""The rings of other systems, as far as they tell a field."""

import re
from collections.abc import Callable, Mapping

from ...errors import InputError, excerpt

_FINITE = re.compile(
    r"\b(?:GF|FiniteField|finite_field|GaloisField|Zmod|Integers|IntegerModRing)\s*\(\s*"
    r"([0-9][0-9\s^*+-]*+)(?:,\s*([0-9]+)\s*)?(?:,\s*(?:names?\s*=\s*)?['\":](\w+)['\"]?\s*)?\)"
    r"|\bZZ\s*/\s*\(?([0-9]+)"
)
_CLOSED = re.compile(r"\b(?:(RR|RDF|AA|RealField)|CC|CDF|QQbar|ComplexField)\b")
_PLAIN = re.compile(
    r"\b(?:QQ|ZZ|SR|Rationals?|RationalField|Integers|IntegerRing|Any|Num|Sym|Bool|Real"
    r"|U?Int[0-9]*|BigInt|Float[0-9]+|BigFloat|Complex(?:F[0-9]+)?)\b"
)
_BEYOND = re.compile(
    r"(?i)number_?field|quadratic|cyclotomic|frac|function_?field|quo|ext|modulus|/"
)


def field_of_ring(ring: str, rings: Mapping[str, str], note: Callable[[str], None]) -> str | None:
    """Return the field of the coefficients; None where the entries alone should tell it."""
    text = ring
    for name, definition in reversed(list(rings.items())):
        if len(text) < 1000 and re.search(rf"(?<![\w'\"]){re.escape(name)}\b", text):
            text += " " + definition
    finite = _FINITE.search(text)
    if _BEYOND.search(_FINITE.sub("", text)) or (not finite and re.search(r"\b(GF|Zmod)\b", text)):
        raise InputError(
            f"cannot tell the field of the ring '{excerpt(text)}'; give it with --field"
        )
    if finite:
        order = (finite[1] or finite[4]).strip()
        order = f"{order}^{finite[2]}" if finite[2] else order
        generator = re.search(r"<(\w+)>\s*$", text[: finite.start()].rstrip(" :="))
        element = finite[3] or (generator and generator[1])
        if re.match("Zmod|Integer|ZZ", finite[0]) and order.isdigit():
            return f"ZZ/{order}"
        return f"GF({order}, {element})" if element else f"GF({order})"
    if closed := _CLOSED.search(text):
        return "RR" if closed[1] else "CC"
    if not _PLAIN.search(text):
        note(
            f"the input does not define the ring {excerpt(ring)}, so the coefficients are read as "
            "ordinary numbers; for another field, give --field"
        )
    return None
