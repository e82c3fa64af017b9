"""Seeded inputs, made without qtri."""

from random import Random


def random_data(kind, seed, size=None, grade=None, infinity=None):
    """Return realizable spectral data with uneven multiplicities."""
    random = Random(f"{kind.name} {seed}")
    size, grade = size or random.randint(1, 5), grade or random.randint(1, 4)
    primes = [(d, p) for d, texts in kind.irreducibles.items() for p in texts]
    primes = [primes[0], *random.sample(primes[1:], random.randint(1, len(primes) - 1))]
    if random.random() < 0.5 if infinity is None else infinity:
        primes.append((1, None))
    sequences, left = {}, size * grade
    while left:
        fitting = [(d, p) for d, p in primes if d <= left]
        degree, prime = random.choices(fitting, [d for d, _ in fitting])[0]
        row = max(random.randrange(size), random.randrange(size))
        sequences.setdefault(prime, [0] * size)[row] += 1
        left -= degree
    return {
        "field": kind.name,
        "size": size,
        "grade": grade,
        "infinity": sorted(sequences.pop(None, [])),
        "irreducibles": [{"polynomial": p, "multiplicities": m} for p, m in sequences.items()],
    }


def mixed(rows, kind, seed):
    """Return L P U for unit triangular constant L and U, as unexpanded text."""
    random = Random(seed)

    def lower_times(matrix):
        result = []
        for i, row in enumerate(matrix):
            weights = [random.choice(kind.constants) for _ in range(i)]
            above = [
                [f"({w})*({other[j]})" for w, other in zip(weights, matrix, strict=False)]
                for j in range(len(row))
            ]
            result.append(
                [
                    " + ".join([f"({entry})", *terms])
                    for entry, terms in zip(row, above, strict=True)
                ]
            )
        return result

    def transposed(matrix):
        return [list(column) for column in zip(*matrix, strict=True)]

    return transposed(lower_times(transposed(lower_times(rows))))


def random_matrix(kind, seed, shape, grade, density=1.0):
    random = Random(f"{kind.name} {seed}")

    def entry():
        terms = [
            f"({random.choice(kind.constants)})*x^{k}"
            for k in range(grade + 1)
            if random.random() < 0.7
        ]
        return " + ".join(terms) if terms and random.random() < density else "0"

    rows = [[entry() for _ in range(shape[1])] for _ in range(shape[0])]
    return {"field": kind.name, "grade": grade, "entries": rows}


def data_with_counts(size, grade, vectors):
    """Return rational data with one irreducible, x^j - 2, for each degree j."""
    listed = [{"polynomial": f"x^{j} - 2", "multiplicities": m} for j, m in vectors.items()]
    return {"size": size, "grade": grade, "irreducibles": listed}


def random_singular_data(kind, seed, rank=None, grade=None):
    """Return realizable complete data with a minimal index on one side at least."""
    random = Random(f"singular {kind.name} {seed}")
    rank = random.randint(0, 4) if rank is None else rank
    grade = random.randint(0 if seed % 9 == 0 else 1, 4) if grade is None else grade
    counts = random.choice(
        [(a, b) for a in range(4) for b in range(4) if a + b and (rank or a * b)]
    )
    indices = [[0] * count for count in counts]
    primes = [(1, None), *((d, p) for d, texts in kind.irreducibles.items() for p in texts)]
    primes = random.sample(primes, random.randint(1, len(primes)))
    share, sequences, left = random.random(), {}, rank * grade
    while left:
        degree, prime = random.choice(primes)
        if random.random() < share or degree > left:
            side, degree = random.choice([own for own in indices if own]), 1
            side[max(random.randrange(len(side)) for _ in range(2))] += 1
        else:
            sequences.setdefault(prime, [0] * rank)[random.randrange(rank)] += 1
        left -= degree
    return {
        "field": kind.name,
        "shape": [rank + count for count in counts],
        "rank": rank,
        "grade": grade,
        "infinity": sorted(sequences.pop(None, [])),
        "irreducibles": [{"polynomial": p, "multiplicities": m} for p, m in sequences.items()],
        "left_minimal_indices": indices[0],
        "right_minimal_indices": indices[1],
    }
