"""Arrays of machine numbers, which become scalars with no text in between."""

from collections.abc import Sequence
from functools import cache, partial
from typing import Any

import numpy as np

from ...errors import InputError, excerpt
from ...fields import Poly, Rational
from ...model import Row
from ..language.rings import Setting
from .grids import CoefficientList, check_shape
from .tables import UNNAMED, Array, Entries

_BITS_FOR_AN_ENTRY = 2**15  # of the allowance for expansion, as for a numeral in a text


class Numbers(Entries):
    """The nonzero entries of a dense or sparse matrix. A vector is a column."""

    def __init__(self, array: Any, place: str, *, exact: bool = False) -> None:
        self.place, self.exact = place, exact
        if len(getattr(array, "shape", (0,) * 3)) > 2 or array.dtype.kind not in "biufc":
            raise InputError(f"{place}: expected a two-dimensional array of numbers")
        height, width, *_ = *map(int, array.shape), 1, 1
        self.shape = height, width
        check_shape(self.shape, place)
        if hasattr(array, "tocoo"):
            if hasattr(array, "check_format"):  # SciPy trusts the indices of a damaged file
                array.check_format(full_check=True)
            entries = array.reshape(self.shape).tocoo(copy=True)
            entries.sum_duplicates()
            self.places: tuple[Any, ...] = entries.row, entries.col
            self.values = entries.data
        else:
            dense = np.asarray(array).reshape(self.shape)
            self.places = np.nonzero(dense)
            self.values = dense[self.places]
        if not (finite := np.isfinite(self.values)).all():
            raise self._error(int(np.argmin(finite)), "it is infinite or not a number")

    def _error(self, index: int, cause: str) -> InputError:
        row, column = (int(axis[index]) + 1 for axis in self.places)
        return InputError(f"{self.place}, row {row}, column {column}: {cause}")

    def distinct(self) -> set[str]:
        """Return what bears on the field: the imaginary unit, and the largest entry if whole."""
        largest = self.values.real.max(initial=0)
        texts = {str(int(largest))} if largest == int(largest) else set()
        return texts | {"I"} if self.values.imag.any() else texts

    def rows(self, setting: Setting) -> list[Row]:
        field = setting.ring.field
        floats = self.values.dtype.kind in "fc"
        setting.read.spend(-_BITS_FOR_AN_ENTRY * len(self.values))

        @cache
        def real(value: Any) -> Poly:
            binary = setting.read.floats.binary
            number = binary(value, exact=self.exact) if floats else Rational(int(value))
            try:
                return field.polynomial([field.scalar(number)])
            except ZeroDivisionError:
                raise InputError(f"the denominator of {value} is zero in {field.name}") from None

        # Python's own floats are quicker, but would lengthen the shortest decimal of a single.
        values = self.values.tolist() if self.values.real.itemsize == 8 else self.values
        rows: list[Row] = [{} for _ in range(self.shape[0])]
        places = (axis.tolist() for axis in self.places)
        for index, (i, j, value) in enumerate(zip(*places, values, strict=True)):
            try:
                entry = real(value.real)
                if value.imag:
                    entry = entry + real(value.imag) * setting.read.imaginary_unit()
            except InputError as error:
                raise self._error(index, str(error)) from None
            if not entry.is_zero():
                rows[i][j] = entry
        return rows


def place_of(name: str) -> str:
    return excerpt(name) or "the array"


def table_of(value: Any, name: str, power_axis: int, *, exact: bool = False) -> Entries:
    """Return a matrix, or the polynomial whose coefficients lie along the axis."""
    place = place_of(name)
    if value.ndim != 3:
        return Numbers(value, place, exact=exact)
    layers = np.moveaxis(value, power_axis, 0)
    check_shape(stack_shape(layers.shape), place)
    return CoefficientList([Numbers(a, f"{place}, coefficient {k}") for k, a in enumerate(layers)])


def stack_shape(shape: Sequence[int]) -> tuple[int, ...]:
    """Return a NumPy shape as an ``Array`` has it: two sizes at least, and the powers last."""
    return (*shape[1:], shape[0]) if len(shape) > 2 else (*shape, 1, 1)[:2]


def numpy_array(value: Any) -> Array:
    return Array(UNNAMED, value.shape, partial(Numbers, value, place_of(UNNAMED)))
