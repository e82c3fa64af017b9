"""The eigenvectors and the condition numbers that come with the discs at little cost."""

from collections.abc import Sequence
from functools import cached_property, partial
from itertools import count
from math import ceil, log2, log10
from typing import Any

import numpy as np
from flint import acb, arb, ctx

from ...fields import Field, Point, Rational
from ...model import Eigenvalue, PolyMatrix
from ...model.eigenvalues import square
from ...progress import track
from ..columns import Column, logarithm
from ..doubles import Array, coefficient_doubles
from ..rounding import round_point
from ..sensitivities import Sensitivity, Terms
from . import limbs, proof
from .eigenpairs import PLACES, from_places
from .frames import Frame, row_times
from .refinement import in_full
from .search import Enclosed, refined_to
from .vectors import Enclosure, binary_column, rounded_vector


class DiscModes:
    """The modes of a matrix P, from the discs of a matrix R with P T = x^shift R.

    T, the ``transform``, is None where R is P itself.
    """

    def __init__(
        self, matrix: PolyMatrix, transform: PolyMatrix | None, shift: int, found: Enclosed
    ) -> None:
        self.matrix, self.transform, self.shift, self.found = matrix, transform, shift, found
        self.frame: Frame | None = None  # the matrix whose core P is, unless that is P itself
        self._finest = found
        self.eigenvalues = list(found.eigenvalues())
        self._sources = [*range(len(found.pairs.values)), *found.pairs.paired]
        self._indices = {eigenvalue.centre: k for k, eigenvalue in enumerate(self.eigenvalues)}

    def vectors(
        self, eigenvalues: Sequence[Eigenvalue], field: Field, digits: int, *, finer: bool
    ) -> list[tuple[Point, Column]] | None:
        """Return each eigenvalue as stored, or with ``finer`` to these digits, and its vector.

        The pairs are refined until each entry has the digits. None says that limbs hold too few.
        """
        done: dict[int, tuple[Point, Column]] = {}
        for attempt in count():
            errors, bits = proof.vector_errors(self._finest.pairs, self._finest.discs), 0.0
            pending = [(k, e) for k, e in enumerate(eigenvalues) if k not in done]
            for k, eigenvalue in track(pending, "rounding vectors"):
                centre, radius = self._disc(eigenvalue)
                known = logarithm(square(centre)) / 2 - log10(radius)
                node = round_point(centre, digits) if finer else eigenvalue.stored
                own: Column | float = float(digits + 2 - known if finer else 0)
                if not (finer and known < digits + 2):
                    found = self.vector(eigenvalue, errors)
                    paired = field.closure == 2 and node[1] != 0
                    own = rounded_vector(found, node, paired, digits) if found else float(digits)
                if isinstance(own, Column):
                    done[k] = node, own
                else:
                    bits = max(bits, (known + max(own + 1, 2**attempt)) * log2(10))
            if len(done) == len(eigenvalues) or not self._refine(bits):
                break
        return [done[k] for k in sorted(done)] if len(done) == len(eigenvalues) else None

    def vector(self, eigenvalue: Eigenvalue, errors: Array) -> Enclosure | None:
        """Enclose an eigenvector, given the ``vector_errors`` of the finest pairs."""
        pairs, index = self._finest.pairs, self._indices[eigenvalue.centre]
        j, width, shifts = self._sources[index], pairs.matrix.width, pairs.matrix.column_shifts
        own = pairs.vectors[:, :, j] if index == j else pairs.vectors[:, :, j].conj()
        real = bool(pairs.matrix.real and pairs.imaginary[j] == 0)
        integers = np.array([limbs.to_integers(p, width) for p in (own.real, own.imag)[: 2 - real]])
        logs, places = np.log2(errors[:, j]) + shifts, shifts - width * len(own)
        if not np.isfinite(logs).all():
            return None
        if self.transform is None and self.frame is None:
            return Enclosure(binary_column(integers, places), logs * log10(2))
        centre, radius = self._disc(eigenvalue)
        with ctx.workprec(width * len(own) + 64):
            root, radii = acb(*(arb(c, radius) for c in centre)), np.ceil(logs + 0.01).astype(int)
            vector: list[Any] | None = [
                acb(*(arb((part, place), (1, error)) for part in parts))
                for *parts, place, error in zip(
                    *integers, places.tolist(), radii.tolist(), strict=True
                )
            ]
            if self.transform and vector:
                vector = [
                    row_times(r, vector, root, self.matrix.field) for r in self.transform.rows
                ]
            if self.frame and vector:
                vector = self.frame.extended(vector, root)
            return Enclosure.of_balls(vector) if vector else None

    def _disc(self, eigenvalue: Eigenvalue) -> tuple[Point, float]:
        """Return its finest disc. A part that is proved to be zero is zero in the centre."""
        index, (pairs, discs, *_) = self._indices[eigenvalue.centre], self._finest
        parts = zip(pairs.full_parts, eigenvalue.error, strict=True)
        x, y = (Rational(part[index] if error else 0, 2**PLACES) for part, error in parts)
        return (x, y), float(discs.radii[self._sources[index]])

    def _refine(self, bits: float) -> bool:
        """Find discs with so many bits. Each lies within four times the first, or none is taken."""
        if not bits < limbs.MAX_BITS:
            return False
        if not (new := refined_to(self._finest, ceil(bits))):
            return False
        first, radii = self.found.pairs, self.found.discs.radii
        if len(new.pairs.real) != len(radii) or not np.array_equal(new.pairs.paired, first.paired):
            return False
        moved = from_places(new.pairs.real - first.real, new.pairs.imaginary - first.imaginary)
        if same := bool((abs(moved) + new.discs.radii < 3.9 * radii).all()):
            self._finest = new
        return same

    def sensitivity(self, eigenvalue: Eigenvalue) -> Sensitivity:
        j = self._sources[self._indices[eigenvalue.centre]]
        terms, left, right, conditions = self._sensitivities
        value = complex(self.found.pairs.values[j])
        shares = partial(terms.shares, value, left[:, j], right[:, j])
        return Sensitivity(float(conditions[j]), value, terms, shares)

    @cached_property
    def _sensitivities(self) -> tuple[Terms, Array, Array, Array]:
        """Return the terms of P, its left and right eigenvectors, and the conditions.

        The last columns of the basis's inverse are left eigenvectors with y' R'(z) x = 1.
        """
        pairs = self.found.pairs
        scaled, values = pairs.matrix, pairs.values
        rows, columns = 2.0 ** scaled.row_shifts[:, None], 2.0 ** scaled.column_shifts[:, None]
        left = in_full(pairs, self.found.inverse[:, -scaled.size :])[: len(values)].T * rows
        right = pairs.doubles * columns
        if self.transform is None:
            stacked = scaled.doubles / (rows * columns.T)
        else:
            stacked = coefficient_doubles(self.matrix)
            steps = enumerate(coefficient_doubles(self.transform))
            right = sum(step @ right * values ** (k - self.shift) for k, step in steps)
        first, second = abs(left), abs(right)
        conditions = sum(
            (abs(term) @ second * first).sum(axis=0) * abs(values) ** (k - 1.0)
            for k, term in enumerate(stacked)
        )
        return Terms(stacked), left, right, conditions
