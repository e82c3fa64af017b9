"""Moving polynomials between fields that share their elements."""

from collections.abc import Sequence

from .closures import closed_field, lies_in_complex_numbers
from .modular import extension_degree, has_places
from .protocol import Field, Poly, Rational, Scalar, Term
from .rationals import RationalField


def embed(polynomial: Poly, source: Field, target: Field) -> Poly:
    """Return the same polynomial over a field that holds its coefficients."""
    if source is target or (isinstance(source, RationalField) and type(target) is type(source)):
        return polynomial
    if target.moduli and has_places(source) and not source.moduli:  # from the rationals
        return target.from_coordinates(
            [polynomial, *[source.zero] * (extension_degree(target) - 1)]
        )
    if source.moduli and has_places(target) and not target.moduli:  # to them
        first, *rest = source.coordinates(polynomial)
        if all(part.is_zero() for part in rest):
            return target.from_coordinates([first])
    images: list[Scalar]
    if source.radicands:
        images = [target.square_root(Rational(r)) for r in source.radicands]
    else:
        names = target.generators if source.modulus else source.parameters
        images = [target.generator(name) for name in names]

    def value(terms: Sequence[Term]) -> Scalar:
        total = target.scalar(0)
        for powers, coefficient in terms:
            term = target.scalar(coefficient)
            for index, exponent in enumerate(powers):
                if exponent:  # a subfield has no image of a generator that it does not need
                    term *= images[index] ** exponent
            total += term
        return total

    expansions = map(source.expand, polynomial.coeffs())
    return target.polynomial(
        [value(top) / value(bottom) if bottom else value(top) for top, bottom in expansions]
    )


def common_field(first: Field, second: Field) -> Field | None:
    """Return the field in which two files can be compared, or None if their fields differ.

    Spellings of one field agree. RR and CC take in the exact fields that lie in them, so that
    a result can be compared with its source.
    """
    if first.closure is None and second.closure is not None:
        first, second = second, first
    if first.closure is not None:
        if not lies_in_complex_numbers(second) or second.closure not in (None, first.closure):
            return None
        joined = closed_field(first.closure, map(Rational, first.radicands + second.radicands))
        return joined if _holds_roots(joined, second) else None
    same = (
        first.characteristic == second.characteristic
        and first.modulus == second.modulus
        and set(first.parameters) == set(second.parameters)
        and _holds_roots(first, second)
        and _holds_roots(second, first)
    )
    return first if same else None


def _holds_roots(field: Field, other: Field) -> bool:
    return all(field.square_root(Rational(r)) is not None for r in other.radicands)
