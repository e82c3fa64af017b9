"""Root vectors at the rounded roots of an irreducible, by way of Jordan chains in balls."""

from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import Any, TypeAlias

import flint
from flint import acb, acb_poly, arb

from ..cores import mapped
from ..fields import Point
from ..fields.protocol import Field, Poly
from ..model import Eigenvalue
from .balls import (
    Parts,
    ball_around,
    balls_of,
    from_parts,
    on_grid,
    quanta_for,
    taylor,
    working_digits,
)
from .roots import roots
from .rounding import factor_at, factor_of, round_point

# From a ball around a root to a root vector there, in balls; None if the precision is too low.
VectorFinder: TypeAlias = Callable[[Any], Sequence[Any] | None]
_Chain: TypeAlias = list[Any]  # the Taylor series of each entry


def exact_finder(vector: Sequence[Poly], field: Field) -> VectorFinder:
    """Return the finder of a root vector that is known exactly, and so is the same at each root."""
    at_precision = lru_cache(maxsize=1)(lambda _: balls_of(vector, field))
    return lambda _: at_precision(flint.ctx.prec)


def rounded_root_vectors(
    given: Sequence[tuple[int, VectorFinder]],
    eigenvalues: Sequence[Eigenvalue],
    field: Field,
    digits: int,
    *,
    finer: bool,
) -> list[tuple[Poly, list[tuple[Poly, ...]]]]:
    """Return each eigenvalue's factor, with ``finer`` to these digits, and the vectors there.

    The eigenvalues are the roots of one prime; over RR, those on or above the real axis.
    ``given`` is a full set of root vectors at that prime, by rising order. At a factor's root the
    vectors have the Jordan chains of the true root. The precision grows until the balls are
    small, as a long polynomial may cancel deeply.
    """
    found: dict[int, tuple[Poly, list[tuple[Poly, ...]]]] = {}
    prime, places = eigenvalues[0].prime, 2 * digits
    assert prime is not None

    def attempt(task: tuple[int, Point, Poly]) -> list[list[Parts]] | None:
        _, point, factor = task
        if (chains := _reduced_chains(given, ball_around(point, places))) is None:
            return None
        node = ball_around(roots(factor, field, places)[-1], places)
        vectors = [
            _interpolated(chain, order, node, factor.degree(), field, digits)
            for chain, (order, _) in zip(chains, given, strict=True)
        ]
        return None if None in vectors else list(filter(None, vectors))

    def factor(k: int, point: Point) -> Poly:
        if finer:
            return factor_at(round_point(point, digits), field)
        return factor_of(eigenvalues[k], field)

    while len(found) < len(eigenvalues):
        with working_digits(places):
            true = [z for z in roots(prime, field, places) if z[1] >= 0 or field.closure == 1]
            owners = zip(_owners(true, eigenvalues) or [], true, strict=False)
            tasks = [(k, z, factor(k, z)) for k, z in owners if k not in found]
            answers = mapped(attempt, tasks, "rounding vectors")
        for (k, _, at), own in zip(tasks, answers, strict=True):
            if own is not None:
                found[k] = at, [tuple(from_parts(parts, field) for parts in w) for w in own]
        places *= 2
    return [found[k] for k in range(len(eigenvalues))]


def _owners(points: Sequence[Point], eigenvalues: Sequence[Eigenvalue]) -> list[int] | None:
    """Return the eigenvalue that each point was rounded to; None if two points share one."""
    centres = [acb(*eigenvalue.stored) for eigenvalue in eigenvalues]
    owners = []
    for ball in (acb(*point) for point in points):
        distances = [(ball - centre).abs_upper() for centre in centres]
        owners.append(distances.index(min(distances)))
    return owners if len(set(owners)) == len(owners) else None


def _reduced_chains(given: Sequence[tuple[int, VectorFinder]], root: Any) -> list[_Chain] | None:
    """Give each eigenvector 1 as its largest entry, where those of the earlier chains have 0.

    So they stay independent once rounded. A chain may be changed by any that is no shorter.
    """
    done: list[tuple[int, _Chain]] = []
    for order, find in reversed(given):
        if (entries := find(root)) is None:
            return None
        chain = [acb_poly([own(root) for own in taylor(entry, order)]) for entry in entries]
        for pivot, other in done:
            factor = chain[pivot][0]
            chain = [(a - b * factor).truncate(order) for a, b in zip(chain, other, strict=True)]
        sizes = [own[0].abs_lower() for own in chain]
        bar = max(sizes) * arb(0.999)  # of entries that tie, the first is taken
        if not bar > 0:
            return None
        pivot = next(i for i, size in enumerate(sizes) if size > bar)
        scale = _inverse(chain[pivot], order)
        done.append((pivot, [(own * scale).truncate(order) for own in chain]))
    return [chain for _, chain in reversed(done)]


def _inverse(series: Any, order: int) -> Any:
    inverse = [1 / series[0]]
    for k in range(1, order):
        inverse.append(-sum(series[k - t] * inverse[t] for t in range(k)) * inverse[0])
    return acb_poly(inverse)


def _interpolated(
    chain: _Chain, order: int, node: Any, degree: int, field: Field, digits: int
) -> list[Parts] | None:
    """Return polynomials with these series at the node; real ones if the degree is 2.

    Each Taylor coefficient keeps these significant digits. One that may be zero is taken as zero,
    once it is known to lie below the last digit of all the others.
    """
    if not all(c.is_finite() for own in chain for c in own.coeffs()):
        return None
    modulus = node.abs_upper()
    reach = max(modulus, arb(1))
    sizes = [
        {t: s for t, c in enumerate(own.coeffs()) if (s := c.abs_lower()) > 0} for own in chain
    ]
    if not any(0 in own for own in sizes):  # the balls are too wide to show even the pivot
        return None
    scaled = (s * (modulus if modulus > 0 else 1) ** t for own in sizes for t, s in own.items())
    negligible = min(s.lower() for s in scaled) / arb(10) ** (digits + 1)
    polynomials = []
    for series, known in zip(chain, sizes, strict=True):
        if not all(t in known or abs(series[t]) * reach**t < negligible for t in range(order)):
            return None
        cleaned = acb_poly([series[t] if t in known else 0 for t in range(order)])
        ball = _with_series(cleaned, order, node, degree)
        # No power may move a Taylor coefficient by more than its last digit, or by that of 1. So
        # coefficients that are large, as near the real axis, keep more digits.
        bounds = [
            [
                1 / reach**k,
                *(10 * s * modulus ** (t - k) for t, s in known.items() if modulus > 0 or t == k),
            ]
            for k in range(ball.length())
        ]
        quanta = quanta_for([min(b.mid() for b in own) for own in bounds], digits)
        if not all(c.rad() * 10 < q for c, q in zip(ball.coeffs(), quanta, strict=True)):
            return None
        polynomials.append(on_grid(ball, quanta, field))
    return polynomials


def _with_series(series: Any, order: int, node: Any, degree: int) -> Any:
    """Return a polynomial with this series at the node; for degree 2, its real part has it."""
    back = acb_poly([-node, 1])
    if degree == 1:
        return series(back)
    # Twice the real part of a polynomial that vanishes at the conjugate.
    weight = _inverse(acb_poly([node - node.conjugate(), 1]) ** order * 0.5, order)
    return (series * weight).truncate(order)(back) * acb_poly([-node.conjugate(), 1]) ** order
