"""What a page says of a minimal basis, and of the matrix that it came from."""

from collections.abc import Iterator

from ...model import Record
from ...model.parts import Degrees, Generator, Space
from ...model.rational import denominator_of
from .elements import Element, Math, Paragraph, Table
from .speller import Speller

# What each answer means, for no and for yes.
_MEANINGS = {
    "basic": (
        "they are dependent at some point",
        "they are independent at every point",
    ),
    "reduced": (
        "their leading coefficients are dependent",
        "their leading coefficients are independent",
    ),
    "catastrophic": (
        "only a finite message has a finite codeword",
        "some endless message has a finite codeword",
    ),
}
_NO_POLYNOMIALS = ("they are not all polynomials", "")


def basis_elements(degrees: Degrees, record: Record, speller: Speller) -> Iterator[Element]:
    space = record.find(Space) or Space("rows")
    if degrees.values:
        listed = Math(speller.display.integers(degrees.values))
        lines, total = "rows" if space.by_rows else "columns", sum(degrees.values)
        opening = f"Its {lines} span the input's {space.title}. Their degrees are "
        yield Paragraph((opening, listed, f", with the least possible sum, {total}."))
    else:
        yield Paragraph(f"The input's {space.title} is zero, so its basis is empty.")
    if generator := record.find(Generator):
        answers = [(key, getattr(generator, key)) for key in _MEANINGS]
        count, length = generator.source.shape[:: 1 if space.source_by_rows else -1]
        rank = length - len(degrees.values) if space.is_null else len(degrees.values)
        if rank < count:  # dependent vectors are no encoder
            answers = [answer for answer in answers if answer[0] != "catastrophic"]
        meanings = _MEANINGS
        if denominator_of(generator.source).degree() > 0:
            meanings = meanings | dict.fromkeys(("basic", "reduced"), _NO_POLYNOMIALS)
        rows = [
            (key, "yes" if holds else "no", meanings[key][holds])
            for key, holds in answers
            if holds is not None
        ]
        header = f"the input's {'rows' if space.source_by_rows else 'columns'}"
        yield Table((header, "answer", "meaning"), rows, ("left", "left", "wrap"))
