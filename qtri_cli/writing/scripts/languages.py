"""The syntax and field set-up of each system that qtri exports to."""

from collections.abc import Iterator, Sequence
from typing import Any

from ...fields import Rational
from .dialect import Dialect


class _Python(Dialect):
    literals = ("True", "False", "None")
    ratio: str  # of two integers, exactly

    def _identifier(self, name: str, index: int) -> str:
        return "lamda" if name == "lambda" else super()._identifier(name, index)

    def power(self, base: str, exponent: int) -> str:
        return f"{base}**{exponent}"

    def integer(self, value: Any) -> str:
        """Write a long integer in hexadecimal, since Python refuses long decimals."""
        return str(value) if value.bit_length() < 10_000 else hex(int(value))

    def number(self, value: Rational) -> str:
        top = self.integer(value.p)
        return top if value.q == 1 else self.ratio.format(top, self.integer(value.q))


class SymPy(_Python):
    ratio, square_root = "Rational({}, {})", "sqrt({})"

    def setup(self) -> Iterator[str]:
        field = self.field
        yield "from sympy import GF, I, QQ, Matrix, Poly, Rational, S, Symbol, sqrt"
        for name in (self.variable, *(() if field.radicands else field.generators)):
            yield f"{self.symbol(name)} = Symbol({name!a})"
        base = f"GF({field.characteristic})" if field.characteristic else "QQ"
        if field.modulus:
            yield "from sympy.polys.agca.extensions import FiniteExtension"
            yield f"modulus = {self.modulus(self.generators[0])}"
            yield f"K = FiniteExtension(Poly(modulus, {self.generators[0]}, domain={base}))"
        elif field.generators:
            maker = "algebraic_field" if field.radicands else "frac_field"
            yield f"K = {base}.{maker}({', '.join(self.generators)})"
        else:
            yield f"K = {base}"

    def lifted(self, polynomial: str) -> str:
        return f"S({polynomial})" if polynomial.isdigit() else polynomial


class Sage(_Python):
    ratio, matrix_call, lift = "QQ({})/{}", "matrix(R, {})", "R({})"

    def rational_matrix(self, rows: Sequence[Sequence[str]]) -> str:
        return self.matrix(rows).replace("R", "R.fraction_field()", 1)

    def setup(self) -> Iterator[str]:
        field, names = self.field, self.generators
        base = f"GF({field.characteristic})" if field.characteristic else "QQ"
        if field.modulus or field.radicands:
            yield f"Y = PolynomialRing({base}, 'Y').gen()"
        if field.modulus and field.characteristic:
            yield f"K = GF({field.order}, {names[0]!r}, modulus={self.modulus('Y')})"
        elif field.modulus:
            yield f"K = NumberField({self.modulus('Y')}, {names[0]!r})"
        elif field.radicands:
            squares = ", ".join(f"Y**2 - ({r})" for r in field.radicands)
            yield f"K = NumberField([{squares}], {names!r})"
        elif names:
            yield f"K = PolynomialRing({base}, {names!r}).fraction_field()"
        else:
            yield f"K = {base}"
        yield from (f"{name} = K.gens()[{k}]" for k, name in enumerate(names))
        yield f"R = PolynomialRing(K, {self.x!r})"
        yield f"{self.x} = R.gen()"


class Pari(Dialect):
    comment = "\\\\ {}"
    assignment = "{{{} = {};}}"  # braces let it span lines
    literals = ("1", "0", '"undecided"')
    lift = "one * ({})"

    def setup(self) -> Iterator[str]:
        field, prime = self.field, self.field.characteristic
        yield f"one = Mod(1, {prime});" if prime else "one = 1;"
        for name, radicand in zip(self.generators, field.radicands, strict=False):
            yield f"{name} = Mod('{name}, '{name}^2 - ({radicand}));"
        yield from (f"{name} = '{name};" for name in self.generators if field.parameters)
        if field.modulus:
            name = self.generators[0]
            modulus = self.modulus(f"'{name}")
            yield (
                f"{name} = ffgen(one * ({modulus}), '{name}); one = {name}^0;"
                if prime
                else f"{name} = Mod('{name}, {modulus});"
            )
        # The variable must outrank the generators, and x outranks all named ones.
        highest = self.x == "x" or not self.generators
        yield f"{self.x} = '{self.x};" if highest else f'{self.x} = varhigher("{self.x}");'

    def quotient(self, numerator: str, denominator: str) -> str:
        return f"({numerator})/(one * ({denominator}))"

    def ratio_of(self, above: str, below: str) -> str:
        return self.quotient(f"one * ({above})", below)

    def matrix(self, rows: Sequence[Sequence[str]]) -> str:
        return "one * Mat([\n" + ";\n".join(f"    {', '.join(row)}" for row in rows) + "\n])"


class Maple(Dialect):
    assignment = "{} := {}:"
    literals = ("true", "false", "FAIL")
    array_name = "matrix_{}"
    square_root = "sqrt({})"

    def setup(self) -> Iterator[str]:
        for name in self.unknowns:
            yield f"{name} := '{name}':"
        yield self.assign("characteristic", self.field.characteristic)
        if self.field.modulus:
            yield f"alias({self.generators[0]} = RootOf({self.modulus('_Z')})):"


class Mathematica(Dialect):
    comment = "(* {}*)"
    assignment = "{} = {};"
    brackets = "{}"
    literals = ("True", "False", "Indeterminate")
    array_name = "matrix_{}"
    square_root, matrix_call = "Sqrt[{}]", "{}"

    def string(self, text: str) -> str:
        """Escape all but ASCII, since a file's encoding is left to the platform."""
        return "".join(
            c if c <= "~" else f"\\:{ord(c):04x}" if c <= "\uffff" else f"\\|{ord(c):06x}"
            for c in super().string(text)
        )

    def assign(self, name: str, value: Any) -> str:
        if name == "N":
            return f"{self.remark('rightMap stands for N.')}\n{super().assign('rightMap', value)}"
        first, *rest = name.split("_")  # an underscore would make a pattern
        return super().assign(first + "".join(map(str.title, rest)), value)

    def setup(self) -> Iterator[str]:
        field = self.field
        yield f"Clear[{', '.join(self.unknowns)}];"
        yield self.assign("characteristic", field.characteristic)
        if field.modulus and field.characteristic:
            yield f"modulus = {self.modulus(self.generators[0])};"
        elif field.modulus:
            yield f"{self.generators[0]} = Root[({self.modulus('#')}) &, 1];"


class Julia(Dialect):
    literals = ("true", "false", "missing")
    lift = "R({})"

    def string(self, text: str) -> str:
        return super().string(text).replace("$", "\\$")

    def number(self, value: Rational) -> str:
        return str(value) if value.q == 1 else f"K({self.coefficient(value)})"

    def coefficient(self, value: Rational) -> str:
        return str(value) if value.q == 1 else f"QQ({value.p}, {value.q})"

    def quotient(self, numerator: str, denominator: str) -> str:
        return f"(K({numerator})//K({denominator}))"

    def ratio_of(self, above: str, below: str) -> str:
        return f"R({above})//R({below})"

    def rational_matrix(self, rows: Sequence[Sequence[str]]) -> str:
        cells = ([text if ")//R(" in text else f"R({text})//R(1)" for text in row] for row in rows)
        lines = ",\n".join("    " + ", ".join(row) for row in cells)
        return f"matrix(fraction_field(R), {len(rows)}, {len(rows[0])}, [\n{lines}\n])"

    def setup(self) -> Iterator[str]:
        field, names = self.field, self.generators
        base = f"GF(ZZ({field.characteristic}))" if field.characteristic else "QQ"
        yield "using Nemo"
        if field.modulus:
            maker = "finite_field" if field.characteristic else "number_field"
            yield f'_, Y = polynomial_ring({base}, "Y")'
            yield f'K, {names[0]} = {maker}({self.modulus("Y")}, "{names[0]}")'
        elif field.parameters:
            yield f"B, generators = polynomial_ring({base}, {self.sequence(names)})"
            yield "K = fraction_field(B)"
            yield from (f"{name} = K(generators[{k}])" for k, name in enumerate(names, 1))
        else:
            yield f"K = {'algebraic_closure(QQ)' if names else base}"
            yield from (
                f"{name} = sqrt(K({r}))" for name, r in zip(names, field.radicands, strict=True)
            )
        yield f'R, {self.x} = polynomial_ring(K, "{self.x}")'

    def matrix(self, rows: Sequence[Sequence[str]]) -> str:
        lines = ",\n".join("    " + ", ".join(map(self.lifted, row)) for row in rows)
        return f"matrix(R, {len(rows)}, {len(rows[0])}, [\n{lines}\n])"
