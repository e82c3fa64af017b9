"""The keys and values of an output file, and their JSON and TOML text."""

import json
import re
from typing import Any

from ...fields import Rational
from ...model import (
    Accuracy,
    Blocks,
    BlockShapes,
    Explanation,
    Form,
    Layout,
    Maps,
    Output,
    Plan,
    PolyMatrix,
    Record,
    Report,
    SpectralData,
    Stage,
    Transforms,
    Vector,
    Vectors,
)
from ...model.limits import product_fits
from ...model.records import VERSION
from ...numerics.decimals import number_text
from ...numerics.listing import eigenvalue_keys
from .plans import plan_keys

Table = dict[str, Any]


def document(output: Output) -> Table:
    if isinstance(output, Report):
        return {"version": VERSION, **_report(output)}
    if isinstance(output, Layout):
        return {"version": VERSION, "blocks": list(output.blocks), **plan_keys(output.plan)}
    return _record(output)


def _present(table: Table) -> Table:
    return {key: value for key, value in table.items() if value is not None}


def _record(record: Record) -> Table:
    matrix, data, blocks = record.matrix, record.data, record.find(Blocks)
    table = _present({"version": VERSION, "title": record.title, "comment": record.comment})
    if matrix is not None:
        table |= {
            "field": matrix.field.name,
            "variable": matrix.ring.variable,
            "grade": matrix.grade,
        }
        table |= _present({"degree": record.degree, "blocks": blocks and list(blocks.sizes)})
        if shapes := record.find(BlockShapes):
            table["block_shapes"] = list(map(list, shapes.shapes))
        if form := record.find(Form):
            table["form"] = form.name.lower()
        table |= _exactness(matrix.accuracy) if data or matrix.accuracy else {}
        table |= _present(
            {
                "entries": _entries(matrix),
                "spectral_data": data and _data(data, data.degree),
                "plan": (plan := record.find(Plan)) and plan_keys(plan),
                "verification": (report := record.find(Report)) and _report(report),
            }
        )
    elif data is not None:
        table |= _data(data, data.degree if record.degree is None else record.degree)
    if transforms := record.find(Transforms):
        table["transforms"] = dict(zip(Transforms._fields, map(_entries, transforms), strict=True))
    if maps := record.find(Maps):
        table["maps"] = {key: _entries(getattr(maps, key)) for key in Maps._fields[:3]}
        table["maps"] |= _residual(maps.residual)
    if vectors := record.find(Vectors):
        table["vectors"] = _vectors(vectors)
    if explanation := record.find(Explanation):
        table["explanation"] = list(map(_stage, explanation.stages))
    return table


def _entries(matrix: PolyMatrix) -> list[list[str]]:
    rows = [["0"] * matrix.columns for _ in matrix.rows]
    for texts, row in zip(rows, matrix.rows, strict=True):
        for j, entry in row.items():
            texts[j] = matrix.ring.text(entry)
    return rows


def _exactness(accuracy: Accuracy | None) -> Table:
    if accuracy is None:
        return {"exact": True}
    relative = {"digits_of": "modulus"} if accuracy.of_modulus else {}
    return {"exact": False, "digits": accuracy.digits, **relative}


def _residual(value: Rational | None) -> Table:
    return {} if value is None else {"residual": number_text(value, 2)}


def _vectors(vectors: Vectors) -> Table:
    def texts(vector: Vector) -> list[str]:
        return list(map(vectors.source.ring.text, vector))

    return {
        "source": _entries(vectors.source),
        "finite": [
            {"polynomial": texts((prime,))[0], "order": order, "vector": texts(vector)}
            for prime, order, vector in vectors.finite
        ],
        "infinite": [{"order": k, "vector": texts(vector)} for _, k, vector in vectors.infinite],
        "left_null_basis": list(map(texts, vectors.left_null_basis)),
        "right_null_basis": list(map(texts, vectors.right_null_basis)),
        **_residual(vectors.residual),
    }


def has_invariant_polynomials(data: SpectralData) -> bool:
    """Say whether they exist, and the last is within the limit on a polynomial that is read."""
    return all(len(m) == data.rank for _, m in data.irreducibles) and product_fits(
        ((p, m[-1]) for p, m in data.irreducibles), data.field
    )


def _data(data: SpectralData, degree: int) -> Table:
    text = data.ring.text
    table: Table = {"field": data.field.name, "variable": data.ring.variable}
    table |= {"size": data.rank} if data.regular else {"shape": list(data.shape)}
    table |= {"grade": data.grade, "degree": degree, "rank": data.rank, **_exactness(data.accuracy)}
    table["irreducibles"] = [
        {"polynomial": text(p), "multiplicities": list(m)} for p, m in data.irreducibles
    ]
    if data.field.closure:
        table["eigenvalues"] = eigenvalue_keys(data)
    table["infinity"] = list(data.infinity)
    if has_invariant_polynomials(data):
        table["invariant_polynomials"] = list(map(text, data.invariant_polynomials()))
    if not data.regular:
        table["left_minimal_indices"] = list(data.left_minimal_indices)
        table["right_minimal_indices"] = list(data.right_minimal_indices)
    return table


def _report(report: Report) -> Table:
    return {"ok": report.ok, "checks": [check._asdict() for check in report.checks]}


def _stage(stage: Stage) -> Table:
    return _present(
        {
            "title": stage.title,
            "text": stage.text,
            "vectors": [
                {"name": name, "values": list(values)} for name, values in stage.vectors.items()
            ],
            "entries": stage.matrix and _entries(stage.matrix),
            "blocks": stage.blocks and list(stage.blocks),
            "stack": stage.stack
            and [[list(map(list, pile)) for pile in block] for block in stage.stack],
        }
    )


def json_text(value: Any, indent: str = "") -> str:
    """Return JSON with each row of a matrix, and each small table in a list, on one line."""
    inner = indent + "  "
    if isinstance(value, dict) and value:
        lines = (
            f"{inner}{json.dumps(key)}: {json_text(item, inner)}" for key, item in value.items()
        )
        return "{\n" + ",\n".join(lines) + f"\n{indent}}}"
    if isinstance(value, list) and value and isinstance(value[0], list | dict):
        lines = (
            inner
            + (
                json_text(item, inner)
                if isinstance(item, dict) and "text" in item
                else json.dumps(item)
            )
            for item in value
        )
        return "[\n" + ",\n".join(lines) + f"\n{indent}]"
    return json.dumps(value)


def toml_text(table: Table) -> str:
    """Return TOML with each innermost array on one line. Null keys are left out."""
    import tomli_w

    plain = {
        key: _present(item) if isinstance(item, dict) else item
        for key, item in _present(table).items()
    }
    return re.sub(
        r"\[\n((?: +[^ \[\]{].*,\n)+) *\]",
        lambda match: (
            "[" + " ".join(line.strip() for line in match[1].split("\n")).rstrip(", ") + "]"
        ),
        tomli_w.dumps(plain),
    )
