"""A whole matrix as plain text, in the notations of other systems. Gives the entries' texts."""

import csv
import re

from ...errors import InputError, excerpt
from ...model.limits import MAX_FILE_BYTES, MAX_NESTING

_PAIRS = {"(": ")", "[": "]", "{": "}"}
_NAMED = r"[^\W\d][\w]*+(?:\([\w\\]+\))?\s*:?="
_CALL = re.compile(
    r"(?:\w+\.)?(?:(?:Immutable|Mutable)?(?:Dense)?Matrix(?:Form)?|matrix|Mat|array|sym)\s*(?=[(\[])"
)
_LATEX = re.compile(r"\\begin\{([bpB]?(?:small)?matrix\*?|array)\}(?:\[\w\])?")
_LATEX_MARGIN = re.compile(
    r"(?:[\s$.,\[\]()]|\\[\[\],;!]|\\[()]|\\left|\\right|\\(?:begin|end)\{(?:equation|align|displaymath)\*?\})*+"
)


def read_plain_matrix(text: str) -> list[list[str]]:
    body = re.sub(r"(?m)^[^\S\n]*+(?:#(?![A-Z/]+[!?])|%|//).*$|%.*$", "", text).strip()
    if opening := _LATEX.search(body):
        return _latex(body, opening)
    named = None if body.startswith("sep=") else re.match(_NAMED, body)
    bare = body[named.end() if named else 0 :].strip().rstrip(";:").rstrip()
    if call := _CALL.match(bare):
        return _call(bare[call.end() :])
    if bare[:1] in ("[", "{") or named:
        return _bracketed(bare)
    return _spreadsheet(body)


def _split(text: str, separators: str) -> list[str]:
    """Split at the separators that stand outside all brackets, which must match."""
    parts, start, open_brackets = [], 0, []
    for match in re.finditer(rf"[()\[\]{{}}{separators}]", text):
        sign = match[0]
        if sign in _PAIRS:
            open_brackets.append(match)
            if len(open_brackets) > MAX_NESTING:
                raise InputError(f"brackets are nested past the limit of {MAX_NESTING}")
        elif sign in _PAIRS.values():
            if not open_brackets or _PAIRS[open_brackets.pop()[0]] != sign:
                raise InputError(
                    f"the '{sign}' at the end of '{excerpt(text[: match.end()][-40:])}' "
                    "matches no opening bracket"
                )
        elif not open_brackets:
            parts.append(text[start : match.start()].strip())
            start = match.end()
    if open_brackets:
        raise InputError(
            f"the bracket that opens '{excerpt(text[open_brackets[-1].start() :][:40])}' "
            "is never closed"
        )
    return [*parts, text[start:].strip()]


def _inside(text: str) -> str:
    _split(text, "")
    if _PAIRS.get(text[:1]) != text[-1:] or not text:
        raise InputError(
            f"expected a matrix in brackets, such as [a, b; c, d], found '{excerpt(text)}'"
        )
    return text[1:-1].strip()


def _cells(text: str) -> list[str]:
    cells = _split(text, ",")
    return [_unquoted(cell) for cell in (cells if cells[-1] or len(cells) == 1 else cells[:-1])]


def _unquoted(cell: str) -> str:
    return cell[1:-1] if len(cell) > 1 and cell[0] == cell[-1] and cell[0] in "'\"" else cell


def _spaced(text: str) -> list[str]:
    """Split a row as MATLAB does: 'a - b' is one entry, and 'a -b' are two."""
    cells: list[str] = []
    for word in filter(None, _split(text, r"\s")):
        continues = word in ("+", "-", "−") or word[0] in "*/^·⋅×" or word[:2] in (".*", "./", ".^")
        if cells and (continues or cells[-1][-1] in "+-−*/^·⋅×"):
            cells[-1] += " " + word
        else:
            cells.append(word)
    return [_unquoted(cell) for cell in cells]


def _rows(lines: list[str]) -> list[list[str]]:
    lines = [line for line in lines if line]
    commas = any(len(_split(line, ",")) > 1 for line in lines)
    return [_cells(line) if commas else _spaced(line) for line in lines]


def _bracketed(text: str) -> list[list[str]]:
    lines = [line for line in _split(text, r"\n") if line]
    if len(lines) > 1:  # one bracket for each row, as Sage and PARI print
        return _rows([_inside(line) for line in lines])
    inside = re.sub(r"\.\.\..*\n", " ", _inside(text))
    if inside[:1] in ("[", "{"):
        rows = [_inside(row) for row in _split(inside, r",;\n") if row]
        return [_cells(row) for row in rows] if "," in inside or text[0] == "{" else _rows(rows)
    if ";" in inside:
        inside = re.sub(r",[^\S\n]*+\n", ",", inside)
    return _rows(_split(inside, r";\n"))


def _call(text: str) -> list[list[str]]:
    """Read the arguments of Matrix(...): perhaps a shape, then the entries."""
    *before, entries = _split(_inside(text), ",")
    if len(before) > 2 or not all(re.fullmatch(r"[0-9]{1,9}", part) for part in before):
        raise InputError(
            "only a shape and the entries can stand in Matrix(...); remove the other arguments, "
            "and give the field with --field"
        )
    flat = _inside(entries)[:1] not in ("[", "{") and ";" not in entries
    rows = [[cell] for cell in _cells(_inside(entries))] if flat else _bracketed(entries)
    if not before:
        return rows
    height, width = int(before[0]), int(before[-1])
    if flat and len(rows) == height * width:
        return [[row[0] for row in rows[i * width : (i + 1) * width]] for i in range(height)]
    if len(rows) != height or any(len(row) != width for row in rows):
        raise InputError(f"the entries do not fill the stated shape {height} x {width}")
    return rows


def _latex(text: str, opening: re.Match[str]) -> list[list[str]]:
    body, closing, after = text[opening.end() :].partition(f"\\end{{{opening[1]}}}")
    if not closing:
        raise InputError(f"\\begin{{{opening[1]}}} is never ended")
    for margin in (text[: opening.start()].rpartition("=")[2], after):
        if not _LATEX_MARGIN.fullmatch(margin):
            raise InputError(
                f"cannot read '{excerpt(margin.strip())}' beside the matrix; give the matrix alone"
            )
    if opening[1] == "array":
        body = re.sub(r"^\s*\{[lcr|\s]*\}", "", body)
    lines = re.split(r"\\\\(?:\[[0-9.]+\w\w\])?", body.replace("\\hline", ""))
    # An empty cell is how papers print a zero.
    return [[cell.strip() or "0" for cell in line.split("&")] for line in lines if line.strip()]


def _spreadsheet(text: str) -> list[list[str]]:
    stated = re.match(r"sep=(.)\n", text)
    lines = [line for line in text[stated.end() if stated else 0 :].split("\n") if line.strip()]
    delimiter = (
        stated[1]
        if stated
        else next((d for d in ";\t," if any(d in line.strip() for line in lines)), None)
    )
    if delimiter is None:
        return [[_unquoted(line.strip())] if '"' in line else _spaced(line) for line in lines]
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
