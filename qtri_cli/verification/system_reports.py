"""A stored list of modes, poles or zeros, against the one that is found afresh."""

from collections.abc import Sequence

from ..errors import excerpt
from ..fields import Field, Point, Poly, Rational, gaussian, lies_in_complex_numbers
from ..model import DEFAULT_DIGITS, Accuracy, SpectralData
from ..model.eigenvalues import difference, modulus_bound
from ..model.systems import StatedFactor
from ..numerics.listing import Listed, listed_by_irreducible


def factors_fault(
    stated: Sequence[StatedFactor], data: SpectralData, digits: int | None
) -> str | None:
    """Return what is wrong with a list in any order. It has ``digits`` if it is rounded."""
    if data.accuracy and digits is None:
        return "these are rounded, and the report calls itself exact"
    numbers = lies_in_complex_numbers(data.field)
    listed = (
        listed_by_irreducible(data) if numbers else {k: [] for k in range(len(data.irreducibles))}
    )
    error = 2 * Accuracy(digits or DEFAULT_DIGITS).relative_error
    for factor in stated:
        text = excerpt(data.ring.text(factor.polynomial))
        same = (k for k in listed if data.irreducibles[k].polynomial == factor.polynomial)
        near = (
            k
            for k, own in listed.items()
            if own and own[0].eigenvalue.decimal
            if _is_near(
                factor.polynomial, data.irreducibles[k].polynomial, own[0], error, data.field
            )
        )
        if (index := next(same, None)) is None and (index := next(near, None)) is None:
            return f"{text} does not belong here"
        multiplicities = tuple(filter(None, data.irreducibles[index].multiplicities))
        if factor.multiplicities != multiplicities:
            return f"{text} has the multiplicities {list(multiplicities)}"
        own = listed.pop(index)
        if factor.eigenvalues and not _are_the_roots(factor.eigenvalues.listed, own, error):
            return f"the numbers beside {text} are not its roots"
    missing = (data.irreducibles[k].polynomial for k in listed)
    return next((f"{excerpt(data.ring.text(prime))} is missing" for prime in missing), None)


def _is_near(stated: Poly, true: Poly, root: Listed, error: Rational, field: Field) -> bool:
    """Compare rounded irreducibles, each coefficient beside that power of the root's modulus."""
    degree, size, gap = true.degree(), modulus_bound(root.point), stated - true
    gaps = (gaussian(gap[k], field) for k in range(degree))
    return gap.degree() < degree and all(
        own is not None and modulus_bound(own) <= degree * error * size ** (degree - k)
        for k, own in enumerate(gaps)
    )


def _are_the_roots(
    stated: Sequence[tuple[Point, tuple[int, ...]]], roots: Sequence[Listed], error: Rational
) -> bool:
    left = list(roots)
    for point, multiplicities in stated:
        near = (
            e
            for e in left
            if e.multiplicities == multiplicities
            and all(
                abs(gap) <= error * (abs(part) if known else 10 * modulus_bound(e.point))
                for gap, part, known in zip(
                    difference(point, e.point), e.point, e.digits, strict=True
                )
            )
        )
        if (root := next(near, None)) is None:
            return False
        left.remove(root)
    return not left
