"""From a stack to the exponent of each prime on each diagonal position."""

from bisect import bisect_left
from collections.abc import Sequence
from itertools import compress
from typing import NamedTuple

from ..fields import Poly
from ..model import SpectralData, Stack
from ..model.plans import Uncoupled


class Placement(NamedTuple):
    """A prime (None for infinity) with diagonal exponents that its multiplicities majorize."""

    prime: Poly | None
    multiplicities: tuple[int, ...]
    exponents: list[int]


def place_factors(data: SpectralData, stack: Stack, uncoupled: Uncoupled = ()) -> list[Placement]:
    """Return a placement for each finite prime, and last one for infinity.

    The last positions get the exponents of the ``uncoupled`` rows, and the others share the rest.
    """
    primes: list[tuple[Poly | None, tuple[int, ...]]] = [*data.irreducibles, (None, data.infinity)]
    placements = [Placement(prime, sequence, list(sequence)) for prime, sequence in primes]
    rest = data.rank - len(uncoupled)
    for row in uncoupled:
        for k, exponent in row:
            own = placements[k].exponents
            del own[bisect_left(own, exponent)]
    classes: dict[int, list[list[int]]] = {}
    for prime, _, exponents in placements:
        del exponents[: len(exponents) - rest]  # zeros, for the uncoupled rows without this prime
        classes.setdefault(1 if prime is None else prime.degree(), []).append(exponents)
    piles = [dict(pile) for block in stack for pile in block][:rest]
    for degree, vectors in classes.items() if rest else ():
        _transfer(vectors, [pile.get(degree, 0) for pile in piles])
    for _, _, exponents in placements:
        exponents += [0] * len(uncoupled)
    for position, row in enumerate(uncoupled, rest):
        for k, exponent in row:
            placements[k].exponents[position] = exponent
    return placements


def _transfer(vectors: list[list[int]], target: Sequence[int]) -> None:
    """Even out and permute ascending vectors, in place, until they add up to the target.

    Their sum majorizes the target, so a surplus always has a lack before it, at a position
    with fewer factors; some vector is then larger at the surplus and can give.
    """
    order = sorted(range(len(target)), key=target.__getitem__)
    surplus = [
        sum(column) - target[i] for i, column in zip(order, zip(*vectors, strict=True), strict=True)
    ]
    coupled: set[int] = set()  # vectors that are no longer a permutation of their start
    lacking = []
    for high, extra in enumerate(surplus):
        if extra < 0:
            lacking.append(high)
        donors = [k for k, vector in enumerate(vectors) if vector[high]] if extra > 0 else []
        most = max((vectors[k][high] for k in donors), default=0)  # no gap is wider
        while surplus[high] > 0:
            low = lacking[-1]
            wanted = min(surplus[high], -surplus[low])
            amount, k = min(wanted, most), donors[-1]
            if vectors[k][high] - vectors[k][low] != amount:  # else no swap is larger or later
                most = max(vectors[k][high] for k in donors)
                gaps = [(gap, k) for k in donors if (gap := vectors[k][high] - vectors[k][low]) > 0]
                # A swap is free: it needs no entry above the diagonal.
                if swaps := [(gap, k) for gap, k in gaps if gap <= wanted]:
                    amount, k = max(swaps)
                else:
                    amount, k = wanted, min((k not in coupled, gap, k) for gap, k in gaps)[2]
                    coupled.add(k)
            vectors[k][high] -= amount
            vectors[k][low] += amount
            while donors and not vectors[donors[-1]][high]:
                donors.pop()
            surplus[high] -= amount
            surplus[low] += amount
            if surplus[low] == 0:
                lacking.pop()
    for vector in vectors:
        placed = [(order[i], vector[i]) for i in compress(range(len(vector)), vector)]
        vector[:] = [0] * len(vector)
        for position, value in placed:
            vector[position] = value
