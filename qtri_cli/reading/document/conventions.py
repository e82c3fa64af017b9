"""The matrix polynomial that arrays stand for by their names, as M, C and K do."""

import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from itertools import islice
from typing import TypeAlias

from ...errors import InputError, counted, excerpt

Shapes: TypeAlias = Mapping[str, tuple[int, ...]]

# A state-space model from its arrays, as MATLAB, python-control and SciPy make one.
SYSTEM_CALL = re.compile(r"(?:\w++\.)*+(d?ss|StateSpace)\s*+\(([^,]*+,.*)\)", re.DOTALL)
_LISTED = 20


def _is_square(shape: tuple[int, ...]) -> bool:
    return len(shape) == 2 and shape[0] == shape[1]


def _by_last_name(shapes: Shapes) -> dict[str, str]:
    """Return the arrays' names by field name, if all are fields of one struct."""
    shared = len({name.rpartition(".")[0] for name in shapes}) == 1
    return {name.rpartition(".")[2] if shared else name: name for name in shapes}


def numbered(shapes: Shapes, first: int = 0) -> list[str]:
    """Return all the names in order, if they are one stem with consecutive numbers."""
    matches = [re.fullmatch(r"([A-Za-z_.]+)([0-9]{1,6})", name) for name in shapes]
    names = {int(match[2]): match[0] for match in matches if match}
    stems = {match[1] for match in matches if match}
    consecutive = len(stems) == 1 and sorted(names) == list(range(first, first + len(shapes)))
    return [names[k] for k in sorted(names)] if consecutive else []


def polynomial_in(names: list[str], x: str) -> str:
    """Write the polynomial with these coefficients, from the constant term up."""
    powers = ("", f"{x}*", *(f"{x}^{k}*" for k in range(2, len(names))))
    return " + ".join(reversed([p + name for p, name in zip(powers, names, strict=False) if name]))


def conventional(shapes: Shapes, x: str) -> str | None:
    """Return the expression that several arrays' names stand for throughout the literature."""
    if names := numbered(shapes):
        return polynomial_in(names, x)
    full = _by_last_name(shapes)
    if full.keys() in ({"M", "K"}, {"M", "C", "K"}, {"M", "D", "K"}):
        return polynomial_in([full["K"], full.get("C", full.get("D", "")), full["M"]], x)
    return f"{x}*{full['E']} - {full['A']}" if full.keys() == {"E", "A"} else None


def is_part_of_model(name: str, names: Collection[str]) -> bool:
    """Say whether, among these names, a custom would take this one for a model's matrix."""
    if name in (*"MCDK",) and "M" in names and "K" in names:
        return True
    first = name.rstrip("0123456789") + "0"
    is_coefficient = name[-1:].isdigit() and name != first and first in names
    in_plant = name in ("B", "C", "D") and any(other in names for other in {"B", "C"} - {name})
    return is_coefficient or ("A" in names and (in_plant or name == "E"))


def _size(shape: tuple[int, ...]) -> str:
    if min(shape, default=0) < 0:
        return counted(shape[-1], "cell")
    return " x ".join(map(str, shape[:4])) or "no matrix"


def shapes_text(shapes: Shapes) -> str:
    parts = [f"{excerpt(name)} ({_size(shape)})" for name, shape in islice(shapes.items(), _LISTED)]
    return ", ".join(parts) + (f" and {len(shapes) - _LISTED} more" * (len(shapes) > _LISTED))


def undecided(shapes: Shapes, matrices: Shapes, x: str, first: Sequence[str]) -> InputError:
    """Return the error that lists the arrays, and suggests ``first`` and what their sizes fit."""
    square = {name: shape or (1, 1) for name, shape in shapes.items()}
    likely = dict.fromkeys([*first, *_state_space(square, x), *_likely(matrices, x)])
    is_system = any("[" in line for line in _state_space(square, x))
    lines, shown = [line for line in likely if len(line) < 300][:4], ""
    for line in lines:
        used = re.findall(r"[\w.]+", line)
        rest = excerpt(", ".join(name for name in shapes if name not in used))
        shown += f"\n    --as '{line}'" + f"  # without {rest}" * bool(rest)
    return InputError(
        f"the input holds {shapes_text(shapes)}, and the names do not tell the matrix polynomial; "
        f"{'for a state-space model use qtri system, or ' * is_system}"
        f"give it with --as{', such as' if lines else ''}{shown}"
    )


def _likely(shapes: Shapes, x: str) -> Iterator[str]:
    """Yield expressions whose sizes fit, the likeliest first."""
    yield from (name for name, shape in shapes.items() if len(shape) == 3)
    plain = {name: shape for name, shape in shapes.items() if len(shape) == 2 and min(shape) > 0}
    if not plain:
        return
    usual = max(plain.values(), key=lambda shape: (_is_square(shape), shape))
    alike = {name: shape for name, shape in plain.items() if shape == usual}
    if len(alike) > 1 and (names := numbered(alike) or numbered(alike, 1)):
        yield from (polynomial_in(names, x), polynomial_in(names[::-1], x))
        return
    full = _by_last_name(alike)
    stiffness, damping, mass = (
        [full[name] for name in full if name and name[0].upper() in initials]
        for initials in ("KS", "CDG", "M")
    )
    if stiffness and (mass or damping) and _is_square(usual):
        sums = [f"({' + '.join(p)})" if len(p) > 1 else "".join(p) for p in (damping, mass)]
        yield polynomial_in([" + ".join(stiffness), sums[0], sums[1] or "I"], x)
        yield from [f"{stiffness[0]} - {x}*{mass[0]}"] if mass else []
        return
    names = sorted(alike)
    if len(names) == 2:
        yield f"{names[0]} - {x}*{names[1]}"
    elif len(names) > 2:
        yield from (polynomial_in(names[::-1], x), polynomial_in(names, x))
    yield f"{x}*I - {names[0]}" if _is_square(usual) else names[0]


def _state_space(shapes: Shapes, x: str) -> Iterator[str]:
    full = _by_last_name(shapes)
    size = {name: shapes[full[name]] for name in "ABCDE" if name in full}
    size = {name: shape for name, shape in size.items() if len(shape) == 2 and min(shape) > 0}
    if "A" not in size or not _is_square(size["A"]):
        return
    order = size["A"][0]
    pencil = f"{x}*{full['E'] if size.get('E') == size['A'] else 'I'} - {full['A']}"
    if "B" in size and size["B"][0] == order:
        if "C" in size and size["C"][1] == order:
            direct = full["D"] if size.get("D") == (size["C"][0], size["B"][1]) else "0"
            yield f"[{pencil}, -{full['B']}; {full['C']}, {direct}]"
        elif size["B"] != size["A"]:
            yield f"[{pencil}, {full['B']}]"
    if size.get("E") == size["A"]:
        yield pencil
