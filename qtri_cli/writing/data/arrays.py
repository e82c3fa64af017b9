"""Coefficient matrices in double precision, for numerical solvers."""

import io
from typing import Any

from ...errors import InputError
from ...model import Output, Record
from ...model.doubles import as_doubles, has_doubles
from ...model.limits import MAX_FILE_BYTES


def coefficient_arrays(output: Output) -> tuple[dict[str, Any], bool]:
    """Return the arrays A0, A1, ... of a file, and whether they are exact."""
    import numpy as np

    matrix = output.matrix if isinstance(output, Record) else None
    if matrix is None:
        raise InputError(
            "only a matrix can be written as coefficient arrays; choose another format"
        )
    field, (height, width) = matrix.field, matrix.shape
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
    real = not any(value.imag for value in doubles.values.values())
    stacked = np.zeros((matrix.grade + 1, height, width), dtype=float if real else complex)
    for place, value in doubles.values.items():
        stacked[place] = value.real if real else value
    arrays = {f"A{power}": coefficient for power, coefficient in enumerate(stacked)}
    # Without its field, a matrix of residues would be read back over the rationals.
    return arrays | ({"field": np.array(field.name)} if field.characteristic else {}), doubles.exact


def npz_bytes(arrays: dict[str, Any]) -> bytes:
    import numpy as np

    stream = io.BytesIO()
    np.savez(stream, **arrays)
    return stream.getvalue()


def mat_bytes(arrays: dict[str, Any]) -> bytes:
    from scipy.io import savemat

    stream = io.BytesIO()
    savemat(stream, arrays)
    header = b"MATLAB 5.0 MAT-file, written by qtri".ljust(116)  # with no date in it
    return header + stream.getvalue()[116:]
