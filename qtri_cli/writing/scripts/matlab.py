"""Scripts for MATLAB and Octave: doubles for anyone, and exact values where `sym` exists."""

from collections.abc import Iterator, Mapping, Sequence
from sys import float_info
from typing import Any

from ...errors import printable
from ...fields import Poly, Rational
from ...model import PolyMatrix, RationalMatrix, Record
from ...model.declarations import hooks
from ...model.matrix import sparse
from ...numerics.doubles import as_doubles, has_doubles
from ..data.arrays import coefficient_array
from .dialect import Dialect

_EXACT_DOUBLES = 2**53  # a bare numeral is a double, which holds all integers up to this


class Matlab(Dialect):
    comment = "% {}"
    assignment = "{} = {};"

    def radical(self, radicand: int, index: int) -> str:
        return f"sqrt(sym('{radicand}'))"

    def integer(self, value: Any) -> str:
        return str(value) if abs(value) <= _EXACT_DOUBLES else f"sym('{value}')"

    def number(self, value: Rational) -> str:
        top, bottom = (str(n) if n < 2**31 else f"sym('{n}')" for n in (value.p, value.q))
        return top if value.q == 1 else f"sym('{value.p}')/{bottom}"

    def duration(self, value: Rational) -> str:
        return str(value)  # a plain quotient, like the entries of ``constants``

    def string(self, text: str) -> str:
        return "'" + printable(text).replace("'", "''") + "'"

    def element(self, polynomial: Poly) -> str:
        return super().element(polynomial).replace(" ", "")  # in brackets, spaces part entries

    def setup(self) -> Iterator[str]:
        if self.field.characteristic > _EXACT_DOUBLES:
            yield self.assign("characteristic", self.field.characteristic)
        yield from (f"{name} = sym('{name}');" for name in self.unknowns)
        if self.field.modulus:
            yield f"modulus = {self.modulus(self.generators[0])};"

    def matrix(self, rows: Sequence[Sequence[str]]) -> str:
        return "[\n" + ";\n".join(f"    {', '.join(map(self.lifted, row))}" for row in rows) + "\n]"

    def lifted(self, polynomial: str) -> str:
        return f"sym({polynomial})" if polynomial.lstrip("-").isdigit() else polynomial

    def sequence(self, values: Sequence[Any]) -> str:
        text = super().sequence(values)
        return text if all(type(value) is int for value in values) else f"{{{text[1:-1]}}}"

    def constants(self, matrices: Mapping[str, PolyMatrix]) -> Iterator[str]:
        """Write rationals as quotients, which MATLAB rounds to doubles and qtri reads exactly."""
        if self.field.generators or self.field.characteristic:
            yield from super().constants(matrices)
            return
        for name, matrix in matrices.items():
            values = [[entry[0] for entry in row] for row in matrix.dense()]
            if any(value.height_bits() > float_info.max_exp - 1 for row in values for value in row):
                yield self.remark(
                    f"{name} is rounded, since its fractions are too long for doubles."
                )
                values = coefficient_array(matrix)[0][0].tolist()
            lines = ";\n".join(f"    {', '.join(map(str, row))}" for row in values)
            yield self.assignment.format(name, f"[\n{lines}\n]" if min(matrix.shape) else "[]")

    def body(self, record: Record) -> Iterator[str]:
        if self.field.characteristic <= _EXACT_DOUBLES:
            yield self.assign("characteristic", self.field.characteristic)
        matrices = {"coefficients": record.matrix} if record.matrix else {}
        for kind, part, write in hooks(record, "script"):
            values = write(part).items() if kind.doubles else ()
            matrices |= {f"{k}_coefficients": v for k, v in values if isinstance(v, PolyMatrix)}
        if isinstance(record.matrix, RationalMatrix):
            numeric = list(self._transfer_function(record.matrix))
        else:
            numeric = [line for pair in matrices.items() for line in self._numeric(*pair)]
        if not numeric:
            yield from super().body(record)
            return
        yield from numeric
        yield self.remark(
            "The exact values need the Symbolic Math Toolbox, or Octave's symbolic package."
        )
        yield "if any(exist('sym') == [2, 8])"
        yield from super().body(record)
        yield "end"

    def _transfer_function(self, matrix: RationalMatrix) -> Iterator[str]:
        """Assign the coefficients of each entry in doubles, highest power first, if they fit."""
        if self.field.characteristic or not has_doubles(self.field):
            return
        parts = [sparse(matrix.quotient(entry)) for row in matrix.dense() for entry in row]
        doubles = as_doubles(PolyMatrix.of_least_grade(matrix.ring, parts, 2))
        if not doubles.in_range:
            return
        yield self.remark(
            f"For tf(num, den). These doubles are {'exact' if doubles.exact else 'rounded'}."
        )
        for side, name in enumerate(("num", "den")):
            yield "{} = cell({}, {});".format(name, *matrix.shape)
            for k, pair in enumerate(parts):
                powers = range(pair[side].degree() if side in pair else 0, -1, -1)
                numbers = ", ".join(_double(doubles.values.get((n, k, side), 0j)) for n in powers)
                i, j = divmod(k, matrix.columns)
                yield f"{name}{{{i + 1}, {j + 1}}} = [{numbers}];"

    def _numeric(self, name: str, matrix: PolyMatrix) -> Iterator[str]:
        """Assign the matrix in doubles, unless they overflow or would round a residue."""
        fits = has_doubles(self.field) and self.field.characteristic <= _EXACT_DOUBLES
        if not fits or not (doubles := as_doubles(matrix)).in_range:
            return
        use = "For polyeig(coefficients{:})." if name == "coefficients" else "By rising power."
        yield self.remark(f"{use} These doubles are {'exact' if doubles.exact else 'rounded'}.")
        rows, columns = matrix.shape
        yield f"{name} = repmat({{zeros({rows}, {columns})}}, 1, {matrix.grade + 1});"
        for (power, i, j), value in sorted(doubles.values.items()):
            yield f"{name}{{{power + 1}}}({i + 1}, {j + 1}) = {_double(value)};"


def _double(value: complex) -> str:
    return f"complex({value.real!r}, {value.imag!r})" if value.imag else repr(value.real)
