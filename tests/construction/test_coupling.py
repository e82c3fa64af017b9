"""``scramble --coupled``, judged by Burnside's theorem in PARI."""

import pytest

import qtri_cli as qtri
from qtri_cli.verification.coupling import proved_coupled
from tests.support import oracle, witnesses
from tests.support.generate import random_data, random_singular_data
from tests.support.kinds import BINARY, RATIONAL, TERNARY
from tests.support.oracle import X, pari

SIMPLE = {"size": 4, "grade": 2, "elementary_divisors": [f"x - {k}" for k in range(8)]}


def is_coupled(result, kind=RATIONAL):
    """Say whether products of coefficients over an invertible combination span all matrices."""
    m, size = oracle.matrix(result["entries"], kind), len(result["entries"])
    one = oracle.value("1", kind)
    terms = [
        pari.matrix(
            size,
            size,
            [pari.polcoef(m[i, j], k, X) * one for i in range(size) for j in range(size)],
        )
        for k in range(result["grade"] + 1)
    ]
    weights = ([w // 3**k % 3 for k in range(len(terms))] for w in range(3 ** len(terms)))
    sums = (sum(term * weight for term, weight in zip(terms, own, strict=True)) for own in weights)
    base = next(total for total in sums if pari.matdet(total) != 0)
    words, flat = [pari.matid(size) * one], []
    for word in words:
        row = [word[i, j] for i in range(size) for j in range(size)]
        if (
            pari.matrank(pari.matrix(len(flat) // size**2 + 1, size**2, flat + row))
            > len(flat) // size**2
        ):
            flat += row
            words += [word * base**-1 * term for term in terms]
    return len(flat) == size**4


def test_a_plain_scramble_is_a_diagonal_problem_in_disguise():
    assert not is_coupled(qtri.scramble(SIMPLE))
    result = qtri.scramble(SIMPLE, coupled=True)
    assert is_coupled(result) and not result.notes
    assert result.to_bytes("npz") and result == qtri.scramble(SIMPLE, coupled=True)


@pytest.mark.thinned(3)
@pytest.mark.parametrize("kind", [RATIONAL, BINARY, TERNARY], ids=lambda kind: kind.name)
def test_a_matrix_without_a_note_is_coupled(kind):
    proved = 0
    for seed in range(30):
        data = random_data(kind, seed, size=2 + seed % 3, grade=2 + seed % 2)
        result = qtri.scramble(data, coupled=True, seed=seed)
        assert oracle.realizes(result, data, kind)
        if not any("coupled" in note for note in result.notes):
            proved += 1
            assert is_coupled(result, kind), data
    assert proved >= 12


def test_every_kind_of_field(kind):
    data = random_data(kind, 1, size=2, grade=3)
    assert oracle.realizes(qtri.scramble(data, coupled=True), data, kind)


@pytest.mark.parametrize("seed", range(8))
def test_minimal_indices_are_kept(seed):
    data = random_singular_data(TERNARY, seed, rank=3, grade=2)
    result = qtri.scramble(data, coupled=True, singular=True)
    assert witnesses.has_complete_data(result["entries"], data, TERNARY)


@pytest.mark.parametrize(
    ("divisors", "words"),
    [
        (["x", "x - 1", "x - 2"], "allows no coupled"),
        (["x", "x", "x", "x - 1", "x - 2", "x - 3"], "allows no coupled"),
        (["x", "x", "x - 1", "x - 1", "x - 2", "x - 3"], "may hide a block"),
    ],
)
def test_data_that_forces_blocks_gets_a_note(divisors, words):
    result = qtri.scramble({"size": 3, "elementary_divisors": divisors}, coupled=True)
    assert words in result.notes[0] and not is_coupled(result)


@pytest.mark.parametrize("field", ["QQ(t)", "GF(2)(t)"])
def test_parameters_neither_hide_a_block_nor_prevent_a_proof(field):
    def proved(entries):
        return proved_coupled(qtri.load({"field": field, "entries": entries})._output.matrix)

    assert proved([["x^2", "x"], ["t^2 + t", "x^2"]])  # though triangular at t = 0 and, mod 2, at 1
    assert not proved([["x^2 + t*x", "x + t"], [0, "x^2 + 1/t"]])
    assert not proved([["x^2", "x + 1"], ["t*x + t", "x^2"]])  # split by the square root of t


def test_count_gives_consecutive_seeds():
    suite = qtri.scramble(SIMPLE, count=3, seed=5)
    assert suite == [qtri.scramble(SIMPLE, seed=seed) for seed in (5, 6, 7)]
    assert len({matrix.render() for matrix in suite}) == 3
