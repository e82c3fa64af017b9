"""Testing rounded data against the exact data, without trust in the root finder."""

from collections.abc import Iterable, Sequence
from functools import partial
from itertools import islice

from ..errors import excerpt
from ..fields import Field, Point, Poly, gaussian
from ..model import Eigenvalue, SpectralData
from ..numerics.decimals import last_unit, point_text
from ..numerics.inclusion import are_roots
from ..numerics.roots import roots


def rounding_fault(data: SpectralData, exact: SpectralData) -> str | None:
    """Return why the rounded data does not stand for the exact data, or None if it does."""
    kept = {id(e.prime): e for e in data.enclosures if e.prime is not None}
    before = {str(p): tuple(filter(None, m)) for p, m in exact.irreducibles}
    if {str(e.prime): e.multiplicities for e in kept.values()} != before:
        return "rounding has changed the irreducibles or their multiplicities"
    return enclosed_fault(data)


def enclosed_fault(data: SpectralData) -> str | None:
    """Return why the irreducibles are not made of right decimals of the data's ``enclosures``."""
    eigenvalues = iter(data.enclosures)
    for factor, sequence in data.irreducibles:
        own, chains = list(islice(eigenvalues, factor.degree())), tuple(filter(None, sequence))
        if not _stands_for(factor, own, data.field) or any(e.multiplicities != chains for e in own):
            return f"{excerpt(data.ring.text(factor))} does not stand for its eigenvalues"
    if (lost := next(eigenvalues, None)) is not None:
        return f"no irreducible stands for the eigenvalue {point_text(lost.stored)}"
    return decimals_fault(data.enclosures, data.field, data.digits)


def decimals_fault(eigenvalues: Iterable[Eigenvalue], field: Field, digits: int) -> str | None:
    """Test the stored value of each eigenvalue: against its prime, or else against its enclosure.

    All roots of a prime must be present, with the same multiplicities.
    """
    groups: dict[int, tuple[Poly, list[Eigenvalue]]] = {}
    for eigenvalue in eigenvalues:
        if eigenvalue.prime is not None:
            groups.setdefault(id(eigenvalue.prime), (eigenvalue.prime, []))[1].append(eigenvalue)
        elif not _has_digits_of_enclosure(eigenvalue, digits):
            return f"{point_text(eigenvalue.stored)} lacks {digits} digits of its enclosure"
    for prime, own in groups.values():
        pairs = [(e.stored, e.centre) for e in own]
        if len({e.multiplicities for e in own}) > 1 or not (
            _has_roots(prime, [e.stored for e in own], field)
            or are_roots(prime, field, pairs, digits, partial(roots, prime, field))
        ):
            shown = excerpt(", ".join(point_text(e.stored) for e in own[:4]))
            return f"{shown} are not the roots of their irreducible, to {digits} digits"
    return None


def _has_digits_of_enclosure(eigenvalue: Eigenvalue, digits: int) -> bool:
    """A part that is in doubt is stored as 0, and must lie below the other part's last digit."""
    larger = max(map(abs, eigenvalue.stored))
    return all(
        abs(part - centre) + error <= last_unit(larger if abs(centre) <= error else part, digits)
        for part, centre, error in zip(eigenvalue.stored, *eigenvalue[:2], strict=True)
    )


def _stands_for(factor: Poly, eigenvalues: Sequence[Eigenvalue], field: Field) -> bool:
    if eigenvalues and all(e.decimal is None and e.prime is not None for e in eigenvalues):
        return all(e.prime == factor for e in eigenvalues)
    return _has_roots(factor, [e.stored for e in eigenvalues], field)


def _has_roots(factor: Poly, points: Sequence[Point], field: Field) -> bool:
    """Say whether a monic polynomial has just this one root, or just this conjugate pair."""
    if not 1 <= len(points) == factor.degree() <= 2:
        return False
    (x, y), lower = points[0], [gaussian(factor[k], field) for k in range(len(points))]
    if len(points) == 1:
        return lower == [(-x, -y)]
    return points[1] == (x, -y) and lower == [(x * x + y * y, 0), (-2 * x, 0)]
