"""Settling a file's field and variable, from what it states and the names that it uses."""

import re
from collections.abc import Callable, Collection
from contextlib import suppress
from typing import NamedTuple

from ...errors import InputError, excerpt
from ...fields import IMAGINARY_UNITS, RATIONALS, Field, Rational, Scalar, field_holding
from ...model import Ring
from ..document.values import Item
from .polynomials import PolynomialReader
from .syntax import parse
from .tokens import KEYWORDS, NAME, canonical_name

# The lookbehind passes over the e of 1e5, and a name is matched whole from its first letter.
_NAMES = re.compile(rf"[-+*/^ 0-9]*+(?:(?<=[0-9.])[eE][-+−]?[0-9]+|({NAME})|.|\Z)", re.DOTALL)
_MAY_HOLD_ROOT = re.compile(r"qrt|√|(?:\^|\*\*)\s*(?:[({\[½\\RF]|[0-9]*[.eE])")
_NOT_VARIABLES = re.compile(
    "sin|cos|tan|exp|log|ln|abs|mod|pi|inf|infinity|oo|nan|none|null|true|false|na", re.IGNORECASE
)


class Setting(NamedTuple):
    ring: Ring
    read: PolynomialReader


def names_in(texts: Collection[str]) -> set[str]:
    words = set(_NAMES.findall("\n".join(texts))) - KEYWORDS
    return {canonical_name(word) for word in words if word}


def settle(
    texts: Collection[str],
    field: Field | None,
    stated: str | None,
    wanted: str | None,
    note: Callable[[str], None],
) -> Setting:
    """Return the ring of a file with these polynomials, its ``stated`` variable and field.

    A ``wanted`` variable that the file does not use renames the one that it does.
    """
    names = names_in(texts)
    variable = wanted if wanted in names else stated
    radicands = _radicands(texts) if _MAY_HOLD_ROOT.search("\n".join(texts)) else []
    units = [n for n in IMAGINARY_UNITS if n in names and n != variable]
    if variable is None and names == {"i"}:
        units = []  # alone, i is the one name in the file, and so its variable
    settled = field_holding(
        field, radicands + [Rational(-1)] * bool(units), "i" if units == ["i"] else "I"
    )
    if field is None and settled.generators:
        note(f"no field is stated, so the field is {settled.name}, which holds the entries")
    free = {n for n in names if settled.generator(n) is None} - set(units)
    if variable is None:
        variable = _only_name(free, settled, wanted)
        if variable in ("i", "j") and variable != wanted:
            note(f"{variable} is read as the variable; the imaginary unit is I")
    elif stated is None and (others := _usable(free - {variable})):
        raise _several_names(variable, others, settled)
    for name in {variable, wanted or variable}:
        if settled.generator(name) is not None:
            raise InputError(
                f"{name} is both the variable and a generator of {settled.name}; "
                "rename the generator, or choose another variable"
            )
    return Setting(Ring(settled, wanted or variable), PolynomialReader(settled, variable))


def _radicands(texts: Collection[str]) -> list[Rational]:
    reader, found = PolynomialReader(RATIONALS, None), set()
    for text in filter(_MAY_HOLD_ROOT.search, texts):
        with suppress(InputError):  # reported with its place when the polynomial is read
            found |= {r for node in parse(text).walk() if (r := reader.radicand(node)) is not None}
        if len(found) > 1000:
            raise InputError("more than 1,000 different square roots: past the limit")
    return list(found)


def _usable(names: set[str]) -> list[str]:
    return sorted(n for n in names if n.isidentifier() and not _NOT_VARIABLES.fullmatch(n))


def _several_names(variable: str, others: list[str], field: Field) -> InputError:
    listed = excerpt(", ".join(others))
    if others == ["j"]:
        cure = "the imaginary unit is I"
    elif field.generators or field.closure:
        cure = f"{field.name} does not define {listed}"
    else:
        cure = f'if the others are parameters, name them in --field "{field.name}({listed})"'
    return InputError(
        f"the polynomials use several names ({excerpt(variable)}, {listed}), but only one can be "
        f"the variable; {cure}"
    )


def _only_name(names: set[str], field: Field, wanted: str | None) -> str:
    usable = _usable(names)
    if len(usable) > 1:
        likely = next((n for n in ("x", "lambda", "s", "z") if n in usable), usable[-1])
        raise _several_names(likely, [n for n in usable if n != likely], field)
    if not usable:
        return wanted or "x"
    name = usable[0]
    if len(name) > 100:
        raise InputError("the variable's name is past the limit of 100 characters")
    if name[-1] in "xsz" and name[:-1] in field.generators:
        raise InputError(
            f"'{name}' may mean {name[:-1]}*{name[-1]}; write that, or state variable = \"{name}\""
        )
    return name


def read_scalars(values: object, place: str, field: Field) -> list[Scalar]:
    """Return the elements of the field that a list of texts or numbers names."""
    read, scalars = PolynomialReader(field, None), []
    for item in Item(values, place).items():
        text = item.polynomial()
        with item.blamed():
            scalars.append(read(text)[0])
    return scalars
