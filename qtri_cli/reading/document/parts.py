"""The optional parts of a file: their keys, their polynomials, and their values."""

from ...model import Blocks, Explanation, Part, Transforms
from ..language.rings import Setting
from .claims import read_explanation, read_report
from .grids import Grid
from .plans import read_plan
from .values import Item

MATRIX_PARTS = ("blocks", "plan", "verification", "explanation")  # these need a matrix
OTHER_PARTS = ("transforms",)


class PartReader:
    """Gives the polynomials' texts first, because they have a say in the field and variable."""

    def __init__(self, table: dict[str, Item]) -> None:
        self.table = table
        self.transforms = []
        if "transforms" in table:
            items = table["transforms"].table(Transforms._fields, Transforms._fields)
            self.transforms = [Grid.of(items[key]) for key in Transforms._fields]

    def texts(self) -> set[str]:
        return set().union(*(grid.distinct() for grid in self.transforms))

    def read(self, setting: Setting) -> list[Part | None]:
        table = self.table
        parts: list[Part | None] = []
        if self.transforms:
            parts.append(Transforms(*(grid.matrix(setting) for grid in self.transforms)))
        if "blocks" in table:
            parts.append(Blocks(table["blocks"].integers(1)))
        if "plan" in table:
            parts.append(read_plan(table["plan"]))
        if "verification" in table:
            parts.append(read_report(table["verification"]))
        if "explanation" in table:
            parts.append(Explanation(read_explanation(table["explanation"], setting)))
        return parts
