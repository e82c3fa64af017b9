"""Fields, behind one protocol. No other layer knows a field by its name."""

from .algebraic import IMAGINARY_UNITS
from .closures import Point, conjugate, gaussian, lies_in_complex_numbers
from .embedding import common_field, embed
from .names import Readers, field_holding, finer_field_advice, parse_field
from .notation import GREEK, PLAIN, Notation
from .protocol import (
    ConstantMatrix,
    Field,
    Measure,
    Poly,
    Rational,
    Scalar,
    Term,
    monic,
    remove_factor,
)
from .rationals import RATIONALS

__all__ = [
    "GREEK",
    "IMAGINARY_UNITS",
    "PLAIN",
    "RATIONALS",
    "ConstantMatrix",
    "Field",
    "Measure",
    "Notation",
    "Point",
    "Poly",
    "Rational",
    "Readers",
    "Scalar",
    "Term",
    "common_field",
    "conjugate",
    "embed",
    "field_holding",
    "finer_field_advice",
    "gaussian",
    "lies_in_complex_numbers",
    "monic",
    "parse_field",
    "remove_factor",
]
