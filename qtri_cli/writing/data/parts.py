"""The values that the optional parts have in a JSON or TOML file."""

from ...fields import Rational
from ...model import (
    Blocks,
    BlockShapes,
    Explanation,
    Form,
    Layout,
    Maps,
    Plan,
    Report,
    Structured,
    Structures,
    Transforms,
    Vector,
    Vectors,
)
from ...model.parts import Degrees, Generator, Space
from ...numerics.decimals import number_text
from .documents import Keys, entry_texts, present


def blocks_json(blocks: Blocks | BlockShapes) -> object:
    return _as_lists(blocks[0])


def form_json(form: Form) -> str:
    return form.name.lower()


def space_json(space: Space) -> str:
    return space.name


def degrees_json(degrees: Degrees) -> list[int]:
    return list(degrees.values)


def generator_json(generator: Generator) -> Keys:
    return present(generator._asdict() | {"source": entry_texts(generator.source)})


def structure_json(structure: Structured) -> str:
    return structure.name


def structures_json(structures: Structures) -> list[str]:
    return list(structures.names)


def layout_json(layout: Layout) -> Keys:
    return {"blocks": list(layout.blocks), **plan_json(layout.plan)}


def plan_json(plan: Plan) -> Keys:
    table = {key: value for key, value in plan._asdict().items() if "diagonal" not in key}
    test, proof = table.pop("test"), table.pop("proof")
    if test is not None:
        table["test"] = {key: _as_lists(value) for key, value in test._asdict().items()}
    if proof is not None:
        table["proof"] = [
            {key: _as_lists(value) for key, value in step._asdict().items() if value != ()}
            for step in proof
        ]
    return table | _diagonal_json(plan)


def _diagonal_json(plan: Plan) -> Keys:
    table: Keys = {} if plan.diagonal is None else {"diagonal": plan.diagonal}
    if table or plan.diagonalizable is not None:
        table["diagonalizable"] = plan.diagonalizable
    if plan.diagonal_reason:
        table["diagonal_reason"] = plan.diagonal_reason
    if (proof := plan.diagonal_proof) is not None:
        weights = {"row": proof.row, "divisors": _as_lists(proof.divisors)}
        table["diagonal_proof"] = {"method": proof.method} | (
            weights if proof.method == "weights" else {}
        )
    return table


def _as_lists(value: object) -> object:
    return list(map(_as_lists, value)) if isinstance(value, tuple) else value


def matrices_json(part: Transforms | Maps) -> Keys:
    return {key: entry_texts(getattr(part, key)) for key in part._fields[:3]}


def maps_json(maps: Maps) -> Keys:
    return matrices_json(maps) | _residual(maps.residual)


def _residual(value: Rational | None) -> Keys:
    return {} if value is None else {"residual": number_text(value, 2)}


def vectors_json(vectors: Vectors) -> Keys:
    def texts(vector: Vector) -> list[str]:
        return list(map(vectors.source.ring.text, vector))

    return {
        "source": entry_texts(vectors.source),
        "finite": [
            {"polynomial": texts((prime,))[0], "order": order, "vector": texts(vector)}
            for prime, order, vector in vectors.finite
        ],
        "infinite": [{"order": k, "vector": texts(vector)} for _, k, vector in vectors.infinite],
        "left_null_basis": list(map(texts, vectors.left_null_basis)),
        "right_null_basis": list(map(texts, vectors.right_null_basis)),
        **_residual(vectors.residual),
    }


def report_json(report: Report) -> Keys:
    return {"ok": report.ok, "checks": [check._asdict() for check in report.checks]}


def explanation_json(explanation: Explanation) -> list[Keys]:
    return [
        present(
            {
                "title": title,
                "text": text,
                "vectors": [{"name": name, "values": list(v)} for name, v in vectors.items()],
                "entries": matrix and entry_texts(matrix),
                "blocks": _as_lists(blocks),
                "stack": _as_lists(stack),
            }
        )
        for title, text, vectors, matrix, blocks, stack in explanation.stages
    ]
