"""Sizes of results that can be far larger than their input, estimated before they are computed."""

from collections.abc import Iterable

from ..errors import InputError
from ..fields import Field, Poly
from ..model.limits import MAX_FILE_BITS, bits, check_measure, product_measure
from ..model.mobius import Mobius


def check_mobius(by: Mobius, polynomials: Iterable[tuple[Poly, int]], field: Field) -> None:
    """Refuse if the images of these polynomials, each at its grade, would be past the limits."""
    top, bottom = field.polynomial([by.b, by.a]), field.polynomial([by.d, by.c])
    above, below = _bits_per_power(top, field), _bits_per_power(bottom, field)
    lines = field.measure(top), field.measure(bottom)
    spreads = _terms(top) + _terms(bottom) > 2
    room = MAX_FILE_BITS
    for polynomial, grade in polynomials:
        measure, degree = field.measure(polynomial), polynomial.degree()
        length = (degree if by.c == 0 else grade) + 1
        height = measure.height + degree * max(above, below) + (grade - degree) * below
        image = measure._replace(terms=length if spreads else _terms(polynomial))
        if field.parameters:
            image = product_measure([(measure, 1), (lines[0], degree), (lines[1], grade)], field)
        image = image._replace(degrees=(length - 1, *image.degrees[1:]), height=height)
        room -= bits(image) - bits(measure)
        try:
            check_measure(image._replace(height=height // 2))  # it may be twice too high
            if room < 0:
                raise InputError(f"the entries would be past the limit of {MAX_FILE_BITS >> 23} MB")
        except InputError as error:
            raise InputError(
                f"after this transformation at grade {grade:,}, {error}; "
                "use shorter values for a, b, c and d, or a lower grade"
            ) from None


def _terms(polynomial: Poly) -> int:
    return sum(c != 0 for c in polynomial.coeffs())


def _bits_per_power(line: Poly, field: Field) -> int:
    """Bound what each further factor ``line`` adds to the length of a coefficient."""
    height = field.measure(line).height
    return 0 if field.characteristic else (height if height > 1 else 0) + _terms(line) - 1
