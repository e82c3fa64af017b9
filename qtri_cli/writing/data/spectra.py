"""Spectral data as numbers: rows of CSV, and arrays in double precision."""

from collections import Counter
from collections.abc import Sequence
from decimal import Decimal
from itertools import zip_longest
from sys import float_info
from typing import Any

from ...errors import InputError
from ...fields import Field, Point, Rational, lies_in_complex_numbers
from ...model import DEFAULT_DIGITS, RationalData, Record, RootVector, SpectralData, Vectors
from ...model.eigenvalues import Condition, difference, square
from ...numerics.chains import chains_at_roots
from ...numerics.decimals import point_complex, point_text
from ...numerics.doubles import real_if_possible
from ...numerics.enclosures import counts_of
from ...numerics.listing import (
    COLUMNS,
    WRITE_JSON,
    Listed,
    chains_in_doubles,
    conditions_beside,
    digits_held,
    listed_eigenvalues,
    listed_of_sign,
    stored_double,
)
from ...numerics.roots import roots
from ...numerics.rounding import factor_of


def numeric_data(record: Record, wanted: str, *, rational: bool = False) -> SpectralData:
    """Return the record's spectral data, or refuse if its eigenvalues are no complex numbers.

    That of a rational matrix is refused too, unless it is allowed.
    """
    if record.rational and not rational:
        raise InputError(
            f"{wanted} lists eigenvalues, and a rational matrix has poles and zeros; analyze "
            "writes those as the arrays of mat and npz, and over RR or CC as keys of JSON"
        )
    if (data := record.data) is None:
        raise InputError(
            f"{wanted} needs spectral data; analyze the matrix first, or choose another format"
        )
    if not lies_in_complex_numbers(data.field):
        raise InputError(
            f"{wanted} needs eigenvalues that are complex numbers, and those over "
            f"{data.field.name} are not; choose another format"
        )
    return data


def eigenvalue_array(record: Record) -> Any:
    return spectrum_arrays(numeric_data(record, "an array of eigenvalues"))["eigenvalues"]


def csv_text(record: Record) -> str:
    """Return a row for each distinct eigenvalue, and for the minimal indices of each side."""
    data = numeric_data(record, "CSV")
    listed = _mirrored(listed_eigenvalues(data))
    points = [e.point for e in listed]
    shown = (
        max(n for n, part in zip(e.digits, e.point, strict=True) if part)
        for e in listed
        if any(e.point)
    )
    digits = digits_held(listed, points, min([data.digits or DEFAULT_DIGITS, *shown]))
    if met := [point for point, count in Counter(points).items() if count > 1]:
        raise InputError(
            f"the certified digits do not part the eigenvalues near {point_text(met[0])}, "
            f"so CSV would merge them; {WRITE_JSON}"
        )
    parts = [(e.real, e.imaginary, e.multiplicities, "finite") for e in listed]
    parts += [
        ("inf", "0", tuple(filter(None, data.infinity)), "infinite"),
        ("", "", data.left_minimal_indices, "left"),
        ("", "", data.right_minimal_indices, "right"),
    ]
    stated = stated_field(data.field)
    shared = data.rank, data.grade, digits, *stated.values()
    rows = [
        (real, imaginary, sum(lengths), " ".join(map(str, lengths)), kind, *shared)
        for real, imaginary, lengths, kind in parts
        if lengths
    ] or [("", "", 0, "", "infinite", *shared)]  # one row must carry the rank and the grade
    table: list[tuple[object, ...]] = [(*COLUMNS, *stated), *rows]
    if record.conditions:
        cells = [
            "condition",
            *(f"{c:g}" if c else "" for c in conditions_beside(listed, record.conditions)),
        ]
        table = [(*row, cell) for row, cell in zip_longest(table, cells, fillvalue="")]
    return "".join(",".join(map(str, row)) + "\n" for row in table)


def _mirrored(listed: list[Listed]) -> list[Listed]:
    """Write each lower conjugate as its upper one, since a tie is rounded up whatever its sign."""
    lower = {
        (e.unrounded[0], -e.unrounded[1]): (e.point[1], e.imaginary)
        for e in listed
        if e.point[1] > 0
    }
    return [
        e._replace(point=(e.point[0], -upper[0]), imaginary=f"-{upper[1]}")
        if (upper := lower.get(e.unrounded))
        else e
        for e in listed
    ]


def stated_field(field: Field) -> dict[str, str]:
    """Return the column or array that marks complex coefficients, which no eigenvalue shows."""
    return {"field": "CC"} if any(radicand < 0 for radicand in field.radicands) else {}


def _digits_in_doubles(data: SpectralData, listed: list[Listed]) -> int:
    """Return the digits that the doubles hold, as they are read: by their shortest decimals."""

    def read(part: float) -> Rational:
        return Rational(*Decimal(repr(part)).as_integer_ratio())

    values = [(read(z.real), read(z.imag)) for z in map(stored_double, listed)]
    return digits_held(listed, values, min(data.digits or float_info.dig, float_info.dig))


def spectrum_arrays(data: SpectralData, conditions: Sequence[Condition] = ()) -> dict[str, Any]:
    """Return the eigenvalues by their algebraic multiplicity, and the rest of the data."""
    import numpy as np

    listed = listed_eigenvalues(data)
    chains = chains_in_doubles(data, listed)
    values = real_if_possible(np.array([value for value, _ in chains], complex))
    integers = {
        "chain_lengths": [length for _, length in chains],
        "left_minimal_indices": data.left_minimal_indices,
        "right_minimal_indices": data.right_minimal_indices,
        "normal_rank": data.rank,
        "grade": data.grade,
        "certified_digits": _digits_in_doubles(data, listed),
        "counts": counts_of([e.eigenvalue for e in listed]),
    }
    arrays = {
        "eigenvalues": np.repeat(values, [length for _, length in chains]),
        "chain_eigenvalues": values,
    }
    if conditions:
        estimates = np.array([*conditions_beside(listed, conditions), None], float)
        repeats = [*(sum(e.multiplicities) for e in listed), sum(data.infinity)]
        arrays["conditions"] = np.repeat(estimates, repeats)
    return arrays | {name: np.array(value, np.int64) for name, value in integers.items()}


def rational_arrays(data: RationalData) -> dict[str, Any]:
    """Return the finite poles and zeros, each by its multiplicity, and the rest of the data."""
    import numpy as np

    arrays = {}
    for name, sign in (("poles", -1), ("zeros", 1)):
        listed = listed_of_sign(data, sign)
        values = [stored_double(e) for e in listed for _ in range(sum(e.multiplicities))]
        arrays[name] = real_if_possible(np.array(values, complex))
    integers = {
        "orders_at_infinity": data.infinity,
        "left_minimal_indices": data.left_minimal_indices,
        "right_minimal_indices": data.right_minimal_indices,
        "normal_rank": data.rank,
        "mcmillan_degree": data.mcmillan_degree,
        "certified_digits": _digits_in_doubles(data, listed_eigenvalues(data)),
    }
    return arrays | {name: np.array(value, np.int64) for name, value in integers.items()}


def chain_arrays(vectors: Vectors, data: SpectralData) -> dict[str, Any]:
    """Return the Jordan chains as columns that go with ``eigenvalues``, and their first vectors."""
    import numpy as np

    field = data.field
    listed: dict[str, list[RootVector]] = {}
    for vector in sorted(vectors.finite, key=lambda vector: vector.order):
        listed.setdefault(str(vector.prime), []).append(vector)

    def series(own: list[RootVector], lengths: tuple[int, ...]) -> list[Any]:
        if tuple(vector.order for vector in own) != lengths or any(
            all((entry % v.prime).is_zero() for entry in v.vector) for v in own
        ):
            raise InputError("the file's vectors do not go with its spectral data; run check on it")
        return [chains_at_roots(v, field) for v in own]

    at_roots = {
        str(prime): series(listed.get(str(prime), []), tuple(filter(None, sequence)))
        for prime, sequence in data.irreducibles
    }
    places = {
        str(prime): {z: k for k, z in enumerate(roots(prime, field, DEFAULT_DIGITS))}
        for prime, _ in data.irreducibles
    }
    chains = []
    for e in listed_eigenvalues(data):
        key = str(factor_of(e.eigenvalue, field))
        own, z = places[key], e.eigenvalue.centre
        if z not in own:  # it was found to other digits
            z = min((square(difference(w, e.point)), w) for w in own)[1]
        chains += [each[own[z]] for each in at_roots[key]]
    infinite = sorted(vectors.infinite, key=lambda vector: vector.order)
    chains += [each[0] for each in series(infinite, tuple(filter(None, data.infinity)))]

    def columns(steps: list[list[Point]]) -> Any:
        doubles = [list(map(point_complex, step)) for step in steps]
        array = np.array(doubles, complex).reshape(len(steps), data.shape[1]).T
        if not np.isfinite(array).all():
            raise InputError("a vector is beyond the range of doubles; choose an exact format")
        return real_if_possible(array)

    return {
        "eigenvectors": columns([chain[0] for chain in chains]),
        "jordan_chains": columns([step for chain in chains for step in chain]),
    }
