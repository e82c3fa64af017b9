"""The sizes of a system's arrays, which must fit each other."""

from collections.abc import Callable

from ...errors import InputError, counted
from ...model import PolyMatrix, Ring
from ...model.matrix import diagonal
from ..language.algebra import Multiple, Term, scaled_identity


def fitted(
    terms: dict[str, Term], ring: Ring, variable: str, note: Callable[[str], None]
) -> dict[str, PolyMatrix]:
    """Return constant matrices whose sizes fit, with a D if there are B and C, and no E = I."""
    field, free, matrices = ring.field, ring.variable, {}
    ring = Ring(field, variable)
    for name, term in terms.items():
        block = scaled_identity(term, 1, 1, name) if isinstance(term, Multiple) else term
        matrices[name] = PolyMatrix(ring, block.rows, block.columns, 0)
        if matrices[name].degree > 0 or term.denominator is not None:
            raise InputError(
                f"{name} holds {free}, and a system's matrices must be constant; "
                f"if that is a parameter, give --field 'QQ({free})'"
            )

    def zeros(rows: int, columns: int) -> PolyMatrix:
        return PolyMatrix(ring, [{} for _ in range(rows)], columns, 0)

    if "A" not in matrices:  # a gain, with no state
        outputs, inputs = matrices["D"].shape
        matrices = {"A": zeros(0, 0), "B": zeros(0, inputs), "C": zeros(outputs, 0)} | matrices
    order = len(matrices["A"].rows)
    if matrices["A"].columns != order:
        raise InputError(f"A must be square, and it is {order} x {matrices['A'].columns}")
    for name, side, noun in (("B", 0, "row"), ("C", 1, "column")):
        if name in matrices and (shape := matrices[name].shape)[side] != order:
            if (shape[side], shape[1 - side]) != (1, order):
                raise InputError(
                    f"{name} must have {counted(order, noun)} as A has, and it is "
                    f"{shape[0]} x {shape[1]}"
                )
            note(
                f"{name} is read as one {'column' if name == 'B' else 'row'}, since only that fits"
            )
            matrices[name] = matrices[name].transpose()
    if "E" in matrices and (shape := matrices["E"].shape) != (order, order):
        raise InputError(f"E must be {order} x {order} as A is, and it is {shape[0]} x {shape[1]}")
    if "E" in matrices and list(matrices["E"].rows) == diagonal([field.one] * order):
        del matrices["E"]
    given = matrices.pop("D", None)
    if matrices.keys() >= {"B", "C"}:
        shape = len(matrices["C"].rows), matrices["B"].columns
        is_zero = given is None or (given.shape == (1, 1) and given.degree < 0)
        matrices["D"] = given if given and not is_zero else zeros(*shape)
        if (found := matrices["D"].shape) != shape:
            cause = "D must be {} x {} to fit C and B, and it is {} x {}"
            raise InputError(cause.format(*shape, *found))
    elif given is not None:
        note("without both B and C, the system makes no use of D")
    return matrices
