"""Answer public questions about classical forms, from their matrices and their pasted sessions.

Usage: forms.py FOLDER, where FOLDER/cases.json lists cases with a matrix and what is expected of
it. Some have the text that their owner pasted, and the arguments of a command for it.
"""

import json
import sys
from fractions import Fraction
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1]))
from tests.support.command import output, qtri


def check_data(data, expected):
    """Return the keys that spectral data answers."""
    exact = expected.keys() & {"rank", "invariant_polynomials"}
    for key in exact:
        assert data[key] == expected[key], (key, data[key])
    if "eigenvalues" not in expected:
        return exact
    found, wanted = (
        sorted((Fraction(e["imaginary"]), Fraction(e["real"])) for e in own["eigenvalues"])
        for own in (data, expected)
    )
    for ours, theirs in zip(found, wanted, strict=True):
        error = sum(abs(a - b) for a, b in zip(ours, theirs, strict=True))
        assert error < Fraction(1, 10**13) * sum(map(abs, theirs)), (ours, theirs)
    return exact | {"eigenvalues"}


def check_forms(matrix, expected):
    """Return the keys that the forms answer."""
    if "popov" in expected:
        rows = output("popov", stdin=matrix)["entries"]
        assert [row for row in rows if set(row) != {"0"}] == expected["popov"], rows
    if "frobenius" in expected:
        result = output("frobenius", "--maps", stdin=matrix)
        pencil = output("convert", "--as", "x*I - A", stdin=json.dumps(expected["frobenius"]))
        assert result["entries"] == pencil["entries"], result["entries"]
        qtri("check", stdin=result)
    if "catastrophic" in expected:
        found = output("basis", stdin=matrix)["generator"]["catastrophic"]
        assert found is expected["catastrophic"]
    return expected.keys() & {"popov", "frobenius", "catastrophic"}


def main(folder):
    cases = json.loads(Path(folder, "cases.json").read_text())
    assert cases, "the file lists no case"
    for case in cases:
        print(case["id"], flush=True)
        matrix, expected = case["matrix"], case["expected"]
        done = check_data(output("analyze", stdin=matrix), expected) | check_forms(matrix, expected)
        assert done == expected.keys(), f"nothing checks {expected.keys() - done}"
        if "pasted" in case:
            result = output(*case["arguments"], stdin=case["pasted"])
            assert check_data(result.get("spectral_data", result), expected)
    print(f"all {len(cases)} cases hold")


if __name__ == "__main__":
    main(sys.argv[1])
