"""A linear system's report, minimal realization and transfer matrix."""

from collections.abc import Iterator
from dataclasses import replace

from ..analysis.systems.pencils import state_pencil, system_pencil, unobservable_part
from ..errors import ImpossibleError, InputError, counted
from ..fields import lies_in_complex_numbers
from ..model import DEFAULT_DIGITS, Output, PolyMatrix, Record, Ring, SpectralData
from ..model.rational import RationalMatrix, denominator_of, numerator_of
from ..model.systems import Fact, System, SystemReport
from ..numerics.enclosures import enclosures
from ..progress import announce
from ..verification.audited import audited_data, audited_enclosures, audited_rounding, refuse_fault
from ..verification.routes import Rounding, by_discs, is_long, warn_of_exact_system
from ..verification.systems import is_regular, minimality_fault, report_fault, transfer_fault
from .subjects import Note, closure_for_discs, matrix_of, refuse


def system(
    source: Record | System,
    note: Note,
    *,
    discrete: bool = False,
    minimal: bool = False,
    transfer: bool = False,
    digits: int = DEFAULT_DIGITS,
    decide_sides: bool = False,
) -> Output:
    if minimal and transfer:
        raise InputError("give either --minimal or --transfer")
    own = source if isinstance(source, System) else _from_matrix(source, note)
    own = replace(own, discrete=own.discrete or discrete, stated=None)
    if own.ring.variable == "z" and not (own.discrete or transfer):
        note("the variable is z, but time is taken as continuous; --discrete changes that")
    if minimal or transfer:
        require_transfer_matrix(own, "--minimal" if minimal else "--transfer")
        if own.from_doubles:
            note(
                "the input is in doubles, and only modes that are exactly hidden are left out; "
                "the report tells which others are within rounding of that"
            )
        return audited_minimal(own) if minimal else _transfer(own, note)
    result = report(_in_quick_field(own, note), Rounding(digits, note, decide_sides))
    if own.from_doubles and lies_in_complex_numbers(own.field):
        from .system_doubts import doubts_about

        result = result._replace(doubts=doubts_about(result, note))
    return result


def _from_matrix(record: Record, note: Note) -> System:
    """Take a constant square matrix for A, and any other for a transfer matrix."""
    refuse(record.contradictions)
    matrix = matrix_of(record, "realize first")
    is_constant = matrix.degree <= 0 and not isinstance(matrix, RationalMatrix)
    if is_constant and len(matrix.rows) == matrix.columns and not record.timing.discrete:
        note("the matrix is read as A, with no inputs or outputs; for these, name A, B and C")
        ring = Ring(matrix.field, "s") if matrix.field.generator("s") is None else matrix.ring
        return System(replace(matrix, ring=ring, grade=0), from_doubles=record.from_doubles)
    return realized(record)


def realized(record: Record) -> System:
    """Return a minimal system whose transfer matrix is the record's matrix."""
    from ..analysis.systems.realizations import realization_of

    matrix = matrix_of(record, "realize first")
    if matrix.accuracy:
        raise InputError("the matrix is rounded, and a transfer matrix must be exact")
    quotient = numerator_of(matrix), denominator_of(matrix)
    result = realization_of(quotient)
    refuse_fault("realization", transfer_fault(result, quotient) or minimality_fault(result))
    discrete, step = record.timing
    result = replace(result, discrete=discrete, sampling_time=step)
    return replace(result, title=record.title, is_realized=True, from_doubles=record.from_doubles)


def require_transfer_matrix(own: System, purpose: str) -> None:
    if missing := " and ".join(name for name in "BC" if name not in own.matrices):
        raise InputError(f"{purpose} needs the inputs B and the outputs C; give {missing}")
    require_regular(own)


def require_regular(own: System) -> None:
    if is_regular(own) or (data := audited_data(state_pencil(own))).regular:
        return
    pencil, free = f"{own.ring.variable}E - A", own.order - data.rank
    raise ImpossibleError(
        f"{pencil} is singular: its rank is {data.rank} and not {own.order}, whatever "
        f"{own.ring.variable} is. So the equations leave {counted(free, 'function')} of time free "
        "in the state, and the system has no modes and no transfer matrix. For its minimal "
        f"indices, use analyze --as '{own.ring.variable}*E - A'"
    )


def audited_minimal(own: System) -> System:
    from ..analysis.systems.realizations import minimal_realization

    announce("minimal realization")
    result = minimal_realization(*in_subfield(own)).over(own.field)
    refuse_fault("realization", transfer_fault(own, result) or minimality_fault(result))
    return result


def in_subfield(*systems: System) -> list[System]:
    """Return systems over one field in a faster one that holds their entries, if there is one."""
    matrices = (matrix for own in systems for matrix in own.matrices.values())
    field = systems[0].field.subfield(p for matrix in matrices for p in matrix.nonzero_entries())
    return [own.over(field) for own in systems]


def _transfer(own: System, note: Note) -> Record:
    from ..analysis.systems.realizations import transfer_matrix

    warn_of_exact_system(state_pencil(own), "the transfer matrix is exact", note)
    (small,) = in_subfield(own)
    quotient = transfer_matrix(small)
    refuse_fault("transfer matrix", transfer_fault(small, quotient))
    matrix = RationalMatrix.divided(*quotient).over(own.field)
    return Record(matrix, title=own.title, is_transfer_matrix=True, timing=own.timing)


def _in_quick_field(own: System, note: Note) -> System:
    """Go over to RR or CC, if no field was asked for and the exact modes would take long."""
    field, pencil = own.field, state_pencil(own)
    if (closed := closure_for_discs(field)) is None:
        return own
    if own.field_is_stated:
        warn_of_exact_system(pencil, f"the field is {field.name} and not {closed.name}", note)
    elif is_long(pencil):
        note(
            f"the exact polynomials would take long, so the field is {closed.name}, and they are "
            f"rounded; --field '{field.name}' keeps them exact"
        )
        return own.over(closed)
    return own


def report(own: System, rounding: Rounding) -> SystemReport:
    """Return the verified report."""
    require_regular(own)
    sides = {"controll": own.dual(), "observ": own}
    parts = {stem: unobservable_part(side) for stem, side in sides.items() if side.c is not None}
    roots = {f"un{stem}able_modes": _data(part.pencil, rounding) for stem, part in parts.items()}
    roots["modes"] = _data(state_pencil(own), rounding, *roots.values())
    index = max(roots["modes"].infinity, default=0)
    facts: dict[str, Fact] = {"order": own.order, "index": index}
    for stem, (_, indices) in parts.items():
        data = roots[f"un{stem}able_modes"]
        facts[f"{stem}able"] = not data.irreducibles
        if index:
            facts[f"impulse_{stem}able"] = not _at_infinity(data)
        else:
            own_indices = tuple(filter(None, data.left_minimal_indices))
            facts[f"{stem}ability_indices"] = own_indices if indices is None else indices
    if own.d is not None:
        _add_poles_and_zeros(own, facts, roots, rounding)
    announce("checking the report")
    refuse_fault("report", report_fault(own, facts, roots))
    rounded = {id(data): audited_rounding(data, rounding.digits) for data in roots.values()}
    roots = {key: rounded[id(data)] for key, data in roots.items()}
    facts |= _stability(own, roots, rounding)
    return SystemReport(own, facts, roots)


def _data(pencil: PolyMatrix, rounding: Rounding, *others: SpectralData) -> SpectralData:
    """Return a pencil's audited data. The irreducibles of the others spare factoring."""
    if not pencil.columns:
        return SpectralData(pencil.ring, pencil.shape, 0, 1, (), ())
    known = (p for data in others if not data.accuracy for p, _ in data.irreducibles)
    return by_discs(pencil, rounding) or audited_data(pencil, {str(p): p for p in known}.values())


def _at_infinity(data: SpectralData) -> tuple[int, ...]:
    """Return the orders of a pencil's zeros at infinity: one less than its chains there."""
    return tuple(length - 1 for length in data.infinity if length > 1)


def _add_poles_and_zeros(
    own: System, facts: dict[str, Fact], roots: dict[str, SpectralData], rounding: Rounding
) -> None:
    """Add the poles and zeros: the modes and invariant zeros of a minimal realization.

    The system is one already if it is controllable and observable, at infinity too.
    """
    poles = roots["modes"]
    zeros = roots["invariant_zeros"] = _data(system_pencil(own), rounding, *roots.values())
    facts["normal_rank"] = zeros.rank - own.order
    if not all(value for key, value in facts.items() if key.endswith("able")):
        least = audited_minimal(own)
        poles = _data(state_pencil(least), rounding, poles)
        zeros = _data(system_pencil(least), rounding, zeros)
    roots |= {"poles": poles, "zeros": zeros}
    facts |= {"poles_at_infinity": _at_infinity(poles), "zeros_at_infinity": _at_infinity(zeros)}
    facts["minimal_order"] = poles.finite_sum + sum(k for k in poles.infinity if k > 1)


def _stability(
    own: System, roots: dict[str, SpectralData], rounding: Rounding
) -> Iterator[tuple[str, bool]]:
    """Yield each verdict that the proved sides of the eigenvalues settle."""
    judged = {
        "stable": "modes",
        "stabilizable": "uncontrollable_modes",
        "detectable": "unobservable_modes",
        "minimum_phase": "zeros",
    }
    if not lies_in_complex_numbers(own.field):
        rounding.note(f"stability has no meaning over {own.field.name}, and is left out")
        return
    for key in roots.keys() & {"modes", "invariant_zeros"}:  # which hold the roots of all lists
        audited_enclosures(roots[key])
    for verdict, key in judged.items():
        if key in roots:
            eigenvalues = enclosures(roots[key])
            sides = {e.circle_side if own.discrete else e.axis_side for e in eigenvalues}
            if sides & {0, 1} or None not in sides:
                yield verdict, sides <= {-1}
            else:
                rounding.note(f"'{verdict}' is undecided, and is left out")
