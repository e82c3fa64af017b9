"""The limits on input, and size estimates that enforce them before FLINT is called.

FLINT aborts the process when it cannot allocate, so nothing may be tried and caught.
"""

import os
from collections.abc import Iterable
from contextlib import suppress
from math import comb, prod

from ..errors import InputError
from ..fields import Field, Measure, Poly

MAX_FILE_BYTES = 256 * 2**20
MAX_NESTING = 100
MAX_EXPONENT = 1_000_000
MAX_NUMBER_DIGITS = 1_000_000
MAX_SIZE = 5_000
MAX_GRADE = 100_000
MAX_SIZE_TIMES_GRADE = 200_000
MAX_POLYNOMIAL_BITS = 2**28
MAX_EXPANDED_DEGREE = 100  # past this, a rounded invariant polynomial is written as a product
MAX_FILE_BITS = 2**31  # all values computed in reading a file, beyond a share for each character

_BYTES_PER_SQUARED_ORDER = 150  # the least that the benchmark's large models take
_MAX_HEIGHT = 7 * MAX_NUMBER_DIGITS  # a numerator and a denominator, in bits


def check_dimensions(size: int, grade: int) -> None:
    for name, value, limit in (
        ("size", size, MAX_SIZE),
        ("grade", grade, MAX_GRADE),
        ("size x grade", size * grade, MAX_SIZE_TIMES_GRADE),
    ):
        if value > limit:
            raise InputError(f"{name} {value:,} is past the limit of {limit:,}")


def check_memory(order: int) -> None:
    """Refuse a matrix with so many eigenvalues that their discs cannot fit into the memory."""
    needed, present = _BYTES_PER_SQUARED_ORDER * order**2, _memory()
    if present and needed > present:
        raise InputError(
            f"proving {order:,} eigenvalues needs about {needed / 2**30:.1f} GB of memory, and "
            f"there are {present / 2**30:.1f}; reduce the model, or use a larger machine"
        )


def _memory() -> int | None:
    """Return the bytes that this process may use, where the system tells."""
    try:
        import resource
    except ImportError:
        return None
    limits = [os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE")]
    limits.append(resource.getrlimit(resource.RLIMIT_AS)[0])
    with suppress(OSError, ValueError), open("/sys/fs/cgroup/memory.max") as container:
        limits.append(int(container.read()))
    return min(limit for limit in limits if limit > 0)


def bits(measure: Measure) -> int:
    """Return the memory that a polynomial of this measure may take."""
    return 64 * max(measure.degrees[0], 0) + measure.terms * (measure.height + 64)


def check_measure(measure: Measure) -> None:
    if (degree := max(measure.degrees)) > MAX_GRADE:
        raise InputError(f"degree {degree:,} is past the limit of {MAX_GRADE:,}")
    if measure.height > _MAX_HEIGHT:
        raise InputError(f"a number would be past the limit of {MAX_NUMBER_DIGITS:,} digits")
    if bits(measure) > MAX_POLYNOMIAL_BITS:
        raise InputError(f"a polynomial would be past the limit of {MAX_POLYNOMIAL_BITS >> 23} MB")


def product_measure(factors: Iterable[tuple[Measure, int]], field: Field) -> Measure:
    """Bound the product of powers of polynomials with these measures."""
    degrees = [0] * (1 + len(field.parameters))
    terms, height, denominator_terms = 1, 0, 1
    for measure, exponent in factors:
        degrees = [d + exponent * max(e, 0) for d, e in zip(degrees, measure.degrees, strict=True)]
        own = max(measure.terms, 1)
        # Beyond 40 the binomial is past every limit already, and slow to compute.
        monomials = comb(exponent + own - 1, min(exponent, own - 1, 40))
        terms = min(terms * monomials, MAX_POLYNOMIAL_BITS)
        denominator_terms = max(denominator_terms, measure.denominator_terms)
        if field.characteristic:
            height = measure.height
        else:
            height += (
                exponent * (max(measure.height - 1, 0) + (own - 1).bit_length()) + exponent // 2
            )
    terms = min(terms, 2 * prod(d + 1 for d in degrees) if field.parameters else degrees[0] + 1)
    if denominator_terms > 1:  # cancelling can make a sparse polynomial of high degree dense
        terms = max(terms, prod(d + 1 for d in degrees if d > 16))
    return Measure(tuple(degrees), terms, height, denominator_terms)


def sum_measure(first: Measure, second: Measure, field: Field) -> Measure:
    if first.denominator_terms > 1 or second.denominator_terms > 1:
        crossed = first.terms * second.denominator_terms + second.terms * first.denominator_terms
        product = product_measure([(first, 1), (second, 1)], field)
        first = first._replace(degrees=product.degrees, terms=min(crossed, product.terms))
    degrees = tuple(map(max, first.degrees, second.degrees))
    height = first.height if field.characteristic else first.height + second.height
    return Measure(degrees, first.terms + second.terms, height)


def product_fits(factors: Iterable[tuple[Poly, int]], field: Field) -> bool:
    """Say whether the product of these powers is surely within the limits on a polynomial."""
    try:
        check_measure(product_measure(((field.measure(p), e) for p, e in factors), field))
    except InputError:
        return False
    return True
