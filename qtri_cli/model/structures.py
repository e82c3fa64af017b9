"""The structures that a matrix may have: each says that P* = P or that P* = -P.

The *adjoint* P* is the transpose with each entry replaced by its *mirror image*.
"""

from typing import Literal, NamedTuple, TypeAlias

from ..fields import Field, Poly
from ..fields.conjugation import conjugate_coefficients

# The mirror image of p(x) is p(x), its conjugate, p(-x), or x^grade p(1/x).
Mirror: TypeAlias = Literal["none", "conjugate", "negated", "reversed"]


class Structure(NamedTuple):
    """P* = sign P."""

    name: str
    mirror: Mirror
    sign: int

    @property
    def with_article(self) -> str:
        return f"{'an' if self.name[0] in 'aeo' else 'a'} {self.name}"


STRUCTURES = {
    structure.name: structure
    for structure in (
        Structure("symmetric", "none", 1),
        Structure("skew-symmetric", "none", -1),
        Structure("hermitian", "conjugate", 1),
        Structure("even", "negated", 1),
        Structure("odd", "negated", -1),
        Structure("palindromic", "reversed", 1),
        Structure("antipalindromic", "reversed", -1),
    )
}
STRUCTURE_NAMES = STRUCTURES | {"gyroscopic": STRUCTURES["even"]}  # all that a user may write


def mirror_image(polynomial: Poly, mirror: Mirror, field: Field, grade: int = 0) -> Poly:
    """Return the polynomial's mirror image. Only the reversed one depends on the grade."""
    if mirror == "conjugate":
        return conjugate_coefficients(polynomial, field)
    if mirror == "negated":
        return field.polynomial([-c if k % 2 else c for k, c in enumerate(polynomial.coeffs())])
    return field.reversal(polynomial, grade) if mirror == "reversed" else polynomial
