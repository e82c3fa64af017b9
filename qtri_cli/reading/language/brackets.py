"""Cutting text at the separators that stand outside all brackets."""

import re
from contextlib import suppress

from ...errors import InputError, excerpt
from ...model.limits import MAX_NESTING

PAIRS = {"(": ")", "[": "]", "{": "}"}
_ANGLES = PAIRS | {"<": ">"}
_POWER = re.compile(r"(?s)\A(.*?)(?:\^([1-9][0-9]{0,5}))?\Z")


def cuts(text: str, separators: str, *, angles: bool = False) -> list[tuple[int, int]]:
    """Return the spans between the separators outside all brackets, which must match."""
    pairs = _ANGLES if angles else PAIRS
    spans, start = [], 0
    open_brackets: list[re.Match[str]] = []
    brackets = r"()\[\]{}" + "<>" * angles
    # Innermost round brackets are passed over in the pattern, since polynomials are full of them.
    outer, inner = (
        re.compile(rf"(?:[^{brackets}{signs}]++|\([^{brackets}]*+\))*+(.)", re.DOTALL)
        for signs in (separators, "")
    )
    position = 0
    while match := (inner if open_brackets else outer).match(text, position):
        sign, position = match[1], match.end()
        if sign in pairs:
            open_brackets.append(match)
            if len(open_brackets) > MAX_NESTING:
                raise InputError(f"brackets are nested past the limit of {MAX_NESTING}")
        elif sign in pairs.values():
            if not open_brackets or pairs[open_brackets.pop()[1]] != sign:
                raise InputError(
                    f"the '{sign}' at the end of '{excerpt(text[: match.end()][-40:])}' "
                    "matches no opening bracket"
                )
        else:
            spans.append((start, match.start(1)))
            start = match.end()
    if open_brackets:
        raise _never_closed(text, open_brackets[-1].start(1))
    return [*spans, (start, len(text))]


def split_outside(text: str, separators: str, *, angles: bool = False) -> list[str]:
    return [text[start:end].strip() for start, end in cuts(text, separators, angles=angles)]


def group_end(text: str, start: int) -> int:
    """Return the place after the bracket that closes the one at ``start``."""
    opener, depth = text[start], 0
    for match in re.compile(f"[{re.escape(opener + _ANGLES[opener])}]").finditer(text, start):
        depth += 1 if match[0] == opener else -1
        if depth == 0:
            return match.end()
    raise _never_closed(text, start)


def is_group(text: str) -> bool:
    """Say whether the text is one pair of brackets with their content."""
    return text[:1] in _ANGLES and group_end(text, 0) == len(text)


def inside(text: str) -> str:
    cuts(text, "")
    if not is_group(text):
        raise InputError(
            f"expected a matrix in brackets, such as [a, b; c, d], found '{excerpt(text)}'"
        )
    return text[1:-1].strip()


def written_powers(text: str, variable: str) -> list[tuple[str, int]]:
    """Return the bases and exponents of a text such as x^2*(x - 1)*(x + 3)^4; else none."""
    powers = []
    with suppress(InputError):  # the parser says where a bracket is missing
        for factor in split_outside(text, "*"):
            base, exponent = _POWER.findall(factor)[0]
            if base != variable and not (base[:1] == "(" and is_group(base)):
                return []
            powers.append((base, int(exponent or 1)))
    return powers


def _never_closed(text: str, start: int) -> InputError:
    return InputError(
        f"the bracket that opens '{excerpt(text[start : start + 40])}' is never closed"
    )
