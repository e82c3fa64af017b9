"""A record's matrix under its proper name, and the matrices that tie it to its source."""

from collections.abc import Iterator, Sequence

from ...fields import Rational
from ...model import Blocks, BlockShapes, Form, Maps, PolyMatrix, Record, Transforms
from ...model.matrix import add_entry, degree_of
from ...numerics.decimals import round_to_digits
from .elements import Element, Math, Paragraph
from .figures import Figure, figure_elements, square_shapes
from .speller import Speller


def _times(variable: str, letter: str) -> str:
    return variable + letter if len(variable) == 1 else f"{variable} {letter}"


def form_of(record: Record) -> str | None:
    form = record.find(Form)
    return form.name if form else None


def shapes_of(record: Record) -> Sequence[tuple[int, int]]:
    singular, regular = record.find(BlockShapes), record.find(Blocks)
    return singular.shapes if singular else square_shapes(regular and regular.sizes)


def letter_of(record: Record) -> str:
    form = form_of(record)
    return form[0] if form else "Q" if shapes_of(record) or record.find(Maps) else "P"


def matrix_title(record: Record) -> str:
    if form := form_of(record):
        return f"{form} form"
    if record.find(BlockShapes):
        return "Block triangular matrix"
    return "Quasi-triangular matrix" if record.find(Blocks) else "Matrix"


def matrix_elements(record: Record, speller: Speller, bare: bool) -> Iterator[Element]:
    """Yield the matrix; for a canonical pencil also J, or J alone where it says everything."""
    matrix, form, shapes = record.matrix, form_of(record), shapes_of(record)
    assert matrix is not None
    pencil = Figure(letter_of(record), matrix, shapes, factored=form == "Smith")
    jordan = _jordan_matrix(pencil) if form not in (None, "Smith") else None
    if form == "Jordan" and jordan and jordan.matrix.shape == matrix.shape:
        yield from figure_elements(jordan, speller)
    elif form == "Jordan":  # a file may give the name to any matrix
        yield from figure_elements(pencil._replace(letter="P"), speller)
    else:
        yield from [] if bare or form in (None, "Smith") else [_pencil_key(record, speller)]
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
    display, data, shapes = speller.display, record.data, shapes_of(record)
    x, nilpotent = display.symbol(record.ring.variable), "H" if record.find(Maps) else "N"
    kinds: list[tuple[str, ...]] = []
    if any(rows < columns for rows, columns in shapes):
        kinds.append(("a wide block for each right minimal index",))
    if data is None or data.irreducibles:
        kinds.append((Math(f"{_times(x, 'I')} - J"), " for the finite eigenvalues"))
    if data is None or any(data.infinity):
        formula = Math(f"I - {_times(x, nilpotent)}")
        kinds.append((formula, " with ", Math(nilpotent), " nilpotent, for infinity"))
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


def map_elements(record: Record, maps: Maps, speller: Speller) -> Iterator[Element]:
    display, form, letter = speller.display, form_of(record), letter_of(record)
    figures = [Figure("N", maps.right), Figure("M", maps.left)]
    x = display.symbol(record.ring.variable)
    pencil = f"{_times(x, 'I')} - J"
    if form == "Jordan" and _is_monic_pencil(maps.source):
        source = Math(f"{_times(x, 'I')} - A")
        yield Paragraph(
            ("With the input as ", source, ", the change of basis N gives ", Math("A N = N J"), ".")
        )
        figures.pop()
    elif form:
        claim = Math(f"P N = M ({pencil})" if form == "Jordan" else f"P N = M {letter}")
        yield Paragraph(("With P the input, ", claim, " for these constant, invertible N and M."))
    else:
        yield Paragraph(
            ("With P the input, P N = M Q, and N is right coprime with Q. ", *_use(speller))
        )
    for figure in figures:
        yield from figure_elements(figure, speller)
    yield from residual_paragraph(maps.residual, speller)


def _is_monic_pencil(matrix: PolyMatrix) -> bool:
    leading = [{j: p[1] for j, p in row.items() if p.degree() > 0} for row in matrix.rows]
    return matrix.degree == 1 and all(
        list(row) == [i] and row[i] == 1 for i, row in enumerate(leading)
    )


def _use(speller: Speller) -> tuple[str, ...]:
    """Say what N is good for. Differential equations need characteristic 0."""
    if speller.field.characteristic:
        return ("So at each eigenvalue N takes the eigenvectors of Q to those of P.",)
    u, v, t = speller.free("u", "y"), speller.free("v", "z"), speller.free("t", "s", "r")
    return (
        "So ",
        Math(f"{u} = N(d/d{t}) {v}"),
        " takes the solutions of ",
        Math(f"Q(d/d{t}) {v} = 0"),
        " one to one onto those of ",
        Math(f"P(d/d{t}) {u} = 0"),
        ".",
    )


def residual_paragraph(residual: Rational | None, speller: Speller) -> Iterator[Element]:
    """Yield a bound of two digits, rounded up so that it still is one."""
    if residual is not None:
        bound = round_to_digits(residual, 2)
        bound = bound if bound >= residual else round_to_digits(residual * 21 / 20, 2)
        yield Paragraph(
            (
                "With all their digits, these have a relative residual of at most ",
                Math(speller.display.decimal(bound, 2)),
                ".",
            )
        )


def transform_elements(
    record: Record, transforms: Transforms, speller: Speller
) -> Iterator[Element]:
    if record.matrix is None:
        claim = "U P V is the Smith form"
    else:
        claim = f"U P V = {'S' if form_of(record) == 'Smith' else 'Q'}"
    yield Paragraph(f"With P the input, {claim} for these unimodular U and V.")
    for letter, matrix in zip("UPV", transforms, strict=True):
        yield from figure_elements(Figure(letter, matrix), speller)
