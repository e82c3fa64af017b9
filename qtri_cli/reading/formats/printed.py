"""Matrices as MATLAB, Octave and Julia print them: columns of numbers, with no brackets."""

import re
from collections.abc import Callable

from ...errors import InputError, excerpt
from ..language.literals import ABRIDGED, spaced

TYPE_HEADER = re.compile(
    r"([0-9]{1,9})(?:[×x]([0-9]{1,9})|-element) (?:[A-Za-z][\w.]*[{(].*:|[\w.]*Matrix:"
    r"|(?:\w+ ){1,3}(?:matrix|array|vector))"
)
_FACTOR = re.compile(r"([0-9.]+e[-+][0-9]+) +\*")
_COLUMNS = re.compile(r"Columns? [0-9]+(?: (?:through|and) [0-9]+)?:?")
_CAPTION = re.compile(r"(?:Diagonal|Permutation) Matrix")


def is_caption(line: str) -> bool:
    """Say whether the line is a caption that occurs only above a printed matrix."""
    return any(form.fullmatch(line) for form in (TYPE_HEADER, _FACTOR, _COLUMNS, _CAPTION))


def bracketed(lines: list[str], note: Callable[[str], None]) -> str:
    """Return the printed matrix as an expression."""
    factor, shape = "", None
    strips: list[list[list[str]]] = [[]]  # a wide matrix is printed some columns at a time
    for line in filter(None, map(str.strip, lines)):
        if header := TYPE_HEADER.fullmatch(line):
            shape = int(header[1]), int(header[2] or 1)
        elif (common := _FACTOR.fullmatch(line)) and not strips[0] and not factor:
            factor = common[1] + "*"
        elif _COLUMNS.fullmatch(line):
            strips += [[]] if strips[-1] else []
        elif re.match(r"\([0-9]+, ?[0-9]+\)|Compressed Column Sparse", line):
            raise InputError(
                "this is the print of a sparse matrix; print full(A), or save the matrix"
            )
        elif re.search("[⋮⋱…]|[\u2800-\u28ff]", line):
            raise InputError(ABRIDGED)
        elif not _CAPTION.fullmatch(line):
            row = re.sub(r"(?<!\S)⋅(?!\S)", "0", line)  # Julia's structural zero
            strips[-1].append([row] if "," in row else spaced(row))
    if not strips[0] or len(set(map(len, strips))) > 1:
        raise InputError("the printed matrix lacks some of its rows")
    rows = [[cell for part in parts for cell in part] for parts in zip(*strips, strict=True)]
    if shape not in (None, (len(rows), len(rows[0]))):
        raise InputError(
            "the header states {} x {}, but the entries are {} x {}".format(
                *shape or (), len(rows), len(rows[0])
            )
        )
    text = f"{factor}[{'; '.join(', '.join(row) for row in rows)}]"
    if rounded := re.search(
        r"[0-9]*\.(?!0+\b)[0-9]{4,}" + "|[0-9]*\\.[0-9]{4}" * bool(factor), text
    ):
        note(
            f"a printed number such as {excerpt(rounded[0])} may have been rounded for display; "
            "the digits shown are read as exact"
        )
    return text
