"""Triangularize real models as their owners saved them, and compare with what is known of them.

Usage: models.py FOLDER, where FOLDER/README.md has a table with a row for each model: its files,
its --as line, its size, the degree of its determinant and its repeated eigenvalues.
"""

import re
import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1]))
from tests.support.command import output, qtri

LARGEST = 110


def rows(folder):
    """Yield the arguments that name each model, and the other cells of its row."""
    for line in (folder / "README.md").read_text().splitlines():
        if line.startswith("| `"):
            files, expression, *facts = (cell.strip() for cell in line.strip("|").split("|"))
            (source, _), *others = re.findall(r"`(.+?)`(?: as (\w+))?", files)
            options = [f"--with={name}={folder / file}" for file, name in others]
            if expression.startswith("`"):
                options += ["--as", expression.strip("`")]
            yield folder / source, options, facts


def repeated_eigenvalues(data):
    """Describe them in the words of the table."""
    return (
        "; ".join(
            f"{entry['real']}: {sum(chains)} times, in {len(chains)} chains"
            for entry in data["eigenvalues"]
            if sum(chains := entry["multiplicities"]) > 1
        )
        or "none"
    )


def check_model(source, options, size, degree, repeated):
    if " x " in size:
        result = output("triangularize", source, *options, "--singular")
        assert "{} x {}".format(*result["spectral_data"]["shape"]) == size
    else:
        options = [*options, "--field", "RR"]
        result = output("triangularize", source, *options)
        data = result["spectral_data"]
        assert (data["size"], max(result["blocks"]) <= 2) == (int(size), True)
        assert sum(sum(entry["multiplicities"]) for entry in data["eigenvalues"]) == int(degree)
        assert repeated_eigenvalues(data) == repeated, repeated_eigenvalues(data)
    qtri("check", "--against", source, *options, stdin=result)


def main(folder):
    count = 0
    for source, options, facts in rows(Path(folder)):
        if max(map(int, facts[0].split(" x "))) <= LARGEST:
            print(source.name, flush=True)
            check_model(source, options, *facts)
            count += 1
    assert count, "the table lists no model"
    print(f"all {count} models hold")


if __name__ == "__main__":
    main(sys.argv[1])
