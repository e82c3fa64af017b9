"""Run the inputs of public questions on transfer matrices and systems, and compare the answers.

Usage: systems.py FOLDER, where FOLDER/cases.json lists for each case a command, its input as a
file and perhaps as pasted text, and some keys that the output must have. FOLDER/README.md has a
table of state-space models, with their sizes, hidden modes, indices and stability.
"""

import json
import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1]))
from tests.support.command import output, qtri
from tests.support.oracle import pari

POLYNOMIAL_KEYS = ("numerators", "denominators")


def check_case(case):
    for source in filter(None, (case["input"], case.get("pasted"))):
        found = output(case["command"], stdin=source)
        for key, expected in case["expected"].items():
            read = (
                (lambda texts: list(map(pari, texts))) if key in POLYNOMIAL_KEYS else (lambda v: v)
            )
            assert read(found[key]) == read(expected), f"{key}: {found[key]}, not {expected}"


def check_cases(folder):
    cases = json.loads((folder / "cases.json").read_text())
    for case in cases:
        print(case["id"], flush=True)
        check_case(case)
    assert cases, "no case was run"
    print(f"all {len(cases)} cases hold")


def check_model(path, row):
    """Compare the report with the model's row, and have check confirm it and the minimal model."""
    report = output("system", path)
    hidden = [
        sum(sum(e["multiplicities"]) for item in report[key] for e in item["eigenvalues"])
        for key in ("uncontrollable_modes", "unobservable_modes")
    ]
    arrays = report["system"]
    found = [
        report["order"],
        len(arrays["B"][0]),
        len(arrays["C"]),
        *hidden,
        report["minimal_order"],
    ]
    found += [", ".join(map(str, report[f"{s}ability_indices"])) for s in ("controll", "observ")]
    found += ["yes" if report["stable"] else "no"]
    assert list(map(str, found)) == [*row[:-1], row[-1].partition(",")[0]], found
    qtri("check", stdin=report)
    minimal = output("system", path, "--minimal")
    assert len(minimal["A"]) == report["minimal_order"]
    qtri("check", "--against", path, stdin=minimal)


def check_models(folder):
    lines = (folder / "README.md").read_text().splitlines()
    rows = [
        [c.strip(" `") for c in line.strip("|").split("|")] for line in lines if line[:3] == "| `"
    ]
    for name, *row in rows:
        print(name, flush=True)
        check_model(folder / name, row)
    assert rows, "the table lists no model"
    print(f"all {len(rows)} models hold")


def main(folder):
    check_cases(Path(folder))
    check_models(Path(folder))


if __name__ == "__main__":
    main(sys.argv[1])
