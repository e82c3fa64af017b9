"""One parsed input and the caller's options, through to its record."""

from collections.abc import Callable, Mapping
from contextlib import suppress

from ..errors import InputError, printable
from ..model import Record
from ..model.systems import System
from .document.header import Overrides
from .document.keys import is_plain_document
from .document.records import read_document
from .document.tables import Workspace
from .document.values import Item
from .formats.detection import parse_content


def read_record(
    value: object,
    overrides: Overrides,
    note: Callable[[str], None],
    arrays: Mapping[str, object] | None = None,
) -> Record:
    """Return the record of a parsed file. ``arrays`` are parsed files to add, as by --with."""
    said: set[str] = set()

    def note_once(text: str) -> None:
        if text not in said:
            said.add(text)
            note(text)

    if (
        overrides.expression is not None
        or overrides.files
        or arrays
        or not is_plain_document(value)
    ):
        from .document.choice import as_document

        value = as_document(value, _added(overrides, arrays or {}), overrides, note_once)
    return read_document(value, overrides, note_once)


def read_subject(
    value: object,
    overrides: Overrides,
    note: Callable[[str], None],
    arrays: Mapping[str, object] | None = None,
    *,
    asked: bool = False,
) -> Record | System:
    """As ``read_record``, but A, B and C make a system; and if one is ``asked`` for, A alone.

    Unasked, a system that is faulty, or leaves a name aside, gives way to a matrix if there is one.
    """
    if not (overrides.files or arrays) and is_plain_document(value):
        return read_record(value, overrides, note)
    from .document.systems import gives_way, system_of

    notes: list[str] = []
    added = _added(overrides, arrays or {})
    found: Record | System | InputError | None
    try:
        found = system_of(value, added, overrides, notes.append, asked=asked)
    except InputError as error:
        found = error
    if found is None:
        return read_record(value, overrides, note, arrays)
    if not asked and gives_way(value, added, is_faulty=isinstance(found, InputError)):
        with suppress(InputError):
            others: list[str] = []
            found, notes = read_record(value, overrides, others.append, arrays), others
    if isinstance(found, InputError):
        raise found
    for text in dict.fromkeys(notes):
        note(text)
    return found


def _added(overrides: Overrides, arrays: Mapping[str, object]) -> list[Workspace]:
    from .document.named import one_array

    added = []
    for name, path, content in overrides.files:
        with Item(None, printable(f"--with {name}={path}")).blamed():
            added.append(one_array(name, parse_content(content)))
    for name, value in arrays.items():
        with Item(None, printable(f"with_[{name!r}]")).blamed():
            added.append(one_array(name, value))
    return added
