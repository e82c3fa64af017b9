"""Eigenvectors with their Jordan chains, root vectors, and the bases of the null spaces."""

from collections.abc import Iterator, Sequence

from ...errors import counted
from ...fields import Rational
from ...model import DEFAULT_DIGITS, RootVector, SpectralData, Vector, Vectors
from ...model.eigenvalues import square
from ...model.vectors import stacked_vectors
from ...numerics.chains import Entry, upper_chain
from ...numerics.decimals import rounded_up
from ...numerics.roots import roots
from .display import ENTRY_DIGITS
from .eigenvalues import EIGENVALUE_DIGITS, by_irreducible, eigenvalue_text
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
    vectors: Vectors, speller: Speller, data: SpectralData | None
) -> Iterator[Element]:
    field, display, lines = speller.field, speller.display, 0
    writer = _Writer(speller, data, rounded=vectors.residual is not None)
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
    if writer.hidden:
        bound = Math(display.decimal(rounded_up(writer.hidden, 1), 1))
        yield Paragraph(("What these vectors show as 0, or leave out, may be up to ", bound, "."))
    yield from residual_paragraph(vectors.residual, speller)
    yield from _null_space(vectors.right_null_basis, "right", speller)
    yield from _null_space(vectors.left_null_basis, "left", speller)


class _Writer:
    def __init__(self, speller: Speller, data: SpectralData | None, *, rounded: bool) -> None:
        self.speller, self.display, self.field = speller, speller.display, speller.field
        self.digits = data.digits if data else 0  # of the eigenvalues, if they are rounded
        self.rounded = rounded  # the vectors are; else they are exact for the matrix as it stands
        self.eigenvalues = by_irreducible(data) if data and self.field.closure else {}
        self.hidden = Rational(0)  # bounds the parts that have no known digit, and are shown as 0
        self.letter, self.root_letter = speller.free("v", "u", "y"), speller.free("w", "z", "r")

    def order(self, root: RootVector) -> tuple[Rational, Rational]:
        point = roots(root.prime, self.field, DEFAULT_DIGITS)[0]
        return square(point), point[0]

    def elements(self, root: RootVector, infinite: bool) -> Iterator[Element]:
        display, field = self.display, self.field
        if root.prime.degree() > 1 and not field.closure:
            yield from self._root_vector(root)
            return
        roundings = display.roundings
        if field.closure:
            value, roundings = self._eigenvalue(root), display.roundings
            chain = self._chain(root, infinite)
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

    def _eigenvalue(self, root: RootVector) -> str:
        display, digits = self.display, min(EIGENVALUE_DIGITS, self.digits or EIGENVALUE_DIGITS)
        if listed := self.eigenvalues.get(str(root.prime)):
            return eigenvalue_text(listed, digits, display)
        point = roots(root.prime, self.field, digits)[-1]
        return display.complex(*(display.decimal(part, digits) for part in point))

    def _chain(self, root: RootVector, infinite: bool) -> list[list[str]]:
        """Return the entries of a chain over RR or CC, in the digits that are known."""
        display, most = self.display, ENTRY_DIGITS
        if self.digits and not self.rounded:  # the matrix itself is rounded
            most, display.roundings = min(most, self.digits), display.roundings + 1

        def text(entry: Entry) -> str:
            parts = [display.known(part, most) for part in entry]
            size = max(abs(part.centre) - part.error for part in entry)
            for known, (centre, error) in zip(parts, entry, strict=True):
                # A part below the digits shown of the other one needs no word.
                if known is None and (abs(centre) + error) * 10**most > size:
                    self.hidden = max(self.hidden, abs(centre) + error)
            return display.complex(parts[0] or "0", parts[1] or "0")

        digits = (self.digits or DEFAULT_DIGITS) if self.rounded and not infinite else 0
        chain = upper_chain(root, self.field, digits)
        return [list(map(text, step)) for step in chain]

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
    matrix = stacked_vectors(basis, speller.ring)
    letter, lines, claim = ("R", "columns", "P R") if side == "right" else ("L", "rows", "L P")
    yield Paragraph(
        f"The {lines} of {letter} are a minimal basis of the {side} null space, so {claim} = 0."
    )
    yield from figure_elements(
        Figure(letter, matrix.transpose() if side == "right" else matrix), speller
    )
