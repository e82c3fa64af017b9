"""Diagonal forms by plain recursion over the rows, and random data to compare the planner on.

``python -m tests.planning.diagonal_brute_force FIRST LAST`` compares them on that range of seeds.
"""

import sys
from collections import Counter
from dataclasses import replace
from functools import cache
from random import Random

import qtri_cli as qtri
from qtri_cli.api.loading import subject_of
from qtri_cli.operations.layouts import lay_out
from tests.planning.brute_force import exists, vectors_of


def remainders(primes, room):
    """Yield what is left after a row of that degree takes one multiplicity of each prime."""
    if not primes:
        yield from [()] if room == 0 else []
        return
    (degree, own), others = primes[0], primes[1:]
    for e in set(own):
        if degree * e <= room:
            i = own.index(e)
            for rest in remainders(others, room - degree * e):
                yield ((degree, own[:i] + own[i + 1 :]), *rest)


def layers(size, grade, primes):
    """Yield all that can be left after 1, 2, ... full rows are taken."""
    states = {tuple(primes)}
    for _ in range(size):
        left = {rest for state in states for rest in remainders(state, grade)}
        yield (states := {tuple(sorted(p for p in rest if any(p[1]))) for rest in left})


def most_uncoupled(size, grade, primes, bound):
    """Return the most full rows that leave data with blocks of at most that size."""
    return max(
        number
        for number, states in enumerate([[primes], *layers(size, grade, primes)])
        if any(exists(size - number, grade, vectors_of(state), bound) for state in states)
    )


def problem(seed):
    """Return size, grade and (degree, multiplicities) pairs, of four kinds in turn.

    The factors fall at random, or in chains that fit a row; or a diagonal is disturbed.
    """
    random, kind = Random(f"diagonal {seed}"), seed % 4
    size, grade = random.randint(2, 7), random.randint(2, 9)
    degrees = [1, *random.choices([1, 1, 1, 2, 2, 3, 4], k=random.randint(1, 6))]
    table, left = [[0] * size for _ in degrees], size * grade
    while left:
        k, row, count = random.randrange(len(degrees)), random.randrange(size), 1
        room = left
        if kind >= 2:
            row, room = (left - 1) // grade, (left - 1) % grade + 1
        if kind:
            count = random.randint(1, max(grade // degrees[k] - table[k][row], 1))
        if count * degrees[k] <= room:
            table[k][row] += count
            left -= count * degrees[k]
    for _ in range(random.randint(1, 4) if kind >= 2 else 0):
        k, other = random.choices(range(len(degrees)), k=2)
        other, (i, j) = other if kind == 3 else k, random.choices(range(size), k=2)
        if (
            degrees[k] == degrees[other]
            and table[k][i]
            and (table[other][j] + 1) * degrees[k] <= grade
        ):
            table[k][i] -= 1
            table[other][j] += 1
    return (
        size,
        grade,
        [(j, tuple(sorted(m))) for j, m in zip(degrees, table, strict=True) if any(m)],
    )


@cache
def _prime(degree, number):
    polynomial = f"x^{degree} - {4 * number + 2}"
    return subject_of(qtri.load({"size": 1, "elementary_divisors": [polynomial]})).data


def spectral_data(size, grade, primes):
    """Return the data of ``data_of``, without the time that reading it takes."""
    parts = [_prime(degree, k) for k, (degree, _) in enumerate(primes)]
    empty = replace(parts[0], shape=(size, size), rank=size, grade=grade, infinity=(0,) * size)
    polynomials = (part.irreducibles[0].polynomial for part in parts)
    return empty.with_irreducibles(zip(polynomials, (m for _, m in primes), strict=True))


def has_diagonal(size, grade, primes):
    @cache
    def completes(state):
        left = (tuple(sorted(p for p in rest if any(p[1]))) for rest in remainders(state, grade))
        return not state or any(map(completes, left))

    return completes(tuple(primes))


def compare(seed):
    """Assert that the plan decides the question rightly, and return the kind of its answer."""
    plan = lay_out(spectral_data(*(case := problem(seed)))).plan
    assert plan.diagonal is plan.diagonalizable is has_diagonal(*case), seed
    if plan.diagonal:
        return "diagonal"
    words = {"single entry": "degree", "So a row holds": "counting", "No choice of": "counting"}
    found = (name for text, name in words.items() if text in plan.diagonal_reason)
    return next(found, plan.diagonal_proof.method)


if __name__ == "__main__":
    print(Counter(map(compare, range(*map(int, sys.argv[1:])))))
