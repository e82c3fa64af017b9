"""The named arrays in a JSON or TOML file, and those that ``--with`` adds."""

import re
from collections.abc import Iterator
from functools import partial

from ...errors import InputError, excerpt
from .grids import CoefficientList, TextMatrix
from .keys import HEADER_KEYS, KEYS, SIZE_KEYS
from .tables import UNNAMED, Array, Definition, Entries, Formula, Workspace
from .values import Item, is_misspelt, normal_key, polynomial_text, suggestion


def usable_name(name: str) -> str:
    """Return the name by which an expression can call an array."""
    return re.sub(r"^(?=\d)|[^\w.]", "_", name)


def named_arrays(value: object, *, has_expression: bool) -> Workspace | None:
    """Return the arrays of a file whose matrices have names of the user's own."""
    if not isinstance(value, dict):
        return None
    keys = {key: item for key, item in value.items() if normal_key(str(key)) in KEYS}
    if any(normal_key(str(key)) not in (*HEADER_KEYS, *SIZE_KEYS) for key in keys):
        return None
    own = {str(key): item for key, item in value.items() if key not in keys}
    definitions = list(_definitions(own, ""))
    if not any(isinstance(definition, Array) and definition.shape for definition in definitions):
        return None
    for key, item in own.items():
        if is_misspelt(key, KEYS) and not (
            has_expression and isinstance(item, list | dict | Array)
        ):
            raise InputError(f"unknown key '{excerpt(key)}'; {suggestion(normal_key(key), KEYS)}")
    return Workspace(definitions, keys)


def _definitions(table: dict[str, object], prefix: str) -> Iterator[Definition]:
    for key, value in table.items():
        name = usable_name(f"{prefix}{key}")
        if isinstance(value, dict) and name.count(".") < 4:
            yield from _definitions(value, name + ".")
        elif re.match(r"[-+]?\.?[0-9]", polynomial_text(value) or ""):
            yield Formula(name, polynomial_text(value) or "", excerpt(name))
        else:
            yield listed_array(name, value, excerpt(name))


def listed_array(name: str, value: object, place: str) -> Array:
    """Return a matrix as a list of rows, a column as a flat list, or a list of coefficients."""
    shape = shape_of(value)
    if len(shape) == 1 and isinstance(value, list):
        value, shape = [[entry] for entry in value], (*shape, 1)
    item = Item(value, place)
    if len(shape) == 3:
        return Array(name, (*shape[1:], shape[0]), partial(_stack, item))
    return Array(name, shape, partial(TextMatrix.of, item))


def shape_of(value: object) -> tuple[int, ...]:
    """Return the lengths of the nested lists, going by the first of each."""
    shape: list[int] = []
    while isinstance(value, list) and len(shape) < 4:
        shape.append(len(value))
        value = value[0] if value else None
    return (*shape, *(value.shape if isinstance(value, Array) else ()))


def _stack(item: Item) -> Entries:
    return CoefficientList([TextMatrix.of(layer) for layer in item.items()])


def bare_matrix(value: object) -> Workspace | None:
    """Return the matrix of a file that holds one and claims nothing about it."""
    if not isinstance(value, dict):
        return None
    table = {normal_key(str(key)): item for key, item in value.items() if item is not None}
    entries, coefficients = table.pop("entries", None), table.pop("coefficients", None)
    if entries is None and isinstance(coefficients, list) and len(coefficients) == 1:
        entries, coefficients = coefficients[0], None
    if entries is None or coefficients or not table.keys() <= {*HEADER_KEYS, *SIZE_KEYS}:
        return None
    array = Array(UNNAMED, shape_of(entries), partial(TextMatrix.of, Item(entries, "entries")))
    return Workspace([array], table)


def one_array(name: str, value: object) -> Workspace:
    """Return a file's only array, or else its array called ``name``, defined as ``name``."""
    if not name.isidentifier() or len(name) > 100:
        raise InputError(f"'{excerpt(name)}' cannot be a name; use letters, digits and _")
    found = value if isinstance(value, Workspace) else None
    found = found or bare_matrix(value) or named_arrays(value, has_expression=True)
    if found is None or not found.definitions:
        raise InputError("expected a file that holds one array")
    if found.questions.refusal:
        raise InputError(found.questions.refusal)
    arrays = [d for d in found.definitions if not isinstance(d, Array) or d.shape]
    if len(arrays) != 1:
        names = excerpt(", ".join(array.name for array in arrays))
        arrays = [a for a in arrays if isinstance(a, Array) and a.name == name]
        if len(arrays) != 1:
            raise InputError(
                f"expected one array, found several ({names}); give this file as the input"
            )
    chosen = arrays[0]._replace(name=name)
    if isinstance(chosen, Formula):
        chosen = chosen._replace(place=name)
    return found._replace(definitions=[chosen])
