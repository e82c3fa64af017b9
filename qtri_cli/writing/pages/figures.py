"""A matrix on a page: whole if it fits, and else as much of it as a reader can use."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import accumulate, pairwise
from typing import NamedTuple

from ...fields import Poly
from ...model import PolyMatrix, RationalMatrix
from .display import ENTRY_DIGITS, FEW_DIGITS
from .elements import Element, Equation, Equations, Grid, Math, Omission, Paragraph, Pattern
from .listings import MAX_LISTED, diagonal_listing, lines_of, listing
from .speller import REST, Names, Product, Speller

MAX_SET_SIZE = 30  # rows or columns of a matrix in brackets
MAX_DIAGONAL_SIZE = 10  # a larger diagonal matrix is clearer as a list
MAX_LINES = 64  # of one matrix with its list of entries
_DENSE = 0.8  # with this share of nonzero entries, a picture of them tells nothing
_FIRST_ENTRIES = 6
_MAX_SHARED_LABELS = 9  # a second digit would read as a column

Place = tuple[int, int]


class Figure(NamedTuple):
    letter: str
    matrix: PolyMatrix
    shapes: Sequence[tuple[int, int]] = ()  # of its diagonal blocks
    factored: bool = False  # even where an entry is shorter multiplied out

    def edges(self, side: int) -> list[int]:
        """Return where each block's rows (0) or columns (1) begin, and where the last end."""
        return [0, *accumulate(shape[side] for shape in self.shapes)]

    def rules(self, side: int) -> set[int]:
        """Return the rows or columns with a rule before them: none in a triangular matrix."""
        if all(shape == (1, 1) for shape in self.shapes):
            return set()
        return {edge for edge in self.edges(side) if 0 < edge < self.matrix.shape[side]}

    def in_blocks(self) -> set[Place]:
        """Return the places of the nonzero entries in the diagonal blocks."""
        tops, lefts, rows = self.edges(0), self.edges(1), self.matrix.rows
        return {
            (i, j)
            for k in range(len(self.shapes))
            for i in range(tops[k], min(tops[k + 1], len(rows)))
            for j in rows[i]
            if lefts[k] <= j < lefts[k + 1]
        }


def square_shapes(sizes: Sequence[int] | None) -> list[tuple[int, int]]:
    return [(size, size) for size in sizes or ()]


def figure_elements(figure: Figure, speller: Speller) -> Iterator[Element]:
    """Yield the fullest view that fits, after the definitions of the names that it uses."""
    view, matrix = _View(figure, speller), figure.matrix
    diagonal = matrix.columns == len(matrix.rows) > 1 and all(i == j for i, j in view.entries)
    if diagonal:  # its list reads better than a matrix that was scaled down
        view.room = min(view.room, speller.display.line - 6)
    limit = MAX_DIAGONAL_SIZE if diagonal else MAX_SET_SIZE
    small = max(matrix.shape) <= limit and 3 * matrix.columns <= view.room
    if small and (elements := view.whole(diagonal) or (not diagonal and view.in_pieces())):
        yield from elements
    elif diagonal and view.entries:
        entries = [row.get(i, matrix.field.zero) for i, row in enumerate(matrix.rows)]
        yield from diagonal_listing(
            view.name, view.stem, entries, speller, figure.factored, view.over
        )
    else:
        yield from view.summary()


class _View:
    def __init__(self, figure: Figure, speller: Speller) -> None:
        self.figure, self.speller, self.display = figure, speller, speller.display
        matrix, letter = figure.matrix, figure.letter
        self.entries: dict[Place, Poly] = {
            (i, j): row[j] for i, row in enumerate(matrix.rows) for j in sorted(row)
        }
        self.name = letter
        self.over = matrix.denominator if isinstance(matrix, RationalMatrix) else None
        if matrix.degree > 0 or self.over is not None:
            self.name = self.display.matrix_name(letter, matrix.ring.variable)
        self.stem = speller.free(letter.lower(), letter)
        self.rules = figure.rules(0), figure.rules(1)
        self.room = self.display.matrix_room - len(self.rules[1])
        self.products: dict[Place, Product] = {}
        self.roundings = self.display.roundings

    def whole(self, diagonal: bool) -> list[Element] | None:
        """Return the matrix with every entry in its place, and as few names as that needs."""
        speller, display = self.speller, self.display
        products = self._factor()
        for names in ({}, speller.names_for(products), speller.names_for(products, 1)):
            if elements := self._fitting(names, tight=False):
                return elements
        if diagonal:
            return None
        display.digits = FEW_DIGITS
        self._factor()
        elements = self._fitting({}, tight=False) or self._fitting({}, tight=True)
        display.digits = ENTRY_DIGITS
        return elements

    def _fitting(self, names: Names, tight: bool) -> list[Element] | None:
        texts = self._texts(names)
        cells = self._cells(texts, tight)
        if None in texts.values() or self.display.width(cells) > self.room:
            return None
        return [*self._define(names), self._grid(cells)]

    def _factor(self) -> list[Product]:
        factored, always = self.speller.factored, self.figure.factored
        self.roundings = self.display.roundings
        self.products = {
            at: factored(entry, always, self.over) for at, entry in self.entries.items()
        }
        return list(self.products.values())

    def in_pieces(self) -> list[Element] | None:
        """Return the matrix with its long entries listed below it, or in bands of columns."""
        names = self.speller.names_for(self._factor())
        texts = self._texts(names)
        cells = self._cells(texts, tight=False)
        long = self._abbreviate(cells, texts)
        mostly = 2 * len(long) > len(texts) or self.figure.matrix.degree == 0
        bands = None if None in texts.values() else self._bands(self._cells(texts, tight=False))
        if mostly and bands:
            return [*self._define(names), *bands]
        lines = len(cells) + sum(lines_of(texts[at] or "", self.display) for at in long)
        unwritten = sum(text is None for text in texts.values()) if len(texts) > 9 else 0
        if self.display.width(cells) > self.room or lines > MAX_LINES or unwritten > len(texts) / 2:
            elements = self._with_shared_labels(texts) or bands
            return elements and [*self._define(names), *elements]
        outline = self.speller.outline
        rows = [
            Equation(
                self._label(at), self._relation(), texts[at] or outline(self.entries[at], self.over)
            )
            for at in long
        ]
        return [*self._define(names), self._grid(cells, True), Equations(rows, "where")]

    def _with_shared_labels(self, texts: Mapping[Place, str | None]) -> list[Element] | None:
        """Return the matrix with one short label for all equal entries, the longest first."""
        display, stem = self.display, self.speller.free("p", "r", "w")
        distinct = list(dict.fromkeys(text for text in texts.values() if text))
        if None in texts.values():
            return None
        for limit in sorted(set(map(display.length, distinct)), reverse=True):
            long = [text for text in distinct if display.length(text) >= limit]
            if len(long) > _MAX_SHARED_LABELS:
                break
            labels = {text: display.indexed(stem, k) for k, text in enumerate(long, 1)}
            cells = self._cells({at: labels.get(t or "", t) for at, t in texts.items()}, False)
            if display.width(cells) <= self.room:
                rows = [Equation(label, self._relation(), text) for text, label in labels.items()]
                return [self._grid(cells, True), Equations(rows, "where")]
        return None

    def summary(self) -> Iterator[Element]:
        """Yield the pattern of nonzero entries, and the entries that tell the most."""
        figure, entries, matrix = self.figure, self.entries, self.figure.matrix
        letter, degrees = Math(figure.letter), {entry.degree() for entry in entries.values()}
        if not entries:
            yield Paragraph((letter, " is zero."))
            return
        size = len(matrix.rows) * matrix.columns
        if len(entries) >= _DENSE * size:
            kind = f"of degree up to {max(degrees)}" if max(degrees) else "all constant"
            if self.over is not None:
                kind = f"over a common denominator of degree {self.over.degree()}"
            yield Paragraph((letter, f" is dense, with {len(entries):,} nonzero entries, {kind}."))
        else:
            yield from self._pattern()
        if len(entries) <= MAX_LISTED:
            places, opening = list(entries), "Its nonzero entries are"
        elif figure.shapes and max(map(max, figure.shapes)) <= 2:
            places, opening = sorted(figure.in_blocks()), "Its diagonal blocks hold"
        else:
            places, opening = list(entries)[:_FIRST_ENTRIES], "Its first entries are"
        chosen = {self._label(at): entries[at] for at in places}
        shown = yield from listing(chosen, opening, self.speller, figure.factored, self.over)
        if shown < len(entries):
            rest = len(entries) - shown
            which = f"{rest:,} other nonzero {'entries' if rest > 1 else 'entry'}"
            yield Omission(
                (f"For the {which if shown else 'entries'} of ", letter, f", use {REST}.")
            )

    def _pattern(self) -> Iterator[Element]:
        figure, display = self.figure, self.display
        height, width = figure.matrix.shape
        scale = -(-max(height, width) // display.pattern_size)
        kinds = [[0] * -(-width // scale) for _ in range(0, height, scale)]
        for kind, places in ((1, self.entries), (2, figure.in_blocks())):
            for i, j in places:
                kinds[i // scale][j // scale] = kind
        covers = (", in squares of ", Math(display.shape(scale, scale))) if scale > 1 else ()
        yield Paragraph(("The nonzero entries of ", Math(figure.letter), " lie here", *covers, ":"))
        ruled = scale == 1 and len(self.rules[0]) <= 12
        yield Pattern(figure.letter, kinds, *(self.rules if ruled else ((), ())))

    def _texts(self, names: Names) -> dict[Place, str | None]:
        return {at: self.speller.spell(product, names) for at, product in self.products.items()}

    def _define(self, names: Names) -> Iterator[Element]:
        return self.speller.define(names, self.products.values())

    def _label(self, at: Place) -> str:
        joint = "," if max(self.figure.matrix.shape) > 9 else ""
        return self.display.subscript(self.stem, f"{at[0] + 1}{joint}{at[1] + 1}")

    def _relation(self) -> str:
        return self.display.relation(self.roundings)

    def _cells(self, texts: Mapping[Place, str | None], tight: bool) -> list[list[str]]:
        height, width = self.figure.matrix.shape
        cells = [["0" if 1 in (height, width) else ""] * width for _ in range(height)]
        for i in range(height if self.figure.letter == "J" else 0):
            cells[i][i] = "0"  # an eigenvalue, not a gap
        for (i, j), text in texts.items():
            cells[i][j] = (
                self.display.tight(text) if text and tight else text or self._label((i, j))
            )
        return cells

    def _grid(self, cells: list[list[str]], continued: bool = False) -> Grid:
        return Grid(f"{self.name} {self._relation()}", cells, *self.rules, continued)

    def _abbreviate(self, cells: list[list[str]], texts: Mapping[Place, str | None]) -> list[Place]:
        """Replace the longest cells by labels until the matrix fits; return their places."""
        length = self.display.length
        lengths = {at: length(text) for at, text in texts.items() if text}
        long = [at for at in texts if at not in lengths]
        for limit in sorted(set(lengths.values()), reverse=True):
            if self.display.width(cells) <= self.room:
                break
            for (i, j), own in lengths.items():
                if own == limit > length(label := self._label((i, j))):
                    cells[i][j] = label
                    long.append((i, j))
        return sorted(long)

    def _bands(self, cells: list[list[str]]) -> list[Element] | None:
        """Return the matrix in bands of columns, if each holds two or more on average."""
        display, starts, room = self.display, [0], self.room
        widths = [display.width([[row[j]] for row in cells]) for j in range(len(cells[0]))]
        for j in range(1, len(widths)):
            if sum(widths[starts[-1] : j + 1]) > room:
                starts.append(j)
        tall = len(starts) * (len(cells) + 3) > MAX_LINES
        if tall or max(widths) > room or 2 * len(starts) > len(widths) + 1:
            return None
        letter, elements = Math(self.figure.letter), list[Element]()
        rounded = "" if self._relation() == "=" else ", rounded"
        for start, stop in pairwise([*starts, len(widths)]):
            which = f"Columns {start + 1} to {stop}" if stop > start + 1 else f"Column {stop}"
            rules = {j - start for j in self.rules[1] if start < j < stop}
            elements.append(Paragraph((f"{which} of ", letter, f"{rounded}:")))
            elements.append(Grid("", [row[start:stop] for row in cells], self.rules[0], rules))
        return elements
