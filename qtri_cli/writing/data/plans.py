"""The keys of a plan."""

from typing import Any

from ...model import Plan


def plan_keys(plan: Plan) -> dict[str, Any]:
    table = plan._asdict()
    if (test := table.pop("test")) is not None:
        table["test"] = test._asdict() | {"vector": list(test.vector), "gap": list(test.gap)}
    return table
