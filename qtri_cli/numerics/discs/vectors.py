"""Rounding an enclosed eigenvector, entry by entry, as ``numerics.root_vectors`` does in balls."""

from collections.abc import Sequence
from math import log10
from typing import Any, NamedTuple

import numpy as np
from flint import fmpq_poly

from ...fields import Point
from ...model.eigenvalues import square
from ..columns import Column, combination, logarithm
from ..doubles import Array

_TIE = log10(0.999)  # of entries that tie, the first is taken
_UPWARD = log10(10 / 9.95)  # a size is rounded to two digits before its leading place is read


class Enclosure(NamedTuple):
    """Each entry of an eigenvector is within 10^error of that of the constant ``centre``."""

    centre: Column
    errors: Array

    @staticmethod
    def of_balls(balls: Sequence[Any]) -> "Enclosure":
        parts = [[part.mid().man_exp() for part in (ball.real, ball.imag)] for ball in balls]
        mantissas, exponents = np.array(
            [[list(map(int, p)) for p in own] for own in parts], object
        ).T
        radii = (ball.rad().man_exp() for ball in balls)
        errors = [log10(int(m)) + int(e) * log10(2) if m else -np.inf for m, e in radii]
        return Enclosure(binary_column(mantissas, exponents), np.array(errors))


def binary_column(mantissas: Array, exponents: Array) -> Column:
    """Return the constants m 2^e, given by side and row."""
    least = min(int(exponents.min()), 0)
    return Column((mantissas << (exponents - least).astype(object))[:, None], 1 << -least)


def rounded_vector(found: Enclosure, node: Point, paired: bool, digits: int) -> Column | float:
    """Return a vector whose value at the node is the eigenvector, with 1 as its largest entry.

    It is real and linear if the node is ``paired`` with its conjugate, and else constant. If the
    enclosure is too wide, return instead the digits that it lacks, or a guess at them.
    """
    (sizes,), errors = found.centre.logs, found.errors
    pivot = int(np.argmax(sizes > sizes.max() + _TIE))
    if not (known := sizes > errors + 1e-6)[pivot]:
        return float(digits)
    # Once the pivot has a digit, dividing by it gives each entry at most the sum of two errors.
    errors = np.maximum(errors, sizes - sizes[pivot] + errors[pivot]) - sizes[pivot] + 0.35
    sizes, modulus = sizes - sizes[pivot], logarithm(square(node)) / 2
    powers = np.arange(1 + paired)[:, None]
    bounds = np.minimum(-powers * max(modulus, 0), 1 + sizes - powers * modulus)
    places = np.where(known, np.floor(bounds + _UPWARD) - digits, np.inf)
    spread = (1 - powers) * (modulus + 0.16) - logarithm(abs(node[1])) if paired else 0
    missing = max(
        (errors + spread + 1 - places).max(),
        errors[~known].max(initial=-np.inf) + 0.31 - (sizes[known].min() - digits - 1),
    )
    if not missing < 0:
        return float(missing)
    return _normalized(found.centre, pivot, node if paired else None).on_grid(places)


def _normalized(vector: Column, pivot: int, node: Point | None) -> Column:
    """Divide by one entry. Given a node, write i as the real line that has this value there."""
    size, terms = vector.terms.shape[2], vector.terms
    x, y = (*terms[:, 0, pivot], 0)[:2]
    real, imaginary = (fmpq_poly([part], x * x + y * y) for part in (x, -y))
    if node is None:
        return combination([([real, imaginary], Column(terms, 1))], size)
    unit = fmpq_poly([-node[0], 1]) / node[1]
    factors = real + imaginary * unit, real * unit - imaginary
    pairs = zip(factors, terms, strict=False)
    return combination((([factor], Column(side[None], 1)) for factor, side in pairs), size)
