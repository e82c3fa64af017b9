"""A linear system as named arrays, and the keys of the report on one."""

from dataclasses import replace
from decimal import Decimal
from sys import float_info
from typing import Any

from ...errors import InputError
from ...fields import Rational, lies_in_complex_numbers
from ...model import Record, SpectralData
from ...model.systems import NUMBERS, ROOTS, SEQUENCES, VERDICTS, System, SystemReport
from ...numerics.decimals import point_complex
from ...numerics.listing import Listed, listed_by_irreducible
from ..style import Note
from .arrays import coefficient_array
from .documents import Keys, entry_texts, present


def _header(system: System) -> Keys:
    return {"title": system.title, "field": system.field.name, "variable": system.ring.variable}


def _arrays(system: System) -> Keys:
    step = system.sampling_time
    plain = None if system.field.generators else lambda entry: str(entry[0])  # the same, sooner
    texts = {name: entry_texts(matrix, plain) for name, matrix in system.matrices.items()}
    return present({"sampling_time": str(step) if step else None, **texts})


def system_json(system: System) -> Keys:
    """Leave out the field where the source did, so that reading may still choose it."""
    table = _header(system) | {"discrete": system.discrete or None}
    if not (system.field_is_stated or system.field.generators):
        del table["field"]
    return present(table) | _arrays(system)


def system_report_json(report: SystemReport) -> Keys:
    system, facts, roots, _ = report
    digits = [data.digits for data in roots.values() if data.digits]
    table = _header(system) | {"discrete": system.discrete, "exact": not digits}
    table |= {"digits": min(digits, default=None)}
    if any(data.accuracy and data.accuracy.of_modulus for data in roots.values()):
        table["digits_of"] = "modulus"
    for key in (*NUMBERS, *VERDICTS, *SEQUENCES):
        table[key] = list(fact) if isinstance(fact := facts.get(key), tuple) else fact
    lists = {id(data): data for data in roots.values()}
    written = {key: _factors(data) for key, data in lists.items()}
    table |= {key: written[id(roots[key])] for key in ROOTS if key in roots}
    return present(table) | {"system": _arrays(system)}


def _factors(data: SpectralData) -> list[Keys]:
    """List the irreducibles. Where their roots are numbers, they are given, and set the order."""
    items = [
        {"polynomial": data.ring.text(prime), "multiplicities": list(filter(None, own))}
        for prime, own in data.irreducibles
    ]
    if not lies_in_complex_numbers(data.field):
        return list(items)
    return [
        items[k] | {"eigenvalues": list(map(_number, listed))}
        for k, listed in listed_by_irreducible(data).items()
    ]


def _number(e: Listed) -> Keys:
    return {"real": e.real, "imaginary": e.imaginary, "multiplicities": list(e.multiplicities)}


def system_arrays(system: System, note: Note) -> tuple[dict[str, Any], bool]:
    """Return all arrays of a file, and whether doubles hold the system exactly."""
    import numpy as np

    doubles = {name: coefficient_array(matrix) for name, matrix in system.matrices.items()}
    arrays = {name: stacked[0] for name, (stacked, _) in doubles.items()}
    if not (exact := all(own for _, own in doubles.values())):
        note(
            "some entries were rounded to doubles, which can change the transfer matrix a little; "
            "a .json file keeps it exactly, as check --against needs"
        )
    if system.field.characteristic:  # or its residues would be read back as rationals
        arrays["field"] = np.array(system.field.name)
    if system.discrete:
        arrays["discrete"] = np.ones((1, 1))
    if step := system.sampling_time:
        nearest = point_complex((step, Rational(0))).real
        if not float_info.min <= nearest <= float_info.max:
            raise InputError("the sampling time is beyond the range of doubles; choose json")
        arrays["sampling_time"] = np.full((1, 1), nearest)
        if Rational(*nearest.as_integer_ratio()) != step:
            exact = False  # so that 0.1 is read back as 1/10, and not as its binary value
            if Rational(*Decimal(repr(nearest)).as_integer_ratio()) != step:
                note("the sampling time was rounded to a double; a .json file keeps it exactly")
    return arrays, exact


def system_report_arrays(report: SystemReport, note: Note) -> tuple[dict[str, Any], bool]:
    """Return the report's keys as arrays: each list of roots by their algebraic multiplicities."""
    import numpy as np

    from .spectra import numeric_data, spectrum_arrays

    arrays: dict[str, Any] = {key: np.array(fact, np.int64) for key, fact in report.facts.items()}
    for key, data in report.roots.items():
        finite = replace(data, infinity=())
        own = numeric_data(Record(data=finite), "a file of arrays")
        arrays[key] = spectrum_arrays(own)["eigenvalues"]
    return arrays, False
