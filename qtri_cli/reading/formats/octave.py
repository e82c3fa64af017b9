"""The arrays of the text files that Octave's ``save`` writes by default."""

import re
from collections.abc import Iterator
from functools import partial
from math import floor, prod
from typing import Any, NamedTuple

import numpy as np

from ...errors import InputError, excerpt
from ...model.limits import MAX_NESTING
from ..document.grids import check_shape
from ..document.tables import Workspace
from .binary import guarded
from .stored import Stored, plain_values, sparse_array, stored_workspace

_FILE = "Octave text"
_STRING = re.compile(
    rb"(?m)^[#%] type: (?:global )?(?:null_)?(?:sq_)?string\n(?:[#%] elements: .*\n)?"
)
_ROW = re.compile(rb"[#%] length: ([0-9]+)\n|[#%] ndims: .*\n(.*)\n")
_AFTER_ROW = re.compile(rb"\s*+\Z|\n++[#%] ")
_TOLERANCE = 3 * 2.0**-52  # within which Octave takes a range to reach its limit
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
    with guarded(_FILE):
        return stored_workspace(_variables(text), _FILE)


def octave_variables(text: str) -> dict[str, Any]:
    with guarded(_FILE):
        return plain_values(_variables(text))


def _variables(text: str) -> dict[str, Stored]:
    """Return the variables by name. Of two with one name the last counts, as after -append."""
    records = iter(re.split(r"(?m)^[#%] name: ", _with_plain_strings(text))[1:])
    return {v.name: _stored(v) for v in (_variable(record, records, 0) for record in records)}


def _with_plain_strings(text: str) -> str:
    """Make each string one line that cannot pass for a record. Its length is stated in bytes."""
    content, position = bytearray(text.encode(errors="replace")), 0
    while string := _STRING.search(content, position):
        position = string.end()
        while row := _ROW.match(content, position):
            start = row.end()
            end = start + (int(row[1]) if row[1] else prod(map(int, row[2].split())))
            if not start <= end <= len(content) or not _AFTER_ROW.match(content, end):
                raise InputError("a string in this Octave file is not of its length; save with -v7")
            content[start:end] = re.sub(rb"[#%\n]", b" ", content[start:end])
            position = end + 1
    return content.decode()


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
        return 1, _range_length(*map(float, variable.lines[0].split()[:3]))
    return int(header.get("rows", header.get("size", 1))), int(
        header.get("columns", header.get("size", 1))
    )


def _range_length(first: float, limit: float, step: float) -> int:
    if step == 0:  # the length then stands in place of the limit
        return int(limit)
    if (limit - first) * step < 0:
        return 0
    steps = floor((limit - first + step) / step * (1 + _TOLERANCE)) - 1
    for k in (steps, steps - 1, steps + 1):
        if abs(first + k * step - limit) < max(abs(first + k * step), abs(limit)) * _TOLERANCE:
            return k + 1
    return steps + 1


def _stored(variable: _Variable) -> Stored:
    members = variable.members
    if variable.type == "scalar struct":
        return Stored("struct", (1, 1), lambda: {m.name: _stored(m) for m in members})
    if variable.type == "cell":
        return Stored("cell", _shape(variable), lambda: list(map(_stored, members)))
    if "string" in variable.type:
        return Stored("text", (), lambda: "".join(variable.lines))
    if found := _TYPE.fullmatch(variable.type):
        return Stored("numbers", shape := _shape(variable), partial(_value, variable, found, shape))
    return Stored(variable.type)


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
        check_shape(shape, excerpt(variable.name))
        first, limit, step = map(float, words[:3])
        values = first + step * np.arange(shape[1])
        return (values.clip(min(first, limit), max(first, limit)) if step else values)[None]
    if not found["sparse"] and kind in ("scalar", "matrix", ""):
        return numbers(words, prod(shape)).reshape(shape, order="F" if listed else "C")
    if found["sparse"]:
        values = numbers(words[2::3], int(variable.header["nnz"]))
        places = [[int(word) - 1 for word in words[k::3]] for k in (0, 1)]
    elif kind == "diagonal matrix":
        values, places = numbers(words, min(shape)), [list(range(min(shape)))] * 2
    else:
        values, places = np.ones(shape[0]), [[int(w) - 1 for w in words], list(range(shape[0]))]
        places = places if variable.header["orient"] == "c" else places[::-1]
    return sparse_array(values, places[0], places[1], shape)
