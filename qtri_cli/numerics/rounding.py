"""Rounded data over RR and CC: irreducibles of degree 1 or 2, made from enclosed eigenvalues."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import replace

from ..algebra.forms import real_parts
from ..errors import InputError, counted
from ..fields import Field, Point, Poly, Rational
from ..model import Accuracy, Eigenvalue, SpectralData
from ..model.limits import MAX_POLYNOMIAL_BITS
from ..progress import track
from .decimals import round_to_digits
from .enclosures import of_irreducible
from .listing import more_digits
from .roots import stays_irreducible

# Building, verifying and writing a matrix take about 13 bytes for each byte of this estimate.
_MAX_ROUNDED_BITS = 2**30


def rounded(data: SpectralData, digits: int, *, pairs: bool = False) -> SpectralData:
    """Return the data with irreducibles over the whole of RR or CC; other data unchanged.

    An irreducible that splits gives way to those of its rounded roots. Where two of these would
    meet, their roots get more digits. With ``pairs``, a ± bi is rounded too if the field lacks b,
    which a real Jordan block shows.
    """
    field = data.field
    places = {
        k: digits
        for k, (prime, _) in enumerate(data.irreducibles)
        if not stays_irreducible(prime, field)
        or (pairs and field.closure == prime.degree() == 2 and not real_parts(prime, field))
    }
    if not places:
        return data
    given = data.accuracy or Accuracy(digits)
    accuracy = given._replace(digits=min(digits, given.digits))
    groups = {
        k: of_irreducible(own, data, accuracy.digits)
        for k, own in enumerate(data.irreducibles)
        if k not in places
    }
    pending = set(places)
    while pending:
        for k in track(pending, "rounding eigenvalues"):
            own = of_irreducible(data.irreducibles[k], data, places[k])
            groups[k] = [e._replace(decimal=round_point(e.centre, places[k])) for e in own]
            places[k] = more_digits(places[k])
        shared = Counter(e.stored for own in groups.values() for e in own)
        pending = {k for k in places if any(shared[e.stored] > 1 for e in groups[k])}
    return with_eigenvalues(data, (e for own in groups.values() for e in own), accuracy)


def with_eigenvalues(
    data: SpectralData, eigenvalues: Iterable[Eigenvalue], accuracy: Accuracy
) -> SpectralData:
    """Return the data with these as all its finite eigenvalues, each stored as another value."""
    groups: dict[str, tuple[Poly, list[Eigenvalue]]] = {}
    for eigenvalue in eigenvalues:
        factor = factor_of(eigenvalue, data.field)
        groups.setdefault(str(factor), (factor, []))[1].append(eigenvalue)
    data = data.with_irreducibles((f, own[0].multiplicities) for f, own in groups.values())
    ordered = (sorted(groups[str(f)][1], key=lambda e: e.stored) for f, _ in data.irreducibles)
    return replace(data, accuracy=accuracy, enclosures=tuple(e for own in ordered for e in own))


def unrounded(data: SpectralData) -> SpectralData:
    """Return the data that ``rounded`` made this from, by the primes of its eigenvalues."""
    primes = {id(e.prime): (e.prime, e.multiplicities) for e in data.enclosures if e.prime}
    return replace(data, accuracy=None).with_irreducibles(primes.values()) if primes else data


def factor_of(eigenvalue: Eigenvalue, field: Field) -> Poly:
    """Return the irreducible that stands for the eigenvalue in a matrix or a file."""
    if eigenvalue.decimal is None and eigenvalue.prime is not None:
        return eigenvalue.prime
    return factor_at(eigenvalue.stored, field)


def factor_at(point: Point, field: Field) -> Poly:
    """Return the monic irreducible over RR or CC that has the point as a root."""
    real, imaginary = point
    factor: Poly = field.x - field.scalar(real)
    if imaginary != 0 and field.closure == 1:
        factor -= field.scalar(imaginary) * field.square_root(Rational(-1))
    elif imaginary != 0:
        factor = factor * factor + field.scalar(imaginary * imaginary)
    return factor


def round_point(point: Point, digits: int) -> Point:
    """Return the point with each part rounded to so many significant digits."""
    return round_to_digits(point[0], digits), round_to_digits(point[1], digits)


def check_rounded(data: SpectralData) -> None:
    """Refuse to build a matrix from data that rounding has made too long, and say what fits."""
    if not data.enclosures or _matrix_bits(data) <= _MAX_ROUNDED_BITS:
        return
    roots = ", ".join(f"sqrt({r})" for r in data.field.radicands)
    advice = f'stay exact with --field "QQ({roots})"' if roots else "stay exact with --field QQ"
    digits = data.digits
    while digits := digits // 2:
        if _matrix_bits(rounded(unrounded(data), digits)) <= MAX_POLYNOMIAL_BITS:
            advice += f", or use --digits {digits}"
            break
    raise InputError(
        f"with eigenvalues of {counted(data.digits, 'digit')} the entries would take about "
        f"{_matrix_bits(data) >> 23:,} MB, past the limit of {_MAX_ROUNDED_BITS >> 23} MB; {advice}"
    )


def _matrix_bits(data: SpectralData) -> int:
    """Estimate the bits of the diagonal, among whose entries all factors are shared out."""
    heights = sum((data.field.measure(p).height + 1) * sum(m) for p, m in data.irreducibles)
    return heights * (data.finite_sum // max(data.rank, 1) + 1)
