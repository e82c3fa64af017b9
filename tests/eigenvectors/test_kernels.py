"""Eigenvectors in balls: against the exact ones, and against PARI's at high precision."""

from random import Random

import flint
import pytest

import qtri_cli as qtri
from qtri_cli.eigenvectors import root_vectors
from qtri_cli.fields import RATIONALS
from qtri_cli.numerics import kernels
from tests.support import oracle
from tests.support.oracle import pari


def awkward_matrix(seed):
    """Sparse or dense, perhaps badly scaled, or with eigenvalues that doubles cannot part."""
    random = Random(seed)
    size, grade, fill = random.randint(1, 6), random.randint(1, 3), random.choice([0.2, 0.5, 1])
    field, unit = random.choice([("RR", "1"), ("RR", "sqrt(2)"), ("CC", "1"), ("CC", "I")])

    def entry():
        terms = (f"({random.randint(-3, 3)} + {random.randint(0, 1)}*{unit})" for _ in range(4))
        return " + ".join(f"{c}*x^{k}" for k, c in zip(range(grade + 1), terms, strict=False))

    rows = [
        [entry() if i == j or random.random() < fill else "0" for j in range(size)]
        for i in range(size)
    ]
    if random.random() < 0.3:  # the same oscillator everywhere, weakly coupled
        own, weak = entry(), random.choice([6, 12, 14, 16, 20, 70])
        rows = [
            [f"({p})/10^{weak}" + f" + {own}" * (i == j) for j, p in enumerate(row)]
            for i, row in enumerate(rows)
        ]
    spread = random.choice([0, 0, 8, 20, 200])
    left, right = ([random.randint(-spread, spread) for _ in rows] for _ in "lr")
    entries = [
        [f"({p})*1e{left[i] + right[j]}" for j, p in enumerate(row)] for i, row in enumerate(rows)
    ]
    return {"field": field, "entries": entries}, random.choice([5, 30, 30, 80])


def vectors(matrix, digits, least_size):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(root_vectors, "ENCLOSED_FROM", least_size)
        return qtri.analyze(matrix, digits=digits, vectors=True)["vectors"]


def assert_both_ways_agree(matrix, digits):
    """Either may give 0 for an entry that lies below the last digit of all those that both give."""
    found = [vectors(matrix, digits, least_size)["finite"] for least_size in (1, 100)]
    for first, second in zip(*found, strict=True):
        assert first["polynomial"] == second["polynomial"]
        root = oracle.value(first["polynomial"]).polroots(precision=1000)[0]
        kept, dropped = [], []
        for pair in zip(first["vector"], second["vector"], strict=True):
            assert pair[0] == pair[1] or "0" in pair
            if pair != ("0", "0"):
                size = max(abs(oracle.value(entry).subst("x", root)) for entry in pair)
                (dropped if "0" in pair else kept).append(size)
        assert all(size * 10 ** max(digits, 16) < min(kept) for size in dropped)


@pytest.mark.filterwarnings("ignore")
def test_balls_that_are_too_wide_to_show_any_entry_are_refined():
    assert_both_ways_agree(*awkward_matrix(95))


@pytest.mark.sweep
@pytest.mark.filterwarnings("ignore")
def test_balls_give_the_digits_of_the_exact_vectors(monkeypatch):
    calls = {"doubles": 0, "balls": 0}

    def counted(name, function):
        def call(*arguments):
            calls[name] += 1
            return function(*arguments)

        return call

    monkeypatch.setattr(kernels._Bordered, "solve", counted("doubles", kernels._Bordered.solve))
    monkeypatch.setattr(kernels, "_solve_in_balls", counted("balls", kernels._solve_in_balls))
    for seed in [*range(40), 235]:  # in the last, a divisor's ball comes too close to zero
        assert_both_ways_agree(*awkward_matrix(seed))
    assert min(calls.values()) > 20


@pytest.mark.parametrize("weak", [0, 8, 11, 13, 15, 30])
@pytest.mark.parametrize("seed", range(3))
def test_the_balls_hold_paris_eigenvector(seed, weak):
    """The matrix is xI - I - A / 10^weak, and has the eigenvectors of A."""
    random, size = Random(seed), 5
    flat = [random.randint(-9, 9) for _ in range(size**2)]
    values, columns = pari.matrix(size, size, flat).mateigen(1, precision=1024)
    scale = flint.fmpq(1, 10**weak)
    rows = [
        {
            j: RATIONALS.polynomial([-scale * flat[size * i + j] - (i == j), int(i == j)])
            for j in range(size)
        }
        for i in range(size)
    ]

    def ball(number):
        parts = (int((part * 2**900).floor()) for part in (number.real(), number.imag()))
        return flint.acb(*parts) / 2**900

    for value, column in zip(values, columns, strict=True):
        with flint.ctx.workprec(300):
            root = 1 + ball(value) * scale * flint.arb(1, 2.0**-280)
            found = [entry[0] for entry in kernels.Kernels(rows, RATIONALS)(root)]
        with flint.ctx.workprec(1000):
            true = list(map(ball, column))
            for own, entry in zip(found[1:], true[1:], strict=True):
                assert (own / found[0]).contains(entry / true[0])
                assert not (own / found[0]).contains(entry / true[0] + 1e-30)
