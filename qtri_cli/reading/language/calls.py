"""The functions that an expression may call, and the calls of all others."""

import re
from collections.abc import Container, Iterator

from .literals import CALL
from .tokens import KEYWORDS, PlacedError, is_function, unknown_function

FUNCTIONS = {
    **dict.fromkeys(["eye", "speye", "identity", "identity_matrix", "IdentityMatrix"], "eye"),
    **dict.fromkeys(["diag", "blkdiag", "block_diag", "DiagonalMatrix", "Diagonal"], "diag"),
    **dict.fromkeys(["transpose", "Transpose"], "transpose"),
    **{name: name for name in ("zeros", "ones", "tf")},
}
FUNCTION = re.compile(
    rf"(?:(?:np|numpy|sp|sympy|ct|control)\.)?({'|'.join(FUNCTIONS)})(?=\s*+\(|\[)"
)
# name(...), A.name(...), a method of what stands before it, or Mathematica's Name[...].
_CALL = re.compile(
    r"(?<![\w\\.])(?:\.?[^\W\d]\w*+(?:\.\w++)*+!?(?=\()|[A-Z][a-z]{2}[A-Za-z]*+(?=\[))"
)
_HAS_COMMA = re.compile(r"\([^()]*,")


def foreign_calls(text: str, names: Container[str] = ()) -> Iterator[re.Match[str]]:
    """Yield the name in each call of a function that qtri does not have, from the left.

    A short name is rather a factor, as in x(A + B), and so is any of the ``names``.
    """
    for call in _CALL.finditer(text):
        name, start = call[0], call.start()
        if name in KEYWORDS or name in names or any(f.match(text, start) for f in (FUNCTION, CALL)):
            continue
        has_arguments = name not in "xsz" and _HAS_COMMA.match(text, call.end())
        if "." in name or is_function(name.rstrip("!")) or has_arguments:
            yield call


def true_cause(error: PlacedError, text: str, names: Container[str] = ()) -> PlacedError:
    """Return the error for an unknown function, if one is called before the syntax fails."""
    call = next(foreign_calls(text, names), None)
    if call is None or call.start() > error.position:
        return error
    return PlacedError(unknown_function(call[0]), call.start())
