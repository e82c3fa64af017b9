"""The sensitivities of the simple nonzero eigenvalues of any regular matrix of numbers.

In a block triangular matrix, the entries outside an eigenvalue's own diagonal block do not move
it. So each eigenvalue is first traced to its block.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from ..fields import Point, Poly
from ..fields.modular import places
from ..model import Eigenvalue, PolyMatrix, SpectralData
from ..numerics.sensitivities import Block, Sensitivity
from ..progress import track
from .determinant import block_determinant
from .structure import block_triangular


def sensitivities(
    matrix: PolyMatrix, data: SpectralData, eigenvalues: Sequence[Eigenvalue]
) -> list[Sensitivity | None]:
    """Return one for each of the data's eigenvalues; None where that is multiple or zero.

    The data must come from an analysis of the matrix, and not from a file.
    """
    primes = {id(e.prime): e.prime for e in eigenvalues if e.prime is not None and e.has_condition}
    blocks = _blocks(matrix, primes) if primes else {}
    real = all(radicand > 0 for radicand in matrix.field.radicands)
    known: dict[tuple[int, Point], Sensitivity] = {}

    def of(eigenvalue: Eigenvalue) -> Sensitivity | None:
        (x, y), prime = eigenvalue.centre, eigenvalue.prime
        if not eigenvalue.has_condition:
            return None
        if prime is None:
            assert data.modes is not None
            found: Sensitivity = data.modes.sensitivity(eigenvalue)
            return found
        if (key := (id(prime), (x, abs(y) if real else y))) not in known:
            known[key] = blocks[id(prime)].sensitivity(key[1], prime)
        return known[key]

    return list(map(of, track(eigenvalues, "estimating conditions")))


def _blocks(matrix: PolyMatrix, primes: dict[int, Poly]) -> dict[int, Block]:
    """Return the diagonal block whose determinant each prime divides, judged modulo a prime number.

    The largest block gets what is left, so its determinant is not needed.
    """
    form = block_triangular(matrix)
    assert form is not None
    blocks = [Block(form[0].principal(span)) for span in sorted(form[1], key=len)]
    if len(blocks) == 1:
        return dict.fromkeys(primes, blocks[0])
    for place in places(matrix.field):
        ring = matrix.ring._replace(field=place.residues)
        try:
            images = {key: place.image(prime) for key, prime in primes.items()}
            own = [replace(block.matrix.map(place.image), ring=ring) for block in blocks[:-1]]
        except ZeroDivisionError:
            continue
        determinants = list(map(block_determinant, own))
        product = place.residues.product
        whole, roots = product(determinants), product(images.values())
        shared = whole.gcd(roots)
        # A place where two of these roots meet could mislead.
        if not whole.is_zero() and (whole // shared * (roots // shared)).gcd(shared).degree() == 0:
            break

    def divide(keys: list[int], start: int, stop: int) -> Iterator[tuple[int, Block]]:
        if stop - start == 1 or not keys:
            yield from ((key, blocks[start]) for key in keys)
            return
        middle = (start + stop) // 2
        first = product(determinants[start:middle])
        inside = {key for key in keys if (first % images[key]).is_zero()}
        yield from divide([key for key in keys if key in inside], start, middle)
        yield from divide([key for key in keys if key not in inside], middle, stop)

    return dict(divide(list(primes), 0, len(blocks)))
