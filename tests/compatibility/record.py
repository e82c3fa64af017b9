"""Record what a release writes and answers: ``python record.py``, with that release installed.

It fills a folder named after the version. A folder that exists is never recorded again.
"""

import inspect
import json
import os
import re
import shlex
import subprocess
import sysconfig
from pathlib import Path
from tempfile import TemporaryDirectory

import qtri_cli

MATRICES = {
    "rationals": ("QQ", "[x^2 + 1/2, x; 3, x - 1]"),
    "prime": ("GF(7)", "[x^2 + 3, x; 1, x^2 - 1]"),
    "long-prime": ("GF(2^127 - 1)", "[x - 1, 1; 0, x - 1]"),
    "extension": ("GF(2^8)", "[x + a, 1; a, x^2]"),
    "number-field": ("QQ[a]/(a^3 - 2)", "[x - a, 1; 0, x^2 + a]"),
    "square-roots": ("QQ(sqrt(2), sqrt(3))", "[x, sqrt(2); sqrt(3), x]"),
    "gaussian": ("QQ(i)", "[x, i; i, x]"),
    "parameters": ("QQ(m, k)", "[m*s^2 + k, -k; 0, s + 1/m]"),
    "inseparable": ("GF(3)(t)", "[x^3 - t, 1; 0, x^3 - t]"),
    "real-exact": ("RR", "[x, 1; -1, x]"),
    "complex-exact": ("CC", "[x, 1; 1, x]"),
}
JORDAN = {"title": "Chains", "size": 2, "infinity": [1], "elementary_divisors": ["x^2", "x - 1"]}
SEARCHED = {  # the paper's Example 3.2, whose bound rested on a complete search
    "field": "GF(2)",
    "size": 6,
    "irreducibles": [
        {"polynomial": "x^4 + x^3 + 1", "multiplicities": [0, 0, 1, 2, 3, 3]},
        {"polynomial": "x^2 + x + 1", "multiplicities": [0, 1, 1, 1, 1, 3]},
        {"polynomial": "x", "multiplicities": [0, 1, 1, 2, 2, 4]},
    ],
}
GAP = {"size": 2, "grade": 2, "elementary_divisors": ["x^2 + 1", "x", "x"]}  # needs a block
FALSE_BOUND = {
    "size": 16,
    "grade": 3,
    "elementary_divisors": ["x", "x-1", *(f"x^7-{k}" for k in (2, 3, 5, 6, 7)), "x^11-2"],
}
MODEL = "[x^2 + 0.3*x + 2, -1; -1, x^2 + 2]"
SCALED = "[1e-6*x^2 + 2*x + 1, -1; -1e3, 3*x^2 + 1e5*x + 3]"
# name, command and standard input
FILES = [
    *(
        (f"{name}.json", f"triangularize --transforms --field '{field}'", matrix)
        for name, (field, matrix) in MATRICES.items()
    ),
    ("real.json", "triangularize --field RR --digits 8", "[x, 2; 1, x]"),
    ("complex.toml", "triangularize --field CC --digits 8", "[x, 1; -1, x + 1]"),
    ("real-data.json", "analyze --field RR --digits 8", "[x^3 - 2]"),
    ("complex-data.toml", "analyze --field CC --digits 8", "[x^2 + x + 1]"),
    ("real-scrambled.json", "scramble --field RR --digits 8", "[x, 2; 1, x]"),
    ("real-moved.json", "mobius --by 1,1,0,1 real.json", ""),
    ("data.toml", "convert", JORDAN),
    ("smith.json", "analyze --transforms", "[x, 1; 0, x]"),
    ("singular.json", "analyze --transforms --field 'GF(5)'", "[x, 1, 0; 0, 0, x; 0, 0, 1]"),
    ("zero.toml", "analyze", "[0, 0]"),
    ("matrix.json", "convert --variable lambda --grade 3", "[x^2, 0.5; 1, x]"),
    ("result.toml", "realize --no-verify data.toml", ""),
    ("explained.json", "realize --explain data.toml", ""),
    ("paper.toml", "realize --explain --method paper", GAP),
    ("gap.json", "realize", GAP),
    ("searched.json", "realize", SEARCHED),
    ("scrambled.json", "scramble --seed 7 data.toml", ""),
    ("moved.json", "mobius --by 1,2,3,4 data.toml", ""),
    ("arrays.mat", "scramble data.toml", ""),
    ("arrays.npz", "scramble data.toml", ""),
    ("prime.mat", "convert prime.json", ""),
    ("prime.npz", "convert prime.json", ""),
    ("batch.jsonl", "analyze matrix.json prime.json", ""),
    ("false-bound.json", "realize", FALSE_BOUND),
    ("smith-form.json", "smith --transforms", "[x, 1; 0, x]"),
    ("jordan-form.json", "jordan --maps", "[3 1; -1 1]"),
    ("real-jordan.toml", "jordan --maps --field RR --digits 8", "[1 2 0; 3 4 1; 0 -5 2]"),
    ("weierstrass.json", "jordan --maps", "[x, 1, 0; 0, 1, x; 0, 0, 1]"),
    ("kronecker.json", "jordan", "[x, 1, 0; 0, 0, x - 1]"),
    ("maps.json", "triangularize --maps", "[x^2, x - 1; x, x^2 - 1]"),
    ("real-maps.json", "triangularize --maps --field RR", MODEL),
    ("scaled-maps.json", "triangularize --maps --field CC --digits 12", SCALED),
    ("short-maps.json", "triangularize --maps --field RR --digits 3", MODEL),
    ("vectors.json", "analyze --vectors", "[x^2, 1, 0; 0, x^2 + 1, x]"),
    ("real-vectors.json", "analyze --vectors --field RR", MODEL),
    ("scaled-vectors.toml", "analyze --vectors --field CC --digits 5", SCALED),
    ("chains.json", "analyze --vectors --field RR --digits 9", "[x^3 - 2, 1; 0, x^3 - 2]"),
    ("rectangular.json", "triangularize --singular", "[x, 1, 0; 0, x, 1]"),
    ("coupled.json", "scramble --coupled --seed 2", GAP),
    ("cayley.json", "mobius --by 1,1,-1,1 complex-data.toml", ""),
    ("spectrum.csv", "analyze --field RR", MODEL),
    ("spectrum.mat", "analyze --field RR --vectors", MODEL),
    ("spectrum.npz", "analyze --field CC", MODEL),
    ("decoupled.mat", "triangularize --field RR --maps", MODEL),
    ("decoupled.npz", "triangularize --field RR --maps", MODEL),
    ("model.json", "convert --field RR", MODEL),
]
# {out} is an empty folder
CALLS = [
    ("realize data.toml --max-block 1 --method smallest --verify --digits 5 -f json", ""),
    ("realize --explain --method paper data.toml", ""),
    ("realize --no-verify -", GAP),
    ("realize --max-block 1", GAP),
    ("realize", JORDAN | {"grade": 3}),
    ("realize", "[x]"),
    ("triangularize --transforms --explain --max-block 2 --timeout 200", "[x, 2; 1, x]"),
    ("triangularize --field RR --digits 10", "[x, 2; 1, x]"),
    ("triangularize --field RR --transforms", "[x, 2; 1, x]"),
    ("triangularize", "[x, x; 1, 1]"),
    ("triangularize", "[x, 1]"),
    ("analyze --transforms", "{{x, 1, 0}, {0, x, 1}}"),
    ("analyze --field 'GF(9)' --grade 3 --variable z", "x^2 + 1,x\n0,x - 2\n"),
    ("analyze --field 'GF(2305843009213693951^2)'", "[x - a]"),
    ("analyze --field CC --digits 6", "Matrix([[x**2 + 2]])"),
    ("analyze", r"\begin{bmatrix} \lambda^2 & \frac{1}{2} \\ 0 & 2 \end{bmatrix}"),
    ("analyze", {"coefficients": [[[0.1, 0], [0, 1]], [[1, 0], [0, 0]]]}),
    ("analyze --field 'GF(6)'", "[x]"),
    ("analyze --no-such-option", "[x]"),
    ("analyze missing.json", ""),
    ("analyze", "[x"),
    ("analyze matrix.json missing.json prime.json -j 2", ""),
    ("check result.toml --against data.toml --max-block 1", ""),
    ("check rationals.json", ""),
    ("check arrays.npz --against data.toml --quiet", ""),
    ("check matrix.json --against data.toml", ""),
    ("check --max-block 1", GAP),
    ("check -q", "[x, x; 1, 1]"),
    ("check batch.jsonl --jobs 1 --junit {out}/report.xml", ""),
    ("plan", GAP),
    ("plan --method paper --max-block 2 searched.json", ""),
    ("plan --max-block 1 searched.json", ""),
    ("mobius --reverse data.toml", ""),
    ("mobius --by 1,2,0,1", "[x^2, 1; 0, x - 2]"),
    ("mobius --by 1,1,1,1", "[x]"),
    ("mobius", "[x]"),
    ("scramble --seed 3 --digits 9 data.toml", ""),
    ("scramble", "[x, 1]"),
    ("convert data.toml matrix.json --format latex --standalone --output-dir {out}", ""),
    ("convert matrix.json --output {out}/matrix.gp", ""),
    *((f"convert {name}", "") for name in ("arrays.mat", "arrays.npz", "prime.mat", "prime.npz")),
    *((f"convert {name}", "") for name in ("spectrum.csv", "spectrum.mat", "decoupled.npz")),
    ("smith --transforms", "[x, 1; 0, x]"),
    ("jordan --maps --digits 9 --field CC --singular", "[1 2; -3 4]"),
    ("jordan", "[x^2]"),
    ("analyze --vectors --as 'x^2*M + K' --doubles exact", "M = [1 0; 0 2]; K = [2 0; 0 6]"),
    ("analyze --as 'x*I - A' --with A=square.csv", ""),
    ("triangularize --singular", "[x, x; 1, 1]"),
    ("check real-maps.json --against model.json", ""),
    ("check model.json --eigenvalues spectrum.npz --tolerance 1e-10", ""),
    ("check decoupled.mat --against model.json --tolerance 1e-10", ""),
    ("check model.json --eigenvalues spectrum.csv --against real-vectors.json", ""),
    ("scramble data.toml --count 2 --coupled --format npz --output-dir {out}", ""),
    ("convert real-maps.json --only matrix,maps --output {out}/page.tex", ""),
]
COMMANDS = ["realize", "triangularize", "analyze", "check", "plan", "mobius", "scramble", "convert"]
COMMANDS += ["smith", "jordan"]


def run(command, stdin, folder):
    """Return the exit status, the JSON values printed and the names of the files written."""
    with TemporaryDirectory() as out:
        program = os.path.join(sysconfig.get_path("scripts"), "qtri")
        words = [word.replace("{out}", out) for word in shlex.split(command)]
        text = stdin if isinstance(stdin, str) else json.dumps(stdin)
        done = subprocess.run(
            [program, *words], input=text, cwd=folder, capture_output=True, text=True, timeout=300
        )
        written = sorted(os.listdir(out))
    if "--help" in words:
        return sorted(set(re.findall(r"(?<![\w-])--?[a-z][a-z-]*", done.stdout)))
    printed = done.stdout.replace(out, "{out}")
    texts = [printed] if printed.startswith("{\n") else printed.splitlines()
    return {"status": done.returncode, "printed": list(map(json.loads, texts)), "written": written}


def parameters(function):
    """Return name, kind and default of each parameter."""
    return [
        [p.name, p.kind.name, None if p.default is p.empty else repr(p.default)]
        for p in inspect.signature(function).parameters.values()
    ]


def main():
    folder = Path(__file__).parent / qtri_cli.__version__
    files = folder / "files"
    files.mkdir(parents=True)
    (files / "square.csv").write_text("2,1\n0,2\n")
    for name, command, stdin in FILES:
        assert run(f"{command} -o {name}", stdin, files)["status"] == 0, name
    calls = [{"command": c, "stdin": stdin, **run(c, stdin, files)} for c, stdin in CALLS]
    (folder / "calls.jsonl").write_text("".join(json.dumps(call) + "\n" for call in calls))
    public = {name: getattr(qtri_cli, name) for name in qtri_cli.__all__}
    public |= {
        f"Document.{name}": member
        for name, member in vars(qtri_cli.Document).items()
        if not name.startswith("_")
    }
    names = {
        "public": qtri_cli.__all__,
        "functions": {k: parameters(f) for k, f in public.items() if inspect.isfunction(f)},
        "options": {command: run(f"{command} --help", "", files) for command in COMMANDS},
    }
    (folder / "names.json").write_text(json.dumps(names) + "\n")


if __name__ == "__main__":
    main()
