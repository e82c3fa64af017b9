"""From a polynomial's text to its value, within the limits. No text is ever executed."""

import re
from collections.abc import Collection
from contextlib import suppress
from functools import cache, partial
from typing import NamedTuple

from ...errors import InputError, excerpt
from ...fields import RATIONALS, Field, Measure, Poly, Rational, Readers, Scalar, parse_field
from ...model import limits
from .expanded import QUICK_LENGTH, read_by_coefficients, read_expanded
from .numerals import Floats, FloatText, decimal_value, numeral_parts
from .syntax import Node, parse
from .tokens import PlacedError, Placing, read_name, respelled, unknown_function

_DECIMAL = re.compile(
    r"-?[0-9]*+(?:(?<=[0-9])|(?=\.[0-9]))(?:\.[0-9]*+(?:[eE][-+]?[0-9]++)?|[eE][-+]?[0-9]++)"
)


class Value(NamedTuple):
    """polynomial * x^shift, so that a long sum of monomials costs no more than its text."""

    polynomial: Poly
    shift: int = 0


class PolynomialReader:
    """Reads the polynomials of one file, which share one allowance of memory."""

    def __init__(
        self, field: Field, variable: str | None, allowance: list[int] | None = None
    ) -> None:
        self.field, self.variable = field, variable
        self.allowance = allowance or [limits.MAX_FILE_BITS]
        self.floats = Floats()
        self.units: Collection[str] = ()  # the names that stand for the imaginary unit
        self.functions: Collection[str] = ()  # the names that are only called
        self._divided = False  # an error was a division by the variable
        self.cache: dict[str, Poly] = {}
        self._measured = cache(lambda text: (self(text), field.measure(self(text)).height))
        self._coefficient_bits = 64 + field.measure(field.one).height

    def __call__(self, text: str) -> Poly:
        if type(text) is FloatText:
            with suppress(ZeroDivisionError):  # the grammar says why
                return self.field.polynomial([self.field.scalar(self.floats.binary(float(text)))])
        polynomial = self.cache.get(text)
        if polynomial is None:
            self.allowance[0] += 4096 * len(text)
            polynomial = self._quickly(text)
            if polynomial is None:
                plain = respelled(text)
                try:
                    polynomial = self.polynomial(parse(plain))
                except PlacedError as error:
                    raise error.in_text(plain) from None
            self.cache[text] = polynomial
        return polynomial

    def _quickly(self, text: str) -> Poly | None:
        if _DECIMAL.fullmatch(text):
            with suppress(InputError, ZeroDivisionError):  # the grammar says where and why
                value = self._decimal(text.lstrip("-"))
                return self.field.polynomial(
                    [self.field.scalar(-value if text[0] == "-" else value)]
                )
        if self.variable is None:
            return None
        found = read_expanded(text, self.field, self.variable, self._spend_on_degree)
        if found is None and not self.field.parameters:
            with suppress(InputError):
                admit = partial(self._admit, position=0)
                return read_by_coefficients(text, self.field, self.variable, self._measured, admit)
        return found

    def _spend_on_degree(self, degree: int) -> None:
        self.spend(self._coefficient_bits * degree)

    def polynomial(self, node: Node) -> Poly:
        return self._whole(self._value(node), node.position)

    def imaginary_unit(self) -> Scalar:
        unit = self.field.generator("I")
        unit = self.field.square_root(Rational(-1)) if unit is None else unit
        if unit is None:
            raise InputError(no_imaginary_unit(self.field))
        return unit

    def spend(self, bits: int) -> None:
        self.allowance[0] -= bits
        if self.allowance[0] < 0:
            raise InputError(
                f"the polynomials expand past the limit of {limits.MAX_FILE_BITS >> 23} "
                "MB for one file"
            )

    def _admit(self, measure: Measure, position: int, shift: int = 0) -> None:
        degrees = (measure.degrees[0] + shift, *measure.degrees[1:])
        with Placing(position):
            limits.check_measure(Measure(degrees, *measure[1:]))
            self.spend(limits.bits(measure))

    def _whole(self, value: Value, position: int) -> Poly:
        if not value.shift:
            return value.polynomial
        with Placing(position):
            self.spend(self._coefficient_bits * value.shift)
        return value.polynomial.left_shift(value.shift)

    def _constant(self, scalar: object) -> Value:
        return Value(self.field.polynomial([scalar]))

    def _value(self, node: Node) -> Value:
        kind, position, text, children = node
        if kind == "number":
            try:
                return self._constant(self.field.scalar(self._number(node)))
            except ZeroDivisionError:
                raise PlacedError(
                    f"the denominator of {excerpt(text)} is zero in {self.field.name}", position
                ) from None
        if kind == "name":
            return self._named(node)
        if kind == "negative":
            polynomial, shift = self._value(children[0])
            return Value(-polynomial, shift)
        if kind == "sum":
            return self._sum(
                sorted(map(self._value, children), key=lambda value: value.shift), position
            )
        if kind == "product":
            product = self._value(children[0])
            for child in children[1:]:
                if child.kind == "inverse":
                    product = self._divide(product, self._value(child.children[0]), child.position)
                else:
                    product = self._multiply(product, self._value(child), child.position)
            return product
        if (radicand := self.radicand(node)) is not None:
            root = self.field.square_root(radicand)
            if root is None and radicand < 0 and self.field.closure:
                raise PlacedError(no_imaginary_unit(self.field), position)
            if root is None:
                raise PlacedError(
                    f"{self.field.name} does not define sqrt({excerpt(str(radicand))})", position
                )
            return self._constant(root)
        return self._power(node)

    def _number(self, node: Node) -> Rational:
        if node.text.isdigit() and len(node.text) < QUICK_LENGTH:
            return Rational(int(node.text))
        with Placing(node.position):
            return self._decimal(node.text)

    def _decimal(self, text: str) -> Rational:
        digits, scale = numeral_parts(text)
        self.spend(64 * max(abs(scale) - len(digits), 0))
        return (
            decimal_value(digits, 0) if text.isdigit() else self.floats.decimal(text, digits, scale)
        )

    def _named(self, node: Node) -> Value:
        if node.text == self.variable:
            return Value(self.field.one, 1)
        if (element := self.field.generator(node.text)) is not None:
            return self._constant(element)
        if node.text in self.units:
            with Placing(node.position):
                return self._constant(self.imaginary_unit())
        if node.text in self.functions:
            raise PlacedError(unknown_function(node.text), node.position)
        if self.variable is None:
            raise PlacedError(
                f"expected a constant, found the name '{excerpt(node.text)}'", node.position
            )
        raise PlacedError(
            f"unknown name '{excerpt(node.text)}': the variable is {self.variable}, "
            f"and {self.field.name} does not define it",
            node.position,
        )

    def rational(self, node: Node) -> Rational:
        """Evaluate an exponent or a radicand, which live in the rationals whatever the field."""
        if node.kind == "number":
            return self._number(node)
        value: Rational = (
            PolynomialReader(RATIONALS, None, self.allowance)._value(node).polynomial[0]
        )
        return value

    def radicand(self, node: Node) -> Rational | None:
        """Return r if the node is sqrt(r) or r^(1/2)."""
        if node.kind == "root" or (
            node.kind == "power" and self.rational(node.children[1]) == Rational(1, 2)
        ):
            if any(part.kind == "name" for part in node.children[0].walk()):
                raise PlacedError(
                    "only a rational number can stand under a square root", node.position
                )
            value = self.rational(node.children[0])
            if value.height_bits() > 1000:
                raise PlacedError("a radicand is past the limit of 300 digits", node.position)
            return value
        return None

    def integer(self, node: Node) -> int:
        """Evaluate an exponent or a size."""
        value = self.rational(node)
        if value.q != 1:
            raise PlacedError("an exponent or a size must be an integer", node.position)
        if abs(value) > limits.MAX_EXPONENT:
            raise PlacedError(
                f"an exponent or a size is past the limit of {limits.MAX_EXPONENT:,}", node.position
            )
        return int(value.p)

    def _power(self, node: Node) -> Value:
        base, value = self._value(node.children[0]), self.integer(node.children[1])
        exponent = abs(value)
        if value < 0:
            base = self._divide(Value(self.field.one), base, node.position)
        measure = limits.product_measure(
            [(self.field.measure(base.polynomial), exponent)], self.field
        )
        self._admit(measure, node.position, base.shift * exponent)
        return Value(base.polynomial**exponent, base.shift * exponent)

    def _multiply(self, first: Value, second: Value, position: int) -> Value:
        shift = first.shift + second.shift
        factors = [(self.field.measure(value.polynomial), 1) for value in (first, second)]
        self._admit(limits.product_measure(factors, self.field), position, shift)
        return Value(first.polynomial * second.polynomial, shift)

    def has_divided(self) -> bool:
        """Say, once, whether the last error was a division by the variable."""
        divided, self._divided = self._divided, False
        return divided

    def _reciprocal(self, divisor: Poly, shift: int) -> Scalar:
        if divisor.is_zero():
            raise InputError(f"the denominator is zero in {self.field.name}")
        if shift or divisor.degree() > 0:
            self._divided = True
            raise InputError(
                f"this divides by the variable {self.variable}, which a polynomial cannot"
            )
        return 1 / divisor[0]

    def _divide(self, dividend: Value, divisor: Value, position: int) -> Value:
        with Placing(position):
            reciprocal = self._reciprocal(*divisor)
        return self._multiply(dividend, self._constant(reciprocal), position)

    def _sum(self, values: list[Value], position: int) -> Value:
        if len(values) == 1:
            return values[0]
        low, high = (
            self._sum(half, position)
            for half in (values[: len(values) // 2], values[len(values) // 2 :])
        )
        raised = self._whole(Value(high.polynomial, high.shift - low.shift), position)
        sizes = self.field.measure(low.polynomial), self.field.measure(raised)
        self._admit(limits.sum_measure(*sizes, self.field), position)
        return Value(low.polynomial + raised, low.shift)


def no_imaginary_unit(field: Field) -> str:
    if field.characteristic or field.parameters:
        return f"this is a complex number, and {field.name} has none"
    return f"this is a complex number, which {field.name} does not hold; give --field CC"


_READERS = Readers(
    name=read_name,
    number=lambda text: PolynomialReader(RATIONALS, None)(text)[0],
    polynomial=lambda text, field, variable: PolynomialReader(field, variable)(text),
)


def read_field(text: str) -> Field:
    if len(text) > 100_000:
        raise InputError("the field's name is past the limit of 100,000 characters")
    return parse_field(" ".join(text.split()), _READERS)
