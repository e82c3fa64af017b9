"""Spellings that other systems read otherwise. Each gets a note."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from ...errors import excerpt
from ...fields import Field
from .tokens import is_word

_TOWER = re.compile(r"\^ ?-?[\w.]++ ?\.?\^")
_OVER_IMAGINARY = re.compile(r"/ ?[0-9.]++(?:im|[ij])(?!\w)")
_COEFFICIENT = re.compile(r"(?<![\w.^{])(?<!\^[ (])(?<!\*\*)[0-9]{1,30}+(?![.0-9])")


class Entrywise(NamedTuple):
    """A system that adds a scalar to each entry of a matrix, and that a text may come from."""

    system: str
    products: bool = False  # its * and ^ act on the entries too
    certain: bool = False  # the text is surely in its language, and so gets its values


def doubts(text: str, variable: str | None, *, imaginary: bool) -> Iterator[str]:
    """Yield the notes on a file's polynomials; ``variable`` is one that nobody stated."""
    if found := _TOWER.search(text):
        yield (
            f"in '{_around(text, found)}' a^b^c is read as a^(b^c); MATLAB reads (a^b)^c, "
            "so add brackets if that is meant"
        )
    if imaginary and (found := _OVER_IMAGINARY.search(text)):
        yield (
            f"in '{_around(text, found)}' a/bi is read as (a/b)*i; MATLAB reads a/(b*i), "
            "so add brackets if that is meant"
        )
    if variable and (found := _as_exponent(variable, text)):
        yield (
            f"in '{_around(text, found)}' {variable} is read as the variable; if it begins "
            "Fortran's exponent, write e for its letter"
        )
    elif variable in ("i", "j"):
        yield f"{variable} is read as the variable; the imaginary unit is I"
    elif variable and (power := as_power(variable)):
        yield f"{variable} is read as the variable; if it is Singular's power, write {power}"
    elif variable and is_word(variable):
        yield f"the word {variable} is read as the variable"


def _as_exponent(variable: str, text: str) -> re.Match[str] | None:
    """Return a numeral such as 2.5D+10 or 1d0, if the variable stands only in such."""
    if not re.fullmatch(r"[dD][0-9]*", variable):
        return None
    found = list(re.finditer(r"(?<=[0-9.])[dD][-+]?[0-9]++(?![\w.*^/])", text))
    return found[0] if found and len(found) == text.count(variable[0]) else None


def label_doubts(text: str, field: Field) -> Iterator[str]:
    """Yield a note on an integer that other systems take for a label of an element of GF(p^k)."""
    p = field.characteristic
    if p and field.modulus:
        order, name = p ** (len(field.modulus) - 1), field.generators[0]
        if label := next((n for n in _COEFFICIENT.findall(text) if p <= int(n) < order), None):
            yield (
                f"integers such as {label} are reduced modulo {p}; if they label elements of the "
                f"field, write them in its generator: {name} for {p}, {name} + 1 for {p + 1}"
            )


def delay_doubt(text: str, variable: str) -> str | None:
    """Return a note on z^-1, which in an encoder stands for the delay."""
    if not re.search(rf"{re.escape(variable)} ?(?:(?:\^|\*\*) ?[({{]?[-−]|⁻)", text):
        return None
    return (
        f"{variable}^-1 is read as 1/{variable}; if it is the delay of an encoder, write D for "
        f"{variable}^-1, D^2 for {variable}^-2, and so on"
    )


def as_power(name: str) -> str | None:
    """Return what Singular and Macaulay2 mean when they print a name such as x2."""
    found = re.fullmatch(r"([a-z])([2-9]|[1-9][0-9]+)", name)
    return f"{found[1]}^{found[2]}" if found else None


def _around(text: str, found: re.Match[str]) -> str:
    before = text[max(found.start() - 12, 0) : found.start()].rpartition("\n")[2]
    return excerpt(before + found[0] + text[found.end() : found.end() + 8].partition("\n")[0])
