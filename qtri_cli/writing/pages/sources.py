"""The sections on the parts that start from a source matrix: maps, vectors and transforms."""

from collections.abc import Iterator

from ...model import Maps, Record, Report, Transforms, Vectors
from ...model.declarations import ONE_SIDED, SIMILARITY, relation_of
from ...model.parts import Space
from .elements import Element, Math, Paragraph, Section
from .figures import Figure, figure_elements
from .forms import entry_digits, letter_of, residual_paragraph, times
from .speller import Speller


def maps_section(maps: Maps, record: Record, speller: Speller) -> Section:
    return Section("Maps", _map_elements(record, maps, speller))


def vectors_section(vectors: Vectors, record: Record, speller: Speller) -> Section:
    from .vectors import vector_elements

    return Section("Vectors", vector_elements(vectors, speller, record.data))


def transforms_section(transforms: Transforms, record: Record, speller: Speller) -> Section:
    return Section("Transforms", _transform_elements(record, transforms, speller))


def _map_elements(record: Record, maps: Maps, speller: Speller) -> Iterator[Element]:
    display, relation, letter = speller.display, relation_of(record), letter_of(record)
    figures = [Figure("N", maps.right), Figure("M", maps.left)]
    x = display.symbol(record.ring.variable)
    pencil = f"{times(x, 'I')} - {letter}"
    if relation == SIMILARITY and maps.source.is_monic_pencil:
        source = Math(f"{times(x, 'I')} - A")
        claim = Math(f"A N = N {letter}")
        yield Paragraph(
            ("With the input as ", source, ", the change of basis N gives ", claim, ".")
        )
        figures.pop()
    elif relation.constant:
        claim = Math(f"P N = M ({pencil})" if relation == SIMILARITY else f"P N = M {letter}")
        yield Paragraph(("With P the input, ", claim, " for these constant, invertible N and M."))
    else:
        yield Paragraph(
            ("With P the input, P N = M Q, and N is right coprime with Q. ", *_use(speller))
        )
    with display.rounded_to(0 if maps.residual is None else entry_digits(record)):
        for figure in figures:
            yield from figure_elements(figure, speller)
    yield from residual_paragraph(maps.residual, speller)
    with_checks = record.find(Report) is not None and (not speller.only or "report" in speller.only)
    if relation.constant and with_checks:
        form = Math(pencil if relation == SIMILARITY else letter)
        same = ", and M is N." if len(figures) == 1 else "."
        yield Paragraph(("In the checks, P is the input and Q is ", form, same))


def _use(speller: Speller) -> tuple[str, ...]:
    """Say what the right map N is good for. Differential equations need characteristic 0."""
    if speller.field.characteristic:
        return ("So at each eigenvalue N takes the eigenvectors of Q to those of P.",)
    u, v, t = speller.free("u", "y"), speller.free("v", "z"), speller.free("t", "s", "r")
    change = Math(f"{u} = N(d/d{t}) {v}")
    new, old = Math(f"Q(d/d{t}) {v} = 0"), Math(f"P(d/d{t}) {u} = 0")
    return ("So ", change, " takes the solutions of ", new, " one to one onto those of ", old, ".")


def _transform_elements(
    record: Record, transforms: Transforms, speller: Speller
) -> Iterator[Element]:
    if relation_of(record) == ONE_SIDED:
        by_rows = record.find(Space) != ("columns",)
        figure = Figure("U", transforms.left) if by_rows else Figure("V", transforms.right)
        equation = Math(f"{'U P' if by_rows else 'P V'} = {letter_of(record)}")
        yield Paragraph(("With P the input, ", equation, f" for this unimodular {figure.letter}."))
        yield from figure_elements(figure, speller)
        return
    if record.matrix is None:
        claim = f"U P V is the Smith{'-McMillan' * record.rational} form"
    else:
        claim = f"U P V = {letter_of(record)}"
    yield Paragraph(f"With P the input, {claim} for these unimodular U and V.")
    for letter, matrix in zip("UPV", transforms, strict=True):
        yield from figure_elements(Figure(letter, matrix), speller)
