"""Sage's forms of the matrices on standard input, compared with those that come with them.

Each line holds a characteristic, a matrix, and qtri's results by name. Prints the count of lines.
"""

import json
import sys

from sage.all__sagemath_modules import GF, QQ, PolynomialRing, matrix


def compare(prime, entries, results):
    ring = PolynomialRing(GF(prime) if prime else QQ, "x")

    def read(rows):
        return matrix(ring, [[ring(entry) for entry in row] for row in rows])

    source = read(entries)
    for name, rows in results.items():
        ours = read(rows)
        if name == "frobenius":  # Sage has the largest block last
            blocks = source.change_ring(ring.base()).rational_form(subdivide=True)
            count = len(blocks.subdivisions()[0]) + 1
            theirs = matrix.block_diagonal(
                [blocks.subdivision(k, k) for k in range(count)][::-1], subdivide=False
            )
            assert ours == ring.gen() - theirs.change_ring(ring), (name, entries)
        elif name.startswith("hermite"):
            turn = (lambda m: m.T) if "columns" in name else (lambda m: m)
            assert turn(ours) == turn(source).hermite_form(), (name, entries)
        elif name.startswith("popov"):
            assert ours == source.popov_form(row_wise="columns" not in name), (name, entries)
        else:
            by_rows = name in ("rows", "left-null")
            if "null" in name:
                theirs = source.minimal_kernel_basis(row_wise=by_rows)
            else:
                dual = source.minimal_kernel_basis(row_wise=not by_rows)
                empty = 0 in dual.dimensions()
                whole = matrix.identity(ring, source.ncols() if by_rows else source.nrows())
                theirs = whole if empty else dual.minimal_kernel_basis(row_wise=by_rows)
            ours, theirs = (ours, theirs) if by_rows else (ours.T, theirs.T)
            expected = theirs.popov_form().rows() if theirs.nrows() else []
            assert sorted(row for row in ours if row) == sorted(expected), (name, entries)


print(len([compare(*json.loads(line)) for line in sys.stdin]))
