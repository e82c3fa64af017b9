"""What the readers of .mat and NumPy files share."""

import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from ...errors import InputError, excerpt
from ...model.limits import MAX_FILE_BYTES
from ...numerics.doubles import file_mark
from ..document.tables import Array, Workspace


@contextmanager
def guarded(kind: str) -> Iterator[None]:
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    except InputError:
        raise
    except Exception as error:  # the libraries raise every kind of error on a damaged file
        raise InputError(
            f"cannot read this as a {kind} file of numbers: {excerpt(str(error), 120)}"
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
    if not arrays:
        raise InputError("the file holds no array")
    keys = {} if field is None else {"field": field}
    return Workspace(arrays, keys, numerical=True, by_qtri=file_mark(exact=False) in mark)
