"""Checking root vectors and null bases, by multiplying them out."""

from collections.abc import Sequence

from ..algebra.independence import independent_modulo
from ..algebra.series import images
from ..errors import counted, excerpt
from ..fields import Poly, Rational
from ..model import Check, PolyMatrix, RootVector, SpectralData, Vector, Vectors, vector_text
from ..model.matrix import sparse
from ..numerics.allowances import Mode
from ..numerics.decimals import number_text
from ..numerics.residuals import vector_residual
from .modes import mode_fault


def vector_checks(vectors: Vectors, data: SpectralData, own: SpectralData) -> list[Check]:
    """The data must agree with the source's ``own``: it bounds the powers that are computed."""
    source, field = vectors.source, data.field
    listed = [
        *(root.vector for root in vectors.finite + vectors.infinite),
        *vectors.right_null_basis,
    ]
    if any(len(v) != source.columns for v in listed) or any(
        len(v) != len(source.rows) for v in vectors.left_null_basis
    ):
        detail = "expected each to fit the {} x {} source".format(*source.shape)
        return [Check("vectors: lengths", False, detail)]
    null = vectors.right_null_basis
    reversed_null = [
        tuple(p if p.is_zero() else field.reversal(p, _degree(v)) for p in v) for v in null
    ]
    exact = vectors.residual is None
    finite = _full_set(vectors.finite, data.irreducibles, null, source, exact)
    if not (exact or finite) and data.digits:
        modes = [
            Mode(prime, k, sparse(_reduced(vector, prime**k)))
            for prime, k, vector in vectors.finite
        ]
        if fault := mode_fault(source, own, modes, data.digits, null):
            finite = "at {}: {}".format(*fault)
    infinite = _full_set(
        vectors.infinite, [(field.x, data.infinity)], reversed_null, source.reversal(), True
    )
    checks = [
        Check("vectors: finite", not finite, finite or _found(vectors.finite)),
        Check("vectors: infinite", not infinite, infinite or _found(vectors.infinite)),
    ]
    if vectors.residual is not None and not finite:
        found = vector_residual(source, vectors.finite, data.digits)
        checks.append(residual_check("vectors", vectors.residual, found, data.digits))
    if null or vectors.left_null_basis or not data.regular:
        checks += [
            _null_check(
                "left", vectors.left_null_basis, source.transpose(), data.left_minimal_indices
            ),
            _null_check("right", null, source, data.right_minimal_indices),
        ]
    return checks


def residual_check(part: str, stated: Rational, found: Rational, digits: int) -> Check:
    """A residual must be no larger than stated. That it is small is for each mode to show."""
    name, shown = f"{part}: residual", number_text(found, 2)
    if not digits:
        return Check(name, found == 0, f"expected 0, as no eigenvalue is rounded; found {shown}")
    detail = f"expected at most {number_text(stated, 2)}, found {shown}"
    return Check(name, found <= stated, shown if found <= stated else detail)


def _reduced(vector: Vector, modulus: Poly) -> list[Poly]:
    return [entry % modulus for entry in vector]


def _found(roots: Sequence[RootVector]) -> str:
    return f"{counted(len(roots), 'root vector')}, independent and of the right orders"


def _full_set(
    roots: Sequence[RootVector],
    primes: Sequence[tuple[Poly, Sequence[int]]],
    null: Sequence[Vector],
    source: PolyMatrix,
    exact: bool,
) -> str | None:
    """Return what keeps these from being a full set of root vectors, if anything does."""

    def at(prime: Poly) -> str:
        return f"at {excerpt(source.ring.text(prime))}"

    groups: dict[str, list[RootVector]] = {}
    for root in roots:
        groups.setdefault(str(root.prime), []).append(root)
    for prime, sequence in primes:
        own = groups.pop(str(prime), [])
        wanted, orders = list(filter(None, sequence)), sorted(root.order for root in own)
        if orders != wanted:
            return "{}: expected the orders {}, found {}".format(
                at(prime), *map(vector_text, (wanted, orders))
            )
        if own and not independent_modulo(
            [*null, *(root.vector for root in own)], prime, source.field
        ):
            return f"{at(prime)}: the vectors are dependent{' with the null vectors' * bool(null)}"
    for root, *_ in groups.values():
        return f"{at(root.prime)}: expected none, as the spectral data does not list it"
    products = images(source, [root.vector for root in roots]) if exact else []
    for root, image in zip(roots, products, strict=False):
        modulus = root.prime**root.order
        for i in (i for i in sorted(image) if not (image[i] % modulus).is_zero()):
            return (
                f"{at(root.prime)}: row {i + 1} of P times the vector does not vanish often enough"
            )
    return None


def _null_check(
    side: str, basis: Sequence[Vector], matrix: PolyMatrix, indices: Sequence[int]
) -> Check:
    """Independent null vectors whose degrees are the minimal indices are a minimal basis."""
    name, field = f"vectors: {side} null basis", matrix.field
    degrees = sorted(map(_degree, basis))
    if degrees != list(indices):
        detail = f"expected the degrees {vector_text(indices)}, found {vector_text(degrees)}"
        return Check(name, False, detail)
    for number, image in enumerate(images(matrix, basis), 1):
        if image:
            return Check(name, False, f"vector {number} is not in the null space")
    highest = [tuple(entry.right_shift(_degree(v)) for entry in v) for v in basis]
    if not independent_modulo(highest, field.x, field):
        return Check(name, False, "the highest coefficients are dependent")
    return Check(name, True, f"minimal, of degrees {vector_text(degrees)}" if basis else "empty")


def _degree(vector: Vector) -> int:
    return max(entry.degree() for entry in vector)
