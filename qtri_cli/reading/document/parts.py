"""The optional parts of a file: their keys, their polynomials, and their values."""

from collections.abc import Sequence
from typing import get_args

from ...model import Blocks, BlockShapes, Explanation, Form, Maps, Part, Transforms
from ...model.parts import FormName
from ..language.rings import Setting
from .claims import read_eigenvalues, read_explanation, read_number, read_report
from .grids import Grid
from .plans import read_plan
from .tables import Table
from .values import Item, normal_key
from .vectors import VectorReader

# Those that need a matrix beside them, and the others.
MATRIX_PARTS = ("blocks", "block_shapes", "form", "plan", "maps", "verification", "explanation")
OTHER_PARTS = ("transforms", "vectors", "eigenvalues")

_FORMS = {name.lower(): Form(name) for name in get_args(FormName)}
_MAPS = Maps._fields[:3]


class PartReader:
    """Gives the polynomials' texts first, because they have a say in the field and variable."""

    def __init__(self, table: dict[str, Item]) -> None:
        self.table = table
        for key in ("vectors", "eigenvalues"):
            if key in table and table.keys() & {"entries", "coefficients"}:
                raise table[key].error("this key belongs to spectral data, not beside a matrix")
        self.transforms = self._grids("transforms", Transforms._fields, Transforms._fields)
        self.maps = self._grids("maps", Maps._fields, _MAPS)
        self.vectors = VectorReader(table["vectors"]) if "vectors" in table else None

    def _grids(self, key: str, keys: Sequence[str], wanted: Sequence[str]) -> list[Table]:
        items = self.table[key].table(keys, wanted) if key in self.table else {}
        return [Grid.of(items[name]) for name in wanted if items]

    def texts(self) -> set[str]:
        own = self.vectors.texts() if self.vectors else set()
        return own.union(*(grid.distinct() for grid in self.transforms + self.maps))

    def read(self, setting: Setting) -> list[Part | None]:
        table = self.table
        parts: list[Part | None] = [self.vectors.read(setting) if self.vectors else None]
        if self.transforms:
            parts.append(Transforms(*(grid.matrix(setting) for grid in self.transforms)))
        if self.maps:
            source, right, left = (grid.matrix(setting) for grid in self.maps)
            residual = table["maps"].table(Maps._fields).get("residual")
            parts.append(Maps(source, right, left, residual and read_number(residual)))
        if "blocks" in table:
            parts.append(Blocks(table["blocks"].integers(1)))
        if "block_shapes" in table:
            parts.append(BlockShapes(tuple(map(_shape, table["block_shapes"].items()))))
        if "form" in table:
            parts.append(_form(table["form"]))
        if "plan" in table:
            parts.append(read_plan(table["plan"]))
        if "verification" in table:
            parts.append(read_report(table["verification"]))
        if "explanation" in table:
            parts.append(Explanation(read_explanation(table["explanation"], setting)))
        if (listed := _eigenvalues(table)) is not None:
            parts.append(read_eigenvalues(listed))
        return parts


def _eigenvalues(table: dict[str, Item]) -> Item | None:
    nested = table["spectral_data"].value if "spectral_data" in table else {}
    for key, value in nested.items():
        if normal_key(str(key)) == "eigenvalues" and value is not None:
            return Item(value, "spectral_data.eigenvalues")
    return table.get("eigenvalues")


def _shape(item: Item) -> tuple[int, int]:
    pair = item.integers()
    if len(pair) != 2 or not any(pair):
        raise item.expected("[rows, columns], not both 0")
    return pair[0], pair[1]


def _form(item: Item) -> Form:
    if (form := _FORMS.get(item.text().lower())) is None:
        raise item.expected(f"one of {', '.join(_FORMS)}")
    return form
