"""From the tree of an expression in matrices to its value."""

from collections.abc import Callable
from functools import reduce
from typing import NoReturn

from ...errors import InputError
from ...model.limits import check_dimensions
from ...model.matrix import transpose
from .algebra import ROW_BITS, MatrixTerm, Multiple, Term, scaled_identity
from .assembly import block_diagonal
from .expressions import Expression
from .quotients import Quotients
from .syntax import Node, parse
from .tokens import PlacedError, Placing, respelled

_SCALAR_KINDS = {"number", "name", "sum", "product", "negative", "inverse", "power", "root"}


class Evaluation:
    """``operand`` gives the value of a named array, or of a matrix that is written out."""

    def __init__(
        self,
        expression: Expression,
        algebra: Quotients,
        operand: Callable[[Node], Term],
        note: Callable[[str], None],
    ) -> None:
        self.expression, self.algebra, self.operand, self.note = expression, algebra, operand, note
        self.reader, self.field = algebra.reader, algebra.field

    def value(self, node: Node) -> Term:
        if node.kind != "inverse" and _is_scalar(node):
            try:
                value = self.reader.polynomial(node)
                return Multiple(value, grade=max(self._written_degree(node), value.degree(), 0))
            except InputError:
                if not self.reader.has_divided():
                    raise
        if node.kind in ("array", "literal"):
            return self.operand(node)
        if node.kind == "identity":
            return Multiple(self.field.one, identity=True)
        if node.kind in ("eye", "zeros", "ones"):
            return self._filled(node)
        if node.kind == "root":
            raise PlacedError("only a rational number can stand under a square root", node.position)
        if node.kind == "power":
            base, exponent = self.value(node.children[0]), self._integer(node.children[1])
            self._refuse_elementwise([base, base], node)
            with Placing(node.position):
                return self.algebra.power(base, exponent)
        terms = map(self.value, node.children)
        if node.kind == "sum":
            total = next(terms)
            for child, term in zip(node.children[1:], terms, strict=True):
                with Placing(child.position):
                    total = self.algebra.add(total, term)
            return total
        return self._apply(node, list(terms))

    def _written_degree(self, node: Node) -> int:
        """Return the degree that a scalar has if none of its terms vanishes."""
        if node.kind == "power":
            base = self._written_degree(node.children[0])
            return base and int(base * self.reader.rational(node.children[1]))
        degrees = list(map(self._written_degree, node.children))
        if node.kind == "name":
            return int(node.text == self.reader.variable)
        if node.kind == "inverse":
            return -degrees[0]
        return max(degrees) if node.kind == "sum" else sum(degrees)

    def _apply(self, node: Node, terms: list[Term]) -> Term:
        if node.kind == "product":
            self._refuse_elementwise(terms, node)
        with Placing(node.position):
            if node.kind == "product":
                return reduce(self.algebra.multiply, terms)
            if node.kind == "diag":
                self.algebra.admit_copies(terms)
                blocks, denominator = self.algebra.aligned(terms)
                return self.algebra.over(block_diagonal(blocks), denominator)
            if node.kind == "tf":
                if len(terms) == 3:
                    self.note("the sample time in tf only makes the variable z, unless it is 0")
                return self.algebra.transfer_function(terms[:2])
            if len(terms) > 1:
                raise InputError(f"{node.text} takes one matrix")
            if node.kind == "transpose":
                return self._transposed(terms[0], node.text)
            return (self.algebra.negate if node.kind == "negative" else self.algebra.inverse)(
                *terms
            )

    def _refuse_elementwise(self, terms: list[Term], node: Node) -> None:
        matrices = sum(self.algebra.scalar(term) is None for term in terms)
        if self.expression.elementwise and matrices > 1:
            raise PlacedError(
                "qtri multiplies matrices, not their entries; write * and ^ without the point",
                node.position,
            )

    def _transposed(self, term: Term, sign: str) -> Term:
        if sign in ("'", "’") and any(r < 0 for r in self.field.radicands):
            self.note("' is read as the transpose, without the conjugation that MATLAB adds")
        if isinstance(term, Multiple):
            return term
        self.algebra.admit_copies([term])
        rows = transpose(term.rows, term.columns)
        return term._replace(rows=rows, columns=len(term.rows), label=term.label + "'")

    def _integer(self, node: Node) -> int:
        if not _is_scalar(node):
            raise PlacedError("expected an integer, written out", node.position)
        return self.reader.integer(node)

    def _filled(self, node: Node) -> MatrixTerm:
        arguments = node.children
        if node.text == "[]" and (size := arguments[0].text[1:-1].strip()).isdecimal():
            arguments = (Node("number", node.position, size),)
        sizes = [self._integer(argument) for argument in arguments]
        with Placing(node.position):
            if len(sizes) > 2 or min(sizes) < 1:
                raise InputError(f"{node.kind} takes one or two sizes, of at least 1")
            check_dimensions(max(sizes), 0)
            height, width = sizes[0], sizes[-1]
            self.reader.spend(ROW_BITS * height * (width if node.kind == "ones" else 1))
        if node.kind == "ones":
            return MatrixTerm([dict.fromkeys(range(width), self.field.one)] * height, width, "ones")
        value = self.field.one if node.kind == "eye" else self.field.zero
        return scaled_identity(Multiple(value), height, width, node.kind)


def entry_value(text: str, algebra: Quotients) -> Term:
    """Return the value of an entry, which may divide by the variable."""
    try:
        return Multiple(algebra.reader(text))
    except InputError:
        if not algebra.reader.has_divided():
            raise

    def unreachable(_: object) -> NoReturn:
        raise AssertionError("an entry holds no matrix")

    tree = parse(plain := respelled(text))
    try:
        return Evaluation(Expression(tree, plain, False), algebra, unreachable, unreachable).value(
            tree
        )
    except PlacedError as error:
        raise error.in_text(plain) from None


def _is_scalar(node: Node) -> bool:
    return all(part.kind in _SCALAR_KINDS for part in node.walk())
