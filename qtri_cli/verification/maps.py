"""Checking P N = M Q by multiplying out, and that N and Q are right coprime."""

from dataclasses import replace
from functools import cache
from itertools import groupby
from typing import TYPE_CHECKING

from ..algebra.independence import independent_modulo
from ..algebra.popov import popov
from ..algebra.series import images, is_invertible
from ..eigenvectors.elimination import by_parts
from ..errors import excerpt
from ..model import Check, Maps, PolyMatrix, SpectralData
from ..model.matrix import add_multiple, finest_blocks, sparse
from ..numerics.allowances import Mode, quotient_fault, tolerance
from ..numerics.residuals import LARGE, map_residual
from ..progress import announce
from .certificates import bounded_product, product_check
from .modes import mode_fault
from .vectors import residual_check

if TYPE_CHECKING:
    from ..numerics.column_tests import MapColumns


def map_checks(
    maps: Maps, target: PolyMatrix, data: SpectralData, own: SpectralData | None, *, strict: bool
) -> list[Check]:
    """``data`` is the analysis of the target, and ``own`` that of the source if the two agree.

    Strict maps are constant and invertible.
    """
    announce("checking the maps")
    source, right, left, residual = maps
    if not data.regular or {source.shape, right.shape, left.shape} != {target.shape}:
        detail = "expected a regular matrix, and three matrices of its size"
        return [Check("maps: product", False, detail)]
    large = _in_columns(maps, target)
    modes = _modes(right, target, data, large)
    if residual is None:
        first, second = bounded_product(source, right), bounded_product(left, target)
        checks = [product_check("maps", "P N", first, "M Q", second)]
    else:
        difference = cache(lambda: _difference(maps, target))
        found = (
            large.residual()
            if large
            else map_residual(
                source, right, difference().nonzero_entries(), target.field, data.digits
            )
        )
        checks = [residual_check("maps", residual, found, data.digits)]
        if data.digits and own and modes is not None:
            fault = _right_fault(maps, target, own, modes, data.digits, strict)
            powers = _quotient_powers(target, strict)
            if not fault and not (large and large.is_quotient(powers, tolerance(data.digits))):
                fault = _left_fault(left, target, difference(), powers, data.digits)
            if fault:
                checks = [Check("maps: residual", False, fault)]
    low = right.degree < target.grade
    detail = f"N has degree {right.degree}, {'' if low else 'not '}below the grade {target.grade}"
    checks += [Check("maps: degree", low, detail), _coprime(modes, target)]
    if strict:
        ok = is_invertible(right) and is_invertible(left)
        detail = f"N and M are {'' if ok else 'not both '}constant and invertible"
        checks.append(Check("maps: change of basis", ok, detail))
    return checks


def _in_columns(maps: Maps, target: PolyMatrix) -> "MapColumns | None":
    """Return large rounded maps in arrays of integers, if they suit these."""
    if maps.residual is None or target.columns < LARGE or not target.field.closure:
        return None
    from ..numerics.column_tests import MapColumns
    from ..numerics.columns import UnfitError

    try:
        return MapColumns(maps, target)
    except UnfitError:
        return None


def _difference(maps: Maps, target: PolyMatrix) -> PolyMatrix:
    first, second = bounded_product(maps.source, maps.right), bounded_product(maps.left, target)
    for row, other in zip(first.rows, second.rows, strict=True):
        add_multiple(row, -target.field.one, other)
    return first


def _modes(
    right: PolyMatrix, target: PolyMatrix, data: SpectralData, large: "MapColumns | None" = None
) -> list[Mode] | None:
    """Return N v for a full set of root vectors v of Q; None if those found are not one.

    They are only proposed: each is multiplied out, and their orders are those of the analysis.
    Their independence follows from that of their images.
    """
    found, proposed = [], by_parts(target, data.irreducibles, "checking the maps")
    for (_, sequence), roots in zip(data.irreducibles, proposed, strict=True):
        if [root.order for root in roots] != list(filter(None, sequence)):
            return None
        found += roots
    vectors, columns = [root.vector for root in found], right.transpose().rows
    for (prime, order, _), image in zip(found, images(target, vectors), strict=True):
        if not all((entry % prime**order).is_zero() for entry in image.values()):
            return None
    supports = list(map(sparse, vectors))
    # A unit vector picks a column of N. For a diagonal Q these are all.
    units = {k: j for k, own in enumerate(supports) for j in own if own == {j: target.field.one}}
    others = iter(images(right, [v for k, v in enumerate(vectors) if k not in units]))
    return [
        Mode(
            prime,
            order,
            columns[units[k]] if k in units else next(others),
            [(columns[j], entry) for j, entry in supports[k].items()],
            (large.right[units[k]], large.images[units[k]]) if large and k in units else None,
        )
        for k, (prime, order, _) in enumerate(found)
    ]


def _coprime(modes: list[Mode] | None, target: PolyMatrix) -> Check:
    """N must be injective on the kernel of Q modulo each prime of Q."""
    name, field = "maps: coprime", target.field
    if modes is None:
        return Check(name, False, "the root vectors of Q could not be confirmed")
    for prime, own in groupby(modes, lambda mode: mode.prime):
        vectors = [tuple(m.vector.get(j, field.zero) for j in range(target.columns)) for m in own]
        if not independent_modulo(vectors, prime, field):
            detail = f"N and Q share a null vector at {excerpt(target.ring.text(prime))}"
            return Check(name, False, detail)
    return Check(name, True, "N and Q are right coprime")


def _right_fault(
    maps: Maps, target: PolyMatrix, own: SpectralData, modes: list[Mode], digits: int, strict: bool
) -> str | None:
    """A rounded N must take each chain of Q to one of P; a strict N, at infinity too."""
    source = replace(maps.source, grade=target.grade)
    if fault := mode_fault(source, own, modes, digits):
        return "under N, at {}: {}".format(*fault)
    if strict and any(own.infinity):
        at_zero = replace(own, enclosures=()).with_irreducibles([(own.field.x, own.infinity)])
        infinite = _modes(maps.right, target.reversal(), at_zero)
        if infinite is None or mode_fault(source.reversal(), at_zero, infinite, digits):
            return "N does not take the chains of Q at infinity to those of the source"
    return None


def _quotient_powers(target: PolyMatrix, strict: bool) -> list[slice]:
    """Return for each column the powers at which P N - M Q has only the rounding of M.

    A rounded M must be the quotient of P N by Q, so that the difference is a remainder.
    Each column of a remainder has lower degree than its pivot in the Popov form of Q's diagonal
    block. Those low powers hold the error of the eigenvalues, and the others only that of M.
    A constant M is decided by one power.
    """
    degrees: dict[int, int] = {}
    for span in finest_blocks(target.rows):
        basis, _ = popov([dict(row) for row in target.rows[span.start : span.stop]], span)
        degrees |= {j: row[j].degree() for j, row in basis.items()}
    return [slice(d, d + 1 if strict else None) for _, d in sorted(degrees.items())]


def _left_fault(
    left: PolyMatrix, target: PolyMatrix, difference: PolyMatrix, powers: list[slice], digits: int
) -> str | None:
    columns = left.transpose().rows, target.transpose().rows
    if place := quotient_fault(difference.rows, *columns, powers, target.field, digits):
        return f"M is not the quotient of P N by Q: see row {place[0] + 1}, column {place[1] + 1}"
    return None
