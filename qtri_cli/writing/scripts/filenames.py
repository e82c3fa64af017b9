"""The names under which a script can run, and leaves its neighbours able to."""

import re
import sys
from functools import cache
from pathlib import Path

# What SymPy, or a program that uses the script, is likely to import.
_PACKAGES = frozenset(
    "cython flint gmpy2 ipython matplotlib mpmath numpy qtri_cli scipy sitecustomize sympy".split()  # noqa: SIM905
)


def runnable_stem(stem: str, format: str, script: bytes) -> str:
    """Return the stem of the script's file, changed only if the script's system needs it so.

    Python imports a file before a module of the same name. MATLAB calls a script by its
    name, which must be an identifier and no keyword, function or variable of the script.
    """
    if format == "matlab":
        stem = re.sub(r"[^A-Za-z0-9]+", "_", stem).strip("_") or "input"
        assigned = re.search(rf"(?m)^{stem} = ".encode(), script)
        taken = stem[0].isdigit() or stem in _matlab_names() or assigned is not None
    else:
        taken = format == "sympy" and (stem in sys.stdlib_module_names or stem in _PACKAGES)
    return f"qtri_{stem}" if taken else stem


@cache
def _matlab_names() -> frozenset[str]:
    text = Path(__file__).with_name("matlab-names.txt").read_text()
    return frozenset(re.sub("#.*", "", text).split())
