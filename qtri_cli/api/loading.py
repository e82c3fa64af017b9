"""From a path, a text or Python values to a document."""

import os
import re
from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any, TypedDict

from ..errors import InputError
from ..model import Record
from ..model.systems import System, SystemReport, Timing
from ..reading import Overrides, parse_content, parse_text, read_file, read_record, read_subject
from ..reading.formats.python_systems import is_state_space, timing_of
from ..reading.formats.python_values import plain_value, python_source
from .document import Document

Reader = Callable[..., Record | System]


class Reading(TypedDict, total=False):
    """The keywords of ``load``, which every other function takes too."""

    field: str | None
    variable: Any  # a name, or a SymPy symbol
    grade: int | None
    as_: str | None  # the matrix, as an expression in the named arrays
    with_: Mapping[str, Any] | None  # more arrays, or their files, by name
    doubles: str | int | None  # "shortest", "exact", or a number of digits
    rational: bool  # take a polynomial matrix as a rational one


def load(
    source: Any = None,
    *,
    field: str | None = None,
    variable: Any = None,
    grade: int | None = None,
    as_: str | None = None,
    with_: Mapping[str, Any] | None = None,
    doubles: str | int | None = None,
    rational: bool = False,
) -> Document:
    """Read a file by its path, or a Python value. Every other function takes such a source too.

    The value may be a mapping of a file's keys or of named arrays, a matrix, or a list of
    coefficient matrices from the constant term up.
    """
    how = Overrides(field, variable, grade, as_, doubles=doubles, rational=rational)
    return loaded_by(read_subject, source, how, with_)


def loaded_by(read: Reader, source: Any, how: Overrides, with_: Any) -> Document:
    """Load as ``load`` does. The reader decides whether named arrays are a matrix or a system."""
    if not isinstance(source, Document):
        symbols: dict[str, Any] = {}
        value = parse_content(b"") if source is None and with_ else _parsed(source, symbols)
        if timing := timing_of(source):  # even a constant one is then a transfer matrix
            how = how._replace(rational=not is_state_space(source))
        return _read(read, value, how, with_, symbols, timing)
    own = source._output
    is_read = isinstance(own, System) and read is not read_record
    if (
        how == Overrides()
        and with_ is None
        and (is_read or not isinstance(own, System | SystemReport))
    ):
        return source
    # Read the document again under the new keywords, and keep what its file does not state.
    before = own.system if isinstance(own, SystemReport) else subject_of(source)
    symbols = dict(source._symbols)
    loaded = _read(read, python_source(source, symbols), how, with_, symbols, before.timing)
    subject = replace(subject_of(loaded), from_doubles=before.from_doubles)
    return Document(subject, loaded.notes, symbols)


def loads(
    text: str,
    *,
    field: str | None = None,
    variable: Any = None,
    grade: int | None = None,
    as_: str | None = None,
    with_: Mapping[str, Any] | None = None,
    doubles: str | int | None = None,
    rational: bool = False,
) -> Document:
    """Read the text of a file: JSON, TOML, assignments, or a matrix such as ``[x, 1; 0, x]``."""
    how = Overrides(field, variable, grade, as_, doubles=doubles, rational=rational)
    return _read(read_subject, parse_text(text), how, with_, {})


def _parsed(source: Any, symbols: dict[str, Any]) -> object:
    if isinstance(source, str | os.PathLike):
        path = os.fspath(source)
        if isinstance(source, str) and re.search(r"[\[{\n]", path) and not os.path.exists(path):
            raise InputError(
                "a string is a file's path, and no file has this one; for text, use loads()"
            )
        return parse_content(read_file(path))
    return python_source(source, symbols)


def _read(
    read: Reader,
    value: object,
    how: Overrides,
    with_: Any,
    symbols: dict[str, Any],
    timing: Timing | None = None,
) -> Document:
    """Return the document of a parsed file, which does not state a transfer matrix's timing."""
    how = how._replace(variable=plain_value(how.variable, symbols), grade=plain_value(how.grade))
    if not isinstance(with_ or {}, Mapping):
        raise InputError("with_ must map names to arrays or to paths")
    arrays = {str(name): _parsed(array, symbols) for name, array in (with_ or {}).items()}
    notes: list[str] = []
    subject = read(value, how, notes.append, arrays)
    if timing and isinstance(subject, Record):
        subject = replace(subject, timing=timing)
    return Document(subject, notes, symbols)


def subject_of(source: Document) -> Record | System:
    if not isinstance(source._output, Record | System):
        raise InputError("this is a report or a plan, not a matrix or spectral data")
    return source._output
