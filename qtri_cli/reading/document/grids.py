"""Arrays of entries: their shape first, then their values."""

from typing import NamedTuple

from ...errors import InputError
from ...model import PolyMatrix, Row
from ...model.limits import check_dimensions
from ..language.rings import Setting
from .values import Item, polynomial_text


class Grid(NamedTuple):
    """A rectangular array of polynomials' texts."""

    texts: list[list[str]]
    place: str

    @classmethod
    def of(cls, item: Item) -> "Grid":
        if isinstance(item.value, list):
            with item.blamed():
                check_dimensions(len(item.value), 0)
        texts: list[list[str]] = []
        for i, row in enumerate(item.items(), 1):
            here = Item(row.value, f"{item.place}, row {i}")
            if not isinstance(row.value, list):
                raise here.expected("a list of entries; a matrix is a list of rows")
            with here.blamed():
                check_dimensions(len(row.value), 0)
            if texts and len(row.value) != len(texts[0]):
                raise here.error(
                    f"expected {len(texts[0])} entries as in row 1, found {len(row.value)}"
                )
            if set(map(type, row.value)) <= {str}:
                texts.append(row.value)
                continue
            texts.append(
                [
                    polynomial_text(value) or Item(value, f"{here.place}, column {j}").polynomial()
                    for j, value in enumerate(row.value, 1)
                ]
            )
        if not texts or not texts[0]:
            raise item.error("the matrix is empty; it needs a row and a column at least")
        return cls(texts, item.place)

    @property
    def shape(self) -> tuple[int, int]:
        return len(self.texts), len(self.texts[0])

    def distinct(self) -> set[str]:
        return set().union(*self.texts)

    def rows(self, setting: Setting) -> list[Row]:
        rows: list[Row] = []
        for i, texts in enumerate(self.texts, 1):
            rows.append({})
            for j, text in enumerate(texts):
                if text == "0":
                    continue
                try:
                    entry = setting.read(text)
                except InputError as error:
                    raise InputError(f"{self.place}, row {i}, column {j + 1}: {error}") from None
                if not entry.is_zero():
                    rows[-1][j] = entry
        return rows

    def matrix(self, setting: Setting) -> PolyMatrix:
        return PolyMatrix.of_least_grade(setting.ring, self.rows(setting), self.shape[1])


def from_coefficients(grids: list[Grid], setting: Setting) -> PolyMatrix:
    """Return A0 + A1 x + ... for constant matrices of one shape."""
    shape = grids[0].shape
    check_dimensions(max(shape), len(grids) - 1)
    terms: list[dict[int, dict[int, object]]] = [{} for _ in range(shape[0])]
    for power, grid in enumerate(grids):
        if grid.shape != shape:
            raise InputError(
                "{}: expected {} x {} as in the first, found {} x {}".format(
                    grid.place, *shape, *grid.shape
                )
            )
        for i, row in enumerate(grid.rows(setting)):
            for j, entry in row.items():
                if entry.degree() > 0:
                    raise InputError(
                        f"{grid.place}, row {i + 1}, column {j + 1}: a coefficient must "
                        "be constant; "
                        "give polynomials under 'entries'"
                    )
                terms[i].setdefault(j, {})[power] = entry[0]
    polynomial = setting.ring.field.polynomial
    rows = [
        {j: polynomial([own.get(k, 0) for k in range(max(own) + 1)]) for j, own in row.items()}
        for row in terms
    ]
    return PolyMatrix.of_least_grade(setting.ring, rows, shape[1])
