"""From Python's and SymPy's values to those of a parsed file."""

from collections.abc import Mapping
from decimal import Decimal
from numbers import Complex, Integral, Real
from numbers import Rational as AnyRational
from typing import Any

from ...errors import InputError, excerpt
from ...fields import Rational
from ...model.limits import MAX_NESTING
from ..language.tokens import read_name


def plain_value(value: Any, depth: int = 0) -> Any:
    """Return nested tables and lists whose leaves are strings, integers, booleans or None."""
    if depth > MAX_NESTING:
        raise InputError(f"the value is nested past the limit of {MAX_NESTING}")
    if value is None or isinstance(value, str | int):
        return value
    if isinstance(value, Mapping):
        return {key: plain_value(item, depth + 1) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [plain_value(item, depth + 1) for item in value]
    if hasattr(value, "tolist"):  # SymPy's matrices and NumPy's arrays
        return plain_value(value.tolist(), depth + 1)
    if hasattr(value, "as_expr"):
        return _expression(value.as_expr(), depth)
    if isinstance(value, Integral):
        return int(value)
    if isinstance(value, AnyRational):
        return str(Rational(int(value.numerator), int(value.denominator)))
    if isinstance(value, Real | Decimal):
        return str(value)
    if isinstance(value, Complex):
        return f"{value.real} + {value.imag}*I"
    raise InputError(f"cannot read a value of type {type(value).__name__}")


def _expression(node: Any, depth: int) -> str:
    """Write a SymPy expression from its tree, so that no symbol's name is taken for syntax."""
    import sympy

    if depth > MAX_NESTING:
        raise InputError(f"the expression is nested past the limit of {MAX_NESTING}")
    if node.is_Symbol:
        return read_name(node.name)
    if node.is_Rational:
        return str(Rational(node.p, node.q))
    if node.is_Float:
        return repr(float(node)) if sympy.Float(float(node)) == node else str(node)
    if node is sympy.I:
        return "sqrt(-1)"
    if node.is_Add or node.is_Mul or node.is_Pow:
        sign = "+" if node.is_Add else "*" if node.is_Mul else "^"
        return sign.join(f"({_expression(part, depth + 1)})" for part in node.args)
    raise InputError(f"{excerpt(str(node))} is not a polynomial over a field that qtri knows")
