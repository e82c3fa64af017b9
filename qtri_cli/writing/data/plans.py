"""The keys of a plan."""

from typing import Any

from ...model import Plan


def plan_keys(plan: Plan) -> dict[str, Any]:
    table = plan._asdict()
    test, proof = table.pop("test"), table.pop("proof")
    if test is not None:
        table["test"] = {key: _listed(value) for key, value in test._asdict().items()}
    if proof is not None:
        table["proof"] = [
            {key: _listed(value) for key, value in step._asdict().items() if value != ()}
            for step in proof
        ]
    return table


def _listed(value: object) -> object:
    return list(map(_listed, value)) if isinstance(value, tuple) else value
