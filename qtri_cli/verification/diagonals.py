"""The checker of claims about diagonal forms; docs/proofs.md has the mathematics.

It works in integers, from the spectral data alone, and shares no code with the planner.
"""

from collections import Counter
from collections.abc import Iterator
from itertools import accumulate

from ..model import Check, Plan, PolyMatrix, SpectralData
from ..model.plans import DiagonalProof, Uncoupled
from .proofs import MAX_STEPS, proof_fault

Kind = tuple[int, ...]  # the degrees of one prime's elementary divisors, ascending


def is_diagonal(matrix: PolyMatrix) -> bool:
    return all(row.keys() <= {i} for i, row in enumerate(matrix.rows))


def uncoupled_fault(data: SpectralData, rows: Uncoupled) -> str | None:
    """Say why these rows are not full, or not made of distinct elementary divisors of the data."""
    primes = [*((p.degree(), m) for p, m in data.irreducibles), (1, data.infinity)]
    spare = Counter((k, e) for k, (_, own) in enumerate(primes) for e in filter(None, own))
    spare.subtract(divisor for row in rows for divisor in row)
    if min(spare.values(), default=0) < 0:
        return "they hold a divisor that the data lacks"
    for row in rows:
        if len(dict(row)) < len(row) or sum(primes[k][0] * e for k, e in row) != data.grade:
            return "a row is not full, or holds two powers of one irreducible"
    left = Counter(k for k, _ in spare.elements())
    if max(left.values(), default=0) > data.rank - len(rows):
        return "they leave an irreducible more divisors than rows"
    return None


def diagonal_check(plan: Plan, matrix: PolyMatrix, data: SpectralData) -> Check:
    """Confirm what a plan says on whether the matrix is diagonal, and whether any can be."""
    problems = list(_problems(plan, is_diagonal(matrix), data))
    summary = "the matrix is diagonal" if plan.diagonal else "the matrix is not diagonal"
    summary += ", which is proved unavoidable" if plan.diagonalizable is False else ""
    return Check("diagonal", not problems, "; ".join(problems) or summary)


def _problems(plan: Plan, diagonal: bool, data: SpectralData) -> Iterator[str]:
    if plan.diagonal is not None and plan.diagonal != diagonal:
        yield (
            "expected a matrix that is not diagonal, found a diagonal one"
            if diagonal
            else "expected a diagonal matrix, found a nonzero entry off the diagonal"
        )
    if plan.diagonalizable and not diagonal:
        yield "expected a diagonal matrix to show that one exists, found none"
    denied = plan.diagonalizable is False or plan.diagonal_proof is not None
    if denied and (fault := diagonal_fault(data, plan)):
        yield f"expected a proof that no diagonal form exists, found that {fault}"


def diagonal_fault(data: SpectralData, plan: Plan) -> str | None:
    """Say why the plan's ``diagonal_proof`` does not rule out a diagonal matrix with the data."""
    if (proof := plan.diagonal_proof) is None:
        return "the plan has no diagonal_proof"
    if not data.regular:
        return "the matrix is singular"
    if proof.method == "blocks":
        return "the plan has no proof" if plan.proof is None else proof_fault(data, 2, plan.proof)
    checker = _Checker(data)
    try:
        return checker.weights_fault(proof) if proof.method == "weights" else checker.dealing()
    except _LimitError:
        return f"it takes more than the limit of {MAX_STEPS:,} steps to check"


class _LimitError(Exception):
    pass


class _Checker:
    def __init__(self, data: SpectralData) -> None:
        self.rows, self.grade, self.steps = data.rank, data.grade, 0
        primes = [(1, data.infinity), *((p.degree(), m) for p, m in data.irreducibles)]
        kinds = (tuple(sorted(degree * e for e in own if e)) for degree, own in primes)
        self.primes: list[Kind] = sorted(filter(None, kinds))

    def spend(self, steps: int) -> None:
        self.steps += steps
        if self.steps > MAX_STEPS:
            raise _LimitError

    def weights_fault(self, proof: DiagonalProof) -> str | None:
        kinds, weights = Counter(self.primes), Counter[tuple[Kind, int]]()
        numbered = dict(enumerate(kinds, 1))
        for number, degree, weight in proof.divisors:
            if degree not in numbered.get(number, ()):
                return "it names a divisor that the data lacks"
            weights[numbered[number], degree] += weight
        supply = proof.row * self.rows
        supply += sum(w * kind.count(j) * kinds[kind] for (kind, j), w in weights.items())
        if supply >= 0:
            return f"the supply is {supply}, which is not negative"
        if all(degree > self.grade for _, degree in weights) and proof.row >= 0:
            return None  # no row holds a weighted divisor
        least = {0: proof.row}  # the least score of a row so far, by its degree
        for kind in self.primes:
            prices = {degree: weights[kind, degree] for degree in set(kind)}
            self.spend(len(least) * (1 + len(prices)))
            before, least = least, dict(least) if len(kind) < self.rows else {}
            for load, score in before.items():
                for degree, price in prices.items():
                    if (new := load + degree) <= self.grade:
                        least[new] = min(least.get(new, score + price), score + price)
        return "a full row has a negative score" if least.get(self.grade, 0) < 0 else None

    def dealing(self) -> str | None:
        """Deal the primes in every way, and say so if one way fills all rows.

        A state lists what each row lacks of the grade. It is dropped if a row that is done with
        this prime lacks a degree that no choice from the later primes has.
        """
        primes = sorted(self.primes, key=lambda kind: kind[::-1])  # dealt from the end
        self.spend(sum(map(len, primes)) * (1 + self.grade // 256))
        sums = list(accumulate(primes, self.widened, initial=1))
        states = {(self.grade,) * self.rows}
        for kind, later in zip(reversed(primes), reversed(sums[:-1]), strict=True):
            pairs: set[tuple[Kind, Kind]] = {(state, ()) for state in states}  # waiting, served
            for degree in reversed(kind):
                earlier, pairs = pairs, set()
                for waiting, served in earlier:
                    for lack in set(waiting):
                        self.spend(10 + self.rows // 2)
                        if lack >= degree and later >> (lack - degree) & 1:
                            i = waiting.index(lack)
                            now = tuple(sorted((*served, lack - degree)))
                            pairs.add((waiting[:i] + waiting[i + 1 :], now))
            states = {
                tuple(sorted(waiting + served))
                for waiting, served in pairs
                if all(later >> lack & 1 for lack in set(waiting))
            }
        return "one way of dealing fills all rows" if (0,) * self.rows in states else None

    def widened(self, sums: int, kind: Kind) -> int:
        """Return a bit set of sums up to the grade, with one more prime to choose from."""
        result = sums
        for degree in set(kind):
            result |= sums << degree
        return result & ((2 << self.grade) - 1)
