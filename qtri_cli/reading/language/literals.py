"""A matrix written out, in the notations of other systems. Gives the entries' texts."""

import re
from typing import NamedTuple, TypeAlias

from ...errors import InputError, excerpt
from .brackets import group_end, inside, is_group, split_outside

Cells: TypeAlias = list[list[str]]

CALL = re.compile(
    r"(?:\w++\.){0,3}(?:(?:Immutable|Mutable)?(?:Dense|Sparse)?Matrix(?:Form)?"
    r"|matrix|[Mm]at|(?:as)?array|sym|sparse|tensor)(?:\{[\w{}]++)?\s*+(?=[(\[{])"
)
_TYPED = re.compile(r"[A-Z]\w*+(?:\{[\w{}]++)?(?=\[)")  # Nemo's R[..], Julia's Float64[..]
LATEX = re.compile(r"\\begin\{([bpB]?(?:small)?matrix\*?|array)\}(?:\[\w\])?")
_IDLE_KEYWORD = re.compile(r"(?:dtype|datatype|sparse|immutable|copy)\s*=")
_COUNT = re.compile(r"[0-9]{1,9}")
ABRIDGED = "the matrix was printed with entries left out; print it in full, or save it to a file"
_ELLIPSIS = re.compile(r"\.\.\.(?:,| +[-0-9][^\n\]]*+\])|\]\s*+\n *+\.\.\.\n")
_PADDED = re.compile(r"[-+][0-9]++\.[0-9]*+(?:e[-+][0-9]++)?j")  # NumPy's '1. +2.j' is one entry
_OPERATORS = "+-−*/^·⋅×"


class Literal(NamedTuple):
    cells: Cells
    ring: str | None = None  # as the other system names it


def literal_end(text: str, start: int) -> int | None:
    """Return where the matrix that begins at ``start`` ends, if one does."""
    if opening := LATEX.match(text, start):
        closing = f"\\end{{{opening[1]}}}"
        if (end := text.find(closing, start)) < 0:
            raise InputError(f"\\begin{{{opening[1]}}} is never ended")
        return end + len(closing)
    if call := CALL.match(text, start):
        return group_end(text, call.end())
    if text[start] in "[<" or re.compile(r"\{\s*+\{").match(text, start):
        return group_end(text, start)
    return None


def is_literal(text: str) -> bool:
    """Say whether the whole text is one matrix, written out."""
    if (typed := _TYPED.match(text)) and typed[0] != "Sqrt":
        return is_group(text[typed.end() :])
    if text[:1] in ("[", "{"):  # perhaps one bracket for each row, as Sage and PARI print
        return all(map(is_group, filter(None, split_outside(text, r"\n"))))
    return bool(text) and literal_end(text, 0) == len(text)


def read_literal(text: str) -> Literal:
    if opening := LATEX.match(text):
        return Literal(_latex(text, opening))
    if call := CALL.match(text):
        return _call(text[call.end() :], by_rows=bool(re.search(r"\b(?:matrix|[Mm]at)\b", call[0])))
    if typed := _TYPED.match(text):
        return Literal(_bracketed(text[typed.end() :]), typed[0])
    return Literal(_angled(text) if text[0] == "<" else _bracketed(text))


def unquoted(cell: str) -> str:
    return cell[1:-1] if len(cell) > 1 and cell[0] == cell[-1] and cell[0] in "'\"" else cell


def spaced(text: str) -> list[str]:
    """Split a row as MATLAB does: 'a - b' is one entry, and 'a -b' are two."""
    cells: list[list[str]] = []
    for word in filter(None, split_outside(text, r"\s")):
        continues = word in ("+", "-", "−") or word[0] in "*/^·×" or word[:2] in (".*", "./", ".^")
        if cells and _PADDED.fullmatch(word):
            continues = "." in cells[-1][-1] and cells[-1][-1][-1] != "j"
        if cells and (continues or word[0] == "⋅" or cells[-1][-1][-1] in _OPERATORS):
            cells[-1].append(word)
        else:
            cells.append([word])
    return [unquoted(" ".join(cell)) for cell in cells]


def _listed(text: str) -> list[str]:
    cells = split_outside(text, ",")
    return [unquoted(cell) for cell in (cells if cells[-1] or len(cells) == 1 else cells[:-1])]


def _rows(lines: list[str]) -> Cells:
    lines = [line for line in lines if line]
    commas = any(len(split_outside(line, ",")) > 1 for line in lines)
    return [_listed(line) if commas else spaced(line) for line in lines]


def _bracketed(text: str) -> Cells:
    if "..." in text and _ELLIPSIS.search(text):
        raise InputError(ABRIDGED)
    lines = [line for line in split_outside(text, r"\n") if line]
    if len(lines) > 1:
        return _rows([inside(line) for line in lines])
    content = re.sub(r"\.\.\..*\n", " ", inside(text))
    if content[:1] in ("[", "{"):
        lists = [row for row in split_outside(content, r",;\s") if row]
        if all(is_group(row) and ";" not in row for row in lists):  # else they are blocks
            if "," in lists[0] and re.search(r"\][^\S\n]++\[", content):
                raise InputError(
                    "lists side by side, as in [[1, 2] [3, 4]], are columns in Julia and one row "
                    "in MATLAB; write the matrix by its rows, which in Julia are [1 3; 2 4]"
                )
            rows = [inside(row) for row in lists]
            return [_listed(r) for r in rows] if "," in content or text[0] == "{" else _rows(rows)
    if ";" in content:
        content = re.sub(r",[^\S\n]*+\n", ",", content)
    return _rows(split_outside(content, r";\n"))


def _angled(text: str) -> Cells:
    """Read Maple's notation, in which a bar parts columns, and a semicolon or else a comma rows."""
    if not (text[:1] == "<" and is_group(text)):
        if text[:1] != "<":
            return [[text]]
        raise InputError(f"cannot read '{excerpt(text)}' as one matrix")
    content = text[1:-1]
    for sign in ";|,":
        if len(parts := split_outside(content, sign, angles=True)) > 1:
            break
    else:
        return _angled(content.strip())
    if sign == ";":
        return [split_outside(part, ",|", angles=True) for part in parts]
    blocks = [_angled(f"<{part}>") for part in parts]
    if sign == ",":
        return [row for block in blocks for row in block]
    if len(set(map(len, blocks))) > 1:
        raise InputError(f"the columns of '{excerpt(text)}' differ in length")
    return [[cell for part in row for cell in part] for row in zip(*blocks, strict=True)]


def _call(text: str, *, by_rows: bool) -> Literal:
    """Read the arguments of Matrix(...): perhaps a ring and a shape, then entries or rows.

    A flat list is a column in SymPy's Matrix, and a row in the matrix of Sage, Maxima and NumPy.
    """
    if text[0] == "{":
        return Literal(_bracketed(text))
    arguments = [a for a in split_outside(inside(text), ",") if a and not _IDLE_KEYWORD.match(a)]
    ring = arguments.pop(0) if len(arguments) > 1 and arguments[0][0].isalpha() else None
    if len(arguments) == 1 and CALL.match(arguments[0]) and is_literal(arguments[0]):
        return read_literal(arguments[0])
    shape: list[int] = []
    while len(shape) < 2 and len(arguments) > 1 and _COUNT.fullmatch(arguments[0]):
        shape.append(int(arguments.pop(0)))
    if len(arguments) == 1 and arguments[0][0] in "'\"":  # NumPy's matrix('1 2; 3 4')
        arguments = [f"[{unquoted(arguments[0])}]"]
    too_many = len(arguments) > 1 and not by_rows  # such as the triplets of MATLAB's sparse
    if too_many or not arguments or not all(a[0] in "[{" for a in arguments):
        raise InputError(
            "only a ring, a shape and the entries in brackets can stand in Matrix(...); "
            "remove the other arguments, and write out what they do to the entries"
        )
    entries = arguments[0] if len(arguments) == 1 else f"[{', '.join(arguments)}]"  # Maxima
    content = inside(entries)
    flat = content[:1] not in ("[", "{") and ";" not in content
    rows = [[cell] for cell in _listed(content)] if flat else _bracketed(entries)
    if not shape:
        return Literal([[row[0] for row in rows]] if flat and by_rows else rows, ring)
    height, width = shape[0], shape[-1]
    if flat and len(rows) == height * width:
        rows = [[row[0] for row in rows[i * width : (i + 1) * width]] for i in range(height)]
    if len(rows) != height or any(len(row) != width for row in rows):
        raise InputError(f"the entries do not fill the stated shape {height} x {width}")
    return Literal(rows, ring)


def _latex(text: str, opening: re.Match[str]) -> Cells:
    body = text[opening.end() : text.rindex("\\end{")]
    if opening[1] == "array":
        body = re.sub(r"^\s*(?:\[\w\])?\{(?:[lcr|\s]|@\{[^{}]*\}|\*\{[0-9]+\}\{\w\})*\}", "", body)
    lines = re.split(r"\\\\(?:\[\s*-?[0-9.]+ ?\w\w\s*\])?|\\cr\b", body.replace("\\hline", ""))
    # An empty cell is how papers print a zero.
    return [[cell.strip() or "0" for cell in line.split("&")] for line in lines if line.strip()]
