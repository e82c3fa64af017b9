"""The variables of MATLAB and Octave, whichever kind of file holds them."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from functools import partial
from math import prod
from typing import Any, NamedTuple

import numpy as np

from ...errors import InputError, excerpt
from ...model.limits import MAX_NESTING, check_dimensions
from ..document.grids import CoefficientList, check_shape
from ..document.named import usable_name
from ..document.numeric import place_of, table_of
from ..document.tables import Array, Entries, Workspace
from .binary import guarded, is_exact, workspace

_POWER_AXIS = 2


class Stored(NamedTuple):
    """A variable that is read on demand.

    By its kind, ``load`` gives a dense or sparse array ("numbers"), a string ("text"), a list
    of variables ("cell") or a table of them ("struct"). Other kinds are never loaded.
    """

    kind: str
    shape: tuple[int, ...] = ()
    load: Callable[[], Any] = list


def sparse_array(values: Any, rows: Any, columns: Any, shape: tuple[int, ...]) -> Any:
    from scipy.sparse import coo_array  # it checks every index

    return coo_array((values, (np.asarray(rows, "i8"), np.asarray(columns, "i8"))), shape=shape)


def plain_values(variables: Mapping[str, Stored]) -> dict[str, Any]:
    """Return each variable as an array; one that holds neither numbers nor text is None."""

    def value(variable: Stored) -> Any:
        if variable.kind == "cell":
            return [cell.load() if cell.kind == "numbers" else None for cell in variable.load()]
        if variable.kind == "text":
            return np.array([variable.load()])
        return variable.load() if variable.kind == "numbers" else None

    return {name: value(variable) for name, variable in variables.items()}


def stored_workspace(variables: Mapping[str, Stored], file: str, mark: bytes = b"") -> Workspace:
    """Return the arrays of a file of that kind. Each field of a struct is one."""

    def arrays(variable: Stored, name: str) -> Iterator[Array]:
        if variable.kind == "struct" and name.count(".") < MAX_NESTING:
            with suppress(InputError), guarded(file):  # raised again if an expression names it
                fields = variable.load().items()
                yield from [a for key, v in fields for a in arrays(v, f"{name}.{usable_name(key)}")]
                return
        shapes = {"numbers": variable.shape, "cell": (-1, -1, prod(variable.shape))}
        yield Array(name, shapes.get(variable.kind, ()), partial(table, variable, name))

    def table(variable: Stored, name: str, in_cell: bool = False) -> Entries:
        kind, shape, load = variable
        with guarded(file):
            if kind == "cell" and not in_cell and prod(shape) == max(shape) > 0:
                check_dimensions(1, prod(shape) - 1)
                layers = (table(c, f"{name}, coefficient {k}", True) for k, c in enumerate(load()))
                return CoefficientList(list(layers))
            if kind != "numbers" or (in_cell and len(shape) > 2):
                if kind == "struct":
                    load()
                found = excerpt(f"{' x '.join(map(str, shape))} {kind}".strip())
                raise InputError(f"{place_of(name)}: expected a matrix of numbers, found {found}")
            check_shape(shape, place_of(name))
            return table_of(load(), name, _POWER_AXIS, exact=is_exact(mark))

    stated = variables.get("field")
    field = stated.load() if stated and stated.kind == "text" else None
    found = [a for name, variable in variables.items() for a in arrays(variable, usable_name(name))]
    return workspace(found, field, mark)
