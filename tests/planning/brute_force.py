"""The criterion by plain recursion, and random data to compare the planner with it on.

``python -m tests.planning.brute_force FIRST LAST`` compares them on that range of seeds.
"""

import sys
from collections import Counter
from functools import cache
from random import Random

import qtri_cli as qtri


def exists(size, grade, vectors, bound):
    """Say whether blocks of at most that size meet the criterion."""
    degrees = sorted(vectors, reverse=True)
    levels = [(k, t) for k, j in enumerate(degrees) for t in range(1, max(vectors[j]) + 1)]

    def fillings(totals, k, room, least):
        if k == len(degrees):
            yield from [()] if room == 0 else []
            return
        for count in range(least[k], min(totals[k], room // degrees[k]) + 1):
            for rest in fillings(totals, k + 1, room - count * degrees[k], least):
                yield (count, *rest)

    @cache
    def completes(totals, excesses):
        if not any(totals):
            return True
        first = next(k for k, total in enumerate(totals) if total)  # some block holds one of these
        least = [k == first for k in range(len(degrees))]
        for m in range(1, bound + 1):
            for counts in fillings(totals, 0, grade * m, least):
                used = (max(counts[k] - t * m, 0) for k, t in levels)
                left = tuple(a - b for a, b in zip(excesses, used, strict=True))
                rest = tuple(a - b for a, b in zip(totals, counts, strict=True))
                if min(left, default=0) >= 0 and completes(rest, left):
                    return True
        return False

    return completes(
        tuple(sum(vectors[j]) for j in degrees),
        tuple(sum(max(v - t, 0) for v in vectors[degrees[k]]) for k, t in levels),
    )


def problem(seed):
    """Return size, grade and (degree, multiplicities) pairs, of four kinds in turn."""
    random = Random(seed)
    kind = seed % 4
    size, grade, degrees = [
        (random.randint(2, 18), random.randint(1, 5), random.sample(range(1, 27), 5)),
        (random.randint(2, 6), random.randint(6, 36), random.sample(range(1, 27), 12)),
        (random.randint(2, 8), random.randint(2, 10), random.sample(range(1, 9), 3)),
        (random.randint(3, 10), random.randint(2, 7), random.sample(range(2, 14), 4)),
    ][kind]
    primes, repeated, left = [], {}, size * grade
    while left:
        degree = random.choice([j for j in degrees if j <= left] or [left])
        if kind < 2 or (kind == 3 and random.random() < 0.4):
            primes.append((degree, [0] * (size - 1) + [1]))
        else:
            row = max(random.randrange(size), random.randrange(size))
            repeated.setdefault(degree, [0] * size)[row] += 1
        left -= degree
    return size, grade, primes + [(j, sorted(m)) for j, m in repeated.items()]


def vectors_of(primes):
    vectors = {}
    for degree, own in primes:
        vectors[degree] = list(map(sum, zip(own, vectors.get(degree, [0] * len(own)), strict=True)))
    return vectors


def data_of(size, grade, primes):
    """Each polynomial is irreducible by Eisenstein's criterion at 2."""
    listed = [
        {"polynomial": f"x^{degree} - {4 * k + 2}", "multiplicities": own}
        for k, (degree, own) in enumerate(primes)
    ]
    return {"size": size, "grade": grade, "irreducibles": listed}


def compare(seed):
    """Assert that the plan is the smallest and says so, and return the kind of its proof."""
    size, grade, primes = problem(seed)
    plan, vectors = qtri.plan(data_of(size, grade, primes)), vectors_of(primes)
    largest = plan["largest_block"]
    assert exists(size, grade, vectors, largest), seed
    assert not exists(size, grade, vectors, largest - 1), seed
    assert (plan["lower_bound"], plan["minimal"]) == (largest, True), seed
    assert plan["triangularizable"] == (largest == 1) == ("proof" not in plan), seed
    if largest == 1:
        return "none"
    return (
        "cases" if len(plan["proof"]) > 1 else "weights" if "score" in plan["reason"] else "words"
    )


if __name__ == "__main__":
    print(Counter(map(compare, range(*map(int, sys.argv[1:])))))
