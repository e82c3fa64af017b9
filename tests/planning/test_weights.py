"""The exact simplex method for tiny proofs, against SciPy and brute force."""

from random import Random
from types import SimpleNamespace

import pytest
from scipy.optimize import LinearConstraint, milp

from qtri_cli.fields import RATIONALS
from qtri_cli.planning import FactorCounts
from qtri_cli.planning.smallest import propose
from qtri_cli.planning.weights import least_solution, tiny_proof
from qtri_cli.verification.proofs import proof_fault
from tests.planning.brute_force import data_of, exists, problem, vectors_of
from tests.planning.test_proofs import spectral_data


def test_the_least_solution_is_scipys(monkeypatch):
    monkeypatch.setattr("qtri_cli.planning.weights.PIVOTS", 1000)
    monkeypatch.setattr("qtri_cli.planning.weights.POLISHING_PIVOTS", 1000)
    solvable = set()
    for random in map(Random, range(200)):
        width, height = random.randint(1, 5), random.randint(1, 6)
        rows = [[random.randint(-2, 2) for _ in range(width)] for _ in range(height)]
        least = [random.randint(0, 1) for _ in rows]
        found = least_solution(rows, least)
        limits = LinearConstraint(rows, least)
        theirs = milp([1] * width, constraints=limits, integrality=1, bounds=(0, 99))
        assert (found is not None) == theirs.success
        solvable.add(theirs.success)
        if found is not None:
            assert min(found) >= 0
            for row, bound in zip(rows, least, strict=True):
                assert sum(a * w for a, w in zip(row, found, strict=True)) >= bound
            assert sum(found) == pytest.approx(theirs.fun)
    assert solvable == {True, False}


def tiny_proofs(seeds):
    """Assert that each proof passes the checker and is true, and return how many there were."""
    proved = 0
    for size, grade, primes in map(problem, seeds):
        data = spectral_data(data_of(size, grade, primes))
        for bound in (1, 2):
            if weights := tiny_proof(FactorCounts.of(data), bound):
                assert proof_fault(data, bound + 1, (weights,)) is None
                assert not exists(size, grade, vectors_of(primes), bound)
                proved += 1
    return proved


def test_tiny_proofs_are_true():
    assert tiny_proofs(range(200)) > 15


def test_random_determinants_are_proved_without_the_solver(monkeypatch):
    """The factors of a random polynomial have the degrees of a random permutation's cycles."""
    monkeypatch.setattr("qtri_cli.planning.program.solve", None)
    weighed = 0
    for random in map(Random, range(160)):
        degrees = []
        while rest := 500 - sum(degrees):
            degrees.append(random.randint(1, rest))
        simple = (0,) * 49 + (1,)
        data = SimpleNamespace(
            rank=50,
            grade=10,
            infinity=(0,) * 50,
            irreducibles=[(RATIONALS.x**degree, simple) for degree in degrees],
        )
        proposal = propose(data)
        assert proof_fault(data, proposal.largest, proposal.bounds[0].proof) is None
        weighed += "score" in proposal.bounds[0].reason
    assert weighed > 5
