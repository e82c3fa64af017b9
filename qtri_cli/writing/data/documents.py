"""The keys and values of an output file, and their JSON and TOML text."""

import json
import re
from collections.abc import Callable, Sequence
from typing import Any

from ...fields import PLAIN, Notation, Poly, lies_in_complex_numbers
from ...model import (
    Accuracy,
    Output,
    PolyMatrix,
    RationalData,
    RationalMatrix,
    Record,
    SpectralData,
)
from ...model.declarations import PARTS, function_of, hooks, kind_of
from ...model.eigenvalues import Condition
from ...model.records import VERSION
from ...numerics.listing import eigenvalue_keys, listed_of_sign
from ..style import Note, Style
from .invariants import Factored, written_diagonals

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
        if not isinstance(matrix, RationalMatrix):
            table |= {"grade": matrix.grade, "degree": record.degree}
        elif data is None and matrix.denominator.degree() == 0:  # nothing else would tell
            table["rational"] = True
        table |= part_keys(early=True)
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


def entry_texts(
    matrix: PolyMatrix, text: Callable[[Poly], str] | None = None, notation: Notation = PLAIN
) -> list[list[str]]:
    text = text or matrix.ring.text
    rows = [["0"] * matrix.columns for _ in matrix.rows]
    for texts, row in zip(rows, matrix.rows, strict=True):
        for j, entry in row.items():
            if isinstance(matrix, RationalMatrix):
                top, bottom = matrix.quotient(entry)
                whole = bottom.degree() == 0
                texts[j] = text(top) if whole else notation.ratio_of(text(top), text(bottom))
            else:
                texts[j] = text(entry)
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
    rational = isinstance(data, RationalData)
    table |= {} if rational else {"grade": data.grade, "degree": degree}
    table |= {"rank": data.rank, **_exactness(data.accuracy)}
    sequence = "orders" if rational else "multiplicities"
    table["irreducibles"] = [
        present({"name": data.name_of(p), "polynomial": text(p), sequence: list(m)})
        for p, m in data.irreducibles
    ]
    if rational and data.field.closure:
        for key, sign in (("poles", -1), ("zeros", 1)):
            table[key] = [e.item for e in listed_of_sign(data, sign)]
    elif data.field.closure or (conditions and lies_in_complex_numbers(data.field)):
        table |= eigenvalue_keys(data, conditions)
    table["orders_at_infinity" if rational else "infinity"] = list(data.infinity)
    for key, diagonal in written_diagonals(data).items():
        table[key] = [p.text(PLAIN, text) if isinstance(p, Factored) else text(p) for p in diagonal]
    if isinstance(data, RationalData):
        table["mcmillan_degree"] = data.mcmillan_degree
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
