"""A matrix as rows of cells: CSV, or columns parted by spaces."""

import csv
import re

from ...errors import InputError
from ...model.limits import MAX_FILE_BYTES
from ..language.literals import spaced, unquoted


def read_rows(text: str) -> list[list[str]]:
    stated = re.match(r"sep=(.)\n", text)
    lines = [line for line in text[stated.end() if stated else 0 :].split("\n") if line.strip()]
    delimiter = (
        stated[1]
        if stated
        else next((d for d in ";\t," if any(d in line.strip() for line in lines)), None)
    )
    if delimiter is None:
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
    rows = [row for row in rows if any(row)]
    if delimiter == ";":
        _refuse_thousands(rows)
    width = max((max(j for j, cell in enumerate(row) if cell) + 1 for row in rows), default=0)
    return [row[:width] for row in rows]


def _refuse_thousands(rows: list[list[str]]) -> None:
    """Spreadsheets that separate cells by semicolons often write a thousand as 1.000."""
    pointed = [(i, cell) for i, row in enumerate(rows, 1) for cell in row if "." in cell]
    if pointed and all(re.fullmatch(r"-?[1-9][0-9]{0,2}\.[0-9]{3}", cell) for _, cell in pointed):
        row, cell = pointed[0]
        raise InputError(
            f"row {row}: between semicolons, {cell} may be a decimal or thousands; "
            f"write {cell}0 or {cell.replace('.', '')}"
        )
