"""What a pasted session means by its operators, and by its calls that make a linear system."""

import re

from ..language.brackets import is_group, split_outside
from ..language.doubts import Entrywise

_NUMPY_ARRAY = re.compile(
    r"(?<!\{)\b(?:(?:as)?array|tensor|(?:np|numpy)\.(?:eye|identity|diag|zeros|ones))\s*+\("
)
_MATRIX = re.compile(
    r"(?:[Mm]atrix|\b[Mm]at|\bsparse|\b(?:sp|sympy)\.(?:eye|diag|zeros|ones))\s*+\("
)
_MODEL = re.compile(r"(\w++\s*+=\s*+|)(?:\w++\.)*+(d?lti|TransferFunction)(\(.*\))", re.DOTALL)
_SHIFT = re.compile(r"(?<![\w.])(?:\w++\.)?(?:tf|zpk)\(['\"]z['\"]\s*+(,[^()]*+)?\)")
_STEP = re.compile(r",\s*+(?:dt\s*+=\s*+|(?=(?:True|False|None)\s*+\)))(?:(True)|(False|None))?")


def origin_of(text: str) -> Entrywise:
    """Return the system that may be meant where a text adds to a matrix, or multiplies two.

    Brackets as in [1 2; 3 4] are also PARI's and qtri's own, so they leave a doubt.
    """
    if _NUMPY_ARRAY.search(text):
        is_python = ":=" not in text  # Maple has arrays too
        return Entrywise("NumPy", True, is_python and not _MATRIX.search(text))
    if re.search(r"\b(?:tf|zpk)\(", text):
        return Entrywise("MATLAB", certain=True)
    if re.search(r"(?<![\w\s])\s*+\{\s*+\{", "=" + text):
        return Entrywise("Mathematica", products=True)
    if re.search(r"\bmatrix\(\[[^\[\]]*+\],", text):
        return Entrywise("Maxima", products=True)
    return Entrywise("MATLAB")


def with_julias_columns(value: str) -> str:
    """Write Julia's vector [1, 2] as the column that it is."""
    is_vector = re.fullmatch(r"\[[^\[\];]*+\]", value)
    return f"[{'; '.join(split_outside(value[1:-1], ','))}]" if is_vector else value


def with_plain_models(statement: str) -> str:
    """Write Python's models, and z = tf('z'), as calls of tf and ss with a sample time at the end.

    As in MATLAB, that is 0 in continuous time, and -1 if it is not known.
    """
    if (model := _MODEL.fullmatch(statement)) and is_group(model[3]):
        target, function, arguments = model[1], model[2], split_outside(model[3][1:-1], ",")
        count = sum(not re.match(r"dt\s*+=", text) for text in arguments)
        if count == len(arguments) and function == "dlti":
            arguments.append("-1")
        if count in (2, 4) or function == "TransferFunction":  # else zeros, poles and a gain
            statement = f"{target}{'ss' if count == 4 else 'tf'}({', '.join(arguments)})"
    if re.search(r"\b(?:tf|zpk|d?ss|StateSpace)\(", statement):
        statement = _SHIFT.sub(lambda z: f"tf([1, 0], 1{z[1] or ', -1'})", statement)
        statement = _STEP.sub(lambda dt: ", -1" if dt[1] else ", 0" if dt[2] else ", ", statement)
    return statement
