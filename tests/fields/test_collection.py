"""The garbage collector may take a field and its polynomials together, in any order."""

import sys

import pytest

from tests.support.command import qtri

# Each leaves more fields in reference cycles than any cache holds, and the last until the exit.
COLLECTED_AT_ONCE = """
gc.disable()
for field in fields:
    qtri_cli.load([[1]], field=field)
    cycle = []
    cycle += [qtri_cli.load([["x^2 + x + 1"]], field=field), cycle]
gc.collect()
"""
COLLECTED_IN_TURN = """
for field in fields:
    cycle = [qtri_cli.load([["x^2 + x + 1"]], field=field)]
    cycle.append(cycle)
    gc.collect()
"""
PROGRAM = """
import gc, sys, qtri_cli
fields = [sys.argv[1].replace("#", str(k)) for k in range(80)]
{}
print(cycle[0]["entries"][0][0])
"""


@pytest.mark.thinned(5)
@pytest.mark.parametrize("steps", [COLLECTED_AT_ONCE, COLLECTED_IN_TURN], ids=["once", "in turn"])
@pytest.mark.parametrize(
    "field",
    [
        "GF(2)[a#]/(a#^2 + a# + 1)",
        "GF(65519)[a#]/(a#^2 + 1)",
        "GF(2^127 - 1)[a#]/(a#^2 + 1)",
        "GF(2^127 - 1)(t#)",
        "GF(3)(t#)",
        "QQ(t#)",
        "QQ[a#]/(a#^2 - 2)",
    ],
)
def test_documents_in_reference_cycles(field, steps):
    program = sys.executable, "-c", PROGRAM.format(steps)
    assert qtri(field, program=program).text == "x^2 + x + 1\n"
