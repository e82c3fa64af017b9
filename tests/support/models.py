"""Small models with what troubles a numerical eigensolver, as files of exact coefficients."""

from fractions import Fraction
from random import Random

import numpy as np

KINDS = [
    "dense", "sparse", "complex", "massless", "singular mass", "floating", "undamped",
    "gyroscopic", "nearly undamped", "palindromic", "hermitian", "close", "multiple", "chain",
    "nearly chain", "fractions", "triangular",
]  # fmt: skip


def troubled_model(seed):
    """Return the kind and the file. Half of the models are scaled, over up to 30 decades."""
    random, kind = Random(seed), KINDS[seed % len(KINDS)]
    size, degree = random.randint(2, 5), random.randint(1, 3)
    tiny = Fraction(1, 10 ** random.randint(3, 60))

    def draw(share=1.0, rows=size, columns=size):
        cells = [random.randint(-9, 9) * (random.random() < share) for _ in range(rows * columns)]
        return np.array(cells, object).reshape(rows, columns)

    def definite():
        return (root := draw()) @ root.T + np.eye(size, dtype=int)

    def skew():
        return (root := draw()) - root.T

    terms = [draw(0.5 if kind == "sparse" else 1) for _ in range(degree + 1)]
    imaginary = [0 * term for term in terms]
    if kind == "complex":
        imaginary = [draw() for _ in terms]
    elif kind == "hermitian":
        terms, imaginary = [term + term.T for term in terms], [skew() for _ in terms]
    elif kind == "massless":
        for term in terms[random.randint(1, degree) :]:
            term[:, 0] = 0
    elif kind == "singular mass":
        terms[-1] = draw(1, size, size - 1) @ draw(1, size - 1) + random.choice([0, tiny]) * draw()
    elif kind == "floating":
        root = draw(1, size, size - 1)
        terms = [
            root @ root.T + random.choice([0, tiny]) * draw(),
            draw(random.random()),
            definite(),
        ]
    elif kind in ("undamped", "gyroscopic", "nearly undamped"):
        middle = skew() * (kind != "undamped") + tiny * draw() * (kind == "nearly undamped")
        terms = [definite(), middle, definite()]
    elif kind == "palindromic":
        terms = [first + second.T for first, second in zip(terms, terms[::-1], strict=True)]
        terms[0] = terms[0] + random.choice([0, tiny]) * draw()
    elif kind in ("close", "multiple", "chain", "nearly chain"):
        half, gap = random.randint(1, 3), tiny * (kind in ("close", "nearly chain"))
        size, link = 2 * half, np.array([[0, "chain" in kind], [0, 0]], int)
        left, right = (np.triu(draw(1, size, size), 1) + np.eye(size, dtype=int) for _ in range(2))
        terms = [np.kron(np.eye(2, dtype=int), draw(1, half, half)) for _ in terms]
        terms[0] = terms[0] + np.kron(link, draw(1, half, half)) + gap * draw(1, size, size)
        terms = [left.T @ left @ term @ right @ right.T for term in terms]
    elif kind in ("fractions", "triangular"):
        for term in terms:
            term[1:, 0] = 0
        if kind == "fractions":
            left, right = draw(), draw()
            terms = [left @ term @ right for term in terms]
    if kind not in ("complex", "hermitian"):
        imaginary = [0 * term for term in terms]
    decades = random.choice([0, 0, 3, 15])
    rows, columns = (
        np.array([Fraction(10) ** random.randint(-decades, decades) for _ in range(size)])
        for _ in range(2)
    )
    if kind in ("hermitian", "gyroscopic", "palindromic"):
        columns = rows
    unit = Fraction(10) ** (random.randint(-decades, decades) * (kind != "palindromic"))
    scales = [np.outer(rows, columns) * unit**power for power in range(len(terms))]
    coefficients = [
        [[f"{a} + ({b})*I" if b else str(a) for a, b in zip(*row, strict=True)] for row in rows]
        for term, other, scale in zip(terms, imaginary, scales, strict=True)
        for rows in [zip(term * scale, other * scale, strict=True)]
    ]
    field = "CC" if kind in ("complex", "hermitian") or random.random() < 0.2 else "RR"
    return kind, {"field": field, "coefficients": coefficients}
