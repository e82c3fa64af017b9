"""Run the inputs of public questions on transfer matrices and systems, and compare the answers.

Usage: systems.py FOLDER, where FOLDER/cases.json lists for each case a command, its input as a
file and perhaps as pasted text, and some keys that the output must have.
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
    cases, commands = json.loads((folder / "cases.json").read_text()), qtri("--help").text.split()
    held = 0
    for case in cases:
        known = case["command"] in commands
        print(
            case["id"] + ("" if known else f": qtri has no command {case['command']}"), flush=True
        )
        if known:
            check_case(case)
            held += 1
    assert held, "no case was run"
    print(f"{held} of {len(cases)} cases hold")


def main(folder):
    check_cases(Path(folder))


if __name__ == "__main__":
    main(sys.argv[1])
