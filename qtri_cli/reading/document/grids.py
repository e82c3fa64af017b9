"""Arrays of entries: their shape first, then their values."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import cast

from ...errors import InputError
from ...fields import Poly
from ...model import PolyMatrix, RationalMatrix, Row
from ...model.limits import check_dimensions
from ...model.matrix import sparse
from ..language.rings import Setting
from .tables import Array, Entries
from .values import Item, polynomial_text


def check_shape(shape: Sequence[int], place: str) -> None:
    """Refuse an array by its shape, which for a stack of coefficients ends in their count."""
    if len(shape) > 3 or 0 in shape:
        sizes = " x ".join(map(str, shape[:9]))
        raise InputError(f"{place}: expected a matrix, found an array of size {sizes}")
    with Item(None, place).blamed():
        check_dimensions(max(shape[:2], default=1), shape[2] - 1 if len(shape) == 3 else 0)


class TextMatrix(Entries):
    """A rectangular array of polynomials' texts."""

    def __init__(self, texts: list[list[str]], place: str) -> None:
        self.texts, self.place, self.shape = texts, place, (len(texts), len(texts[0]))

    @classmethod
    def of(cls, item: Item) -> Entries:
        if isinstance(item.value, Array):
            with item.blamed():
                return item.value.read()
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

    def distinct(self) -> set[str]:
        return set().union(*self.texts)

    def calls_tf(self) -> bool:
        return any("tf(" in "".join(row) for row in self.texts)

    def rows(self, setting: Setting) -> list[Row]:
        if isinstance(matrix := self.quotients(setting), RationalMatrix):
            raise InputError(
                f"{self.place}: an entry divides by the variable {setting.ring.variable}, "
                "and here each must be a polynomial"
            )
        return list(matrix.rows)

    def quotients(self, setting: Setting) -> PolyMatrix:
        try:
            rows = [_row(enumerate(r), i, self.place, setting) for i, r in enumerate(self.texts)]
            return PolyMatrix.of_least_grade(setting.ring, rows, self.shape[1])
        except InputError:
            if not setting.read.has_divided():
                raise
        from ..language.evaluation import entry_value
        from ..language.quotients import Quotients

        algebra, values = Quotients(setting.read), {}
        for i, row in enumerate(self.texts, 1):
            for j, text in enumerate(row, 1):
                if text not in values:
                    with Item(None, f"{self.place}, row {i}, column {j}").blamed():
                        values[text] = entry_value(text, algebra)
        with Item(None, self.place).blamed():
            numerators, denominator = algebra.aligned(list(values.values()))
        entries = dict(zip(values, map(algebra.scalar, numerators), strict=True))
        rows = [sparse(cast(Poly, entries[text]) for text in row) for row in self.texts]
        matrix = PolyMatrix.of_least_grade(setting.ring, rows, self.shape[1])
        return matrix if denominator is None else RationalMatrix.divided(matrix, denominator)


class Triplets(Entries):
    """A sparse array of numerals. Those at one place add up, as in every sparse format."""

    def __init__(self, shape: tuple[int, int], place: str) -> None:
        self.shape, self.place = shape, place
        self.texts: dict[tuple[int, int], list[str]] = {}

    def add(self, i: int, j: int, real: str, imaginary: str = "0") -> None:
        is_real = not imaginary.lower().partition("e")[0].strip("+-.0")
        self.texts.setdefault((i, j), []).append(real if is_real else f"{real} + {imaginary}*I")

    def distinct(self) -> set[str]:
        return set().union(*self.texts.values())

    def rows(self, setting: Setting) -> list[Row]:
        rows: list[list[tuple[int, str]]] = [[] for _ in range(self.shape[0])]
        for (i, j), texts in sorted(self.texts.items()):
            rows[i].append((j, " + ".join(texts)))
        return [_row(row, i, self.place, setting) for i, row in enumerate(rows)]


def _row(texts: Iterable[tuple[int, str]], i: int, place: str, setting: Setting) -> Row:
    row: Row = {}
    for j, text in texts:
        if text == "0":
            continue
        try:
            entry = setting.read(text)
        except InputError as error:
            raise InputError(f"{place}, row {i + 1}, column {j + 1}: {error}") from None
        if not entry.is_zero():
            row[j] = entry
    return row


class CoefficientList(Entries):
    """A0 + A1 x + ..., for constant matrices of one shape. Their count gives the grade."""

    def __init__(self, tables: Sequence[Entries]) -> None:
        self.tables, self.shape, self.place = tables, tables[0].shape, tables[0].place
        check_dimensions(max(self.shape), len(tables) - 1)
        for table in tables:
            if table.shape != self.shape:
                raise InputError(
                    "{}: expected {} x {} as in {}, found {} x {}".format(
                        table.place, *self.shape, self.place, *table.shape
                    )
                )

    def distinct(self) -> set[str]:
        return set().union(*(table.distinct() for table in self.tables))

    def rows(self, setting: Setting) -> list[Row]:
        terms: list[dict[int, dict[int, object]]] = [{} for _ in range(self.shape[0])]
        for power, table in enumerate(self.tables):
            for i, row in enumerate(table.rows(setting)):
                for j, entry in row.items():
                    if entry.degree() > 0:
                        raise InputError(
                            f"{table.place}, row {i + 1}, column {j + 1}: a coefficient must "
                            "be constant; give polynomials under 'entries'"
                        )
                    terms[i].setdefault(j, {})[power] = entry[0]
        polynomial = setting.ring.field.polynomial
        return [
            {j: polynomial([own.get(k, 0) for k in range(max(own) + 1)]) for j, own in row.items()}
            for row in terms
        ]

    def matrix(self, setting: Setting) -> PolyMatrix:
        return replace(super().matrix(setting), grade=len(self.tables) - 1)
