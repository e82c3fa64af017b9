"""The sparse matrices of Harwell-Boeing, Abaqus and PETSc files."""

import re
from functools import partial
from itertools import pairwise

from ...errors import InputError, excerpt
from ..document.grids import Triplets, check_shape
from ..document.tables import UNNAMED, Array, Entries, Workspace
from .binary import guarded
from .market import add_mirrored
from .signatures import ABAQUS

_SYMMETRIES = {"S": "symmetric", "H": "hermitian", "Z": "skew-symmetric"}
_FORMAT = re.compile(r"\((?:(-?[0-9])P,?)?[0-9]*([IEDFG])S?([0-9]{1,3})[.0-9E]*\)")
_FORTRAN = re.compile(r"([-+]?(?:[0-9]+\.?[0-9]*|\.[0-9]+))(?:(?:[ED]|(?=[-+]))([-+]?[0-9]+))?")
_PETSC_CLASSES = 1211214, 1211216  # a vector and a matrix begin so


def _lone(table: Entries, *notes: str) -> Workspace:
    return Workspace([Array(UNNAMED, table.shape, lambda: table)], notes=notes, numerical=True)


def read_boeing(text: str) -> Workspace:
    """Read the matrix of a Harwell-Boeing or Rutherford-Boeing file, column by column."""
    lines = text.upper().split("\n")
    field, symmetry, assembled = list(lines[2][:3])
    if assembled != "A":
        raise InputError("this Harwell-Boeing file holds elements; save the assembled matrix")
    with guarded("Harwell-Boeing"):
        height, width, count = map(int, lines[2].split()[1:4])
        check_shape((height, width), "the array")
        _, *lengths, right_sides = [*map(int, lines[1].split()), 0][:5]
        formats = re.findall(r"\(.*?\)", lines[3].replace(" ", ""))
        parts = {"P": 0, "C": 2}.get(field, 1)
        start, sections = 4 + bool(right_sides), []
        for k, wanted in enumerate((width + 1, count, parts * count)):
            own = lines[start : (start := start + lengths[k])]
            sections.append(_fortran_numbers(own, formats[k], wanted) if wanted else [])
        starts, rows = ([int(word) - 1 for word in section] for section in sections[:2])
        if starts != sorted(starts) or (starts[0], starts[-1]) != (0, count):
            raise ValueError("its columns are out of order")
        if not all(0 <= i < height for i in rows) or (symmetry in _SYMMETRIES and height != width):
            raise ValueError("its entries do not fit its size")
    table, listed = Triplets((height, width), "the array"), set[tuple[int, int]]()
    for j, (first, last) in enumerate(pairwise(starts)):
        for k in range(first, last):
            value = sections[2][parts * k : parts * (k + 1)] or ["1"]
            add_mirrored(table, (rows[k], j), value, _SYMMETRIES.get(symmetry, "general"), listed)
    return _lone(table, *["the file's right-hand sides are passed over"] * bool(right_sides))


def _fortran_numbers(lines: list[str], form: str, count: int) -> list[str]:
    """Return the numerals of lines in a format such as (1P,4D20.12), whose columns may touch."""
    if (found := _FORMAT.fullmatch(form)) is None:
        raise ValueError(f"unknown format {form}")
    scale, letter, width = int(found[1] or 0), found[2], int(found[3])
    words = " ".join(lines).split()
    if len(words) != count:
        cut = (line[k : k + width].strip() for line in lines for k in range(0, len(line), width))
        words = list(filter(None, cut))
    if len(words) != count:
        raise ValueError(f"expected {count} numbers, found {len(words)}")
    numerals = []
    for word in words:
        number = _FORTRAN.fullmatch(word)
        if number is None or (letter != "I" and "." not in word and word.strip("+-0")):
            raise ValueError(f"'{excerpt(word)}' does not fit the format {form}")
        numerals.append(f"{number[1]}e{number[2] or -scale}" if number[2] or scale else word)
    return numerals


def read_abaqus(text: str) -> Workspace:
    """Read lines of node, freedom, node, freedom and value. One triangle stands for both."""
    entries = []
    for number, line in enumerate(text.split("\n"), 1):
        if line.strip():
            *cells, value = (cell.strip() for cell in line.split(","))
            if not ABAQUS.fullmatch(line.rstrip()):
                raise InputError(
                    f"line {number}: expected node, freedom, node, freedom and value, as Abaqus "
                    f"writes them, found '{excerpt(line.strip())}'"
                )
            entries.append((tuple(map(int, cells[:2])), tuple(map(int, cells[2:])), value.lower()))
    freedoms = sorted({freedom for entry in entries for freedom in entry[:2]})
    index, size = {freedom: k for k, freedom in enumerate(freedoms)}, len(freedoms)
    check_shape((size, size), "the array")
    pairs = {(row, column) for row, column, _ in entries if row != column}
    symmetry = "general" if any(pair[::-1] in pairs for pair in pairs) else "symmetric"
    table, listed = Triplets((size, size), "the array"), set[tuple[int, int]]()
    for row, column, value in entries:
        add_mirrored(table, (index[row], index[column]), [value], symmetry, listed)
    return _lone(
        table,
        f"the lines are read as Abaqus's {symmetry} matrix, with a row for each of the {size} "
        "degrees of freedom that they name, in the order of the nodes",
    )


def read_petsc(content: bytes) -> Workspace:
    """Read one sparse matrix of real or complex doubles, which only the length tells apart."""
    import numpy as np
    from scipy.sparse import coo_array

    from ..document.numeric import Numbers

    with guarded("PETSc"):
        index = np.dtype(">i4" if content[1] else ">i8")
        integers = partial(np.frombuffer, content, index)
        _, height, width, count = integers(4).tolist()
        check_shape((height, width), "the array")
        start = (4 + height + count) * index.itemsize
        size = (len(content) - start) / max(count, 1)
        after_reals = int.from_bytes(content[start + 8 * count :][: index.itemsize])
        if count < 0 or size not in (8 * bool(count), 16) or after_reals in _PETSC_CLASSES:
            raise InputError(
                "this PETSc file is damaged, or is not one sparse matrix in double precision; "
                "give MatView a binary viewer of its own for each AIJ matrix"
            )
        lengths, columns = np.split(integers(4 + height + count)[4:].astype("i8"), [height])
        if lengths.min() < 0 or lengths.max() > width or lengths.sum() != count:
            raise ValueError("its rows do not hold its entries")
        kind = "c16" if size == 16 else "f8"
        values = np.frombuffer(content, f">{kind}", count, start).astype(kind)
        places = np.repeat(np.arange(height), lengths), columns
        return _lone(Numbers(coo_array((values, places), shape=(height, width)), "the array"))
