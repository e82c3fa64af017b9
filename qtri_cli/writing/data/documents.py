"""The keys and values of an output file, and their JSON and TOML text."""

import json
import re
from collections.abc import Callable, Sequence
from typing import Any

from ...fields import PLAIN, Poly, lies_in_complex_numbers
from ...model import Accuracy, Output, PolyMatrix, Record, SpectralData
from ...model.declarations import PARTS, function_of, hooks, kind_of
from ...model.eigenvalues import Condition
from ...model.records import VERSION
from ...numerics.listing import eigenvalue_keys
from ..style import Note, Style
from .invariants import Factored, written_invariants

Keys = dict[str, Any]


def document(output: Output) -> Keys:
    return {"version": VERSION, **function_of(kind_of(output), "json")(output)}


def present(table: Keys) -> Keys:
    return {key: value for key, value in table.items() if value is not None}


def record_json(record: Record) -> Keys:
    def part_keys(early: bool) -> Keys:
        return {kind.key: write(part) for kind, part, write in hooks(record, "json", early=early)}

    matrix, data = record.matrix, record.data
    table: Keys = {"title": record.title, "comment": record.comment}
    if matrix is not None:
        table |= {"field": matrix.field.name, "variable": matrix.ring.variable}
        table |= {"grade": matrix.grade, "degree": record.degree, **part_keys(early=True)}
        table |= _exactness(matrix.accuracy) if data or matrix.accuracy else {}
        table["entries"] = entry_texts(matrix)
        table["spectral_data"] = data and _data(data, data.degree, record.conditions)
    elif data is not None:
        degree = data.degree if record.degree is None else record.degree
        table |= _data(data, degree, record.conditions)
        table["conditions_of"] = "suite" if record.of_suite else None
    table = present(table) | part_keys(early=False)
    for key in (kind.key for kind in PARTS if kind.place == "within data") if matrix else ():
        if key in table:
            table["spectral_data"][key] = table.pop(key)
    return table


def entry_texts(matrix: PolyMatrix, text: Callable[[Poly], str] | None = None) -> list[list[str]]:
    rows = [["0"] * matrix.columns for _ in matrix.rows]
    for texts, row in zip(rows, matrix.rows, strict=True):
        for j, entry in row.items():
            texts[j] = (text or matrix.ring.text)(entry)
    return rows


def _exactness(accuracy: Accuracy | None) -> Keys:
    if accuracy is None:
        return {"exact": True}
    relative = {"digits_of": "modulus"} if accuracy.of_modulus else {}
    return {"exact": False, "digits": accuracy.digits, **relative}


def _data(data: SpectralData, degree: int, conditions: Sequence[Condition]) -> Keys:
    text = data.ring.text
    table: Keys = {"field": data.field.name, "variable": data.ring.variable}
    table |= {"size": data.rank} if data.regular else {"shape": list(data.shape)}
    table |= {"grade": data.grade, "degree": degree, "rank": data.rank, **_exactness(data.accuracy)}
    table["irreducibles"] = [
        {"polynomial": text(p), "multiplicities": list(m)} for p, m in data.irreducibles
    ]
    if data.field.closure or (conditions and lies_in_complex_numbers(data.field)):
        table |= eigenvalue_keys(data, conditions)
    table["infinity"] = list(data.infinity)
    if (invariants := written_invariants(data)) is not None:
        table["invariant_polynomials"] = [
            p.text(PLAIN, text) if isinstance(p, Factored) else text(p) for p in invariants
        ]
    if not data.regular:
        table["left_minimal_indices"] = list(data.left_minimal_indices)
        table["right_minimal_indices"] = list(data.right_minimal_indices)
    return table


def json_file(output: Output, style: Style, note: Note) -> str:
    return _json_text(document(output)) + "\n"


def _json_text(value: Any, indent: str = "") -> str:
    """Return JSON with each row of a matrix, and each small table in a list, on one line."""
    inner = indent + "  "
    if isinstance(value, dict) and value:
        lines = [f"{json.dumps(key)}: {_json_text(item, inner)}" for key, item in value.items()]
        return "{\n" + ",\n".join(inner + line for line in lines) + f"\n{indent}}}"
    if isinstance(value, list) and value and isinstance(value[0], list | dict):
        steps = isinstance(value[0], dict) and "text" in value[0]  # of an explanation
        lines = [_json_text(item, inner) if steps else json.dumps(item) for item in value]
        return "[\n" + ",\n".join(inner + line for line in lines) + f"\n{indent}]"
    return json.dumps(value)


def toml_file(output: Output, style: Style, note: Note) -> str:
    """Return TOML with each innermost array on one line. Null keys are left out."""
    import tomli_w

    plain = {
        key: present(item) if isinstance(item, dict) else item
        for key, item in present(document(output)).items()
    }
    return re.sub(
        r"\[\n((?: +[^ \[\]{].*,\n)+) *\]",
        lambda match: (
            "[" + " ".join(line.strip() for line in match[1].split("\n")).rstrip(", ") + "]"
        ),
        tomli_w.dumps(plain),
    )
