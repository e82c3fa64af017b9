"""Constant matrices for the fields where FLINT has none.

A row is stored as the polynomial with its entries as coefficients, so that a row operation
is one call into FLINT and no loop in Python.
"""

from __future__ import annotations

from collections.abc import Sequence

from .protocol import Field, Poly, Scalar


class PackedMatrix:
    """Implements ``ConstantMatrix`` over any field."""

    def __init__(self, field: Field, columns: int, rows: list[Poly]) -> None:
        self.field, self.columns, self.rows = field, columns, rows

    @classmethod
    def from_entries(
        cls, field: Field, rows: int, columns: int, entries: Sequence[Scalar]
    ) -> PackedMatrix:
        packed = [field.polynomial(entries[i * columns : (i + 1) * columns]) for i in range(rows)]
        return cls(field, columns, packed)

    def _with(self, rows: list[Poly]) -> PackedMatrix:
        return PackedMatrix(self.field, self.columns, rows)

    def nrows(self) -> int:
        return len(self.rows)

    def ncols(self) -> int:
        return self.columns

    def entries(self) -> list[Scalar]:
        zero = self.field.scalar(0)
        padded = (row.coeffs() + [zero] * (self.columns - 1 - row.degree()) for row in self.rows)
        return [entry for row in padded for entry in row]

    def __getitem__(self, index: tuple[int, int]) -> Scalar:
        return self.rows[index[0]][index[1]]

    def __setitem__(self, index: tuple[int, int], value: Scalar) -> None:
        self.rows[index[0]] += self.field.polynomial([value - self[index]]).left_shift(index[1])

    def transpose(self) -> PackedMatrix:
        entries = self.entries()
        rows = [self.field.polynomial(entries[j :: self.columns]) for j in range(self.columns)]
        return PackedMatrix(self.field, len(self.rows), rows)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, PackedMatrix) and self.rows == other.rows

    def __add__(self, other: Scalar) -> PackedMatrix:
        return self._with([a + b for a, b in zip(self.rows, other.rows, strict=True)])

    def __sub__(self, other: Scalar) -> PackedMatrix:
        return self._with([a - b for a, b in zip(self.rows, other.rows, strict=True)])

    def __mul__(self, other: Scalar) -> PackedMatrix:
        if isinstance(other, PackedMatrix):
            return other._with([other._combine(row) for row in self.rows])
        return self._with([row * other for row in self.rows])

    def _combine(self, weights: Poly) -> Poly:
        """Return the row vector ``weights`` times this matrix."""
        total, zero = self.field.zero, self.field.scalar(0)
        for weight, row in zip(weights.coeffs(), self.rows, strict=False):
            if weight != zero:
                total += row * weight
        return total

    def rref(self) -> tuple[PackedMatrix, int]:
        rows, rank = list(self.rows), 0
        for column in range(self.columns):
            found = next((i for i in range(rank, len(rows)) if rows[i][column] != 0), None)
            if found is None:
                continue
            pivot = rows[found] / rows[found][column]
            rows[found] = rows[rank]
            rows = [row if (c := row[column]) == 0 else row - pivot * c for row in rows]
            rows[rank] = pivot
            rank += 1
        return self._with(rows), rank

    def rank(self) -> int:
        basis: dict[int, Poly] = {}
        for row in self.rows:
            while (pivot := basis.get(row.degree())) is not None:
                row -= pivot * row.leading_coefficient()
            if not row.is_zero():
                basis[row.degree()] = row / row.leading_coefficient()
        return len(basis)

    def det(self) -> Scalar:
        rows, value = list(self.rows), self.field.scalar(1)
        for column in reversed(range(self.columns)):
            found = next((i for i, row in enumerate(rows) if row.degree() == column), None)
            if found is None:
                return self.field.scalar(0)
            lead = rows[found][column]
            pivot = rows.pop(found) / lead
            value *= -lead if (column - found) % 2 else lead
            rows = [row - pivot * row[column] if row.degree() == column else row for row in rows]
        return value

    def inv(self) -> PackedMatrix:
        size = self.columns
        wide = [row + self.field.one.left_shift(size + i) for i, row in enumerate(self.rows)]
        reduced, _ = PackedMatrix(self.field, 2 * size, wide).rref()
        if reduced[size - 1, size - 1] == 0:
            raise ZeroDivisionError("the matrix is singular")
        return self._with([row.right_shift(size) for row in reduced.rows])

    def charpoly(self) -> Poly:
        """Multiply the polynomials of the Krylov sequences that fill the space in turn."""
        field, size = self.field, self.columns
        result = field.one
        # A vector stands above size + 1 places that hold it as a polynomial in the matrix.
        offset = size + 1
        basis: dict[int, Poly] = {}
        for start in range(size):
            if offset + start in basis:
                continue
            row = field.one.left_shift(offset + start) + 1
            while True:
                while (pivot := basis.get(row.degree())) is not None:
                    row -= pivot * row.leading_coefficient()
                if row.degree() < offset:
                    break
                row = basis[row.degree()] = row / row.leading_coefficient()
                image = self._combine(row.right_shift(offset))
                row = image.left_shift(offset) + row.truncate(offset).left_shift(1)
            result *= row / row.leading_coefficient()
            basis = {key: v.right_shift(offset).left_shift(offset) for key, v in basis.items()}
        return result
