"""Spectral data as numbers: rows of CSV, and arrays in double precision."""

from sys import float_info
from typing import Any

from ...errors import InputError
from ...fields import Point, lies_in_complex_numbers
from ...model import DEFAULT_DIGITS, Output, RootVector, SpectralData, Vectors
from ...model.declarations import kind_of
from ...model.eigenvalues import difference, square
from ...numerics.chains import chains_at_roots
from ...numerics.decimals import point_complex
from ...numerics.listing import COLUMNS, chains_in_doubles, listed_eigenvalues
from ...numerics.roots import roots
from ...numerics.rounding import factor_of


def numeric_data(output: Output, wanted: str) -> SpectralData:
    """Return the output's spectral data, or refuse if its eigenvalues are no complex numbers."""
    kind = kind_of(output)
    if (data := kind.data(output)) is None:
        cure = "analyze the matrix first, or " if kind.ring(output) else ""
        raise InputError(f"{wanted} needs spectral data; {cure}choose another format")
    if not lies_in_complex_numbers(data.field):
        raise InputError(
            f"{wanted} needs eigenvalues that are complex numbers, and those over "
            f"{data.field.name} are not; choose another format"
        )
    return data


def csv_text(output: Output) -> str:
    """Return a row for each distinct eigenvalue, and for the minimal indices of each side."""
    data = numeric_data(output, "CSV")
    parts = [(e.real, e.imaginary, e.multiplicities, "finite") for e in listed_eigenvalues(data)]
    parts += [
        ("inf", "0", tuple(filter(None, data.infinity)), "infinite"),
        ("", "", data.left_minimal_indices, "left"),
        ("", "", data.right_minimal_indices, "right"),
    ]
    shared = data.rank, data.grade, data.digits or DEFAULT_DIGITS
    rows = [
        (real, imaginary, sum(lengths), " ".join(map(str, lengths)), kind, *shared)
        for real, imaginary, lengths, kind in parts
        if lengths
    ]
    return "".join(",".join(map(str, row)) + "\n" for row in (COLUMNS, *rows))


def spectrum_arrays(data: SpectralData) -> dict[str, Any]:
    """Return the eigenvalues by their algebraic multiplicity, and the rest of the data."""
    import numpy as np

    chains = chains_in_doubles(data)
    values = real_if_possible(np.array([value for value, _ in chains], complex))
    integers = {
        "chain_lengths": [length for _, length in chains],
        "left_minimal_indices": data.left_minimal_indices,
        "right_minimal_indices": data.right_minimal_indices,
        "normal_rank": data.rank,
        "grade": data.grade,
        "certified_digits": min(data.digits or float_info.dig, float_info.dig),
    }
    return {
        "eigenvalues": np.repeat(values, [length for _, length in chains]),
        "chain_eigenvalues": values,
    } | {name: np.array(value, np.int64) for name, value in integers.items()}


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
    chains = []
    for e in listed_eigenvalues(data):
        prime = factor_of(e.eigenvalue, field)
        gaps = [square(difference(z, e.point)) for z in roots(prime, field, DEFAULT_DIGITS)]
        chains += [each[gaps.index(min(gaps))] for each in at_roots[str(prime)]]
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


def real_if_possible(array: Any) -> Any:
    return array if array.imag.any() else array.real.copy()
