"""What a Möbius transformation does to the accuracy of rounded eigenvalues."""

from ..fields import Point, Rational
from ..model import Accuracy, Mobius, SpectralData
from ..model.eigenvalues import square
from .enclosures import enclosures
from .roots import approximate


def accuracy_after(by: Mobius, data: SpectralData) -> Accuracy:
    """Return the accuracy of rounded data once it is transformed; no digit may be left.

    A relative error at z grows by the factor |z (ad - bc)| / |(dz - b)(cz - a)|, unless z is
    within a few errors of the pole a/c. It mixes the real and the imaginary part.
    """
    digits, values = data.digits, (*by, by.a * by.d - by.b * by.c)
    a, b, c, d, determinant = (approximate(value, data.field, digits) for value in values)
    zero, lost = (Rational(0), Rational(0)), 0
    for z in (eigenvalue.centre for eigenvalue in enclosures(data)):
        pole = _square(c, z, a)
        if by.a != 0 and pole * 100**digits < 900 * _square(c, z, zero):
            return Accuracy(0)
        above, below = _square(determinant, z, zero), _square(d, z, b) * pole
        while lost < digits and above > below * 100**lost:
            lost += 1
    return Accuracy(digits - lost, of_modulus=True)


def _square(factor: Point, z: Point, offset: Point) -> Rational:
    """Return |factor z - offset|^2."""
    real = factor[0] * z[0] - factor[1] * z[1] - offset[0]
    return square((real, factor[0] * z[1] + factor[1] * z[0] - offset[1]))
