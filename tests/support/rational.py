"""Seeded rational matrices, and their orders by PARI from the valuations of their minors."""

from itertools import combinations, pairwise
from random import Random

from . import oracle
from .oracle import X, pari


def random_rational(kind, seed, largest=3):
    """Return entries whose few primes meet and cancel, with a dependent row now and then."""
    random = Random(seed)
    primes = [p for own in kind.irreducibles.values() for p in own]
    primes = random.sample(primes, min(len(primes), 3))
    height, width = random.randint(1, largest), random.randint(1, largest)

    def entry():
        if random.random() < 0.2:
            return "0"
        powers = (f"*({p})^({random.choice([-2, -1, -1, 0, 0, 0, 1])})" for p in primes)
        return f"({random.choice(kind.constants)}){''.join(powers)}" + " + x" * (
            random.random() < 0.15
        )

    rows = [[entry() for _ in range(width)] for _ in range(height)]
    if height > 1 and random.random() < 0.25:
        factor = entry()
        rows[-1] = [f"({factor})*({text})" for text in rows[0]]
    return rows


def _parts(value):
    return (
        (pari.numerator(value, X), pari.denominator(value, X))
        if value.type() == "t_RFRAC"
        else (value, pari(1))
    )


def _valuation(value, prime):
    """At infinity if the prime is None."""

    def of_polynomial(polynomial):
        if prime is None:
            return -oracle.degree(polynomial)
        count = 0
        while oracle.degree(polynomial) > 0:
            polynomial, remainder = pari.divrem(polynomial, prime, X)
            if remainder != 0:
                break
            count += 1
        return count

    top, bottom = _parts(value)
    return of_polynomial(top) - of_polynomial(bottom)


def nonzero_minors(m):
    """Return those of each order, up to the rank."""
    found = []
    for k in range(1, min(m.nrows(), m.ncols()) + 1):
        minors = [
            pari.matdet(pari.matrix(k, k, [m[i, j] for i in rows for j in columns]), 1)
            for rows in combinations(range(m.nrows()), k)
            for columns in combinations(range(m.ncols()), k)
        ]
        found += [own] if (own := [minor for minor in minors if minor != 0]) else []
    return found


def orders(minors, prime):
    """The first k orders add up to the least valuation of a minor of order k."""
    least = [0, *(min(_valuation(minor, prime) for minor in own) for own in minors)]
    return [b - a for a, b in pairwise(least)]


def confirm(rows, data, kind):
    """Assert that the matrix has just this rank, these orders and this Smith-McMillan form."""
    minors = nonzero_minors(oracle.matrix(rows, kind))
    assert data["rank"] == len(minors)
    assert data["orders_at_infinity"] == orders(minors, None)
    diagonal = [oracle.value("1", kind)] * len(minors)
    poles = sum(-k for k in data["orders_at_infinity"] if k < 0)
    for item in data["irreducibles"]:
        prime = oracle.value(item["polynomial"], kind)
        assert item["orders"] == orders(minors, prime) and any(item["orders"])
        diagonal = [d * prime**k for d, k in zip(diagonal, item["orders"], strict=True)]
        poles += oracle.degree(prime) * sum(-k for k in item["orders"] if k < 0)
    assert data["mcmillan_degree"] == poles
    product = 1
    for k, own in enumerate(minors):
        top, bottom = (oracle.value(data[key][k], kind) for key in ("numerators", "denominators"))
        assert top == diagonal[k] * bottom
        product *= diagonal[k]
        # No prime is missing: what is left of the minors is coprime polynomials.
        pairs = (_parts(minor / product) for minor in own)
        rests = [pari.divrem(a, b, X) if oracle.degree(b) else (a / b, 0) for a, b in pairs]
        assert all(remainder == 0 for _, remainder in rests)
        assert oracle.smith(pari.matrix(1, len(own) + 1, [0, *(q for q, _ in rests)]), kind) == [1]
    indices = data.get("left_minimal_indices", []) + data.get("right_minimal_indices", [])
    at_infinity = sum(data["orders_at_infinity"])
    assert sum(indices) + at_infinity == _valuation(pari(product), None)
