"""The arrays of the text files that Octave's ``save`` writes by default."""

import re
from collections.abc import Iterator
from functools import partial
from math import prod
from typing import Any, NamedTuple

import numpy as np

from ...errors import InputError, excerpt
from ...model.limits import MAX_NESTING
from ..document.grids import CoefficientList, check_shape
from ..document.named import usable_name
from ..document.numeric import table_of
from ..document.tables import Array, Entries, Workspace
from .binary import guarded, workspace

_TYPE = re.compile(
    r"(?P<sparse>sparse )?(?P<single>float )?"
    r"(?:(?P<complex>complex )|(?P<integer>u?int[0-9]+) |bool ?)?"
    r"(?P<kind>scalar|matrix|diagonal matrix|permutation matrix|(?:double_)?range|)"
)


class _Variable(NamedTuple):
    name: str
    header: dict[str, str]
    lines: list[str]
    members: list["_Variable"]

    @property
    def type(self) -> str:
        return self.header.get("type", "").removeprefix("global ")


def read_octave(text: str) -> Workspace:
    with guarded("Octave text"):
        records = iter(re.split(r"(?m)^[#%] name: ", text)[1:])
        variables = [_variable(record, records, 0) for record in records]
        stated = [v for v in variables if v.name == "field" and "string" in v.type]
        arrays = [a for v in variables if v not in stated for a in _arrays(v, usable_name(v.name))]
        return workspace(arrays, stated[0].lines[0] if stated else None)


def _variable(record: str, following: Iterator[str], depth: int) -> _Variable:
    """The members of a cell, a struct or a function's workspace are the records after its own."""
    if depth > MAX_NESTING:
        raise InputError(f"the file is nested past the limit of {MAX_NESTING}")
    name, *lines = (line for line in record.split("\n") if line.strip())
    header = dict(re.findall(r"(?m)^[#%] (\w+): *(.*?) *$", record))
    variable = _Variable(name.strip(), header, [line for line in lines if line[0] not in "#%"], [])
    count = prod(_shape(variable)) if variable.type == "cell" else int(header.get("length", 0))
    for _ in range(0 if "string" in variable.type else count):
        if (member := next(following, None)) is None:
            raise InputError(f"the file ends within {excerpt(variable.name)}")
        variable.members.append(_variable(member, following, depth + 1))
    return variable


def _shape(variable: _Variable) -> tuple[int, ...]:
    header = variable.header
    if "ndims" in header:
        return tuple(map(int, variable.lines[0].split()))
    if variable.type.endswith("range"):
        first, limit, step = map(float, variable.lines[0].split()[:3])
        return 1, max(int((limit - first) / step + 1e-10) + 1, 0)
    return int(header.get("rows", header.get("size", 1))), int(
        header.get("columns", header.get("size", 1))
    )


def _arrays(variable: _Variable, name: str) -> Iterator[Array]:
    if variable.type == "scalar struct":
        for member in variable.members:
            yield from _arrays(member, f"{name}.{usable_name(member.name)}")
        return
    shape = _shape(variable) if _TYPE.fullmatch(variable.type) else ()
    if variable.type == "cell":
        shape = -1, -1, len(variable.members)
    yield Array(name, shape, partial(_table, variable, name))


def _table(variable: _Variable, name: str) -> Entries:
    with guarded("Octave text"):
        if variable.type == "cell" and min(_shape(variable)) == 1:
            members = enumerate(variable.members)
            return CoefficientList([_table(m, f"{name}, coefficient {k}") for k, m in members])
        found = _TYPE.fullmatch(variable.type)
        if found is None:
            raise InputError(f"{excerpt(name)}: expected numbers, found {excerpt(variable.type)}")
        check_shape(shape := _shape(variable), excerpt(name))
        return table_of(_value(variable, found, shape), name, 2)


def _value(variable: _Variable, found: re.Match[str], shape: tuple[int, ...]) -> Any:
    listed = "ndims" in variable.header  # then column by column, after a line with the shape
    words = " ".join(variable.lines[listed:]).split()
    kind = found["kind"]

    def numbers(texts: list[str], count: int) -> Any:
        if len(texts) != count:
            raise InputError(
                f"{excerpt(variable.name)}: expected {count} entries, found {len(texts)}"
            )
        if found["integer"]:
            return np.array(list(map(int, texts)), dtype=found["integer"])
        parts = (text.replace("NA", "NaN").strip("()").split(",") for text in texts)
        values = np.array([complex(*map(float, part)) for part in parts])
        return values.astype(np.complex64) if found["single"] else values

    if kind.endswith("range"):
        return (float(words[0]) + float(words[2]) * np.arange(shape[1])).reshape(shape)
    if not found["sparse"] and kind in ("scalar", "matrix", ""):
        return numbers(words, prod(shape)).reshape(shape, order="F" if listed else "C")
    from scipy.sparse import coo_array

    if found["sparse"]:
        values = numbers(words[2::3], int(variable.header["nnz"]))
        places = [[int(word) - 1 for word in words[k::3]] for k in (0, 1)]
    elif kind == "diagonal matrix":
        values, places = numbers(words, min(shape)), [list(range(min(shape)))] * 2
    else:
        values, places = np.ones(shape[0]), [[int(w) - 1 for w in words], list(range(shape[0]))]
        places = places if variable.header["orient"] == "c" else places[::-1]
    return coo_array((values, tuple(np.array(places, dtype=int))), shape=shape)
