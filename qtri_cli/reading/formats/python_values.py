"""From Python's, NumPy's and SymPy's values to those of a parsed file."""

from collections.abc import Mapping
from decimal import Decimal
from math import isfinite
from numbers import Complex, Integral, Real
from numbers import Rational as AnyRational
from typing import Any

from ...errors import InputError, excerpt
from ...fields import Rational
from ...model.limits import MAX_NESTING
from ..document.named import listed_array, shape_of
from ..document.tables import UNNAMED, Workspace
from ..language.numerals import FloatText
from ..language.tokens import read_name
from .python_systems import system_keys, timing_of


def python_source(value: Any, symbols: dict[str, Any]) -> object:
    """Return the parsed file that a mapping, a matrix or a list of coefficients stands for."""
    if timing := timing_of(value):
        return system_keys(value, timing, plain_value)
    plain = plain_value(value, symbols)
    if isinstance(plain, dict):
        return plain
    if len(shape_of(plain)) == 3:
        return Workspace([listed_array(UNNAMED, plain, "coefficients")], numerical=True)
    return {"entries": plain}


def plain_value(value: Any, symbols: dict[str, Any] | None = None, depth: int = 0) -> Any:
    """Return nested tables and lists of strings, integers, booleans, None and numeric arrays.

    The SymPy symbols that it meets are added to ``symbols``, under their names in files.
    """
    if depth > MAX_NESTING:
        raise InputError(f"the value is nested past the limit of {MAX_NESTING}")
    if value is None or isinstance(value, str | int):
        return value
    if isinstance(value, Mapping):
        return {key: plain_value(item, symbols, depth + 1) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [plain_value(item, symbols, depth + 1) for item in value]
    if _is_numeric(value):
        from ..document.numeric import numpy_array

        return numpy_array(value) if value.ndim == 2 else plain_value(list(value))
    if hasattr(value, "tolist"):  # SymPy's matrices, and NumPy's vectors and numbers
        return plain_value(value.tolist(), symbols, depth + 1)
    if hasattr(value, "as_expr"):
        return _expression(value.as_expr(), {} if symbols is None else symbols, depth)
    if isinstance(value, float) and isfinite(value):
        return FloatText(value)
    if isinstance(value, Integral):
        return int(value)
    if isinstance(value, AnyRational):
        return str(Rational(int(value.numerator), int(value.denominator)))
    if isinstance(value, Real | Decimal):
        return str(value)
    if isinstance(value, Complex):
        return f"{value.real} + {value.imag}*I"
    raise InputError(f"cannot read a value of type {type(value).__name__}")


def _is_numeric(value: Any) -> bool:
    """Say whether this is a dense or sparse matrix of machine numbers, or a stack of them."""
    kind = getattr(getattr(value, "dtype", None), "kind", "O")
    return kind in "biufc" and getattr(value, "ndim", 0) in (2, 3) and not hasattr(value, "mask")


def _expression(node: Any, symbols: dict[str, Any], depth: int) -> str:
    """Write a SymPy expression from its tree, so that no symbol's name is taken for syntax."""
    import sympy

    if depth > MAX_NESTING:
        raise InputError(f"the expression is nested past the limit of {MAX_NESTING}")
    if node.is_Symbol:
        symbols[name := read_name(node.name)] = node
        return name
    if node.is_Rational:
        return str(Rational(node.p, node.q))
    if node.is_Float:
        return repr(float(node)) if sympy.Float(float(node)) == node else str(node)
    if node is sympy.I:
        return "sqrt(-1)"
    if node.is_Add or node.is_Mul or node.is_Pow:
        sign = "+" if node.is_Add else "*" if node.is_Mul else "^"
        return sign.join(f"({_expression(part, symbols, depth + 1)})" for part in node.args)
    raise InputError(f"{excerpt(str(node))} is not a polynomial over a field that qtri knows")
