"""Checking P N = M Q by multiplying out, and that N and Q are right coprime."""

from ..algebra.independence import independent_modulo
from ..algebra.series import images, is_invertible
from ..eigenvectors.elimination import by_elimination
from ..errors import excerpt
from ..model import Check, Maps, PolyMatrix, SpectralData
from ..model.matrix import add_multiple
from ..numerics.residuals import map_residual
from ..progress import announce, track
from .certificates import bounded_product, product_check
from .vectors import residual_check


def map_checks(maps: Maps, target: PolyMatrix, data: SpectralData, *, strict: bool) -> list[Check]:
    """``data`` is the analysis of the target. Strict maps are constant and invertible."""
    announce("checking the maps")
    source, right, left, residual = maps
    if not data.regular or {source.shape, right.shape, left.shape} != {target.shape}:
        detail = "expected a regular matrix, and three matrices of its size"
        return [Check("maps: product", False, detail)]
    first, second = bounded_product(source, right), bounded_product(left, target)
    if residual is None:
        checks = [product_check("maps", "P N", first, "M Q", second)]
    else:
        for row, other in zip(first.rows, second.rows, strict=True):
            add_multiple(row, -target.field.one, other)
        found = map_residual(source, right, first.nonzero_entries(), target.field, data.digits)
        checks = [residual_check("maps", residual, found, data.digits)]
    low = right.degree < target.grade
    detail = f"N has degree {right.degree}, {'' if low else 'not '}below the grade {target.grade}"
    checks += [Check("maps: degree", low, detail), _coprime(right, target, data)]
    if strict:
        ok = is_invertible(right) and is_invertible(left)
        detail = f"N and M are {'' if ok else 'not both '}constant and invertible"
        checks.append(Check("maps: change of basis", ok, detail))
    return checks


def _coprime(right: PolyMatrix, target: PolyMatrix, data: SpectralData) -> Check:
    """N must be injective on the kernel of Q modulo each prime of Q.

    The kernels are only proposed: each is multiplied out, and as large as the analysis says.
    """
    field, columns = target.field, target.transpose().rows
    kernels = [
        [root.vector for root in by_elimination(columns, prime, 1, True, field)]
        for prime, _ in track(data.irreducibles, "checking the maps")
    ]
    flat = [vector for kernel in kernels for vector in kernel]
    killed, mapped = iter(images(target, flat)), iter(images(right, flat))
    for (prime, sequence), kernel in zip(data.irreducibles, kernels, strict=True):
        rows = [next(mapped) for _ in kernel]
        vectors = [tuple(row.get(j, field.zero) for j in range(right.columns)) for row in rows]
        if (
            len(kernel) != sum(map(bool, sequence))
            or not all((p % prime).is_zero() for _ in kernel for p in next(killed).values())
            or not independent_modulo(vectors, prime, field)
        ):
            detail = f"N and Q share a null vector at {excerpt(target.ring.text(prime))}"
            return Check("maps: coprime", False, detail)
    return Check("maps: coprime", True, "N and Q are right coprime")
