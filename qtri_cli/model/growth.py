"""Sizes of results that can be far larger than their input, estimated before they are computed."""

from collections.abc import Iterable

from ..errors import InputError, counted
from ..fields import Field, Poly
from .limits import MAX_FILE_BITS, MAX_POLYNOMIAL_BITS, bits, check_measure, product_measure
from .mobius import Mobius
from .spectrum import SpectralData

# Building, verifying and writing a matrix take about 13 bytes for each byte of this estimate.
_MAX_ROUNDED_BITS = 2**30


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


def check_rounded(data: SpectralData) -> None:
    """Refuse to build a matrix from data that rounding has made too long, and say what fits."""
    if data.unrounded is None or _matrix_bits(data) <= _MAX_ROUNDED_BITS:
        return
    assert data.digits is not None
    roots = ", ".join(f"sqrt({r})" for r in data.field.radicands)
    advice = f'stay exact with --field "QQ({roots})"' if roots else "stay exact with --field QQ"
    digits = data.digits
    while digits := digits // 2:
        if _matrix_bits(data.unrounded.rounded(digits)) <= MAX_POLYNOMIAL_BITS:
            advice += f", or use --digits {digits}"
            break
    raise InputError(
        f"with eigenvalues of {counted(data.digits, 'digit')} the entries would take about "
        f"{_matrix_bits(data) >> 23:,} MB, past the limit of {_MAX_ROUNDED_BITS >> 23} MB; {advice}"
    )


def _matrix_bits(data: SpectralData) -> int:
    """Estimate the diagonal, among whose entries all factors are shared out."""
    heights = sum((data.field.measure(p).height + 1) * sum(m) for p, m in data.irreducibles)
    return heights * (data.finite_sum // max(data.rank, 1) + 1)
