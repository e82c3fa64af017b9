"""Coefficient matrices from MATLAB and NumPy files. Nothing is ever unpickled."""

import io
import re
import warnings
import zipfile
from math import prod
from typing import Any

import numpy as np

from ...errors import InputError, excerpt
from ...model.limits import MAX_FILE_BYTES, check_dimensions

_NAMES = "name the coefficients A0, A1, ... from the constant term up, or K, C, M"


def read_arrays(content: bytes) -> dict[str, Any]:
    """Return the matrix file that the arrays stand for."""
    is_numpy = content.startswith((b"PK", b"\x93NUMPY"))
    try:
        with warnings.catch_warnings(action="ignore"):
            arrays = _numpy_arrays(content) if is_numpy else _matlab_arrays(content)
    except InputError:
        raise
    except Exception as error:  # the libraries raise every kind of error on a damaged file
        kind = ".npz" if is_numpy else ".mat"
        raise InputError(
            f"cannot read this as a {kind} file of numbers: {excerpt(str(error), 120)}"
        ) from None
    document: dict[str, Any] = {}
    if "field" in arrays:
        document["field"] = "".join(map(str, np.ravel(arrays.pop("field"))[:1000]))
    coefficients = _coefficients(arrays, power_axis=0 if is_numpy else 2)
    check_dimensions(1, len(coefficients) - 1)
    return document | {
        "grade": max(len(coefficients) - 1, 0),
        "coefficients": [texts(a) for a in coefficients],
    }


def _numpy_arrays(content: bytes) -> dict[str, Any]:
    if not content.startswith(b"PK"):
        return {"array": np.load(io.BytesIO(content), allow_pickle=False)}
    members = zipfile.ZipFile(io.BytesIO(content)).infolist()
    if not all(member.filename.endswith(".npy") for member in members):
        raise InputError("this is a zip archive but no .npz file; save a spreadsheet as CSV")
    _check_unpacked(sum(member.file_size for member in members))
    with np.load(io.BytesIO(content), allow_pickle=False) as archive:
        return dict(archive)


def _matlab_arrays(content: bytes) -> dict[str, Any]:
    if content[124:126] == b"\0\2":
        raise InputError("this .mat file is in version 7.3; save it with -v7")
    from scipy.io import loadmat, whosmat

    _check_unpacked(sum(8 * prod(shape) for _, shape, _ in whosmat(io.BytesIO(content))))
    return {
        name: value
        for name, value in loadmat(io.BytesIO(content)).items()
        if not name.startswith("__")
    }


def _check_unpacked(length: int) -> None:
    if length > MAX_FILE_BYTES:
        raise InputError(f"the arrays unpack past the limit of {MAX_FILE_BYTES >> 20} MB")


def _coefficients(arrays: dict[str, Any], power_axis: int) -> list[Any]:
    numbered = [re.fullmatch(r"([A-Za-z_]+)([0-9]{1,6})", name) for name in arrays]
    powers = {int(match[2]): match[0] for match in numbered if match}
    stems = {match[1] for match in numbered if match}
    if len(stems) == 1 and sorted(powers) == list(range(len(arrays))):
        return [arrays[powers[k]] for k in range(len(arrays))]
    for damping in "CD":
        if arrays.keys() == {"K", damping, "M"}:
            return [arrays["K"], arrays[damping], arrays["M"]]
    if len(arrays) == 1:
        (array,) = arrays.values()
        if array.dtype == object and min(array.shape, default=0) == 1:  # a cell array
            return list(array.ravel())
        if array.ndim == 3:
            check_dimensions(1, array.shape[power_axis] - 1)
            return list(np.moveaxis(array, power_axis, 0))
    raise InputError(
        f"cannot tell the powers of the arrays ({excerpt(', '.join(arrays))}); {_NAMES}"
    )


def texts(array: Any) -> list[list[str]]:
    """Return a matrix of numbers as text, each float as the shortest decimal that gives it."""
    if len(getattr(array, "shape", ())) != 2 or array.dtype.kind not in "biufc":
        raise InputError("each coefficient must be a two-dimensional array of numbers")
    check_dimensions(max(array.shape), 0)
    dense = array.toarray() if hasattr(array, "toarray") else array
    if not np.isfinite(dense).all():
        row, column = np.argwhere(~np.isfinite(dense))[0] + 1
        raise InputError(f"row {row}, column {column} of a coefficient is infinite or not a number")
    if dense.dtype.kind == "b":
        dense = dense.astype(int)
    return [
        ["0" if v == 0 else f"{v.real!s} + {v.imag!s}*I" if v.imag else str(v.real) for v in row]
        for row in dense
    ]
