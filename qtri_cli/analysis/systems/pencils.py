"""The four pencils whose spectral data describes a system."""

from collections.abc import Iterable
from contextlib import suppress
from typing import NamedTuple

from ...algebra.constants import constant_of, null_space, polynomial_matrix, submatrix
from ...fields.modular import has_places, places
from ...model import PolyMatrix, Row
from ...model.matrix import add_multiple
from ...model.systems import System
from .krylov import direct_space, doubtful_steps, has_exact_ranks, indices_of, krylov_space


def state_pencil(system: System) -> PolyMatrix:
    """Return sE - A."""
    field, rows = system.field, list[Row]()
    for i, row in enumerate(system.a.rows):
        rows.append({j: -entry for j, entry in row.items()})
        add_multiple(rows[-1], field.x, {i: field.one} if system.e is None else system.e.rows[i])
    return PolyMatrix(system.ring, rows, system.order, 1)


def output_pencil(system: System) -> PolyMatrix:
    """Return [sE - A; C]. That of the dual system is the transpose of [sE - A, B]."""
    assert system.c is not None
    return PolyMatrix(system.ring, [*state_pencil(system).rows, *system.c.rows], system.order, 1)


def system_pencil(system: System) -> PolyMatrix:
    """Return Rosenbrock's matrix [sE - A, -B; C, D]."""
    assert system.b is not None
    assert system.d is not None
    right: Iterable[Row] = [*system.b.map(lambda entry: -entry).rows, *system.d.rows]
    rows = [
        left | {system.order + j: entry for j, entry in own.items()}
        for left, own in zip(output_pencil(system).rows, right, strict=True)
    ]
    return PolyMatrix(system.ring, rows, system.order + system.b.columns, 1)


class Unobservable(NamedTuple):
    pencil: PolyMatrix  # its finite eigenvalues are the unobservable modes
    indices: tuple[int, ...] | None  # None where they are the pencil's left minimal indices


def unobservable_part(system: System) -> Unobservable:
    """Return [sE - A; C], or the square part of it that a Krylov space finds far sooner."""
    assert system.c is not None
    ring, field = system.ring, system.field
    nothing = PolyMatrix(ring, [], 0, 1)
    if system.e is None:
        space = krylov_space(system.a, system.c)
        if has_exact_ranks(space, system.a, system.c):
            if space.basis is None:
                return Unobservable(nothing, indices_of(space))
            hidden, free = null_space(field, space.basis)
            block = submatrix(field, constant_of(system.a), free) * hidden
            pencil = state_pencil(System(polynomial_matrix(block, ring)))
            return Unobservable(pencil, indices_of(space))
    elif has_places(field):
        place = next(places(field))
        with suppress(ZeroDivisionError):  # as for a singular E
            a, c, e = (
                constant_of(m, place.residues, place.image) for m in (system.a, system.c, system.e)
            )
            space = direct_space(e.inv() * a, c, place.residues)
            if space.basis is None and not doubtful_steps(space, c.nrows()):
                return Unobservable(nothing, indices_of(space))
    return Unobservable(output_pencil(system), None)
