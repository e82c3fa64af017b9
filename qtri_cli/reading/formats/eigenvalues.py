"""The eigenvalues that a solver computed, from its text or its arrays."""

import csv
import re
from cmath import isinf, isnan
from collections.abc import Mapping, Sequence
from math import inf, nan
from os import PathLike, fspath
from typing import Any, TypeAlias

from ...errors import InputError, counted, excerpt
from .detection import binary_variables, read_file
from .encodings import decode
from .signatures import is_octave_text
from .transcripts import ERROR_CELL

Computed: TypeAlias = tuple[complex, ...]

_MAX_VALUES = 10**6
_NAMES = {
    "value": r"eig(en)?(val(ue)?)?s?|evals?|ev|lambdas?|lam|λ|values?|[edw]",
    "real": r"(re|real)( ?part|\(\w+\))?|wr",
    "imaginary": r"(im|imag|imaginary)( ?part|\(\w+\))?|wi",
    "alpha": "alpha",
    "beta": "beta",
    "multiplicity": "multiplicity",
}
_NAMING = "name them 'eigenvalues', or 'real' and 'imaginary', or 'alpha' and 'beta'"

_SIZE = r"(?:(?:\d++\.?\d*+|\.\d++)(?:[ed][+-]?\d++)?|inf(?:inity)?|nan)"
_IMAGINARY = rf"(?:({_SIZE})\*?)?(?:im|i|j)"
_COMPLEX = re.compile(rf"([+-]?{_SIZE})(?:(\+-|[+-]){_IMAGINARY})?|([+-]?){_IMAGINARY}")
_PAIR = re.compile(rf"\( *([+-]?{_SIZE}) *, *([+-]?{_SIZE}) *\)")  # Fortran, C++ and Octave


def read_eigenvalues(content: bytes) -> Computed:
    """Return the values in a file. Each infinite one is ``inf``, whatever its sign."""
    if (arrays := binary_variables(content)) is not None:
        return eigenvalues_from(arrays)
    if is_octave_text(text := decode(content)):
        from .octave import octave_variables

        return eigenvalues_from(octave_variables(text))
    return _from_text(text)


def load_eigenvalues(source: Any) -> Computed:
    """Return the values in the file at a path, or in what ``eigenvalues_from`` takes."""
    if isinstance(source, str | PathLike):
        return read_eigenvalues(read_file(fspath(source)))
    return eigenvalues_from(source)


def eigenvalues_from(source: Any) -> Computed:
    """Return the values in an array or a sequence, or among arrays by name."""
    if not isinstance(source, Mapping):
        return _from_array(source)
    if len(source) == 1:
        return _from_array(*source.values())
    roles = _roles(list(source))
    if not roles:
        found = excerpt(", ".join(map(str, source)))
        raise InputError(f"cannot tell which arrays hold the eigenvalues ({found}); {_NAMING}")
    names = list(source)
    if "value" in roles:
        return _from_array(source[names[roles["value"]]])
    return _combined(
        {role: _numbers(source[names[k]]).ravel().tolist() for role, k in roles.items()}
    )


def _roles(names: Sequence[object]) -> dict[str, int]:
    """Return the positions of the names that hold the eigenvalues; none if that is in doubt."""
    plain = [str(name).lower().strip() for name in names]
    places = {
        role: [k for k, name in enumerate(plain) if re.fullmatch(pattern, name)]
        for role, pattern in _NAMES.items()
    }
    if "eigenvalues" in names:
        places["value"] = [names.index("eigenvalues")]
    for wanted in (["real", "imaginary"], ["value"], ["alpha", "beta"]):
        if all(len(places[role]) == 1 for role in wanted):
            return {role: places[role][0] for role in (*wanted, "multiplicity") if places[role]}
    return {}


def _combined(columns: Mapping[str, Sequence[complex]]) -> Computed:
    if len(set(map(len, columns.values()))) > 1:
        raise InputError(f"{' and '.join(columns)} differ in length")
    if "real" in columns:
        parts = list(zip(columns["real"], columns["imaginary"], strict=True))
        if any(x.imag or y.imag for x, y in parts):
            raise InputError(
                f"two columns are real and imaginary parts, but are complex; {_NAMING}"
            )
        values = [complex(x.real, y.real) for x, y in parts]
    elif "alpha" in columns:
        quotients = zip(columns["alpha"], columns["beta"], strict=True)
        values = [a / b if b else inf if a and not isnan(a) else nan for a, b in quotients]
    else:
        values = list(columns["value"])
    counts = columns.get("multiplicity", [1] * len(values))
    if not all(not k.imag and k.real >= 0 and k.real % 1 == 0 for k in counts):
        raise InputError("a multiplicity is not a whole number")
    if sum(k.real for k in counts) > _MAX_VALUES:
        raise InputError(f"the number of eigenvalues is past the limit of {_MAX_VALUES:,}")
    return tuple(
        complex(inf if isinf(z) else nan if isnan(z) else z)
        for z, k in zip(values, counts, strict=True)
        for _ in range(int(k.real))
    )


def _numbers(source: Any) -> Any:
    import numpy as np

    try:
        array = np.asarray(source.toarray() if hasattr(source, "toarray") else source)
        if array.dtype.kind == "O":  # such as SymPy's numbers, or Python's long integers
            return np.vectorize(complex, otypes=[complex])(array)
        if array.dtype.kind in "iufc":
            return array.astype(complex)
    except (TypeError, ValueError, OverflowError):
        pass
    raise InputError("the eigenvalues must be an array of numbers")


def _from_array(source: Any) -> Computed:
    import numpy as np

    array = _numbers(source)
    if array.size in (0, max(array.shape, default=1)):
        return _combined({"value": array.ravel().tolist()})
    if array.ndim == 2 and len(array) == array.shape[1]:  # MATLAB's [V, D] = eig(...)
        diagonal = not np.count_nonzero(array[~np.eye(len(array), dtype=bool)])
        if diagonal and (len(array) > 2 or array.imag.any()):
            return _from_array(array.diagonal())
        if diagonal and array[1, 1]:
            raise InputError(
                "this 2 x 2 array may be a diagonal matrix, or real and imaginary parts; "
                "give the eigenvalues as a vector"
            )
    if array.shape[1:] == (2,):
        return _combined({"real": array[:, 0].tolist(), "imaginary": array[:, 1].tolist()})
    shape = " x ".join(map(str, array.shape))
    raise InputError(
        f"expected a vector, a diagonal matrix, or columns of real and imaginary parts; "
        f"found {shape} numbers"
    )


def _from_text(text: str) -> Computed:
    lines = [(n, line.strip()) for n, line in enumerate(text.splitlines(), 1)]
    comments = [line[1:].strip().lower() for _, line in lines if line.startswith(("#", "%"))]
    lines = [
        (n, line.lower())
        for n, line in lines
        if line.strip(",; \t") and (line[0] not in "#%" or ERROR_CELL.match(line))
    ]
    if any(line.startswith("%matrixmarket") for line in comments):
        raise InputError("this file holds more than a list of eigenvalues; save them alone, as CSV")
    semicolons = any(";" in line.rstrip(";") for _, line in lines)
    rows = [(n, _cells(line, semicolons)) for n, line in lines]
    if not rows:
        return ()
    first, header = rows[0][1], None
    if not any(map(_is_number, first)) or (first[0] == "" and len(first) > 1 and len(rows) > 1):
        header, rows = first, rows[1:]
    elif (
        comments and len(named := _cells(comments[-1], semicolons)) == len(first) and _roles(named)
    ):
        header = named
    width = len(header or first)
    for n, cells in rows:
        if len(cells) != width:
            raise InputError(f"line {n} has {counted(len(cells), 'value')}, not {width}")
    if header is None:
        table = [[_number(cell, n) for cell in cells] for n, cells in rows]
        if width == 2 and len(table) > 1:
            return _combined({"real": [r[0] for r in table], "imaginary": [r[1] for r in table]})
        return _from_array(table)
    roles = _roles(header) or ({"value": width - 1} if header[:-1] in ([], [""]) else {})
    if not roles:
        found = excerpt(", ".join(header))
        raise InputError(f"cannot tell which columns hold the eigenvalues ({found}); {_NAMING}")
    if "kind" in header:  # qtri's own rows of minimal indices
        rows = [row for row in rows if row[1][header.index("kind")] not in ("left", "right")]
    return _combined({role: [_number(c[k], n) for n, c in rows] for role, k in roles.items()})


def _cells(line: str, semicolons: bool) -> list[str]:
    """Split at semicolons, commas, tabs or else spaces. With semicolons a comma is a point."""
    line = line.replace("\N{MINUS SIGN}", "-").replace("∞", "inf")
    line = _PAIR.sub(lambda m: m[1] + (m[2] if m[2][0] in "+-" else "+" + m[2]) + "i", line)
    line = re.sub(r"(?<=\S) ([+-]) (?=\S)", r"\1", line.removeprefix("[").removesuffix("]"))
    if semicolons:
        line = line.replace(",", ".")
    delimiter = ";" if semicolons else next((d for d in ",\t" if d in line), " ")
    try:
        cells = next(csv.reader([line.strip()], delimiter=delimiter, skipinitialspace=True), [])
    except csv.Error as error:
        raise InputError(f"cannot read this as CSV: {error}") from None
    return [cell.strip() for cell in cells] or [""]


def _match(cell: str) -> re.Match[str] | None:
    bare = cell[1:-1] if cell.startswith("(") and cell.endswith(")") else cell
    return _COMPLEX.fullmatch(bare.replace(",", "."))  # a comma survives only within quotes


def _is_number(cell: str) -> bool:
    """Say whether a cell of the first line is meant as a number, even a misspelt one."""
    return cell not in ("i", "im", "j") and bool(_match(cell) or re.match(r"[(+-.\d#]", cell))


def _number(cell: str, line: int) -> complex:
    if (match := _match(cell)) is None:
        raise InputError(
            f"line {line}: '{excerpt(cell)}' is not a number; write such as 1.5, 1.5-2i or inf"
        )
    real, sign, size, lone_sign, lone_size = match.groups()
    if real is None:
        real, sign, size = "0", lone_sign, lone_size
    imaginary = "0" if sign is None else sign[-1:] + (size or "1")
    return complex(*(float(part.replace("d", "e")) for part in (real, imaginary)))
