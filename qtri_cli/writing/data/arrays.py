"""Matrices, spectral data, maps and vectors in double precision, for numerical solvers."""

import io
import zipfile
from dataclasses import replace
from itertools import chain
from typing import Any

from ...errors import InputError
from ...fields import Rational
from ...model import (
    Maps,
    Output,
    PolyMatrix,
    RationalData,
    RationalMatrix,
    Record,
    SpectralData,
    Vectors,
)
from ...model.declarations import LOST, PARTS, function_of, hooks, kind_of, parts_of
from ...model.limits import MAX_FILE_BYTES
from ...model.vectors import stacked_vectors
from ...numerics.decimals import point_complex
from ...numerics.doubles import as_doubles, file_mark, has_doubles
from ..style import Note, Style
from .spectra import (
    chain_arrays,
    numeric_data,
    rational_arrays,
    spectrum_arrays,
    stated_field,
)

_FEW_NUMBERS = 100_000  # a file with no more is small enough uncompressed


def csv_file(output: Output, style: Style, note: Note) -> str:
    text: str = function_of(kind_of(output), "csv")(output)
    return text


def record_arrays(record: Record, note: Note) -> tuple[dict[str, Any], bool]:
    """Return all arrays of a file, and whether it has a matrix that doubles hold exactly."""
    import numpy as np

    exact = False
    if (matrix := record.matrix) is None:
        data = numeric_data(record, "a file of arrays", rational=True)
        if isinstance(data, RationalData):
            arrays = rational_arrays(data)
        else:
            arrays = spectrum_arrays(data, record.conditions)
        arrays |= {"conditions_of": np.array("suite")} if record.of_suite else {}
        arrays |= {name: np.array(text) for name, text in stated_field(data.field).items()}
    else:
        stacked, exact = coefficient_array(matrix)
        arrays = _numbered("A", stacked)
        if matrix.field.characteristic:  # or its residues would be read back as rationals
            arrays["field"] = np.array(matrix.field.name)
        elif record.data is not None:
            try:
                arrays |= spectrum_arrays(record.data, record.conditions)
            except InputError:
                note("doubles would hold no digit of some eigenvalue, so none is written")
        if not exact:
            note("some coefficients were rounded to doubles, which can change the spectral data")
    if record.data is not None and "eigenvalues" in arrays and _merged(record.data, arrays):
        note("some distinct eigenvalues are the same double; CSV and JSON keep them apart")
    if any(kind.arrays is LOST for kind, _ in parts_of(record)):
        lost = " or ".join(kind.key for kind in PARTS if kind.arrays is LOST)
        note(f"arrays hold the matrix and its data alone, without {lost}")
    for _, part, write in hooks(record, "arrays"):
        arrays |= write(part, record)
    return arrays, exact


def _merged(data: SpectralData, arrays: dict[str, Any]) -> bool:
    distinct = sum(prime.degree() for prime, _ in data.irreducibles) + any(data.infinity)
    return len(set(arrays["chain_eigenvalues"])) < distinct


def coefficient_array(matrix: PolyMatrix) -> tuple[Any, bool]:
    """Return the coefficient matrices from the constant one up, and whether they are exact."""
    import numpy as np

    field, (height, width) = matrix.field, matrix.shape
    if isinstance(matrix, RationalMatrix):
        raise InputError(
            "a rational matrix has no coefficient matrices; choose an exact format, or matlab, "
            "whose script has the arguments of tf"
        )
    if not has_doubles(field):
        raise InputError(
            f"the elements of {field.name} are not numbers that a double could hold; "
            "choose another format"
        )
    if 8 * (matrix.grade + 1) * height * width > 4 * MAX_FILE_BYTES:
        raise InputError(f"the dense arrays would be past the limit of {MAX_FILE_BYTES >> 18} MB")
    doubles = as_doubles(matrix)
    if not doubles.in_range or (field.characteristic and not doubles.exact):
        raise InputError("a coefficient is beyond the range of doubles; choose an exact format")
    values = np.array(list(doubles.values.values()))
    values = values if values.imag.any() else values.real
    stacked = np.zeros((matrix.grade + 1, height, width), values.dtype)
    places = np.fromiter(chain.from_iterable(doubles.values), int).reshape(-1, 3)
    stacked[tuple(places.T)] = values
    return stacked, doubles.exact


def _numbered(name: str, stacked: Any) -> dict[str, Any]:
    return {f"{name}{power}": coefficient for power, coefficient in enumerate(stacked)}


def maps_arrays(maps: Maps, record: Record) -> dict[str, Any]:
    arrays: dict[str, Any] = {}
    for name, matrix in (("P", maps.source), ("N", maps.right), ("M", maps.left)):
        # A script can count on all arrays up to these grades, even where they are zero.
        grade = max(matrix.grade, record.subject.grade - (name != "P"))
        arrays |= _numbered(name, coefficient_array(replace(matrix, grade=grade))[0])
    return arrays | _residual(maps.residual)


def vectors_arrays(vectors: Vectors, record: Record) -> dict[str, Any]:
    data = numeric_data(record, "a file of arrays with vectors")
    arrays = _numbered("P", coefficient_array(vectors.source)[0]) | chain_arrays(vectors, data)
    for name, basis in (("L", vectors.left_null_basis), ("R", vectors.right_null_basis)):
        if basis:
            columns = stacked_vectors(basis, vectors.source.ring).transpose()
            arrays |= _numbered(name, coefficient_array(columns)[0])
    return arrays | _residual(vectors.residual)


def _residual(value: Rational | None) -> dict[str, Any]:
    return {} if value is None else {"residual": point_complex((value, Rational(0))).real}


def _mostly_zero(arrays: dict[str, Any]) -> bool:
    """Say whether compression pays, as it does for a large diagonal matrix."""
    import numpy as np

    total = sum(map(np.size, arrays.values()))
    return total > _FEW_NUMBERS and bool(10 * sum(map(np.count_nonzero, arrays.values())) < total)


def npz_file(output: Output, style: Style, note: Note) -> bytes:
    import numpy as np

    arrays, exact = function_of(kind_of(output), "arrays")(output, note)
    stream = io.BytesIO()
    (np.savez_compressed if _mostly_zero(arrays) else np.savez)(stream, **arrays)
    with zipfile.ZipFile(stream, "a") as archive:
        archive.comment = file_mark(exact)
    return stream.getvalue()


def mat_file(output: Output, style: Style, note: Note) -> bytes:
    import numpy as np
    from scipy.io import savemat

    arrays, exact = function_of(kind_of(output), "arrays")(output, note)
    stream = io.BytesIO()
    # In MATLAB an integer type would spread to all that is computed from it, and round it.
    doubles = {
        name: a.astype(float) if np.asarray(a).dtype.kind == "i" else a
        for name, a in arrays.items()
    }
    savemat(stream, doubles, oned_as="column", do_compression=_mostly_zero(arrays))
    header = (b"MATLAB 5.0 MAT-file, " + file_mark(exact)).ljust(116)  # with no date in it
    return header + stream.getvalue()[116:]
