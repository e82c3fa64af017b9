"""Fields, behind one protocol. The only layer that knows FLINT or a field by its name."""

from .algebraic import IMAGINARY_UNITS
from .closures import (
    DEFAULT_DIGITS,
    MAX_DIGITS,
    approximate,
    lies_in_complex_numbers,
    nearest_complex,
    split,
    stays_irreducible,
)
from .decimals import (
    decimal_text,
    integer,
    is_decimal,
    leading_place,
    number_text,
    point_complex,
    point_text,
    round_to_digits,
)
from .embedding import common_field, embed
from .names import Readers, field_holding, finer_field_advice, parse_field
from .notation import GREEK, PLAIN, Notation
from .points import Point, conjugate, roots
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
    "DEFAULT_DIGITS",
    "GREEK",
    "IMAGINARY_UNITS",
    "MAX_DIGITS",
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
    "approximate",
    "common_field",
    "conjugate",
    "decimal_text",
    "embed",
    "field_holding",
    "finer_field_advice",
    "integer",
    "is_decimal",
    "leading_place",
    "lies_in_complex_numbers",
    "monic",
    "nearest_complex",
    "number_text",
    "parse_field",
    "point_complex",
    "point_text",
    "remove_factor",
    "roots",
    "round_to_digits",
    "split",
    "stays_irreducible",
]
