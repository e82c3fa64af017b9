"""The arrays of a .mat file, of version 4 to 7, and the fields of its structs."""

import io
import struct
import zlib
from collections.abc import Iterator
from functools import partial
from math import prod
from typing import Any

import numpy as np
from scipy.io import loadmat, whosmat

from ...errors import InputError
from ..document.grids import check_shape
from ..document.named import usable_name
from ..document.numeric import place_of, table_of
from ..document.tables import Array, Entries, Workspace
from .binary import Unpacking, guarded, is_exact, workspace

_HEADER = 128
_COMPRESSED = 15
_POWER_AXIS = 2
_NO_NUMBERS = ("char", "function", "object", "opaque", "unknown")


def mat_variables(content: bytes) -> dict[str, Any]:
    with guarded(".mat"):
        file = _MatFile(content)
        return {name: file.load(name) for name in file.variables}


def read_mat(content: bytes) -> Workspace:
    with guarded(".mat"):
        file = _MatFile(content)
        field = None
        if "field" in file.variables and file.variables["field"][1] != "struct":
            field = "".join(map(str, np.ravel(file.load("field"))[:1000]))
            del file.variables["field"]
    return workspace([a for name in file.variables for a in file.arrays(name)], field, file.mark)


class _MatFile:
    def __init__(self, content: bytes) -> None:
        self.content, self.unpacking = content, Unpacking()
        version_4 = 0 in content[:4]
        self.mark = b"" if version_4 else content[:_HEADER]
        listed = whosmat(io.BytesIO(content))
        self.variables = {n: (shape, kind) for n, shape, kind in listed if not n.startswith("__")}
        lengths = [] if version_4 else _unpacked_lengths(content)
        self.lengths = {name: length for (name, _, _), length in zip(listed, lengths, strict=False)}

    def load(self, name: str) -> Any:
        shape, kind = self.variables[name]
        dense = 0 if kind == "sparse" else 8 * prod(shape)
        self.unpacking.admit(name, max(self.lengths.get(name, 0), dense))
        return loadmat(io.BytesIO(self.content), variable_names=[name])[name]

    def arrays(self, name: str) -> Iterator[Array]:
        shape, kind = self.variables[name]
        if kind == "struct" and prod(shape) == 1:
            try:
                with guarded(".mat"):
                    fields = list(self._fields(self.load(name), usable_name(name)))
            except InputError:  # raised again if an expression names it
                fields = []
            if fields:
                yield from fields
                return
        yield Array(usable_name(name), _shape(shape, kind), partial(self._variable, name))

    def _variable(self, name: str) -> Entries:
        shape, kind = self.variables[name]
        if kind != "cell":
            check_shape(shape, place_of(name))
        with guarded(".mat"):
            return self._table(self.load(name), name)

    def _table(self, value: Any, name: str) -> Entries:
        with guarded(".mat"):
            return table_of(value, name, _POWER_AXIS, exact=is_exact(self.mark))

    def _fields(self, value: Any, name: str) -> Iterator[Array]:
        if value.dtype.names and value.size == 1:
            for field in value.dtype.names:
                yield from self._fields(value[field].item(), f"{name}.{usable_name(field)}")
            return
        kind = "cell" if value.dtype == object else "char" if value.dtype.kind in "SUV" else ""
        yield Array(name, _shape(value.shape, kind), partial(self._table, value, name))


def _shape(shape: tuple[int, ...], kind: str) -> tuple[int, ...]:
    """A cell array is taken for a list of coefficients, of a size that is not known yet."""
    if kind == "cell":
        return (-1, -1, prod(shape))
    return () if kind in _NO_NUMBERS else tuple(map(int, shape))


def _unpacked_lengths(content: bytes) -> list[int]:
    """Return what each variable's own tag says of its length, which compression hides."""
    tag = struct.Struct("<2I" if content[126:128] == b"IM" else ">2I")
    lengths, start = [], _HEADER
    while start + tag.size <= len(content):
        kind, length = tag.unpack_from(content, start)
        start += tag.size
        inner = length
        if kind == _COMPRESSED:
            head = zlib.decompressobj().decompress(content[start : start + 4096], tag.size)
            inner = tag.unpack(head)[1]
        lengths.append(inner)
        start += length
    return lengths
