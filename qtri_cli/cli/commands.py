"""The commands and their options."""

from dataclasses import fields
from typing import Any

import click

from .. import __version__
from ..model import DEFAULT_DIGITS, MAX_DIGITS
from ..operations import METHODS, Building
from .delivery import DELIVERY, take_delivery
from .grading import GRADING
from .options import FILE, POSITIVE, option
from .running import execute
from .sources import READING, take_overrides

MAX_BLOCK = option(
    "--max-block", type=POSITIVE, metavar="K", help="Demand diagonal blocks of size at most K."
)
METHOD = option(
    "--method",
    type=click.Choice(list(METHODS)),
    default="smallest",
    show_default=True,
    help="The smallest blocks, or the construction in the paper's proof.",
)
DIGITS = option(
    "--digits",
    type=click.IntRange(1, MAX_DIGITS),
    default=DEFAULT_DIGITS,
    show_default=True,
    metavar="D",
    help="Significant digits of rounded eigenvalues, over RR and CC.",
)
TRANSFORMS = option(
    "--transforms", is_flag=True, help="Add unimodular matrices that certify the answer."
)
MAPS = option("--maps", is_flag=True, help="Add N and M with P N = M Q, which lead back to P.")
SINGULAR = option("--singular", is_flag=True, help="Also build singular and rectangular matrices.")
BUILDING = (
    MAX_BLOCK,
    METHOD,
    option("--explain", is_flag=True, help="Show each stage, with its vectors and matrices."),
    option(
        "--verify/--no-verify",
        default=True,
        help="Analyze the finished matrix before writing it (the default).",
    ),
    DIGITS,
    SINGULAR,
)


@click.group(context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100})
@click.version_option(__version__, prog_name="qtri")
def qtri() -> None:
    """Exact work on matrix polynomials over any field.

    Each command reads files, folders, or standard input. Several inputs make a batch.

    \b
    Example:
      echo '[x^2 + 1, x; x, x^2 - 1]' | qtri triangularize --field RR

    \b
    Exit status: 0 done, 1 a mathematical no, 2 wrong input, 3 undecided, 70 a fault in qtri.
    Completion:  eval "$(_QTRI_COMPLETE=bash_source qtri)"   (or zsh_source, fish_source)
    """


def _command(name: str, summary: str, more: str, example: str, *options: click.Option) -> None:
    def callback(files: tuple[str, ...], against: str | None = None, **values: Any) -> int:
        overrides, delivery = take_overrides(values), take_delivery(values)
        if "verify" in values:
            values["options"] = Building(**{f.name: values.pop(f.name) for f in fields(Building)})
        if name == "mobius":
            by, reverse = values.pop("by"), values.pop("reverse")
            if (by is None) != reverse:
                raise click.UsageError("give either --by a,b,c,d or --reverse")
            values["by"] = ("0,1,1,0" if reverse else by).split(",")
        return execute(name, files, values, overrides, delivery, against)

    files = click.Argument(["files"], nargs=-1, type=click.Path(allow_dash=True, readable=False))
    text = f"{summary}\n\n{more}\n\n\b\nExample:\n  {example}"
    parameters = [files, *options, *READING, *DELIVERY]
    qtri.add_command(
        click.Command(name, callback=callback, params=parameters, help=text, short_help=summary)
    )


_command(
    "realize",
    "Build a quasi-triangular matrix from spectral data.",
    "The result has the asked size and grade, and the smallest largest block that exists.",
    """echo '{"size": 2, "elementary_divisors": ["x^2 + 1", "x^2"]}' | qtri realize""",
    *BUILDING,
)
_command(
    "triangularize",
    "Quasi-triangularize a matrix.",
    "The result keeps the size, grade, degree and all spectral data.",
    "echo '[x^2, 1; x, x^2]' | qtri triangularize --maps",
    *BUILDING,
    MAPS,
    TRANSFORMS,
)
_command(
    "analyze",
    "Find the spectral data of any matrix.",
    "Gives the rank, irreducibles, partial multiplicities, invariant polynomials, structure at "
    "infinity and minimal indices. With --transforms, also U and V that give the Smith form.",
    "echo '[x, 1, 0; 0, x, 1]' | qtri analyze --field 'GF(7)'",
    DIGITS,
    option("--vectors", is_flag=True, help="Add eigenvectors, Jordan chains and null bases."),
    TRANSFORMS,
)
_command(
    "smith",
    "Show the Smith form of any matrix.",
    "With --transforms, also unimodular U and V with U P V the Smith form.",
    "echo '[x, 1; 0, x]' | qtri smith --transforms",
    TRANSFORMS,
)
_command(
    "jordan",
    "Show the Jordan form of a constant matrix, or the canonical form of a pencil.",
    "A constant matrix A is read as xI - A. A regular pencil gets its Weierstrass form, and a "
    "singular one its Kronecker form. With --maps, also the constant change of basis.",
    "echo '[3 1; -1 1]' | qtri jordan --maps",
    DIGITS,
    MAPS,
    option("--singular", is_flag=True, expose_value=False, hidden=True, help="Always implied."),
)
_command(
    "check",
    "Check a result, spectral data or a matrix.",
    "Recomputes each claim of a result. Data must be realizable, and a bare matrix regular. "
    "Exits with 1 if a check fails.",
    "echo '[x, 1; 1, x]' | qtri triangularize | qtri check --max-block 1",
    option(
        "--against",
        type=FILE,
        metavar="OTHER",
        help="Also demand the same field, size, grade and spectral data as OTHER.",
    ),
    *GRADING,
    MAX_BLOCK,
    option("-q", "--quiet", is_flag=True, help="Print no report; the exit status tells."),
)
_command(
    "plan",
    "Find the smallest block size, and why; builds no matrix.",
    "Reads spectral data or a matrix. Tables and LaTeX draw the stack diagram.",
    """echo '{"size": 3, "elementary_divisors": ["x^3 - 2", "x^3 - 2"]}' | qtri plan""",
    MAX_BLOCK,
    METHOD,
)
_command(
    "mobius",
    "Substitute (ax+b)/(cx+d) for the variable.",
    "A matrix P of grade g becomes (cx+d)^g P((ax+b)/(cx+d)), and spectral data becomes "
    "that matrix's.",
    "echo '[x^2, 1; 0, x - 2]' | qtri mobius --by 1,2,0,1",
    option("--by", metavar="a,b,c,d", help="Four elements of the field, with ad - bc nonzero."),
    option("--reverse", is_flag=True, help="The same as --by 0,1,1,0."),
)
_command(
    "scramble",
    "Hide a known structure in a dense test matrix.",
    "Reads spectral data or a matrix. The output carries its spectral data.",
    """echo '{"size": 3, "elementary_divisors": ["x^4", "x^2"]}' | qtri scramble --seed 7""",
    option(
        "--seed",
        type=int,
        default=0,
        show_default=True,
        metavar="N",
        help="The same seed gives the same matrix.",
    ),
    option("--count", type=POSITIVE, metavar="N", help="Make N matrices, from consecutive seeds."),
    option("--coupled", is_flag=True, help="Leave no block structure that constants could reveal."),
    SINGULAR,
    DIGITS,
)
_command(
    "convert",
    "Write a file in another format.",
    "Computes nothing, and checks none of the file's claims.",
    "echo '{{x, 1/2}, {0, x^2}}' | qtri convert --format pari",
)
