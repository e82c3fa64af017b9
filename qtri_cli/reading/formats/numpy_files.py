"""The arrays of .npy and .npz files, and of SciPy's save_npz. Nothing is ever unpickled."""

import io
import zipfile
from functools import partial
from math import prod
from typing import IO, Any

import numpy as np

from ...errors import InputError
from ..document.grids import check_shape
from ..document.named import usable_name
from ..document.numeric import place_of, stack_shape, table_of
from ..document.tables import UNNAMED, Array, Entries, Workspace
from .binary import Unpacking, guarded, is_exact, workspace

_SPARSE_MEMBERS = {"format", "shape", "data"}


def numpy_variables(content: bytes, kind: str) -> dict[str, Any]:
    with guarded(kind):
        archive = _Archive(content, kind)
        return {name: archive.load(name) for name in archive.shapes}


def read_numpy(content: bytes, kind: str) -> Workspace:
    with guarded(kind):
        archive = _Archive(content, kind)
        shapes = archive.shapes
        if shapes.keys() >= _SPARSE_MEMBERS and shapes["format"] == ():
            shape = tuple(map(int, archive.load("shape")))
            return workspace([Array(UNNAMED, stack_shape(shape), archive.sparse)], None)
        is_text = "field" in archive.texts
        field = "".join(np.ravel(archive.load("field"))[:1000].astype(str)) if is_text else None
    if archive.objects and not any(shapes.values()):
        raise _objects_error(archive.objects[0])
    arrays = [
        Array(usable_name(name), shape and stack_shape(shape), partial(archive.table, name))
        for name, shape in shapes.items()
    ]
    found = workspace(arrays, field, archive.zip.comment)
    return found._replace(notes=[*found.notes, *(str(_objects_error(n)) for n in archive.objects)])


def _objects_error(name: str) -> InputError:
    return InputError(
        f"{place_of(usable_name(name))}: this is a pickled Python object, which qtri never loads. "
        "NumPy saves a sparse matrix so; use scipy.io.savemat, scipy.sparse.save_npz or .toarray()"
    )


class _Archive:
    def __init__(self, content: bytes, kind: str) -> None:
        self.stream = io.BytesIO(content if kind == ".npz" else b"")
        if kind == ".npy":
            with zipfile.ZipFile(self.stream, "w") as archive:
                archive.writestr(f"{UNNAMED}.npy", content)
        self.zip, self.kind = zipfile.ZipFile(self.stream), kind
        self.unpacking = Unpacking()
        self.shapes: dict[str, tuple[int, ...]] = {}
        self.lengths: dict[str, int] = {}
        self.texts: set[str] = set()
        self.objects: list[str] = []
        members = self.zip.namelist()
        if not all(member.endswith(".npy") for member in members):
            if "[Content_Types].xml" in members or "content.xml" in members:
                raise InputError("this is an xlsx or ods file; save the sheet as CSV")
            raise InputError("this is a zip archive but no .npz file; unpack it first")
        for member in members:
            with self.zip.open(member) as stream:
                shape, dtype = _header(stream)
            name = member.removesuffix(".npy")
            self.texts |= {name} if dtype.kind in "SU" else set()
            self.objects += [name] if dtype.hasobject else []
            self.shapes[name] = () if name in self.texts else shape
            self.lengths[name] = prod(shape) * max(dtype.itemsize, 1)

    def load(self, name: str) -> Any:
        if name in self.objects:
            raise _objects_error(name)
        self.unpacking.admit(name, self.lengths[name])
        with self.zip.open(f"{name}.npy") as stream:
            return np.lib.format.read_array(stream, allow_pickle=False)

    def table(self, name: str) -> Entries:
        check_shape(stack_shape(self.shapes[name]), place_of(name))
        with guarded(self.kind):
            return table_of(self.load(name), name, 0, exact=is_exact(self.zip.comment))

    def sparse(self) -> Entries:
        from scipy.sparse import load_npz

        with guarded(self.kind):
            check_shape(stack_shape(self.load("shape").tolist()), place_of(UNNAMED))
            for name, length in self.lengths.items():
                self.unpacking.admit(name, length)
            return table_of(load_npz(io.BytesIO(self.stream.getvalue())), UNNAMED, 0)


def _header(stream: IO[bytes]) -> tuple[tuple[int, ...], Any]:
    formats = np.lib.format
    old = formats.read_magic(stream) == (1, 0)
    shape, _, dtype = (formats.read_array_header_1_0 if old else formats.read_array_header_2_0)(
        stream
    )
    return shape, dtype
