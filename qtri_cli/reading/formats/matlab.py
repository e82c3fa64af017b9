"""The variables of a .mat file. SciPy's reader can crash on a damaged one, so it is not used."""

import json
import struct
import subprocess
import sys
import zlib
from collections.abc import Callable, Iterator
from functools import partial
from importlib.util import find_spec
from math import prod
from pathlib import Path
from typing import Any

import numpy as np

from ...errors import InputError, excerpt
from ...model.limits import MAX_FILE_BYTES
from ..document.tables import Workspace
from .binary import Unpacking, guarded
from .signatures import is_version_73, version_4_order
from .stored import Stored, plain_values, sparse_array, stored_workspace

_HEADER = 128
_MATRIX, _COMPRESSED, _UTF_8 = 14, 15, 16
_TYPES = {1: "i1", 2: "u1", 3: "i2", 4: "u2", 5: "i4", 6: "u4", 7: "f4", 9: "f8", 12: "i8"}
_TYPES |= {13: "u8", _UTF_8: "u1", 17: "u2", 18: "u4"}
_CELL, _STRUCT, _TEXT, _SPARSE, _OPAQUE = 1, 2, 4, 5, 17
_CLASSES = dict(enumerate(["f8", "f8", "f4", "i1", "u1", "i2", "u2", "i4", "u4", "i8", "u8"], 5))
_COMPLEX, _LOGICAL = 0x800, 0x200
_HDF5_SECONDS = 120  # a damaged file can send the library round in circles


def mat_variables(content: bytes) -> dict[str, Any]:
    with guarded(".mat"):
        return plain_values(_variables(content))


def read_mat(content: bytes) -> Workspace:
    with guarded(".mat"):
        mark = b"" if version_4_order(content) else content[:_HEADER]
        return stored_workspace(_variables(content), ".mat", mark)


def _variables(content: bytes) -> dict[str, Stored]:
    """Return the variables by name. Of two with one name the last counts, as after -append."""
    if version_4_order(content):
        return dict(_version_4(memoryview(content)))
    if is_version_73(content):
        return dict(_version_73(content))
    return dict(_Version5(content, Unpacking()).variables())


def _require(holds: object, cause: str) -> None:
    if not holds:
        raise InputError(f"the .mat file is damaged: {cause}")


def _joined(real: Any, imaginary: Any = None) -> Any:
    if imaginary is None:
        return real
    parts = np.stack([real, imaginary], axis=-1)
    floats = parts if parts.dtype.kind == "f" else parts.astype("f8")
    if parts.dtype.kind != "f" and (abs(floats) >= 2**53).any():
        raise InputError("complex integers must be below 2^53; save their parts as two arrays")
    return np.ascontiguousarray(floats).view(f"c{2 * floats.itemsize}")[..., 0]


def _version_4(rest: memoryview) -> Iterator[tuple[str, Stored]]:
    while rest:
        order = version_4_order(bytes(rest[:20]))
        _require(order, "a variable has no header")
        code, rows, columns, imaginary, length = struct.unpack_from(f"{order}5i", rest)
        dtype = np.dtype(f"{order}{('f8', 'f4', 'i4', 'i2', 'u2', 'u1')[code // 10 % 10]}")
        end = 20 + length + rows * columns * (1 + imaginary) * dtype.itemsize
        _require(end <= len(rest), "it ends within a variable")
        name = bytes(rest[20 : 20 + length]).partition(b"\0")[0].decode("latin-1")
        values = np.frombuffer(rest[20 + length : end], dtype).astype(dtype.newbyteorder("="))
        table = _joined(*values.reshape(1 + imaginary, columns, rows)).T
        if code % 10 == 1:
            yield name, Stored("text", table.shape, partial(_text, table))
        elif code % 10 == 2:  # rows of place and value, then one with the shape
            _require(columns in (3, 4) and not (table[:, :2] % 1).any(), "an index is not whole")
            i, j, *parts = table[:-1].T
            shape = int(table[-1, 0]), int(table[-1, 1])
            load = partial(sparse_array, _joined(*parts), i - 1, j - 1, shape)
            yield name, Stored("numbers", shape, load)
        else:
            yield name, Stored("numbers", table.shape, table.view)
        rest = rest[end:]


def _text(codes: Any) -> str:
    return "".join(chr(int(code)) for code in codes.ravel()[:100_000])


class _Version5:
    """Versions 5 to 7, which are made of elements: a type, a length and that many bytes."""

    def __init__(self, content: bytes, unpacking: Unpacking) -> None:
        self.content, self.unpacking = memoryview(content), unpacking
        self.order = "<" if content[126:128] == b"IM" else ">"

    def variables(self) -> Iterator[tuple[str, Stored]]:
        for index, (kind, data) in enumerate(self._elements(self.content[_HEADER:])):
            _require(kind in (_MATRIX, _COMPRESSED), "an element is no variable")
            if kind == _COMPRESSED:
                start = memoryview(zlib.decompressobj().decompress(data[:16384], 8192))
                name, variable = self._matrix(
                    start[8:], partial(self._unpacked, data, start, index)
                )
            else:
                name, variable = self._matrix(data)
            if name:  # MATLAB keeps the insides of its objects under no name
                yield name, variable

    def _unpacked(self, data: memoryview, start: memoryview, index: int) -> memoryview:
        length = struct.unpack_from(self.order + "2I", start)[1] + 8
        self.unpacking.admit(f"element {index}", length)
        stream = zlib.decompressobj()
        whole = stream.decompress(data, length + 8)
        _require(stream.eof, "a compressed variable has the wrong length")
        return memoryview(whole)[8:]

    def _elements(self, rest: memoryview) -> Iterator[tuple[int, memoryview]]:
        while rest:
            _require(len(rest) >= 8, "it ends within a variable")
            kind, length = struct.unpack_from(self.order + "2I", rest)
            start, end = 8, 8 + length + (0 if kind == _COMPRESSED else -length % 8)
            if kind >> 16:  # up to four bytes stand within the tag
                kind, length, start, end = kind & 0xFFFF, kind >> 16, 4, 8
            # Octave overstates the length of a variable that ends in a short text.
            slack = 4 if kind == _MATRIX else 0
            _require(start + length <= min(end, len(rest) + slack), "it ends within a variable")
            yield kind, rest[start : start + length]
            rest = rest[end:]

    def _numbers(self, parts: Iterator[tuple[int, memoryview]]) -> Any:
        kind, data = next(parts, (0, b""))
        _require(kind in _TYPES, "a variable lacks its numbers")
        return np.frombuffer(data, self.order + _TYPES[kind])

    def _header(self, parts: Iterator[tuple[int, memoryview]]) -> tuple[int, tuple[int, ...], str]:
        flags = int(self._numbers(parts)[0])
        shape = () if flags & 0xFF == _OPAQUE else tuple(map(int, self._numbers(parts)[:64]))
        _require(0 < flags & 0xFF <= _OPAQUE + 1, "a variable has no known class")
        _require(min(shape, default=0) >= 0 and len(shape) != 1, "a variable has no size")
        return flags, shape, self._numbers(parts).tobytes().decode("latin-1")

    def _matrix(
        self, start: memoryview, whole: Callable[[], memoryview] | None = None
    ) -> tuple[str, Stored]:
        """Return the name and the variable that begin so; ``whole`` unpacks all its bytes."""
        if not start:
            return "", Stored("numbers", (0, 0), partial(np.zeros, (0, 0)))
        flags, shape, name = self._header(self._elements(start))
        kinds = {_CELL: "cell", _STRUCT: "struct" if prod(shape) == 1 else "structs", _TEXT: "text"}
        kind = "numbers" if flags & 0xFF in _CLASSES else kinds.get(flags & 0xFF, "object")
        return name, Stored(kind, shape, lambda: self._value(whole() if whole else start))

    def _value(self, data: memoryview) -> Any:
        flags, shape, _ = self._header(parts := self._elements(data))
        category = flags & 0xFF
        if category == _TEXT:
            return _text(self._numbers(parts))
        if category == _CELL:
            return self._members(parts, prod(shape))
        if category == _STRUCT:
            width, names = int(self._numbers(parts)[0]), self._numbers(parts).tobytes()
            keys = [names[k : k + width] for k in range(0, len(names), width or 1)]
            fields = [key.partition(b"\0")[0].decode("latin-1") for key in keys]
            return dict(zip(fields, self._members(parts, len(keys)), strict=True))
        count = prod(shape)
        if category == _SPARSE:
            rows, starts = self._numbers(parts), self._numbers(parts).astype("i8")
            count, steps = int(starts[-1]), np.diff(starts)
            fits = len(steps) == shape[1] and starts[0] == 0 and count <= len(rows)
            _require(fits and (steps >= 0).all(), "the columns of a sparse array are out of order")
            if flags & _LOGICAL:  # MATLAB writes bytes, but may call them doubles
                parts = ((2 if len(own) < 8 * count else kind, own) for kind, own in parts)
        found = [self._numbers(parts) for _ in range(2 if flags & _COMPLEX else 1)]
        found = [part[:count] if category == _SPARSE else part for part in found]
        _require(all(len(part) == count for part in found), "an array does not fill its size")
        _require(next(parts, None) is None, "an array has too many parts")
        # Either part may be stored in a narrower type than the array has.
        values = _joined(*(part.astype(_CLASSES[category]) for part in found))
        if category == _SPARSE:
            return sparse_array(values, rows[:count], np.repeat(np.arange(shape[1]), steps), shape)
        return values.reshape(shape, order="F")

    def _members(self, parts: Iterator[tuple[int, memoryview]], count: int) -> list[Stored]:
        members = [self._matrix(data)[1] for _, data in parts]
        _require(len(members) == count, "a cell or a struct lacks a member")
        return members


def _version_73(content: bytes) -> Iterator[tuple[str, Stored]]:
    """Have another process restate each variable in version 5, since damage can crash HDF5."""
    if find_spec("h5py") is None:
        raise InputError(
            "a .mat file of version 7.3 needs h5py: run pip install h5py, or save it with -v7"
        )
    script = [sys.executable, "-P", str(Path(__file__).with_name("matlab_hdf5.py"))]
    unpacking = Unpacking()

    def ask(*arguments: str) -> bytes:
        command = [*script, *arguments]
        try:
            done = subprocess.run(
                command, input=content, capture_output=True, timeout=_HDF5_SECONDS
            )
        except subprocess.TimeoutExpired:
            raise InputError(f"h5py did not read the file in {_HDF5_SECONDS} seconds") from None
        if done.returncode:
            cause = done.stderr.decode(errors="replace").strip().rpartition("\n")[2]
            raise InputError(
                f"cannot read this .mat file: {excerpt(cause or 'it is damaged', 120)}"
            )
        return done.stdout

    def load(name: str) -> Any:
        unpacking.admit(name, len(restated := ask(name, str(MAX_FILE_BYTES))))
        return dict(_Version5(restated, unpacking).variables())["value"].load()

    for name, kind, shape in json.loads(ask()):
        yield name, Stored(kind, tuple(shape), partial(load, name))
