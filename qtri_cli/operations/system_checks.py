"""Checking a stored report on a system, and whether two transfer matrices are the same."""

from collections.abc import Iterator, Mapping

from ..errors import ImpossibleError, InputError, counted, excerpt
from ..fields import common_field
from ..model import DEFAULT_DIGITS, Check, Record, Report
from ..model.systems import Fact, StatedReport, System
from ..verification.audited import refuse_fault
from ..verification.routes import Rounding
from ..verification.system_reports import factors_fault
from ..verification.systems import transfer_fault
from .subjects import Note
from .systems import in_subfield, realized, report, require_regular, require_transfer_matrix


def check_systems(
    source: Record | System,
    note: Note,
    against: Record | System | None,
    others: Mapping[str, object],
) -> Report:
    """Check an input where it, or the one that it is compared with, is a system."""
    for option, value in others.items():
        if value is not None:
            raise InputError(f"--{option.replace('_', '-')} has no meaning for a system")
    first = source if isinstance(source, System) else realized(source)
    pencil = f"regular {first.ring.variable}E - A"
    try:
        require_regular(first)
    except ImpossibleError as error:
        return Report((Check(pencil, False, str(error)),))
    checks = list(_stated_checks(first, first.stated, note)) if first.stated else []
    if against is not None:
        second = against if isinstance(against, System) else realized(against)
        both_are_systems = isinstance(source, System) and isinstance(against, System)
        checks += _comparison(first, second, both_are_systems)
    return Report(tuple(checks) or (Check(pencil, True, "its determinant is not zero"),))


def _stated_checks(system: System, stated: StatedReport, note: Note) -> Iterator[Check]:
    rounding = Rounding(stated.digits or DEFAULT_DIGITS, note, decide_sides=None)
    true = report(system, rounding)
    if system.field.closure and stated.facts.keys() - true.facts.keys():
        true = report(system, rounding._replace(decide_sides=True))
    for key, claim in stated.facts.items():
        found = true.facts.get(key)
        detail = (
            _text(found) if found == claim else f"expected {_text(claim)}, found {_text(found)}"
        )
        yield Check(key.replace("_", " "), found == claim, detail)
    for key, factors in stated.roots.items():
        if (data := true.roots.get(key)) is None:
            yield Check(key.replace("_", " "), False, "the system lacks an array for these")
        else:
            fault = factors_fault(factors, data, stated.digits)
            yield Check(key.replace("_", " "), not fault, fault or f"{data.finite_sum} in all")


def _text(fact: Fact | None) -> str:
    if isinstance(fact, tuple):
        return excerpt(", ".join(map(str, fact))) or "none"
    return "no answer" if fact is None else str(fact).lower()


def _comparison(first: System, second: System, both_are_systems: bool) -> Iterator[Check]:
    from ..analysis.systems.realizations import have_one_transfer_matrix

    for own in (first, second):
        require_transfer_matrix(own, "a comparison of transfer matrices")
    name = "same transfer matrix"
    if both_are_systems and first.discrete != second.discrete:
        yield Check("same kind of time", False, "one system is discrete, and the other is not")
    elif len({first.sampling_time, second.sampling_time} - {None}) == 2:
        detail = f"expected {second.sampling_time}, found {first.sampling_time}"
        yield Check("same sampling time", False, detail)
    if (field := common_field(first.field, second.field)) is None:
        yield Check("same field", False, f"expected {second.field.name}, found {first.field.name}")
        return
    if (shape := first.matrices["D"].shape) != (other := second.matrices["D"].shape):
        yield Check(name, False, "expected {} x {}, found {} x {}".format(*other, *shape))
        return
    first, second = in_subfield(first.over(field), second.over(field))
    if transfer_fault(first, second):
        detail = "they differ, as their values at one point show"
        if first.from_doubles or second.from_doubles:
            detail += (
                "; the comparison is exact, and doubles may have been rounded. If qtri wrote "
                "them, write that result as .json too, and check that file"
            )
        yield Check(name, False, detail)
        return
    proved = have_one_transfer_matrix(first, second)
    refuse_fault("comparison", None if proved else "its two routes disagree")
    yield Check(name, True, f"exactly, with {counted(first.order, 'state')} against {second.order}")
