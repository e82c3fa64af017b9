"""A file's field, variable and digits, and the options that override them."""

from collections.abc import Callable, Collection
from contextlib import suppress
from typing import NamedTuple, TypeVar

from ...errors import InputError
from ...fields import Field
from ...model import DEFAULT_DIGITS, MAX_DIGITS, Accuracy
from ..language.numerals import Floats, read_doubles
from ..language.polynomials import read_field
from ..language.rings import Setting, names_in, settle
from ..language.tokens import read_name
from .values import Item, optional_integer

T = TypeVar("T")


class Overrides(NamedTuple):
    """The caller's options that replace what a file states."""

    field: str | None = None
    variable: str | None = None
    grade: int | None = None
    expression: str | None = None  # of --as
    files: tuple[tuple[str, str, bytes], ...] = ()  # of --with: a name, a path and its content
    doubles: str | int | None = None
    rational: bool = False


def read_setting(
    table: dict[str, Item],
    texts: set[str],
    overrides: Overrides,
    note: Callable[[str], None],
    constants: Collection[str] = (),
) -> Setting:
    field = read_named(
        table.get("field") if overrides.field is None else Item(overrides.field, "--field"),
        read_field,
    )
    wanted = read_named(
        None if overrides.variable is None else Item(overrides.variable, "--variable"), read_name
    )
    if field is not None and overrides.field is not None:
        _keep_generator(table.get("field"), field, texts)
    setting = settle(
        sorted(texts), field, read_named(table.get("variable"), read_name), wanted, note, constants
    )
    modular = setting.ring.field.characteristic > 0
    setting.read.floats = Floats(read_doubles(overrides.doubles), modular=modular)
    return setting


def _keep_generator(item: Item | None, field: Field, texts: set[str]) -> None:
    """Refuse a --field that gives the name of the file's generator to another element."""
    try:
        stated = read_named(item, read_field)
    except InputError:  # the option is there to replace it
        return
    if (
        stated is None
        or not stated.modulus
        or (name := stated.generators[0]) not in names_in(texts)
    ):
        return
    element = field.generator(name)
    with suppress(ZeroDivisionError):
        if (
            element is None
            or field.polynomial(list(map(field.scalar, stated.modulus)))(element) == 0
        ):
            return
    raise InputError(
        f"--field: the file's {name} belongs to {stated.name}, and the {name} of {field.name} is "
        "another element; rewrite the entries in the new generator"
    )


def read_named(item: Item | None, read: Callable[[str], T]) -> T | None:
    """Return the field or variable that the item names, with its place on any error."""
    if item is None:
        return None
    text = item.text()
    with item.blamed():
        return read(text)


def read_accuracy(table: dict[str, Item], field: Field) -> Accuracy | None:
    if "exact" not in table or table["exact"].boolean():
        if item := table.get("digits", table.get("digits_of")):
            raise item.error("this key goes with exact = false; to ask for digits, use --digits")
        return None
    if field.closure is None:
        raise table["exact"].error(
            f"rounded eigenvalues cannot be read over the exact field {field.name}"
        )
    digits = optional_integer(table, "digits", least=1) or DEFAULT_DIGITS
    if digits > MAX_DIGITS:
        raise table["digits"].error(f"past the limit of {MAX_DIGITS:,}")
    if "digits_of" in table and table["digits_of"].value != "modulus":
        raise table["digits_of"].expected("'modulus'")
    return Accuracy(digits, of_modulus="digits_of" in table)
