"""Checking P N = M Q by multiplying out, and that N and Q are right coprime."""

from dataclasses import replace
from itertools import groupby

from ..algebra.independence import independent_modulo
from ..algebra.popov import popov
from ..algebra.series import images, is_invertible
from ..eigenvectors.elimination import by_elimination
from ..errors import excerpt
from ..model import Check, Maps, PolyMatrix, SpectralData
from ..model.matrix import add_multiple, finest_blocks, sparse
from ..numerics.allowances import Mode, quotient_fault
from ..numerics.residuals import map_residual
from ..progress import announce, track
from .certificates import bounded_product, product_check
from .modes import mode_fault
from .vectors import residual_check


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
    first, second = bounded_product(source, right), bounded_product(left, target)
    modes = _modes(right, target, data)
    if residual is None:
        checks = [product_check("maps", "P N", first, "M Q", second)]
    else:
        for row, other in zip(first.rows, second.rows, strict=True):
            add_multiple(row, -target.field.one, other)
        found = map_residual(source, right, first.nonzero_entries(), target.field, data.digits)
        checks = [residual_check("maps", residual, found, data.digits)]
        if data.digits and own and modes is not None:
            fault = _right_fault(maps, target, own, modes, data.digits, strict)
            if fault := fault or _left_fault(left, target, first, data.digits, strict):
                checks = [Check("maps: residual", False, fault)]
    low = right.degree < target.grade
    detail = f"N has degree {right.degree}, {'' if low else 'not '}below the grade {target.grade}"
    checks += [Check("maps: degree", low, detail), _coprime(modes, target)]
    if strict:
        ok = is_invertible(right) and is_invertible(left)
        detail = f"N and M are {'' if ok else 'not both '}constant and invertible"
        checks.append(Check("maps: change of basis", ok, detail))
    return checks


def _modes(right: PolyMatrix, target: PolyMatrix, data: SpectralData) -> list[Mode] | None:
    """Return N v for a full set of root vectors v of Q; None if those found are not one.

    They are only proposed: each is multiplied out, and their orders are those of the analysis.
    Their independence follows from that of their images.
    """
    columns, found = target.transpose().rows, []
    for prime, sequence in track(data.irreducibles, "checking the maps"):
        roots = by_elimination(columns, prime, sequence[-1], True, target.field)
        if [root.order for root in roots] != list(filter(None, sequence)):
            return None
        found += roots
    vectors, columns = [root.vector for root in found], right.transpose().rows
    for (prime, order, _), image in zip(found, images(target, vectors), strict=True):
        if not all((entry % prime**order).is_zero() for entry in image.values()):
            return None
    return [
        Mode(prime, order, image, [(columns[j], entry) for j, entry in sparse(vector).items()])
        for (prime, order, vector), image in zip(found, images(right, vectors), strict=True)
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


def _left_fault(
    left: PolyMatrix, target: PolyMatrix, difference: PolyMatrix, digits: int, strict: bool
) -> str | None:
    """A rounded M must be the quotient of P N by Q, so that P N - M Q is a remainder.

    Each column of a remainder has lower degree than its pivot in the Popov form of Q's diagonal
    block. Those low powers hold the error of the eigenvalues, and the others only that of M.
    A constant M is decided by one power.
    """
    degrees: dict[int, int] = {}
    for span in finest_blocks(target.rows):
        basis, _ = popov([dict(row) for row in target.rows[span.start : span.stop]], span)
        degrees |= {j: row[j].degree() for j, row in basis.items()}
    powers = [slice(d, d + 1 if strict else None) for _, d in sorted(degrees.items())]
    columns = left.transpose().rows, target.transpose().rows
    if place := quotient_fault(difference.rows, *columns, powers, target.field, digits):
        return f"M is not the quotient of P N by Q: see row {place[0] + 1}, column {place[1] + 1}"
    return None
