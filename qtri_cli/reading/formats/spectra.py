"""Spectral data that qtri wrote as CSV or as arrays. It is read as rounded data over RR or CC."""

import csv
from collections.abc import Mapping
from math import isinf
from typing import Any

from ...errors import InputError
from ...numerics.listing import COLUMNS

_Chains = dict[tuple[str, str], list[Any]]  # by the real and the imaginary part


def csv_spectral_table(text: str) -> dict[str, Any]:
    """Return the keys of the file of spectral data that the rows stand for."""
    finite: _Chains = {}
    table: dict[str, Any] = {}
    keys = {"infinite": "infinity"} | {s: f"{s}_minimal_indices" for s in ("left", "right")}
    for line, row in enumerate(text.strip().splitlines()[1:], 2):
        try:
            real, imaginary, total, chains, kind, *counts = next(csv.reader([row]))
            lengths = list(map(int, chains.split()))
            shared = dict(zip(COLUMNS[-3:], map(int, counts), strict=True))
            if kind == "finite":
                float(real), float(imaginary)
                finite.setdefault((real, imaginary), []).extend(lengths)
            else:
                table.setdefault(keys[kind], []).extend(lengths)
        except (ValueError, KeyError, csv.Error):
            raise InputError(f"line {line}: not a row of {', '.join(COLUMNS)}") from None
        if total != str(sum(lengths)):
            raise InputError(f"line {line}: the multiplicity is not the sum of the chains")
        if any(table.setdefault(key, value) != value for key, value in shared.items()):
            raise InputError(f"line {line}: rank, grade and digits must be the same in all rows")
    if not table:
        raise InputError("this spectral data has no rows, and so no size; write it as JSON")
    return table | _rounded(finite)


def spectral_table(arrays: Mapping[str, Any]) -> dict[str, Any]:
    """Return the keys of the file of spectral data that the arrays stand for."""
    import numpy as np

    def integers(name: str) -> list[int]:
        values = np.ravel(arrays[name]).tolist()
        if any(value != int(value) for value in values):
            raise ValueError
        return list(map(int, values))

    finite: _Chains = {}
    infinity = []
    try:
        values = map(complex, np.ravel(arrays["chain_eigenvalues"]))
        for z, length in zip(values, integers("chain_lengths"), strict=True):
            if isinf(z.real):
                infinity.append(length)
            else:
                finite.setdefault((repr(z.real), repr(z.imag)), []).append(length)
        (rank,), (grade,), (digits,) = map(integers, ("normal_rank", "grade", "certified_digits"))
        indices = {key: integers(key) for key in ("left_minimal_indices", "right_minimal_indices")}
    except (KeyError, TypeError, ValueError, OverflowError):
        raise InputError("these arrays are not spectral data as qtri writes it") from None
    table = {"rank": rank, "grade": grade, "digits": digits, "infinity": infinity}
    return table | indices | _rounded(finite)


def _rounded(finite: _Chains) -> dict[str, Any]:
    """Return the field and the irreducibles: over RR if the eigenvalues mirror in the real axis."""
    upper = {z: lengths for z, lengths in finite.items() if float(z[1]) > 0}
    lower = {(x, y[1:]): lengths for (x, y), lengths in finite.items() if float(y) < 0}
    if upper == lower:
        primes = [
            (f"(x - ({x}))^2 + ({y})^2" if float(y) else f"x - ({x})", lengths)
            for (x, y), lengths in finite.items()
            if float(y) >= 0
        ]
    else:
        primes = [(f"x - ({x}) - ({y})*I", lengths) for (x, y), lengths in finite.items()]
    return {
        "field": "RR" if upper == lower else "CC",
        "exact": False,
        "digits_of": "modulus",  # the file does not say whether each part has these digits
        "irreducibles": [{"polynomial": p, "multiplicities": lengths} for p, lengths in primes],
    }
