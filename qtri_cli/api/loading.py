"""From a path, a text or Python values to a document."""

from __future__ import annotations

import os
from typing import Any, TypedDict

from ..errors import InputError
from ..model import Record
from ..reading import Overrides, parse_content, parse_text, read_file, read_record
from .document import Document


class Reading(TypedDict, total=False):
    """The keywords of ``load``, which every other function takes too."""

    field: str | None
    variable: str | None
    grade: int | None


def load(
    source: Any, *, field: str | None = None, variable: str | None = None, grade: int | None = None
) -> Document:
    """Read a file by its path, a mapping with a file's keys, a list of rows or a SymPy matrix.

    Every other function takes such a source too.
    """
    overrides = Overrides(field, variable, grade)
    if isinstance(source, Document) and overrides == Overrides():
        return source
    if isinstance(source, str | os.PathLike):
        return _read(parse_content(read_file(os.fspath(source))), overrides)
    from ..reading.formats.python_values import plain_value

    value = plain_value(source)
    return _read(value if isinstance(value, dict) else {"entries": value}, overrides)


def loads(
    text: str, *, field: str | None = None, variable: str | None = None, grade: int | None = None
) -> Document:
    """Read the text of a file: JSON, TOML, or a matrix such as ``[x, 1; 0, x]``."""
    return _read(parse_text(text), Overrides(field, variable, grade))


def _read(value: object, overrides: Overrides) -> Document:
    notes: list[str] = []
    return Document(read_record(value, overrides, notes.append), notes)


def record_of(source: Document) -> Record:
    if not isinstance(source._output, Record):
        raise InputError("this is a report or a plan, not a matrix or spectral data")
    return source._output
