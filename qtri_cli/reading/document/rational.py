"""The data of a rational matrix, and the rational view of a polynomial one."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from ...errors import InputError
from ...model import PolyMatrix, RationalData, RationalMatrix, Record, SpectralData
from ...model.declarations import parts_of
from ...model.limits import MAX_GRADE, check_dimensions, product_fits
from ...model.rational import as_rational, of_sign
from .spectra import DataReader, Finite
from .values import Item, optional_integer

_SIGNS = {"numerators": 1, "denominators": -1}
_IN_PLACE_OF = {
    "grade": "leave it out",
    "degree": "leave it out",
    "infinity": "give 'orders_at_infinity'",
    "invariant_polynomials": "give 'numerators' and 'denominators'",
    "elementary_divisors": "give 'irreducibles' with their 'orders'",
}


def refuse_polynomial_keys(table: dict[str, Item]) -> None:
    for key in (key for key in _IN_PLACE_OF if key in table):
        raise table[key].error(f"a rational matrix has no such key; {_IN_PLACE_OF[key]}")


class RationalReader(DataReader):
    sequence_key, infinity_key, least = "orders", "orders_at_infinity", -MAX_GRADE
    unfactored = "'numerators' and 'denominators'"

    def _finite(self) -> Finite:
        refuse_polynomial_keys(self.table)
        table, joined = self.table, Finite()
        listed = "irreducibles" in table
        found = self._irreducibles(table["irreducibles"].items(), {}) if listed else {}
        for key in (key for key in _SIGNS if key in table):
            sign = _SIGNS[key]
            known = {k: (p, list(own)) for k, (p, m) in found.items() if (own := of_sign(m, sign))}
            given = self._diagonal(table[key], table[key].items()[::sign], known)
            if listed:
                self._compare(key, given, "irreducibles", known)
            for name, (prime, powers) in given.items():
                joined.setdefault(name, (prime, []))[1].extend(sign * m for m in powers)
        return found if listed else joined

    def _diagonal(self, whole: Item, items: Sequence[Item], known: Finite) -> Finite:
        """Read the numerators from the top, or the denominators from the bottom."""
        table = {"invariant_polynomials": whole}
        reader = DataReader(table, self.setting, self.object_to, self.on_surplus)
        found = reader._invariant_polynomials(items, known)
        if reader.zeros:
            raise whole.error("none can be 0; give as many as the rank, and state 'shape'")
        if reader.reordered:
            self.object_to(whole, "each numerator must divide the next, each denominator the last")
        self.lengths += reader.lengths
        self.longest = max(self.longest, reader.longest)
        return found

    def _graded(self, data: SpectralData, grade: int | None) -> SpectralData:
        rational = RationalData(**vars(data))
        powers = rational.denominator_powers
        degree = sum(p.degree() * e for p, e in powers)
        check_dimensions(max(data.shape), max(degree, degree - min(data.infinity, default=0)))
        if not product_fits(powers, self.field):
            raise InputError("the common denominator would be past the limit on a polynomial")
        if rational.index_sum == 0:
            self._check_entries(rational.cleared())
        return rational


def mcmillan_fault(table: dict[str, Item], data: SpectralData) -> str | None:
    stated = optional_integer(table, "mcmillan_degree")
    if isinstance(data, RationalData) and stated not in (None, data.mcmillan_degree):
        return f"expected {stated}, but the orders give {data.mcmillan_degree} poles"
    return None


def rational_view(record: Record, note: Callable[[str], None]) -> Record:
    """Return the record with its matrix and data as rational ones, and the parts that fit them."""
    matrix, data = record.matrix, record.data and as_rational(record.data)
    if matrix is not None and type(matrix) is PolyMatrix:
        matrix = RationalMatrix.divided(matrix, matrix.field.one)
    if lost := [kind.key for kind, _ in parts_of(record) if kind.rational is False]:
        note(f"the rational view leaves out the file's {', '.join(lost)}")
    kept = tuple(part for kind, part in parts_of(record) if kind.rational is not False)
    return replace(record, matrix=matrix, data=data, degree=None, parts=kept, conditions=())
