"""Taylor coefficients of a vector of polynomials at the roots of an irreducible, in doubles."""

from collections.abc import Sequence
from typing import Any

import flint
from flint import acb, arb

from .points import in_balls, roots
from .protocol import Field, Poly


def taylor_at_roots(
    vector: Sequence[Poly], prime: Poly, order: int, field: Field
) -> list[list[list[complex]]]:
    """Return for each root, in the order of ``roots``, the first coefficients of the vector.

    The vector must not vanish there. The precision grows until cancellation leaves a double's
    accuracy. At the roots of an irreducible of degree above 2 the vector's size means nothing
    and may overflow, so there the value's largest entry is scaled to 1.
    """
    terms = [[field.expand(c).numerator for c in entry.coeffs()] for entry in vector]
    digits = 30
    while True:
        with flint.ctx.workprec(4 * digits):
            layers = [[in_balls(entry, field.radicands) for entry in terms]]
            for k in range(1, order):
                layers.append([entry.derivative() * (acb(1) / k) for entry in layers[-1]])
            blur = arb(1, arb(10) ** -digits)
            points = [acb(x * blur, y * blur) for x, y in roots(prime, field, digits)]
            values = [[[entry(z) for entry in layer] for layer in layers] for z in points]
            leads = [max(series[0], key=lambda value: value.abs_lower()) for series in values]
            if all(map(_accurate, values, leads)):
                scales = leads if prime.degree() > 2 else [1] * len(leads)
                return [
                    [[_double(value / scale) for value in layer] for layer in series]
                    for series, scale in zip(values, scales, strict=True)
                ]
        digits *= 4


def _accurate(series: Sequence[Sequence[Any]], lead: Any) -> bool:
    return all(value.rad() * 2**60 < lead.abs_lower() for layer in series for value in layer)


def _double(ball: Any) -> complex:
    return complex(*(0 if part.contains(0) else float(part) for part in (ball.real, ball.imag)))
