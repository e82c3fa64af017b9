"""Seeded inputs. The same arguments give the same file on every machine."""

from bisect import bisect
from itertools import accumulate, pairwise
from random import Random

from flint import fmpz_poly

import qtri_cli as qtri

# Five irreducibles of degree 1 to 3 over each field.
_IRREDUCIBLES = {
    "QQ": ["x - 1", "x + 2", "x^2 + 1", "x^2 - x - 1", "x^3 - 2"],
    "GF(65521)": ["x - 1", "x + 2", "x^2 - 17", "x^2 - 68", "x^3 - 17"],
}


def _degree(polynomial):
    lead = polynomial.split()[0]
    return int(lead.partition("^")[2] or 1)


def _coefficient(field, random):
    if field == "GF(2^8)":
        bits = [f"a^{k}" for k in range(8) if random.random() < 0.5]
        return f"({' + '.join(bits) or 0})"
    if field == "QQ(sqrt(2))":
        return f"({random.randint(-9, 9)} {random.randint(-9, 9):+}*sqrt(2))"
    if field.startswith("GF"):
        return str(random.randrange(int(field[3:-1])))
    return str(random.randint(-9, 9))


def random_matrix(field, size, grade, seed=0):
    """Dense, with coefficients from the whole of a finite field, or from -9 to 9."""
    random = Random(f"random {field} {size} {grade} {seed}")

    def entry():
        terms = (f"{_coefficient(field, random)}*x^{k}" for k in range(grade, -1, -1))
        return " + ".join(terms).replace("+ -", "- ")

    return {"field": field, "entries": [[entry() for _ in range(size)] for _ in range(size)]}


def uneven_data(field, size, grade, polynomials, random, steep=False):
    """Deal factors at random to rows until the index sum is right.

    A row's chance rises linearly with its number or, if steep, doubles from row to row.
    """
    sequences, left = {polynomial: [0] * size for polynomial in polynomials}, size * grade
    chances = list(accumulate(2**row if steep else 2 * row + 1 for row in range(size)))
    while left:
        polynomial = random.choice([p for p in sequences if _degree(p) <= left])
        sequences[polynomial][bisect(chances, random.randrange(chances[-1]))] += 1
        left -= _degree(polynomial)
    listed = [{"polynomial": p, "multiplicities": m} for p, m in sequences.items() if any(m)]
    return {"field": field, "size": size, "grade": grade, "irreducibles": listed}


def repeated_data(field, size, grade, seed=0, steep=False):
    random = Random(f"repeated {field} {size} {grade} {seed}")
    return uneven_data(field, size, grade, _IRREDUCIBLES[field], random, steep)


def disturbed_diagonal(size, grade, moves, seed=0):
    """The data of a rational diagonal matrix, after so many tries to make it more uneven.

    Each moves a factor to a chain of its prime that is no shorter, and that still fits a row.
    """
    random = Random(f"diagonal {size} {grade} {seed}")
    sequences = {polynomial: [0] * size for polynomial in _IRREDUCIBLES["QQ"]}
    for row in range(size):
        left = grade
        while left:
            polynomial = random.choice([p for p in sequences if _degree(p) <= left])
            sequences[polynomial][row] += 1
            left -= _degree(polynomial)
    for _ in range(moves):
        polynomial, own = random.choice(list(sequences.items()))
        i, j = random.randrange(size), random.randrange(size)
        if 0 < own[i] <= own[j] < grade // _degree(polynomial):
            own[i] -= 1
            own[j] += 1
    listed = [{"polynomial": p, "multiplicities": m} for p, m in sequences.items()]
    return {"size": size, "grade": grade, "irreducibles": listed}


def repeated_matrix(field, size, grade, seed=0):
    """A dense scramble of ``repeated_data``, without the answer that it carries."""
    scrambled = qtri.scramble(repeated_data(field, size, grade, seed), seed=seed)
    return {key: scrambled[key] for key in ("field", "grade", "entries")}


MATRICES = {"random": random_matrix, "repeated": repeated_matrix}


def eight_irreducibles(size, grade, seed, steep):
    """Rational data with eight irreducibles of degree up to 5 and coefficients up to 3."""
    random = Random(f"eight {size} {grade} {seed}")
    polynomials = {}
    while len(polynomials) < 8:
        degree = random.randint(1, 5) if polynomials else 1
        candidate = fmpz_poly([*(random.randint(-3, 3) for _ in range(degree)), 1])
        if [exponent for _, exponent in candidate.factor()[1]] == [1]:
            polynomials[str(candidate)] = None
    return uneven_data("QQ", size, grade, polynomials, random, steep)


def damped_chain(masses, field):
    """A chain of masses with springs and dampers between neighbours, in decimals."""
    random = Random(f"chain {masses}")
    mass, damper, spring = ([random.randint(10, 99) / 10 for _ in range(masses + 1)] for _ in "mck")
    rows = [["0"] * masses for _ in range(masses)]
    for i, row in enumerate(rows):
        row[i] = (
            f"{mass[i]}*x^2 + ({damper[i]} + {damper[i + 1]})/10*x + {spring[i]} + {spring[i + 1]}"
        )
        if i:
            row[i - 1] = rows[i - 1][i] = f"-{damper[i]}/10*x - {spring[i]}"
    return {"field": field, "entries": rows}


def degree_classes(size, grade, classes, top, seed):
    """Rational data with one irreducible for each of so many degrees up to ``top``."""
    random = Random(f"classes {size} {grade} {classes} {seed}")
    while True:
        degrees = random.sample(range(1, top + 1), classes)
        weights = [random.random() for _ in degrees]
        sequences, left = {j: [0] * size for j in degrees}, size * grade
        while left >= min(degrees):
            if (j := random.choices(degrees, weights)[0]) <= left:
                sequences[j][max(random.randrange(size), random.randrange(size))] += 1
                left -= j
        if left == 0:
            listed = [
                {"polynomial": f"x^{j} - 2", "multiplicities": m} for j, m in sequences.items()
            ]
            return {"size": size, "grade": grade, "irreducibles": listed}


def rectangular_matrix(field, shape, grade, seed=0):
    square = random_matrix(field, max(shape), grade, seed)
    return square | {"entries": [row[: shape[1]] for row in square["entries"][: shape[0]]]}


def triangular_matrix(size, grade, shuffled):
    """The upper triangle of a random rational matrix, perhaps with rows and columns shuffled."""
    full, random = random_matrix("QQ", size, grade)["entries"], Random(f"shuffle {size}")
    rows, columns = (random.sample(range(size), size) if shuffled else range(size) for _ in "rc")
    return {"entries": [[full[i][j] if i <= j else "0" for j in columns] for i in rows]}


def singular_data(field, rank, grade):
    """As ``repeated_data``, with one part in ``grade`` of the index sum in 14 minimal indices."""
    random = Random(f"singular {field} {rank} {grade}")
    data = uneven_data(field, rank, grade - 1, _IRREDUCIBLES[field], random)
    cuts = sorted(random.randrange(rank + 1) for _ in range(13))
    indices = [high - low for low, high in pairwise([0, *cuts, rank])]
    left, right = sorted(indices[::2]), sorted(indices[1::2])
    return {
        "field": field,
        "shape": [rank + len(left), rank + len(right)],
        "rank": rank,
        "grade": grade,
        "irreducibles": data["irreducibles"],
        "left_minimal_indices": left,
        "right_minimal_indices": right,
    }
