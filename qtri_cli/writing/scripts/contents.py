"""What a script defines, by name, whatever its system."""

from collections.abc import Iterator
from typing import Any

from ...model import (
    Blocks,
    BlockShapes,
    Maps,
    RationalData,
    Record,
    SpectralData,
    Transforms,
    Vectors,
)
from ...model.declarations import hooks
from ...model.parts import Degrees, Generator
from ..data.invariants import written_diagonals


def record_values(record: Record) -> dict[str, Any]:
    values: dict[str, Any] = {
        "P": record.matrix,
        "grade": None if record.rational else record.subject.grade,
    }
    for _, part, write in hooks(record, "script", early=True):
        values |= write(part)
    values["rounded_digits"] = record.subject.accuracy and record.subject.accuracy.digits
    values |= _data_values(record.data) if record.data else {}
    for _, part, write in hooks(record, "script"):
        values |= write(part)
    return {name: value for name, value in values.items() if value is not None}


def blocks_values(blocks: Blocks) -> dict[str, Any]:
    return {"blocks": blocks.sizes}


def shapes_values(blocks: BlockShapes) -> dict[str, Any]:
    return {"block_shapes": blocks.shapes}


def degrees_values(degrees: Degrees) -> dict[str, Any]:
    return {"basis_degrees": degrees.values}


def generator_values(generator: Generator) -> dict[str, Any]:
    source, basic, reduced, catastrophic = generator
    return {"P0": source, "P0_basic": basic, "P0_reduced": reduced, "P0_catastrophic": catastrophic}


def transforms_values(transforms: Transforms) -> dict[str, Any]:
    return {"U": transforms.left, "P0": transforms.source, "V": transforms.right}


def maps_values(maps: Maps) -> dict[str, Any]:
    return {"P0": maps.source, "N": maps.right, "M": maps.left, "residual": maps.residual}


def _data_values(data: SpectralData) -> dict[str, Any]:
    rational = isinstance(data, RationalData)
    return {
        "irreducibles": [prime for prime, _ in data.irreducibles],
        "orders" if rational else "multiplicities": [sequence for _, sequence in data.irreducibles],
        "orders_at_infinity" if rational else "at_infinity": data.infinity,
        **written_diagonals(data),
        "mcmillan_degree": data.mcmillan_degree if isinstance(data, RationalData) else None,
        "left_minimal_indices": None if data.regular else data.left_minimal_indices,
        "right_minimal_indices": None if data.regular else data.right_minimal_indices,
    }


def vectors_values(vectors: Vectors) -> dict[str, Any]:
    """Each set of vectors is one matrix, ready to be multiplied with the source."""
    matrices, finite, infinite = vectors.matrices(), vectors.finite, vectors.infinite
    return {
        "P0": vectors.source,
        "root_vectors": matrices.get("root_vectors"),
        "root_irreducibles": [root.prime for root in finite] or None,
        "root_orders": [root.order for root in finite] or None,
        "infinite_vectors": matrices.get("infinite_vectors"),
        "infinite_orders": [root.order for root in infinite] or None,
        "left_null_basis": matrices.get("left_null_basis"),
        "right_null_basis": matrices.get("right_null_basis"),
        "residual": vectors.residual,
    }


def flattened(table: dict[str, Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    """Yield the keys of a plan or a report. A proof is left out: only ``check`` can use it."""
    for key, value in table.items():
        if key in ("version", "proof"):
            continue
        if isinstance(value, dict):
            yield from flattened(value, f"{key}_")
        elif key == "checks":
            yield prefix + key, [list(check.values()) for check in value]
        else:
            yield prefix + key, value
