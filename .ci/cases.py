"""Run outside matrices with known answers through the installed command.

Usage: cases.py FOLDER, where each JSON file in FOLDER lists cases with an id, a matrix, the
expected analysis and perhaps the entries, or a whole input, as their owner typed them.
"""

import json
import sys
import tempfile
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1]))
from tests.support import oracle, witnesses
from tests.support.command import output, qtri
from tests.support.kinds import Kind

MODELS = ("nlevp-wing", "nlevp-bicycle", "nlevp-spring", "nlevp-sleeper")


def kind_of(name):
    """Return how PARI spells the field."""
    base, _, modulus = name.partition("[a]/")
    one = f"Mod(1, {base[3:-1]})" if base.startswith("GF") else "1"
    if not modulus:
        return Kind(name, one, {}, [], {})
    generator = f"Mod('a, {modulus})" if one == "1" else f"ffgen({one}*{modulus}, 'a)"
    return Kind(name, one, {"a": generator}, [], {})


def check_witnesses(path, found):
    """PARI judges the Smith form, the vectors, and the maps or else the singular result."""
    kind, in_x = kind_of(found["field"]), (path, "--variable", "x")
    rows = output("convert", *in_x)["entries"]
    assert witnesses.is_smith_form(output("smith", *in_x), rows, kind)
    analysis = output("analyze", *in_x, "--vectors")
    assert analysis["vectors"]["source"] == rows
    assert witnesses.are_vectors(analysis, kind)
    if "shape" in found:
        result = output("triangularize", *in_x, "--singular")
        assert witnesses.has_block_shapes(result)
        assert witnesses.has_complete_data(result["entries"], analysis, kind)
    else:
        result = output("triangularize", *in_x, "--maps")
        assert result["maps"]["source"] == rows
        assert witnesses.are_maps(result, kind)


def check_certificate(result, variable):
    kind = kind_of(result["field"])

    def matrix(rows):
        return oracle.matrix([[e.replace(variable, "x") for e in row] for row in rows], kind)

    left, source, right = (matrix(result["transforms"][key]) for key in ("left", "source", "right"))
    assert left * source * right == matrix(result["entries"])
    assert oracle.degree(left.matdet()) == oracle.degree(right.matdet()) == 0


def check_eigenvalues(path, found):
    """Each root that PARI finds must be within 10^-28 of one of the result's, relatively."""
    variable, pari = found["variable"], oracle.pari
    rows = [[e.replace(variable, "x") for e in row] for row in output("convert", path)["entries"]]
    determinant = oracle.matrix(rows).matdet()
    expected = pari.polroots(
        determinant / pari.gcd(determinant, determinant.deriv()), precision=400
    )
    for field, largest in (("RR", 2), ("CC", 1)):
        result = output("triangularize", path, "--field", field)
        qtri("check", "--against", path, "--max-block", largest, stdin=result)
        texts = [
            entry["polynomial"].replace(variable, "x")
            for entry in result["spectral_data"]["irreducibles"]
        ]
        roots = [z for text in texts for z in pari.polroots(oracle.value(text), precision=400)]
        assert len(roots) == len(expected)
        assert all(min(abs(z - w) for w in roots) * 10**28 <= abs(z) for z in expected)


def check_case(case, path):
    found = output("analyze", path)
    for key, expected in case["expected"].items():
        assert found[key] == expected, (key, found[key], expected)
    if "as_typed" in case:
        assert output("analyze", stdin=case["matrix"] | {"entries": case["as_typed"]}) == found
    if pasted := case.get("pasted"):
        read = output(
            "convert", *pasted["options"], "--variable", found["variable"], stdin=pasted["text"]
        )
        assert read == output("convert", path)
    check_witnesses(path, found)
    if found["rank"] <= 7:
        qtri("check", stdin=output("analyze", path, "--transforms"))
    if "shape" in found:
        qtri("triangularize", path, status=1)
        qtri("check", "--against", path, stdin=output("triangularize", path, "--singular"))
        return
    qtri("check", "--against", path, stdin=output("triangularize", path))
    if found["size"] <= 7:
        check_certificate(output("triangularize", path, "--transforms"), found["variable"])
    if case["id"].startswith(MODELS):
        check_eigenvalues(path, found)


def main(folder):
    cases = [
        case
        for file in sorted(Path(folder).glob("*.json"))
        for case in json.loads(file.read_text(), parse_float=str)
    ]
    with tempfile.TemporaryDirectory() as scratch:
        paths = {case["id"]: Path(scratch, f"{number}.json") for number, case in enumerate(cases)}
        for case in cases:
            print(case["id"], flush=True)
            paths[case["id"]].write_text(json.dumps(case["matrix"]))
            check_case(case, paths[case["id"]])
        qtri("check", paths["nlevp-qep2"], "--against", paths["nlevp-qep2-mfile"], status=1)
    print(f"all {len(cases)} cases hold")


if __name__ == "__main__":
    main(sys.argv[1])
