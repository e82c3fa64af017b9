"""What a Möbius transformation does to the accuracy of rounded eigenvalues."""

from typing import Any

import flint
from flint import arb

from ..fields import Point, Rational
from ..model import Accuracy, Mobius, SpectralData
from ..model.eigenvalues import square
from .enclosures import enclosures
from .roots import approximate


def accuracy_after(by: Mobius, data: SpectralData) -> Accuracy:
    """Return the accuracy of rounded data once it is transformed; no digit may be left.

    The images of z and w differ by |z - w| |ad - bc| / |(cz - a)(cw - a)|, and that of z has the
    modulus |dz - b| / |cz - a|. Errors are bounded relative to the lesser of |z| and |w|, so a
    scaling or an inversion loses nothing. The real and the imaginary part are mixed.
    """
    assert data.accuracy is not None
    digits, values = data.digits, (*by, by.a * by.d - by.b * by.c)
    if by.a == by.d == 0 or by.b == by.c == 0:
        return Accuracy(digits, of_modulus=True)
    a, b, c, d, determinant = (approximate(value, data.field, digits + 8) for value in values)
    zero, lost = (Rational(0), Rational(0)), 0
    with flint.ctx.workprec(64):
        # Eigenvalues that were only rounded have not used up the sixth part of their error.
        share = arb(1) if data.accuracy.of_modulus else arb(21) / 25
        error = share * data.accuracy.relative_error
        for z in (e.centre for e in enclosures(data) if e.centre != zero):
            below = _length(d, z, b) * _length(c, z, a)
            nearness = [_length(f, z, zero) / _length(f, z, g) for f, g in ((c, a), (d, b))]
            margins = [1 - error * own for own in nearness]
            if not all(margin > 0 for margin in margins):  # the image may be infinite, or 0
                return Accuracy(0)
            growth = _length(determinant, z, zero) / below
            bound = growth * share / margins[0].min(margins[1])
            while lost < digits and (growth > 10**lost or not bound < 10**lost):
                lost += 1
    return Accuracy(digits - lost, of_modulus=True)


def _length(factor: Point, z: Point, offset: Point) -> Any:
    """Return |factor z - offset|, in a ball."""
    real = factor[0] * z[0] - factor[1] * z[1] - offset[0]
    return arb(square((real, factor[0] * z[1] + factor[1] * z[0] - offset[1]))).sqrt()
