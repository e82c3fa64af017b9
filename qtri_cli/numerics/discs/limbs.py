"""Arrays of long fixed-point numbers, held in doubles so that BLAS multiplies them exactly.

An array of shape (count, ...) stands for the sum of limbs[l] 2^(-width (l + 1)). The real and the
imaginary part of each limb are integers. They are *balanced* if none exceeds 2^(width - 1).
"""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from ..doubles import Array

MAX_BITS = 880  # the last limb's weight, times any double that occurs, must not underflow
MAX_LIMBS = 64


def width_for(terms: int) -> int:
    """Return the widest limbs for which a sum of so many products stays an integer below 2^52.

    A product of two numbers adds at most ``MAX_LIMBS`` products of complex limbs to each limb.
    """
    return (53 - (terms * MAX_LIMBS).bit_length()) // 2


def from_integers(integers: Array, count: int, width: int) -> Array:
    """Return balanced limbs for Python integers times 2^(-width count), all below 1/4 of that."""
    half, mask = 1 << (width - 1), (1 << width) - 1
    rest = integers + sum(half << (width * k) for k in range(count))
    limbs = np.empty((count, *integers.shape))
    for top in range(count, 0, -3):  # Python's integers are slow, so take three limbs at once
        word, rest = (rest & ((1 << 3 * width) - 1)).astype(np.uint64), rest >> 3 * width
        for place in reversed(range(max(top - 3, 0), top)):
            limbs[place], word = word & np.uint64(mask), word >> np.uint64(width)
    return limbs - half


def to_integers(limbs: Array, width: int) -> Array:
    """Return real limbs as Python integers, in units of the last limb."""
    total = np.zeros(limbs.shape[1:], object)
    for limb in limbs.astype(np.int64):
        total = (total << width) + limb.astype(object)
    return total


def from_doubles(values: Array, count: int, width: int) -> Array:
    """Return limbs for doubles, cut off after the last. All but the first are balanced."""
    limbs, rest = np.empty((count, *values.shape), values.dtype), values.copy()
    for limb in limbs:
        rest *= 2.0**width
        np.rint(rest, out=limb)
        rest -= limb
    return limbs


def to_doubles(limbs: Array, width: int) -> Array:
    """Return the values. Each errs by at most ``count`` roundoffs of ``to_doubles(abs(limbs))``."""
    total = np.zeros(limbs.shape[1:], limbs.dtype)
    for limb in limbs[::-1]:
        total += limb
        total *= 2.0**-width
    return total


def carried(limbs: Array, width: int) -> Array:
    """Balance all limbs but the first, in place and with no change of value."""
    for place in range(len(limbs) - 1, 0, -1):
        carry = np.rint(limbs[place] * 2.0**-width)
        limbs[place - 1] += carry
        carry *= 2.0**width
        limbs[place] -= carry
    return limbs


def is_balanced(limbs: Array, width: int) -> bool:
    parts = (np.ascontiguousarray(limb).view(float) for limb in limbs)
    return all(bool((np.rint(p) == p).all() and abs(p).max() <= 2 ** (width - 1)) for p in parts)


def add_product(
    total: Array, left: Sequence[Array], right: Array, multiply: Callable[[Array, Array], Array]
) -> None:
    """Add the products of limbs that reach ``total``, which is one limb longer than ``right``.

    For balanced limbs, those left out come to less than ``count`` units of the last limb of
    ``right``, for each term of the product. A limb of ``left`` that is None is zero.
    """
    for first, factor in enumerate(left[: len(right)]):
        for second in range(len(right) - first) if factor is not None else ():
            total[first + second + 1] += multiply(factor, right[second])


def product(left: Array, right: Array, width: int, multiply: Any = np.multiply) -> Array:
    """Return left times right in as many limbs as ``right`` has, with one more unit of error."""
    shape = multiply(left[0], right[0]).shape
    total = np.zeros((len(right) + 1, *shape), np.result_type(left, right))
    add_product(total, [limb if limb.any() else None for limb in left], right, multiply)
    return carried(total, width)[:-1]


def times(matrix: Array, columns: Array) -> Array:
    """Return a dense or sparse matrix times an array, in real arithmetic if the matrix is real."""
    if np.iscomplexobj(columns) and not np.iscomplexobj(matrix):
        return (matrix @ np.ascontiguousarray(columns).view(float)).view(complex)
    return matrix @ columns
