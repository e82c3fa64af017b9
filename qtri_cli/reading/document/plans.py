"""The keys of a plan."""

from typing import Any

from ...model import GapTest, Plan
from ...model.plans import DIAGONAL_METHODS, DiagonalProof, Split, Weights
from ..language.rings import Setting
from .values import Item, normal_key, optional_text

_LEAST = -(10**18)


def read_plan(item: Item, setting: Setting) -> Plan:
    table = item.table(Plan._fields, ["largest_block", "lower_bound", "minimal"])
    test = None
    if "test" in table:
        parts = table["test"].table(GapTest._fields, GapTest._fields)
        vector, gap = (parts[key].integers(_LEAST) for key in ("vector", "gap"))
        test = GapTest(
            parts["name"].text(), parts["decisive"].boolean(), vector, gap, parts["holds"].boolean()
        )
    return Plan(
        table["largest_block"].integer(),
        table["lower_bound"].integer(),
        table["minimal"].boolean(),
        table["triangularizable"].boolean() if "triangularizable" in table else None,
        optional_text(table, "reason") or "",
        test,
        tuple(map(_step, table["proof"].items())) if "proof" in table else None,
        table["diagonal"].boolean() if "diagonal" in table else None,
        table["diagonalizable"].boolean() if "diagonalizable" in table else None,
        optional_text(table, "diagonal_reason") or "",
        _diagonal_proof(table["diagonal_proof"]) if "diagonal_proof" in table else None,
    )


def _diagonal_proof(item: Item) -> DiagonalProof:
    table = item.table(DiagonalProof._fields, ["method"])
    if (method := table["method"].one_of(DIAGONAL_METHODS)) != "weights":
        item.table(["method"])
        return DiagonalProof(method)
    row = item.table(DiagonalProof._fields, ["row"])["row"].integer(_LEAST)
    return DiagonalProof(method, row, _lists(table.get("divisors"), "kind", "degree", "weight"))


def _step(item: Item) -> Weights | Split:
    """Read the form of a step. Whether its numbers make sense is for the checker to say."""
    if isinstance(item.value, dict) and "at_most" in map(normal_key, map(str, item.value)):
        table = item.table(Split._fields, ["size", "at_most"])
        holding = _lists(table.get("holding"), "degree", "count")
        return Split(table["size"].integer(_LEAST), holding, table["at_most"].integer(_LEAST))
    table = item.table(Weights._fields, ["row"])
    return Weights(
        table["row"].integer(_LEAST),
        _lists(table.get("factors"), "degree", "weight"),
        _lists(table.get("excess"), "degree", "level", "weight"),
        table["assumptions"].integers(_LEAST) if "assumptions" in table else (),
    )


def _lists(item: Item | None, *names: str) -> tuple[Any, ...]:
    """Return lists of integers that each have one entry for each name."""
    lists = []
    for entry in item.items() if item else ():
        lists.append(entry.integers(_LEAST))
        if len(lists[-1]) != len(names):
            raise entry.error(f"expected [{', '.join(names)}], found a list of {len(lists[-1])}")
    return tuple(lists)
