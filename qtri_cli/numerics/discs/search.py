"""Refining until the proved discs give each part of each eigenvalue its digits."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from ...cores import blas_on_all
from ...fields import Rational
from ...model import Eigenvalue
from ...progress import announce
from ..doubles import Array
from . import limbs, proof, refinement
from .eigenpairs import PLACES, Eigenpairs, from_places, residual
from .scaled import Scaled
from .start import starts
from .symmetry import Curve

CURVES: tuple[Curve, ...] = ("imaginary axis", "real axis", "unit circle")
DOUBT_BITS = 96  # beyond the digits asked for, spent on a disc that keeps meeting a curve
_STALE = 2.0**-28  # once a vector has changed by so much, the inverse is found anew
_PATIENCE = 3  # steps in a row that may gain nothing
_GAIN = 44  # the bits that a good step adds


class Enclosed(NamedTuple):
    """Disjoint discs that hold one eigenvalue each, with what led to them."""

    pairs: Eigenpairs
    discs: proof.Discs
    inverse: Array
    on: dict[Curve, Array]  # for each pair, whether the eigenvalue is proved to lie on the curve

    def eigenvalues(self) -> Iterator[Eigenvalue]:
        """Yield the eigenvalues in the order of the full list."""
        pairs, radii, unit = self.pairs, self.discs.radii, Rational(1, 2**PLACES)
        offsets = _offsets(pairs)["unit circle"]
        sources = [*range(len(radii)), *pairs.paired]
        for j, *parts in zip(sources, *pairs.full_parts, strict=True):
            radius, zero = Rational(*float(radii[j]).as_integer_ratio()), Rational(0)
            (x, first), (y, second) = (
                (zero, zero) if self.on[curve][j] else (part * unit, radius)
                for curve, part in zip(CURVES, parts, strict=False)
            )
            side = int(np.sign(offsets[j])) if abs(offsets[j]) > 1.01 * radii[j] else None
            yield Eigenvalue((x, y), (first, second), (1,), 0 if self.on[CURVES[2]][j] else side)


def enclose(matrix: Scaled, mirrors_in: Callable[[Curve], bool], bits: int) -> Enclosed | None:
    """Return discs for all eigenvalues of a column reduced matrix without the eigenvalue 0.

    Each part of each is proved to be zero, or has the bits asked for, or is still in doubt after
    ``DOUBT_BITS`` more. None says that the eigenvalues could not be told apart.
    """
    if max(map(abs, matrix.exponents.values())) >= np.log2(proof.RANGE):
        return None
    announce("estimating eigenvalues")
    with np.errstate(all="ignore"):
        for pairs in starts(matrix):  # on one core: on a busy machine its many short steps stall
            try:
                with blas_on_all(matrix.degrees.sum()):
                    if found := _from(pairs, mirrors_in, bits):
                        return found
            except (np.linalg.LinAlgError, OverflowError, ValueError):  # a step has diverged
                continue
    return None


def _from(
    pairs: Eigenpairs, mirrors_in: Callable[[Curve], bool], bits: int, known: Enclosed | None = None
) -> Enclosed | None:
    width, change, best, idle = pairs.matrix.width, 1.0, -np.inf, 0
    most = min(limbs.MAX_LIMBS, limbs.MAX_BITS // width)
    for step in range(most):
        announce("refining eigenvalues", step)
        discs: proof.Discs | None
        if known and not step:
            inverse, discs, missing = known.inverse, known.discs, np.inf
        else:
            if change > _STALE:
                inverse = refinement.inverse_of(pairs)
            discs, missing = proof.discs(pairs, inverse) if step else None, np.inf
        if discs and proof.are_apart(pairs, discs.radii):
            on = _on_curves(pairs, discs.radii, mirrors_in)
            if (missing := _missing_bits(pairs, discs.radii, on, bits)) <= 0:
                return Enclosed(pairs, discs, inverse, on)
        found = discs.residual if discs else residual(pairs)
        reached = -np.log2(found.bounds.max())
        best, idle = (reached, 0) if reached > best + 4 else (best, idle + 1)
        if idle > _PATIENCE or not np.isfinite(reached):
            return None
        # The new vectors must hold what this step gains, and their residual show what the next can.
        wanted = reached + min(missing + 8, 2 * _GAIN) + np.log2(found.floor.max() * 8)
        count = len(pairs.vectors) + max(int(np.ceil(wanted / width)), 0)
        pairs, change = refinement.refined(pairs, found, inverse, min(count, most))
    return None


def refined_to(known: Enclosed, bits: int) -> Enclosed | None:
    """Go on from pairs that have their discs. What the result says of the curves is not proved."""
    with np.errstate(all="ignore"), blas_on_all(len(known.inverse)):
        try:
            return _from(known.pairs, lambda _: True, bits, known)
        except (np.linalg.LinAlgError, OverflowError, ValueError):
            return None


def _offsets(pairs: Eigenpairs) -> dict[Curve, Array]:
    """Return each value's distance from each curve, with its sign, to within a few roundoffs."""
    excess = (pairs.real**2 + pairs.imaginary**2 >> PLACES) - (1 << PLACES)
    outward = from_places(excess, excess * 0).real / (abs(pairs.values) + 1)
    return dict(zip(CURVES, (pairs.values.real, pairs.values.imag, outward), strict=True))


def _on_curves(
    pairs: Eigenpairs, radii: Array, mirrors_in: Callable[[Curve], bool]
) -> dict[Curve, Array]:
    """The mirror image of a disc that meets a curve lies in the disc of four times its radius.

    That holds no other eigenvalue. So if the eigenvalues mirror, this one is its own image.
    """
    on = {curve: abs(offset) <= 1.01 * radii for curve, offset in _offsets(pairs).items()}
    for curve, meets in on.items():
        if meets.any() and not (curve == "real axis" and pairs.matrix.real):
            meets &= mirrors_in(curve)
    return on


def _missing_bits(pairs: Eigenpairs, radii: Array, on: dict[Curve, Array], bits: int) -> float:
    """Return by how many bits the discs must still shrink; at most 0 if all is settled.

    Rounding gives up to half as many digits again to eigenvalues that it could not tell apart.
    """
    parted = 24 - np.log2(abs(pairs.gaps).min(axis=0) / abs(pairs.values))
    wanted, missing = np.where(parted > bits - 8, 1.5 * (parted + 32), bits), 0.0
    for curve, offset in _offsets(pairs).items():
        to_clear = np.log2(radii / abs(offset)) + (1 if curve == "unit circle" else wanted)
        to_give_up = np.log2(radii / abs(pairs.values)) + wanted + DOUBT_BITS
        own = np.where(abs(offset) <= 1.01 * radii, to_give_up, to_clear)
        missing = max(missing, own[~on[curve]].max(initial=0))
    return missing
