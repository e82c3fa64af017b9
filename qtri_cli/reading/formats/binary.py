"""What the readers of .mat and NumPy files share."""

import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from ...errors import InputError, excerpt
from ...model.limits import MAX_FILE_BYTES
from ...numerics.doubles import file_mark
from ..document.tables import Array, Workspace
from ..language.polynomials import read_field


@contextmanager
def guarded(kind: str) -> Iterator[None]:
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    except InputError:
        raise
    except Exception as error:  # the libraries raise every kind of error on a damaged file
        raise InputError(
            f"this {kind} file is damaged, or holds more than numbers: {excerpt(str(error), 120)}"
        ) from None


class Unpacking:
    """Counts the bytes of the arrays that are read, each once."""

    def __init__(self) -> None:
        self.lengths: dict[str, int] = {}
        self.total = 0

    def admit(self, name: str, length: int) -> None:
        more = length - self.lengths.get(name, 0)
        if self.total + more > MAX_FILE_BYTES:
            raise InputError(f"the arrays unpack past the limit of {MAX_FILE_BYTES >> 20} MB")
        self.lengths[name], self.total = length, self.total + more


def is_exact(mark: bytes) -> bool:
    """Say whether qtri wrote the file, and vouched that its doubles are the very coefficients."""
    return file_mark(exact=True) in mark


def workspace(arrays: Sequence[Array], field: str | None, mark: bytes = b"") -> Workspace:
    """Return a file's arrays. ``field`` is its text of that name, which may mean anything."""
    by_qtri, keys, notes = file_mark(exact=False) in mark, {}, []
    if field is not None:
        arrays = [array for array in arrays if array.name != "field"]
        try:
            if not by_qtri:
                read_field(field)
            keys["field"] = field
        except InputError:
            notes.append(f"the text field = '{excerpt(field)}' names no field, and is passed over")
    if not arrays:
        raise InputError("the file holds no array")
    return Workspace(arrays, keys, notes, numerical=True, by_qtri=by_qtri)
