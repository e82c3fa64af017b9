"""Rounded spectral data of a large regular matrix, with no exact determinant of its large blocks.

The *core* runs from the first large diagonal block to the last. Its determinant is found only
modulo one prime. If its nonzero eigenvalues are simple, discs enclose them. All else stays exact:
the small blocks, the structure at 0 and at infinity, and eigenvalues that are short fractions.
"""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import cache, partial
from typing import TYPE_CHECKING, Any

from ..fields import Field, Point, Poly, Rational, monic, remove_factor
from ..fields.modular import Place, places
from ..model import Accuracy, Eigenvalue, PolyMatrix, SpectralData, padded
from ..model.eigenvalues import difference, square
from ..model.limits import check_memory
from ..numerics.enclosures import enclosures
from ..numerics.listing import more_digits
from ..numerics.roots import bits_for, roots
from ..numerics.rounding import round_point, rounded, with_eigenvalues
from .determinant import block_determinant
from .multiplicities import LocalAnalysis
from .reduction import reduced
from .regular import BlockForm
from .spectrum import spectral_data
from .structure import block_triangular_with_columns

if TYPE_CHECKING:
    from ..numerics.discs.modes import DiscModes

MOST_DIGITS = 150  # limbs in doubles hold no more
SHORT = 2**40  # the largest denominator of an eigenvalue that is recognized as a fraction


class UnprovedError(Exception):
    """The discs cannot give this matrix's data, for the reason in the message."""


def enclosed_data(
    matrix: PolyMatrix,
    digits: int,
    is_large: Callable[[int], bool],
    *,
    pairs: bool = False,
) -> SpectralData | None:
    """Return the rounded data of a square matrix over RR or CC, or None if no block is large.

    ``pairs`` is that of ``rounded``. A side that stays undecided shows in the enclosures; where
    that is the sign of a part, the digits are only those of the modulus.
    """
    field = matrix.field.subfield(matrix.nonzero_entries())
    if (form := block_triangular_with_columns(matrix.over(field))) is None:
        return None
    permuted, spans, columns = form
    if not (large := [span for span in spans if is_large(len(span))]):
        return None
    if digits > MOST_DIGITS:
        raise UnprovedError(f"the quick route gives at most {MOST_DIGITS} digits")
    if field.radicands not in ((), (-1,)):
        raise UnprovedError("the entries hold square roots")
    check_memory(sum(map(len, large)) * matrix.degree)
    span = range(large[0].start, large[-1].stop)
    spans = sorted([span, *(s for s in spans if s.start not in span)], key=lambda s: s.start)
    values = [field.one if s == span else block_determinant(permuted.principal(s)) for s in spans]
    core = _Core(permuted.principal(span), field.product(values))
    modes = core.modes(digits)
    if len(spans) > 1 or list(columns) != list(span):
        from ..numerics.discs.frames import Frame

        modes.frame = Frame(permuted, spans, span, columns)
    eigenvalues = list(modes.eigenvalues)
    known = core.take_fractions(eigenvalues)
    values[spans.index(span)] = known
    blocks = BlockForm(permuted, spans, values, {spans.index(span): len(eigenvalues)})
    infinity = padded(blocks.at_infinity(), matrix.columns)
    exact = SpectralData(permuted.ring, matrix.shape, matrix.columns, matrix.grade, (), infinity)
    finite = [(prime, blocks.at_prime(prime, shares)) for prime, shares in blocks.primes(())]
    exact = exact.with_irreducibles(finite).over(matrix.field)
    listed = [
        *enclosures(rounded(exact, digits, pairs=pairs), digits),
        *_in_decimals(eigenvalues, digits),
    ]
    if len({e.stored for e in listed}) < len(listed):
        raise UnprovedError("two eigenvalues agree in too many digits")
    in_doubt = any(e.has_a_part_in_doubt for e in eigenvalues)
    data = with_eigenvalues(exact, listed, Accuracy(digits, of_modulus=in_doubt))
    return replace(data, modes=modes)


def with_primes(matrix: PolyMatrix, data: SpectralData) -> SpectralData:
    """Return data from discs with the prime of each eigenvalue, from the exact determinant."""
    true = enclosures(spectral_data(matrix), 2 * MOST_DIGITS)
    listed = (
        e if e.prime else e._replace(prime=next(t.prime for t in true if _is_within(t.centre, e)))
        for e in data.enclosures
    )
    return replace(data, enclosures=tuple(listed), modes=None)


class _Core:
    """The core, with the image of its determinant. ``rest`` is that of the other blocks."""

    def __init__(self, matrix: PolyMatrix, rest: Poly) -> None:
        self.matrix, self.field = matrix, matrix.field
        self.place, image, rest = next(_images(matrix, rest))
        if (value := block_determinant(image)).is_zero() or rest.is_zero():
            raise UnprovedError("the matrix seems to be singular")
        self.zeros, self.image = remove_factor(monic(value), image.field.x)
        if self.image.gcd(self.image.derivative() * rest).degree() > 0:
            raise UnprovedError("an eigenvalue seems to be multiple")
        if _may_split(self.image, self.place):
            raise UnprovedError("the eigenvalues seem to be exact in the field")

    def modes(self, digits: int) -> "DiscModes":
        """Return all eigenvalues but 0 and infinity, each in its disc."""
        from ..numerics.discs.modes import DiscModes
        from ..numerics.discs.scaled import Scaled
        from ..numerics.discs.search import enclose
        from ..numerics.discs.symmetry import mirrors_in

        found = reduced(self.matrix, self.image.degree() + self.zeros, self.zeros, self.place)
        symmetries = cache(partial(mirrors_in, self.matrix))
        if not found or not (discs := enclose(Scaled(found.matrix), symmetries, bits_for(digits))):
            raise UnprovedError("the eigenvalues are too close or too sensitive for doubles")
        return DiscModes(self.matrix, found.transform, found.shift, discs)

    def take_fractions(self, eigenvalues: list[Eigenvalue]) -> Poly:
        """Remove those that are proved roots of a short prime, and return all exact factors."""
        field, local = self.field, LocalAnalysis(self.matrix, self.matrix.columns)
        primes: dict[str, Poly] = {}
        for eigenvalue in list(eigenvalues):
            prime = _short_prime(eigenvalue, field)
            if (
                prime is not None
                and (self.image % self.place.image(prime)).is_zero()
                and any(_is_within(z, eigenvalue) for z in roots(prime, field, 2 * MOST_DIGITS))
                and (str(prime) in primes or any(local.at_prime(prime, 1, exact=False)))
            ):
                primes[str(prime)] = prime
                eigenvalues.remove(eigenvalue)
        return field.product(primes.values()).left_shift(self.zeros)


def _images(matrix: PolyMatrix, rest: Poly) -> Iterator[tuple[Place, PolyMatrix, Poly]]:
    """Yield the images at each place that keeps every entry's degree."""
    for place in places(matrix.field):
        try:
            image, other = matrix.map(place.image), place.image(rest)
        except ZeroDivisionError:
            continue
        pairs = zip(matrix.nonzero_entries(), image.nonzero_entries(), strict=True)
        if all(entry.degree() == own.degree() for entry, own in pairs):
            yield place, replace(image, ring=image.ring._replace(field=place.residues)), other


def _may_split(image: Any, place: Place) -> bool:
    """Say whether a squarefree polynomial over GF(p) has only factors of degree 1 or 2."""
    x = place.residues.x
    return image.degree() < 3 or bool(x.pow_mod(place.prime**2, image) == x)  # type: ignore[attr-defined]


def _short_prime(eigenvalue: Eigenvalue, field: Field) -> Poly | None:
    """Return a prime with short coefficients that may have this root, if there is one."""
    (real, imaginary), error = eigenvalue.centre, max(eigenvalue.error)
    if (first := _short_fraction(real, error)) is None:
        return None
    if imaginary == 0:
        return field.polynomial([-first, 1])
    if field.radicands:
        second = _short_fraction(imaginary, error)
        unit = field.square_root(Rational(-1))
        return field.x - first - field.scalar(second) * unit if second else None
    second = _short_fraction(imaginary**2, 3 * error * abs(imaginary))
    return field.polynomial([first**2 + second, -2 * first, 1]) if second else None


def _short_fraction(value: Rational, error: Rational) -> Rational | None:
    near = Fraction(int(value.p), int(value.q)).limit_denominator(SHORT)
    fraction = Rational(near.numerator, near.denominator)
    return fraction if abs(fraction - value) <= error else None


def _is_within(point: Point, eigenvalue: Eigenvalue) -> bool:
    """Discs of four times their radius are still disjoint, so a root this near is this one."""
    return bool(square(difference(point, eigenvalue.centre)) <= (3 * max(eigenvalue.error)) ** 2)


def _in_decimals(eigenvalues: Sequence[Eigenvalue], digits: int) -> list[Eigenvalue]:
    """Round each eigenvalue, and to more digits those that would meet, as far as they have any."""

    def at(eigenvalue: Eigenvalue, places: int) -> Eigenvalue:
        parts = zip(eigenvalue.centre, eigenvalue.error, strict=True)
        x, y = (part if abs(part) > error else Rational(0) for part, error in parts)
        if any(
            p and e * 10 ** (places + 1) > abs(p)
            for p, e in zip((x, y), eigenvalue.error, strict=True)
        ):
            raise UnprovedError("two eigenvalues agree in too many digits")
        return eigenvalue._replace(decimal=round_point((x, y), places))

    listed = [at(eigenvalue, digits) for eigenvalue in eigenvalues]
    while len(shared := Counter(e.decimal for e in listed)) < len(listed):
        digits = more_digits(digits)
        listed = [at(e, digits) if shared[e.decimal] > 1 else e for e in listed]
    return listed
