"""A matrix as rows of cells: CSV, or columns parted by spaces."""

import csv
import re
from collections.abc import Callable

from ...errors import InputError, excerpt
from ...model.limits import MAX_FILE_BYTES
from ..language.literals import spaced, unquoted
from ..language.rings import names_in
from ..language.tokens import is_word
from .transcripts import ERROR_CELL

_DECIMAL = r"[0-9]*+\.[0-9]++(?:[eE][-+][0-9]++)?"
_TOUCHING = re.compile(rf"(?<!\S)[-+]?{_DECIMAL}(?:[-+]{_DECIMAL})++(?!\S)")
_BARE_EXPONENT = re.compile(r"(?<!\S)-?[0-9]?\.[0-9]{3,}+[-+][1-3][0-9]{2}(?!\S)")


def read_rows(text: str, note: Callable[[str], None]) -> list[list[str]]:
    """Return the cells, with a note on whatever is dropped or may be meant otherwise."""
    rows = _cells(text, note)
    filled = [k for k, row in enumerate(rows) if any(row)]
    if not filled:
        raise InputError("the input holds no matrix")
    if gap := next((k for k in range(filled[0], filled[-1]) if not any(rows[k])), None):
        note(
            f"the rows before and after the empty one, below row {gap - filled[0]}, are read as "
            "one matrix; for several, name them, as in M = [...]; K = [...]"
        )
    rows = [rows[k] for k in filled]
    width = max(max(j for j, cell in enumerate(row) if cell) + 1 for row in rows)
    if any(len(row) > width for row in rows):
        note("the last column is empty, and is dropped")
    rows = [row[:width] for row in rows]
    _refuse_title(rows)
    if "#" in text or "(" in text:
        _check_cells(rows, note)
    if len(rows) > width > 1 and rows[0] == list(map(str, range(width))):
        note("the first row, 0, 1, ..., is read as entries; remove it if it is a header")
    elif len(rows) > 2 and rows[0] == [str(len(rows) - 1), str(width)]:
        note("the first row is read as entries; remove it if it states the size")
    elif _are_triplets(rows):
        note(
            f"the {len(rows)} rows are read as a dense matrix; if they are triplets (row, column, "
            "value), put the lines '%%MatrixMarket matrix coordinate real general' and "
            "'ROWS COLUMNS ENTRIES' before them, count from 1, and part them by spaces"
        )
    elif len(rows) > width > 1 and not (gap or len(rows) % width or names_in(set().union(*rows))):
        note(
            f"the {len(rows)} rows are read as one matrix; if they are square ones, as save -ascii "
            "stacks them, name each, as in M = [...]; K = [...]"
        )
    return rows


def _check_cells(rows: list[list[str]], note: Callable[[str], None]) -> None:
    bracketed = None
    for i, row in enumerate(rows, 1):
        for j, cell in enumerate(row, 1):
            if cell[:1] == "#" and ERROR_CELL.match(f"{cell},0"):
                raise InputError(
                    f"row {i}, column {j}: {excerpt(cell)} is a spreadsheet's error, not a value"
                )
            bracketed = bracketed or re.fullmatch(r"\(([0-9.]+(?:[eE][-+]?[0-9]+)?)\)", cell)
    if bracketed:
        size = excerpt(bracketed[1])
        note(f"({size}) is read as {size}; if a spreadsheet means -{size} by it, write that")


def _refuse_title(rows: list[list[str]]) -> None:
    if len(rows) < 2 or (len(rows[0]) == len(rows[1]) and all(rows[0])):
        return
    if any(map(is_word, names_in(rows[0]))):
        raise InputError(
            f"the first row, '{excerpt(' '.join(rows[0]).strip())}', looks like a title; "
            "put a # before it"
        )


def _are_triplets(rows: list[list[str]]) -> bool:
    # A square table is suspect only if its values, unlike its indices, have points.
    pointed = all(["." in cell for cell in row[:3]] == [False, False, True] for row in rows)
    if len(rows[0]) not in (3, 4) or (len(rows) in (1, len(rows[0])) and not pointed):
        return False
    index = re.compile(r"[0-9]{1,6}(?:\.0*)?|[1-9]\.[0-9]+e\+0[0-5]")
    places = {tuple(row[:2]) for row in rows}
    return len(places) >= len(rows) - 2 and all(index.fullmatch(k) for p in places for k in p)


def _cells(text: str, note: Callable[[str], None]) -> list[list[str]]:
    stated = re.match(r"sep=(.)\n", text)
    lines = text[stated.end() if stated else 0 :].split("\n")
    found = (d for d in ";\t," if any(d in line.strip() for line in lines))
    delimiter = stated[1] if stated else next(found, None)
    if delimiter is None:
        lines = _parted(text, note).split("\n")
        return [[unquoted(line.strip())] if '"' in line else spaced(line) for line in lines]
    limit = csv.field_size_limit(MAX_FILE_BYTES)
    try:
        rows = [
            [cell.strip() for cell in row]
            for row in csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
        ]
    except (csv.Error, ValueError) as error:
        raise InputError(f"not valid CSV: {error}") from None
    finally:
        csv.field_size_limit(limit)
    if delimiter == ";":
        _refuse_thousands(rows)
    return rows


def _parted(text: str, note: Callable[[str], None]) -> str:
    """Part the columns that Fortran prints with only a sign between them."""
    if found := _BARE_EXPONENT.search(text):
        raise InputError(
            f"{excerpt(found[0])} may be a sum, or Fortran's number without the E of its exponent; "
            "put in the E, or write one number"
        )
    if found := _TOUCHING.search(text):
        note(f"{excerpt(found[0])} is read as columns that touch; for a sum, add brackets")
    return _TOUCHING.sub(lambda cell: re.sub(r"(?<=[0-9])(?=[-+])", " ", cell[0]), text)


def _refuse_thousands(rows: list[list[str]]) -> None:
    """Spreadsheets that separate cells by semicolons often write a thousand as 1.000."""
    pointed = [(i, cell) for i, row in enumerate(rows, 1) for cell in row if "." in cell]
    if pointed and all(re.fullmatch(r"-?[1-9][0-9]{0,2}\.[0-9]{3}", cell) for _, cell in pointed):
        row, cell = pointed[0]
        raise InputError(
            f"row {row}: between semicolons, {cell} may be a decimal or thousands; "
            f"write {cell}0 or {cell.replace('.', '')}"
        )
