"""The keys of a plan."""

from ...model import GapTest, Plan
from .values import Item, optional_text


def read_plan(item: Item) -> Plan:
    table = item.table(Plan._fields, ["largest_block", "lower_bound", "minimal"])
    test = None
    if "test" in table:
        parts = table["test"].table(GapTest._fields, GapTest._fields)
        vector, gap = (parts[key].integers(-(10**18)) for key in ("vector", "gap"))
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
    )
