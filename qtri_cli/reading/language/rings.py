"""Settling a file's field and variable, from what it states and the names that it uses."""

import re
from collections.abc import Callable, Collection
from contextlib import suppress
from typing import NamedTuple

from ...errors import InputError, excerpt
from ...fields import IMAGINARY_UNITS, RATIONALS, Field, Rational, Scalar, field_holding
from ...model import Ring
from ...model.matrix import USUAL_VARIABLES
from ..document.values import Item
from .doubts import as_power, delay_doubt, doubts, label_doubts
from .polynomials import PolynomialReader
from .syntax import parse
from .tokens import KEYWORDS, NAME, canonical_name, is_function, is_word, respelled

# The lookbehind passes over the e of 1e5, and a name is matched whole from its first letter.
_NAMES = re.compile(rf"[-+*/^ 0-9()\n]*+(?:(?<=[0-9.])[eE][-+−]?[0-9]+|({NAME})|.|\Z)", re.DOTALL)
_ROOT_EXPONENT = re.compile(r"\^\s*+(?:[({\[½\\RF]|[0-9]*+[.eE])")
_PLAIN_ROOT = re.compile(r"(?<![\w\\])sqrt\(-?[0-9]++\)")
_NOT_VARIABLES = re.compile(
    "sin|cos|tan|exp|log|ln|abs|mod|pi|inf|infinity|oo|nan|none|null|true|false|na", re.IGNORECASE
)


class Setting(NamedTuple):
    ring: Ring
    read: PolynomialReader


def names_in(texts: Collection[str]) -> set[str]:
    words = set(_NAMES.findall(respelled("\n".join(texts)))) - KEYWORDS
    return {canonical_name(word) for word in words if word}


def settle(
    texts: Collection[str],
    field: Field | None,
    stated: str | None,
    wanted: str | None,
    note: Callable[[str], None],
    constants: Collection[str] = (),
) -> Setting:
    """Return the ring of a file with these polynomials, its ``stated`` variable and field.

    A ``wanted`` variable that the file does not use renames the one that it does. The
    ``constants`` among the texts cannot hold the variable.
    """
    names, whole = names_in(texts), "\n".join(texts)
    if field is None and ("n/a" in texts or "N/A" in texts):
        raise InputError(
            "an entry is n/a, so its value is missing; if n and a are parameters, give --field"
        )
    variable = wanted if wanted in names else stated
    radicands = _radicands(texts) if _may_hold_root(whole) else []
    units = _units(names, whole, variable, field)
    if certain := sorted(names_in(constants) & {"i", "j"} - {variable}):
        units = sorted({*units, *certain})
    elif variable is None and units and names <= {"i", "j"} and field is None:
        note(
            f"{units[0]} is read as the imaginary unit; for a variable, give --variable {units[0]}"
        )
    settled = field_holding(
        field, radicands + [Rational(-1)] * bool(units), "i" if units == ["i"] else "I"
    )
    if field is None and settled.generators:
        note(f"no field is stated, so the field is {settled.name}, which holds the entries")
    free = {n for n in names if settled.generator(n) is None} - set(units)
    functions = {
        name
        for name in filter(is_function, sorted(free - {variable})[:100])
        if not re.search(rf"{re.escape(name)}\b(?!\s*[(\[{{])", whole) and name in whole
    }
    free -= functions  # the first call is refused when it is read, with its place
    if variable is None:
        variable = _only_name(free, settled, wanted)
    elif stated is None and (others := _usable(free - {variable})):
        raise _several_names(variable, others, settled)
    for name in {variable, wanted or variable}:
        if settled.generator(name) is not None:
            raise InputError(
                f"{name} is both the variable and a generator of {settled.name}; "
                "rename the generator, or choose another variable"
            )
    guessed = variable if stated is None and variable != wanted else None
    for doubt in doubts(whole, guessed, imaginary=bool(units) or Rational(-1) in radicands):
        note(doubt)
    for doubt in label_doubts(whole, settled) if names.isdisjoint(settled.generators) else ():
        note(doubt)
    if settled.characteristic and (doubt_on_delay := delay_doubt(whole, variable)):
        note(doubt_on_delay)
    reader = PolynomialReader(settled, variable)
    reader.units, reader.functions = units, functions
    return Setting(Ring(settled, wanted or variable), reader)


def _units(names: set[str], text: str, variable: str | None, field: Field | None) -> list[str]:
    """Return the names that stand for the imaginary unit, unless the field defines them.

    As the one name in a file, i is its variable, and so is j; but not where each ends a complex
    number, as in 1+2i.
    """
    units = [name for name in IMAGINARY_UNITS if name in names and name != variable]
    if (
        "j" in names
        and variable != "j"
        and not re.search(r"(?<![0-9.\w])j\b|j\s*[\^²³]|j\*\*", text)
    ):
        units.append("j")
    if variable is None and len(names) == 1 and units in (["i"], ["j"]):
        holds_unit = field is None or field.closure or field.square_root(Rational(-1)) is not None
        ends_numbers = not re.search(r"(?m)(?<![0-9.])[ij]|[ij](?![ )]*$)", text)
        return units if holds_unit and ends_numbers else []
    return units


def _may_hold_root(text: str) -> bool:
    return "qrt" in text or "√" in text or bool(_ROOT_EXPONENT.search(text.replace("**", "^")))


def _radicands(texts: Collection[str]) -> list[Rational]:
    reader, found = PolynomialReader(RATIONALS, None), set()
    plain = set(_PLAIN_ROOT.findall("\n".join(texts)))  # these need no parse of each entry
    for text in (*plain, *(own for own in texts if _may_hold_root(_PLAIN_ROOT.sub("1", own)))):
        with suppress(InputError):  # reported with its place when the polynomial is read
            radicands = map(reader.radicand, parse(respelled(text)).walk())
            found |= {r for r in radicands if r is not None}
        if len(found) > 1000:
            raise InputError("more than 1,000 different square roots: past the limit")
    return list(found)


def _usable(names: set[str]) -> list[str]:
    return sorted(n for n in names if n.isidentifier() and not _NOT_VARIABLES.fullmatch(n))


def _several_names(variable: str, others: list[str], field: Field) -> InputError:
    listed = excerpt(", ".join(others))
    if others == ["j"]:
        cure = "the imaginary unit is I"
    elif words := [name for name in (variable, *others) if is_word(name)]:
        cure = (
            f"if {excerpt(words[0])} is a function, write its value; a title or a header needs "
            "a # before it"
        )
    elif powers := [n for n in (variable, *others) if as_power(n) and n[0] in (variable, *others)]:
        cure = f"for Singular's {powers[0]}, write {as_power(powers[0])}"
    elif field.generators or field.closure:
        cure = f"{field.name} does not define {listed}"
    else:
        whole = ", ".join(others) if len(others) <= 100 else "..."
        cure = f'if the others are parameters, name them in --field "{field.name}({whole})"'
        if variable not in USUAL_VARIABLES and len(others) < 100:
            every = ", ".join(sorted([variable, *others]))
            cure = (
                f'if all are parameters, give --field "{field.name}({every})"; for a matrix '
                f'polynomial in {variable}, give --field "{field.name}({whole})"'
            )
    return InputError(
        f"the polynomials use several names ({excerpt(variable)}, {listed}), but only one can be "
        f"the variable; {cure}"
    )


def _only_name(names: set[str], field: Field, wanted: str | None) -> str:
    usable = _usable(names)
    if len(usable) > 1:
        likely = next((n for n in USUAL_VARIABLES if n in usable), usable[-1])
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
    read = PolynomialReader(field, None)
    read.units = (*IMAGINARY_UNITS, "j")
    return [item.read(read)[0] for item in Item(values, place).items()]
