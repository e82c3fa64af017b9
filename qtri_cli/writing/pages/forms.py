"""A record's matrix under its proper name."""

from collections.abc import Iterator

from ...fields import Rational
from ...model import Blocks, BlockShapes, PolyMatrix, Record, Structured
from ...model.declarations import (
    ONE_SIDED,
    SIMILARITY,
    UNIMODULAR,
    form_of,
    function_of,
    parts_of,
    relation_of,
)
from ...model.matrix import add_entry, block_spans, degree_of
from ...model.parts import Degrees, Space
from ...numerics.decimals import rounded_up
from .elements import Element, Math, Paragraph
from .figures import Figure, figure_elements
from .listings import listing
from .speller import Speller

CONSTANT_POLYNOMIALS = ("characteristic polynomial", "minimal polynomial")


def times(variable: str, letter: str) -> str:
    return variable + letter if len(variable) == 1 else f"{variable} {letter}"


def letter_of(record: Record) -> str:
    """Return the letter of the record's matrix. P is left to the input, if there is one."""
    if form := form_of(record):
        return form.letter
    if record.block_shapes or any(kind.same_source for kind, _ in parts_of(record)):
        return "Q"
    return "G" if record.is_transfer_matrix else "P"


def matrix_title(record: Record) -> str:
    if form := form_of(record):
        by_columns = form.relation == ONE_SIDED and record.find(Space) == ("columns",)
        title = (record.rational and form.rational_title) or form.title
        return title + " by columns" * by_columns
    if structure := record.find(Structured):
        return f"{structure.name.capitalize()} matrix"
    if record.find(BlockShapes):
        return "Block triangular matrix"
    if record.find(Blocks):
        return "Quasi-triangular matrix"
    if record.is_transfer_matrix:
        return "Transfer matrix"
    return "Rational matrix" if record.rational else "Matrix"


def is_empty_basis(record: Record) -> bool:
    """Say whether the matrix is only the zero vector that files hold for an empty basis."""
    degrees, matrix = record.find(Degrees), record.matrix
    return degrees is not None and not degrees.values and matrix is not None and matrix.degree < 0


def matrix_elements(record: Record, speller: Speller, bare: bool) -> Iterator[Element]:
    """Yield the matrix; for a canonical pencil also J, or J alone where it says everything."""
    with speller.display.rounded_to(entry_digits(record)):
        if not is_empty_basis(record):
            yield from _matrix_elements(record, speller, bare)
        elif bare:
            yield Paragraph("The basis is empty.")
        if not bare and (form := form_of(record)) and form.remarks:
            yield from function_of(form, "remarks")(record, speller)
    if not bare and (degrees := record.find(Degrees)):
        from .bases import basis_elements

        yield from basis_elements(degrees, record, speller)


def companion_polynomials(record: Record, speller: Speller) -> Iterator[Element]:
    """Yield the product of the blocks' polynomials, and the first of them."""
    matrix, field = record.matrix, record.ring.field
    sizes = [size for size, _ in record.block_shapes]
    if matrix and matrix.shape == (sum(sizes), sum(sizes)):
        blocks = [
            field.polynomial([*(matrix.rows[i].get(span[-1], field.zero)[0] for i in span), 1])
            for span in block_spans(sizes)
        ]
        labels = map(speller.display.words, CONSTANT_POLYNOMIALS)
        polynomials = dict(zip(labels, (field.product(blocks), blocks[0]), strict=True))
        yield from listing(polynomials, "It has the", speller, factored=False)


def entry_digits(record: Record) -> int:
    """Return the most digits to show of a rounded result's coefficients; 0 for an exact result.

    Those of a canonical pencil are the eigenvalues. Elsewhere they are sums and products of
    these, whose last digit is noise.
    """
    if (accuracy := record.subject.accuracy) is None:
        return 0
    plain = relation_of(record).constant and not accuracy.of_modulus
    return accuracy.digits if plain else max(accuracy.digits - 1, 1)


def _matrix_elements(record: Record, speller: Speller, bare: bool) -> Iterator[Element]:
    matrix, relation = record.matrix, relation_of(record)
    assert matrix is not None
    pencil = Figure(letter_of(record), matrix, record.block_shapes, factored=relation == UNIMODULAR)
    jordan = _jordan_matrix(pencil) if relation.constant else None
    if relation == SIMILARITY and jordan and jordan.matrix.shape == matrix.shape:
        yield from figure_elements(jordan._replace(letter=pencil.letter), speller)
    elif relation == SIMILARITY:  # a file may give the name to any matrix
        yield from figure_elements(pencil._replace(letter="P"), speller)
    else:
        yield from [] if bare or not relation.constant else [_pencil_key(record, speller)]
        yield from figure_elements(pencil, speller)
        yield from figure_elements(jordan, speller) if jordan and not bare else []
    primes = record.data.irreducibles if record.data else ()
    if jordan and not bare and any(prime.degree() > 1 for prime, _ in primes):
        yield Paragraph(
            "Each pair of complex eigenvalues has real Jordan blocks, made of 2 x 2 matrices."
            if matrix.field.closure
            else "An irreducible of degree 2 or more has its companion matrix in the place of an "
            "eigenvalue."
        )


def _pencil_key(record: Record, speller: Speller) -> Paragraph:
    """Name the kinds of block that the pencil has, in their order."""
    display, data, shapes = speller.display, record.data, record.block_shapes
    x = display.symbol(record.ring.variable)
    kinds: list[tuple[str, ...]] = []
    if any(rows < columns for rows, columns in shapes):
        kinds.append(("a wide block for each right minimal index",))
    if data is None or data.irreducibles:
        kinds.append((Math(f"{times(x, 'I')} - J"), " for the finite eigenvalues"))
    if data is None or any(data.infinity):
        formula = Math(f"I - {times(x, 'H')}")
        kinds.append((formula, " with ", Math("H"), " nilpotent, for infinity"))
    if any(rows > columns for rows, columns in shapes):
        kinds.append(("a tall block for each left minimal index",))
    parts = [piece for kind in kinds for piece in ("; then ", *kind)][1:]
    return Paragraph(("Its diagonal has ", *parts, "."))


def _jordan_matrix(pencil: Figure) -> Figure | None:
    """Return J, if some square blocks of the pencil make up xI - J."""
    matrix, field, places, shapes = pencil.matrix, pencil.matrix.field, list[tuple[int, int]](), []
    if (pencil.edges(0)[-1], pencil.edges(1)[-1]) != matrix.shape:
        return None
    for shape, top, left in zip(pencil.shapes, pencil.edges(0), pencil.edges(1), strict=False):
        if shape[0] == shape[1] > 0 and matrix.rows[top].get(left, field.one).degree() == 1:
            places += [(top + k, left + k) for k in range(shape[0])]
            shapes.append(shape)
    position = {j: k for k, (_, j) in enumerate(places)}
    rows = [
        {position[j]: -p for j, p in matrix.rows[i].items() if j in position} for i, _ in places
    ]
    for k, row in enumerate(rows):
        add_entry(row, k, field.x)
    if not rows or degree_of(rows) > 0:
        return None
    return Figure("J", PolyMatrix(matrix.ring, rows, len(rows), 0), shapes)


def residual_paragraph(residual: Rational | None, speller: Speller) -> Iterator[Element]:
    """Yield the bound on the residual, rounded up to two digits."""
    if residual is not None:
        shown = Math(speller.display.decimal(rounded_up(residual, 2), 2))
        claim = "With all their digits, these have a relative residual of at most "
        yield Paragraph((claim, shown, "."))
