"""The eigenvectors and the condition numbers that come with the discs at little cost."""

from functools import cached_property, partial
from typing import Any

import numpy as np
from flint import acb, arb

from ...fields import Rational
from ...model import Eigenvalue, PolyMatrix
from ..balls import balls_of
from ..doubles import coefficient_doubles
from ..sensitivities import Sensitivity, Terms
from . import limbs, proof
from .eigenpairs import PLACES
from .limbs import Array
from .refinement import in_full
from .search import Enclosed


class DiscModes:
    """The modes of a matrix P, from the discs of a matrix R with P T = x^shift R.

    T, the ``transform``, is None where R is P itself.
    """

    def __init__(
        self, matrix: PolyMatrix, transform: PolyMatrix | None, shift: int, found: Enclosed
    ) -> None:
        self.matrix, self.transform, self.shift, self.found = matrix, transform, shift, found
        self.eigenvalues = list(found.eigenvalues())
        self._sources = [*range(len(found.pairs.values)), *found.pairs.paired]
        self._indices = {eigenvalue.centre: k for k, eigenvalue in enumerate(self.eigenvalues)}

    @cached_property
    def errors(self) -> Array:
        """For each pair of R, scaled, a bound on the error in each entry of its vector."""
        return proof.vector_errors(self.found.pairs, self.found.discs)

    def vector(self, eigenvalue: Eigenvalue) -> list[Any]:
        """Return balls around an eigenvector of P, at the working precision."""
        pairs, index = self.found.pairs, self._indices[eigenvalue.centre]
        j, width = self._sources[index], pairs.matrix.width
        own = pairs.vectors[:, :, j] if index == j else pairs.vectors[:, :, j].conj()
        real, imaginary = (limbs.to_integers(part, width) for part in (own.real, own.imag))
        places = pairs.matrix.column_shifts - width * len(own)
        radii = np.ldexp(self.errors[:, j], pairs.matrix.column_shifts) + 2.0**-1000
        exactly_real = pairs.matrix.real and pairs.imaginary[j] == 0
        vector = [
            acb(arb((x, e), radius), 0 if exactly_real else arb((y, e), radius))
            for x, y, e, radius in zip(
                real, imaginary, places.tolist(), radii.tolist(), strict=True
            )
        ]
        if self.transform is None:
            return vector
        radius, unit = float(self.found.discs.radii[j]), Rational(1, 2**PLACES)
        z = acb(*(arb(part[index] * unit, radius) for part in pairs.full_parts))
        return [
            sum(
                p(z) * vector[k]
                for k, p in zip(row, balls_of(row.values(), self.matrix.field), strict=True)
            )
            for row in self.transform.rows
        ]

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
