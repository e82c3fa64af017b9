"""From a polynomial's text to its value, within the limits. No text is ever executed."""

import re
from functools import lru_cache
from typing import NamedTuple

from ...errors import InputError, excerpt
from ...fields import RATIONALS, Field, Measure, Poly, Rational, Readers, integer, parse_field
from ...model import limits
from .syntax import Node, parse
from .tokens import PlacedError, read_name

_QUICK_LENGTH = 600  # digits that Python converts whatever its own limit is set to
_LEADING_CONSTANT = re.compile(r"(-?)([0-9/]++)(?=[-+])")
_SIGNS = {"": "1", "+": "1", "-": "-1"}  # a coefficient that is left out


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
        self.cache: dict[str, Poly] = {}
        self._simple: dict[tuple[str, str, str], Value] = {}
        self._coefficient_bits = 64 + field.measure(field.one).height

    def __call__(self, text: str) -> Poly:
        polynomial = self.cache.get(text)
        if polynomial is None:
            self.allowance[0] += 4096 * len(text)
            polynomial = self._quickly(text)
            if polynomial is None:
                try:
                    polynomial = self._whole(self._value(parse(text)), 0)
                except PlacedError as error:
                    raise error.in_text(text) from None
            self.cache[text] = polynomial
        return polynomial

    def _quickly(self, text: str) -> Poly | None:
        """Read an expanded polynomial with rational coefficients, as qtri writes them."""
        if self.variable is None or not _expanded_form(self.variable).fullmatch(text):
            return None
        if "/" in text and text.count("/") * len(text) > limits.MAX_POLYNOMIAL_BITS // 8:
            return None  # a common denominator might be too long
        # In turn: a coefficient, its exponent or None, ..., and last the constant term.
        text = text.replace(" ", "")
        if constant := _LEADING_CONSTANT.match(text):
            text = text[constant.end() :] + (constant[1] or "+") + constant[2]
        parts = _power_of(self.variable).split(text)
        numbers = parts[::2]
        degrees = [int(exponent or 1) for exponent in parts[1::2]]
        if numbers[-1]:
            degrees.append(0)
        else:
            del numbers[-1]
        try:
            values = list(
                map(self._fraction if "/" in text else int, map(_SIGNS.get, numbers, numbers))
            )
        except (ValueError, ZeroDivisionError):  # a constant term amid the others, or 1/0
            return None
        top = max(degrees)
        self._spend(self._coefficient_bits * top)
        if degrees == list(range(top, -1, -1)):
            return self.field.polynomial(values[::-1])
        if len(set(degrees)) < len(degrees):
            return None
        coefficients: list[object] = [0] * (top + 1)
        for degree, value in zip(degrees, values, strict=True):
            coefficients[degree] = value
        return self.field.polynomial(coefficients)

    def _fraction(self, text: str) -> object:
        top, _, bottom = text.partition("/")
        if not bottom:
            return int(top)
        return self.field.scalar(int(top)) / self.field.scalar(int(bottom))

    def _spend(self, bits: int) -> None:
        self.allowance[0] -= bits
        if self.allowance[0] < 0:
            raise InputError(
                f"the polynomials expand past the limit of {limits.MAX_FILE_BITS >> 23} "
                "MB for one file"
            )

    def _admit(self, measure: Measure, position: int, shift: int = 0) -> None:
        degrees = (measure.degrees[0] + shift, *measure.degrees[1:])
        with _Placed(position):
            limits.check_measure(Measure(degrees, *measure[1:]))
            self._spend(limits.bits(measure))

    def _whole(self, value: Value, position: int) -> Poly:
        if not value.shift:
            return value.polynomial
        with _Placed(position):
            self._spend(self._coefficient_bits * value.shift)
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
        if children[0].kind in ("name", "number") and children[-1].kind == "number":
            key = kind, children[0].text, children[-1].text  # x^2, a^7 and sqrt(2) recur
            if key not in self._simple:
                self._simple[key] = self._root_or_power(node)
            return self._simple[key]
        return self._root_or_power(node)

    def _root_or_power(self, node: Node) -> Value:
        position = node.position
        if (radicand := self.radicand(node)) is not None:
            root = self.field.square_root(radicand)
            if root is None:
                raise PlacedError(
                    f"{self.field.name} does not define sqrt({excerpt(str(radicand))})", position
                )
            return self._constant(root)
        return self._power(node)

    def _number(self, node: Node) -> Rational:
        if node.text.isdigit() and len(node.text) < _QUICK_LENGTH:
            return Rational(int(node.text))
        mantissa, _, exponent = node.text.lower().partition("e")
        whole, _, fraction = mantissa.partition(".")
        scale = int(exponent or 0) if len(exponent) < 100 else limits.MAX_NUMBER_DIGITS
        if len(whole + fraction) + abs(scale) > limits.MAX_NUMBER_DIGITS:
            raise PlacedError(
                f"this number is past the limit of {limits.MAX_NUMBER_DIGITS:,} digits",
                node.position,
            )
        with _Placed(node.position):
            self._spend(64 * abs(scale))
        return Rational(integer(whole + fraction)) * Rational(10) ** (scale - len(fraction))

    def _named(self, node: Node) -> Value:
        if node.text == self.variable:
            return Value(self.field.one, 1)
        if (element := self.field.generator(node.text)) is not None:
            return self._constant(element)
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

    def _power(self, node: Node) -> Value:
        base, value = self._value(node.children[0]), self.rational(node.children[1])
        if value.q != 1:
            raise PlacedError("an exponent must be an integer", node.position)
        if abs(value) > limits.MAX_EXPONENT:
            raise PlacedError(
                f"the exponent is past the limit of {limits.MAX_EXPONENT:,}", node.position
            )
        exponent = abs(int(value.p))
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

    def _divide(self, dividend: Value, divisor: Value, position: int) -> Value:
        if divisor.polynomial.is_zero():
            raise PlacedError(f"the denominator is zero in {self.field.name}", position)
        if divisor.shift or divisor.polynomial.degree() > 0:
            raise PlacedError(
                f"this divides by the variable {self.variable}, which a polynomial cannot", position
            )
        return self._multiply(dividend, self._constant(1 / divisor.polynomial[0]), position)

    def _sum(self, values: list[Value], position: int) -> Value:
        if len(values) == 1:
            return values[0]
        low, high = (
            self._sum(half, position)
            for half in (values[: len(values) // 2], values[len(values) // 2 :])
        )
        raised = self._whole(Value(high.polynomial, high.shift - low.shift), position)
        self._admit(
            limits.sum_measure(
                self.field.measure(low.polynomial), self.field.measure(raised), self.field
            ),
            position,
        )
        return Value(low.polynomial + raised, low.shift)


@lru_cache(maxsize=8)
def _expanded_form(variable: str) -> re.Pattern[str]:
    number = rf"[0-9]{{1,{_QUICK_LENGTH}}}+"
    power = rf"{re.escape(variable)}(?:\^[0-9]{{1,5}}+)?"
    term = rf"(?:{number}(?:/{number})?(?:\*{power})?|{power})"
    return re.compile(rf"-?{term}(?: ?[-+] ?{term})*+")


@lru_cache(maxsize=8)
def _power_of(variable: str) -> re.Pattern[str]:
    return re.compile(rf"\*?{re.escape(variable)}(?:\^([0-9]+))?")


class _Placed(NamedTuple):
    """Gives any InputError raised inside this position."""

    position: int

    def __enter__(self) -> None:
        pass

    def __exit__(self, kind: object, error: object, traceback: object) -> None:
        if isinstance(error, InputError):
            raise PlacedError(str(error), self.position) from None


_READERS = Readers(
    name=read_name,
    number=lambda text: PolynomialReader(RATIONALS, None)(text)[0],
    polynomial=lambda text, field, variable: PolynomialReader(field, variable)(text),
)


def read_field(text: str) -> Field:
    if len(text) > 100_000:
        raise InputError("the field's name is past the limit of 100,000 characters")
    return parse_field(" ".join(text.split()), _READERS)
