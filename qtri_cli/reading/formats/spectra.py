"""Spectral data that qtri wrote as CSV or as arrays. It is read as rounded data over RR or CC."""

import csv
from cmath import isinf, isnan
from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from ...errors import InputError, excerpt
from ...model.eigenvalues import SIDES
from ...numerics.listing import COLUMNS

_Chains = dict[tuple[str, str], list[Any]]  # by the real and the imaginary part


@dataclass
class BareConditions:
    """Stands for the key ``eigenvalues`` where a file has conditions, but no list to be checked."""

    rows: list[dict[str, str]]


def _conditions(rows: list[tuple[str, str, str]]) -> dict[str, BareConditions]:
    tables = [dict(zip(("real", "imaginary", "condition"), row, strict=True)) for row in rows]
    return {"eigenvalues": BareConditions(tables)} if rows else {}


def csv_spectral_table(text: str) -> dict[str, Any]:
    """Return the keys of the file of spectral data that the rows stand for."""
    finite: _Chains = {}
    table: dict[str, Any] = {}
    keys = {"infinite": "infinity"} | {s: f"{s}_minimal_indices" for s in ("left", "right")}
    header, *rows = text.strip().splitlines()
    extra = header.replace('"', "").split(",")[len(COLUMNS) :]
    stated, conditions = extra[:1] == ["field"], []
    for line, row in enumerate(rows, 2):
        try:
            real, imaginary, total, chains, kind, *counts = next(csv.reader([row]))
            if "condition" in extra and (estimate := counts.pop()):
                conditions.append((real, imaginary, estimate))
                if kind != "finite":
                    raise ValueError
            lengths = list(map(int, chains.split()))
            shared: dict[str, Any] = {"field": counts.pop()} if stated else {}
            shared |= dict(zip(COLUMNS[-3:], map(int, counts), strict=True))
            if kind == "finite":
                if not (Decimal(real).is_finite() and Decimal(imaginary).is_finite()):
                    raise ValueError
                finite.setdefault((real, imaginary), []).extend(lengths)
            else:
                table.setdefault(keys[kind], []).extend(lengths)
        except (ValueError, LookupError, ArithmeticError, csv.Error):
            raise InputError(f"line {line}: not a row of {', '.join(COLUMNS)}") from None
        if total != str(sum(lengths)):
            raise InputError(f"line {line}: the multiplicity is not the sum of the chains")
        if any(table.setdefault(key, value) != value for key, value in shared.items()):
            names = "field, " * stated + "rank, grade and digits"
            raise InputError(f"line {line}: {names} must be the same in all rows")
    if not table:
        raise InputError("this spectral data has no rows, and so no size; write it as JSON")
    return table | _conditions(conditions) | _rounded(finite, table.get("field"))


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
            if isnan(z):
                raise ValueError
            if isinf(z):
                infinity.append(length)
            else:
                finite.setdefault((repr(z.real), repr(z.imag)), []).append(length)
        conditions = []
        if "conditions" in arrays:
            each = map(complex, np.repeat(arrays["chain_eigenvalues"], integers("chain_lengths")))
            pairs = zip(each, np.ravel(arrays["conditions"]).tolist(), strict=True)
            conditions = [(repr(z.real), repr(z.imag), repr(c)) for z, c in pairs if not isnan(c)]
        (rank,), (grade,), (digits,) = map(integers, ("normal_rank", "grade", "certified_digits"))
        indices = {key: integers(key) for key in ("left_minimal_indices", "right_minimal_indices")}
        counts = {"counts": _counts(integers("counts"))} if "counts" in arrays else {}
    except (KeyError, TypeError, ValueError, OverflowError):
        raise InputError("these arrays are not spectral data as qtri writes it") from None
    table: dict[str, Any] = {"rank": rank, "grade": grade, "digits": digits, "infinity": infinity}
    field = "".join(map(str, np.ravel(arrays["field"]))) if "field" in arrays else None
    if "conditions_of" in arrays:
        table |= {"conditions_of": "".join(map(str, np.ravel(arrays["conditions_of"])))}
    return table | indices | counts | _conditions(conditions) | _rounded(finite, field)


def _counts(values: list[int]) -> dict[str, dict[str, int]]:
    rows = zip(SIDES.items(), (values[:4], values[4:]), strict=True)
    return {curve: dict(zip(names, row, strict=True)) for (curve, names), row in rows}


def _rounded(finite: _Chains, field: str | None) -> dict[str, Any]:
    """Return the field and the irreducibles.

    If the file states no field, that is RR where the eigenvalues mirror in the real axis. An
    imaginary part such as 0e-28 is not known to be zero, and so does not mirror.
    """
    if field not in (None, "CC"):
        raise InputError(f"field: expected CC or nothing, found '{excerpt(str(field))}'")
    values = {(Decimal(x), Decimal(y)): sorted(lengths) for (x, y), lengths in finite.items()}
    real = field is None and all(
        values.get((x, y.copy_negate())) == own for (x, y), own in values.items()
    )
    real = real and not any(y.startswith("0e") for _, y in finite)
    if real:
        primes = [
            (f"(x - ({x}))^2 + ({y})^2" if Decimal(y) else f"x - ({x})", lengths)
            for (x, y), lengths in finite.items()
            if Decimal(y) >= 0
        ]
    else:
        primes = [(f"x - ({x}) - ({y})*I", lengths) for (x, y), lengths in finite.items()]
    return {
        "field": "RR" if real else "CC",
        "exact": False,
        "digits_of": "modulus",  # the file does not say whether each part has these digits
        "irreducibles": [{"polynomial": p, "multiplicities": lengths} for p, lengths in primes],
    }
