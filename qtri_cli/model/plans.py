"""What is known about the diagonal blocks, and how the factors are piled on them."""

from typing import NamedTuple, TypeAlias

Pile: TypeAlias = tuple[tuple[int, int], ...]  # (degree, count) on one position, by falling degree
Stack: TypeAlias = tuple[tuple[Pile, ...], ...]  # the piles of each diagonal block


def height(pile: Pile) -> int:
    return sum(degree * count for degree, count in pile)


class GapTest(NamedTuple):
    """One of the paper's tests for a triangular form: does ``vector`` majorize ``gap``?"""

    name: str
    decisive: bool  # whether failing it rules a triangular form out
    vector: tuple[int, ...]
    gap: tuple[int, ...]
    holds: bool


class Weights(NamedTuple):
    """A score for blocks that closes one case of a proof; docs/proofs.md defines it."""

    row: int
    factors: tuple[tuple[int, int], ...] = ()  # (degree, weight)
    excess: tuple[tuple[int, int, int], ...] = ()  # (degree, level, weight)
    assumptions: tuple[int, ...] = ()  # a weight for each split above this case, outermost first


class Split(NamedTuple):
    """Two cases: at most so many blocks have this size and hold these factors, or more do."""

    size: int
    holding: tuple[tuple[int, int], ...]  # (degree, least count)
    at_most: int


Proof: TypeAlias = tuple[Weights | Split, ...]  # a split precedes the steps of its two cases


DIAGONAL_METHODS = ("blocks", "weights", "exhaustion")


class DiagonalProof(NamedTuple):
    """What rules out a diagonal matrix; docs/proofs.md defines it."""

    method: str  # one of DIAGONAL_METHODS; only "weights" has the other two
    row: int = 0
    divisors: tuple[tuple[int, int, int], ...] = ()  # (number of a kind of prime, degree, weight)


# For each row, the number and the exponent of each of its primes. Infinity is numbered last.
Uncoupled: TypeAlias = tuple[tuple[tuple[int, int], ...], ...]


class Plan(NamedTuple):
    """What is known about the size of the diagonal blocks, and about a diagonal form."""

    largest_block: int
    lower_bound: int
    minimal: bool
    triangularizable: bool | None
    reason: str
    test: GapTest | None = None
    proof: Proof | None = None  # that some block has size ``lower_bound`` or more
    diagonal: bool | None = None  # whether this realization is; None if the plan does not say
    diagonalizable: bool | None = None  # whether any is
    diagonal_reason: str = ""  # why none is
    diagonal_proof: DiagonalProof | None = None

    def as_diagonal(self) -> "Plan":
        return self._replace(diagonal=True, diagonalizable=True)


class Layout(NamedTuple):
    """A plan, with the factors piled on the diagonal in a way that meets it."""

    plan: Plan
    stack: Stack
    grade: int
    uncoupled: Uncoupled = ()  # the last blocks, which are alone in their rows and columns

    @property
    def blocks(self) -> tuple[int, ...]:
        return tuple(map(len, self.stack))


def cited(result: str) -> str:
    """Return the source of a numbered result of the paper, which ``qtri --help`` names in full."""
    return f"(Anguas et al., {result})"
