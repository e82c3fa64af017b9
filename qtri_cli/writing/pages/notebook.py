"""One formula for a notebook, whose renderer knows mathematics but not the rest of LaTeX."""

from ...model import Blocks, Output, Record, vector_text
from .display import Speller
from .latex import MAX_SET_SIZE, matrix_formula
from .sections import Figure
from .typesetting import Mathematics


def notebook_latex(output: Output) -> str | None:
    """Return None where plain text serves better: for reports, plans and large matrices."""
    if not isinstance(output, Record) or max(output.subject.shape) > MAX_SET_SIZE:
        return None
    speller, subject = Speller(output, Mathematics), output.subject
    if output.matrix is not None:
        rows = speller.entries(output.matrix)
        cells = [
            [row[j].plain if j in row else "0" for j in range(subject.shape[1])] for row in rows
        ]
        blocks = output.find(Blocks)
        formula = matrix_formula(cells, Figure("P", output.matrix, blocks and blocks.sizes))
    elif output.data is not None:
        lines = [(speller.expanded(p, subject.ring), m) for p, m in output.data.irreducibles]
        body = r" \\ ".join(
            f"{name} & \\text{{{vector_text(m)}}}"
            for name, m in [*lines, (r"\infty", output.data.infinity)]
        )
        formula = rf"\begin{{array}}{{l|l}} {body} \end{{array}}"
    return "$$" + formula.replace("\\allowbreak", "") + "$$"
