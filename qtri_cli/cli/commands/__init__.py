"""The table of commands. A command's module is imported only when that command is called."""

import click

from ... import __version__

# Each command's summary, under its heading in --help.
# The command NAME is the class NameCommand, in this package's module NAME.
TASKS = {
    "Build a matrix": {
        "realize": "Build a quasi-triangular matrix from spectral data.",
        "triangularize": "Quasi-triangularize a matrix.",
        "plan": "Find the smallest block size, and why; builds no matrix.",
        "scramble": "Hide a known structure in a dense test matrix.",
    },
    "Study a matrix or a system": {
        "analyze": "Find the spectral data of any matrix.",
        "system": "Find the poles, zeros and hidden modes of a linear system.",
    },
    "Find a classical form": {
        "smith": "Show the Smith form of any matrix.",
        "jordan": "Show the Jordan form of a constant matrix, or the canonical form of a pencil.",
        "frobenius": "Show the rational canonical form of a constant matrix.",
        "hermite": "Show the Hermite form: triangular, by row operations.",
        "popov": "Show the Popov form: the least degrees, by row operations.",
        "basis": "Find a minimal basis of a row, column or null space.",
    },
    "Check or rewrite a file": {
        "check": "Check a result, spectral data or a matrix.",
        "convert": "Write a file in another format.",
        "mobius": "Substitute (ax+b)/(cx+d) for the variable.",
    },
}
SUMMARIES = {name: summary for own in TASKS.values() for name, summary in own.items()}


class _Commands(click.Group):
    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        width = max(map(len, SUMMARIES))
        for task, names in TASKS.items():
            with formatter.section(task):
                formatter.write_dl([(name.ljust(width), SUMMARIES[name]) for name in names])

    def resolve_command(
        self, ctx: click.Context, args: list[str]
    ) -> tuple[str | None, click.Command | None, list[str]]:
        name, _, rest = super().resolve_command(ctx, args)
        if name is None:
            return None, None, rest
        from ..running import click_command

        return name, click_command(name, SUMMARIES[name]), rest


@click.group(
    cls=_Commands,
    commands=[click.Command(name, short_help=summary) for name, summary in SUMMARIES.items()],
    epilog="Output that cites Anguas et al. refers to 'Quasi-Triangularization of Matrix "
    "Polynomials over Arbitrary Fields' by Anguas, Dopico, Hollister and Mackey.",
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)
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
