"""Whether a matrix has a structure, by comparing its coefficients as the definition says."""

from dataclasses import replace

from ..fields.conjugation import conjugate_coefficients, has_conjugation
from ..model import Check, PolyMatrix, Structured, Structures
from ..model.declarations import parts_of
from ..model.structures import STRUCTURES, Structure
from .claims import Case


def structures_of(matrix: PolyMatrix) -> Structures:
    return Structures(tuple(n for n, s in STRUCTURES.items() if not structure_fault(matrix, s)))


def structure_fault(matrix: PolyMatrix, structure: Structure) -> str | None:
    """Return where the matrix first breaks the structure, or None if it has it."""
    field, grade = matrix.field, matrix.grade
    _, mirror, sign = structure
    if len(matrix.rows) != matrix.columns:
        return "it is not square"
    if mirror == "conjugate" and not has_conjugation(field):
        return f"{field.name} has no conjugation"
    for i, row in enumerate(matrix.rows):
        for j, entry in row.items():
            facing = matrix.rows[j].get(i, field.zero)
            if mirror == "conjugate":
                facing = conjugate_coefficients(facing, field)
            for power, value in enumerate(entry.coeffs()):
                other = grade - power if mirror == "reversed" else power
                negative = (sign < 0) != (mirror == "negated" and power % 2 == 1)
                if facing[other] != (-value if negative else value):
                    relation = "minus " * negative + "the conjugate of " * (mirror == "conjugate")
                    return (
                        f"entry ({j + 1}, {i + 1}) of the coefficient A{other} is not "
                        f"{relation}entry ({i + 1}, {j + 1}) of A{power}"
                    )
    return None


def structure_checks(claim: Structured, case: Case) -> list[Check]:
    if fault := structure_fault(case.matrix, STRUCTURES[claim.name]):
        return [Check("structure", False, f"the matrix is not {claim.name}: {fault}")]
    return [Check("structure", True, f"{claim.name}, coefficient by coefficient")]


def structures_checks(claim: Structures, case: Case) -> list[Check]:
    """Recompute the list from the file's matrix. Data alone must at least allow each name."""
    from .pairings import broken_conditions

    record = case.record
    sources = (  # a stored source states no grade of its own
        replace(part.source, grade=max(case.data.grade, part.source.degree))
        for kind, part in parts_of(record)
        if kind.same_source
    )
    if matrix := record.matrix or next(sources, None):
        stated, found = (", ".join(own.names) or "none" for own in (claim, structures_of(matrix)))
        detail = found if stated == found else f"expected {stated}, found {found}"
        return [Check("structures", stated == found, detail)]
    data = case.data
    if not claim.names:
        return []
    faults = [] if data.shape[0] == data.shape[1] else ["only a square matrix has a structure"]
    if data.regular and case.realizable and not data.accuracy and data.field.characteristic != 2:
        faults += [text for n in claim.names for text in broken_conditions(data, STRUCTURES[n])]
    detail = f"nothing rules out {', '.join(claim.names)}; the file holds no matrix to test"
    return [Check("structures", not faults, "; ".join(faults) or detail)]
