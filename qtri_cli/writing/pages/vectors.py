"""Eigenvectors with their Jordan chains, root vectors, and the bases of the null spaces."""

from collections.abc import Iterator, Sequence

from ...errors import counted
from ...fields import Point, Rational
from ...model import DEFAULT_DIGITS, Accuracy, PolyMatrix, RootVector, Vector, Vectors
from ...model.eigenvalues import square
from ...model.matrix import sparse
from ...numerics.chains import upper_chain
from ...numerics.roots import roots
from .eigenvalues import EIGENVALUE_DIGITS
from .elements import Element, Equation, Equations, Grid, Math, Omission, Paragraph
from .figures import Figure, figure_elements
from .forms import residual_paragraph
from .listings import equal_runs, lines_of
from .speller import Speller

MAX_LINES = 80  # of all the vectors, unless the reader asks for them alone
MAX_WHOLE_LINES = 2000
MAX_VECTOR_LINES = 6
MAX_UPRIGHT = 12  # entries
_FIRST_ENTRIES = 4  # of a longer vector


def vector_elements(
    vectors: Vectors, speller: Speller, accuracy: Accuracy | None
) -> Iterator[Element]:
    field, display, lines = speller.field, speller.display, 0
    writer = _Writer(speller, accuracy or Accuracy(DEFAULT_DIGITS))
    finite = sorted(vectors.finite, key=writer.order) if field.closure else vectors.finite
    chains = [(root, False) for root in finite] + [(root, True) for root in vectors.infinite]
    if not chains:
        yield Paragraph("There are no eigenvalues, and so no eigenvectors.")
    elif not field.closure and any(root.prime.degree() > 1 for root in finite):
        w, p = writer.root_letter, speller.free("p", "f", "g")
        yield Paragraph(
            f"A root vector {w} of order k at an irreducible {p} makes P {w} divisible by {p}^k."
        )
    for shown, (root, infinite) in enumerate(chains):
        if lines > (MAX_WHOLE_LINES if speller.whole else MAX_LINES):
            more = counted(len(chains) - shown, "more chain")
            yield Omission(f"For {more}, use {speller.fuller}.")
            break
        for element in writer.elements(root, infinite):
            rows = element.rows if isinstance(element, Equations) else [None]
            lines += sum(lines_of(row.value, display) if row else 1 for row in rows)
            lines += len(element.cells) if isinstance(element, Grid) else 0
            yield element
    if field.closure == 2 and any(root.prime.degree() == 2 for root in finite):
        yield Paragraph("The conjugate of an eigenvalue has the conjugate vectors.")
    yield from residual_paragraph(vectors.residual, speller)
    yield from _null_space(vectors.right_null_basis, "right", speller)
    yield from _null_space(vectors.left_null_basis, "left", speller)


class _Writer:
    def __init__(self, speller: Speller, accuracy: Accuracy) -> None:
        self.speller, self.display, self.field = speller, speller.display, speller.field
        self.digits, self.of_modulus = accuracy
        self.letter, self.root_letter = speller.free("v", "u", "y"), speller.free("w", "z", "r")

    def order(self, root: RootVector) -> tuple[Rational, Rational]:
        point = roots(root.prime, self.field, self.digits)[0]
        return square(point), point[0]

    def elements(self, root: RootVector, infinite: bool) -> Iterator[Element]:
        display, field = self.display, self.field
        if root.prime.degree() > 1 and not field.closure:
            yield from self._root_vector(root)
            return
        roundings = display.roundings
        if field.closure:
            point, numbers = upper_chain(root, field, self.digits)
            point = self._denoised([point])[0] if self.of_modulus else point
            value = display.complex(*point, min(EIGENVALUE_DIGITS, self.digits))
            chain = [[display.complex(*z) for z in self._denoised(step)] for step in numbers]
        else:
            value = display.scalar(-root.prime[0], field)
            scalars = root.jordan_chain(field)
            chain = [[self.speller.text(field.polynomial([c])) for c in step] for step in scalars]
        relation = display.relation(roundings)
        at = Math(display.infinity if infinite else value)
        if root.order == 1:
            yield Paragraph(("At ", at, ", an eigenvector:"))
            steps = {self.letter: chain[0]}
            if self._stands(chain[0]):
                yield Grid(f"{self.letter} {relation}", [[entry] for entry in chain[0]])
                return
        else:
            chain_of = f", a Jordan chain of length {root.order} with the eigenvector "
            yield Paragraph(("At ", at, chain_of, Math(display.indexed(self.letter, 1)), ":"))
            steps = {label: chain[run[0]] for label, run in equal_runs(self.letter, chain, display)}
        yield Equations([Equation(k, relation, self._column(step)) for k, step in steps.items()])

    def _root_vector(self, root: RootVector) -> Iterator[Element]:
        speller, display = self.speller, self.display
        index = speller.primes.index(root.prime) if root.prime in speller.primes else None
        text = speller.expanded(root.prime)
        if index is not None and (not text or display.length(text) > display.line // 2):
            yield from speller.define(speller.naming([index]))
            text = speller.names[index]
        at = Math(text or speller.outline(root.prime))
        yield Paragraph(("At ", at, f", a root vector of order {root.order}:"))
        value = self._column([speller.text(entry) for entry in root.vector])
        yield Equations([Equation(self.root_letter, "=", value)])

    def _denoised(self, vector: Sequence[Point]) -> list[Point]:
        """Return the vector with 0 for the parts that are only the error of rounding."""
        largest = max(abs(part) for z in vector for part in z)
        noise, zero = largest / 10 ** max(self.digits - 6, 6), Rational(0)
        return [(a if abs(a) > noise else zero, b if abs(b) > noise else zero) for a, b in vector]

    def _stands(self, entries: Sequence[str]) -> bool:
        """Say whether to show the vector upright, as it overfills a line but is not tall."""
        display, room = self.display, self.display.matrix_room
        lengths = map(display.length, entries)
        wraps = display.length(display.column(entries)) > room
        return wraps and len(entries) <= MAX_UPRIGHT and max(lengths) < room - 4

    def _column(self, entries: Sequence[str]) -> str:
        """Return the vector, or the start of a long one."""
        display, text = self.display, self.display.column(entries)
        most = MAX_VECTOR_LINES * (10 if self.speller.whole else 1)
        if lines_of(text, display) <= most or len(entries) <= _FIRST_ENTRIES:
            return text
        display.cuts += 1
        rest = display.words(f"[{len(entries) - _FIRST_ENTRIES} more]")
        return display.column([*entries[:_FIRST_ENTRIES], f"{display.dots} {rest}"])


def _null_space(basis: Sequence[Vector], side: str, speller: Speller) -> Iterator[Element]:
    if not basis:
        return
    matrix = PolyMatrix.of_least_grade(speller.ring, list(map(sparse, basis)), len(basis[0]))
    letter, lines, claim = ("R", "columns", "P R") if side == "right" else ("L", "rows", "L P")
    yield Paragraph(
        f"The {lines} of {letter} are a minimal basis of the {side} null space, so {claim} = 0."
    )
    yield from figure_elements(
        Figure(letter, matrix.transpose() if side == "right" else matrix), speller
    )
