"""One peer's work on one model: ``python eigenvalue_peers.py PEER FILE``.

FILE holds the rational coefficient matrices, from the constant term up. Prints the seconds
without start-up and reading, and the finite eigenvalues to 30 digits; null if the peer gives up.
"""

import json
import sys
import time

DIGITS = 30


def pari(terms):
    """The exact determinant by interpolation, and then ``polroots``."""
    import cypari2

    gp = cypari2.Pari(size=2**28, sizemax=3 * 2**30)
    gp.default("debugmem", 0)
    size = len(terms[0])
    matrices = [gp.matrix(size, size, [gp(e) for row in term for e in row]) for term in terms]
    determinant = gp(
        "A -> my(n = #A[1], d = n * (#A - 1), X = vector(d + 1, k, k - d \\ 2), "
        "S = matdiagonal(vector(n, i, 1 / content(concat([B[i, ] | B <- A]))))); "
        "A = [S * B | B <- A]; "
        "polinterpolate(X, [matdet(sum(k = 1, #A, A[k] * t^(k - 1))) | t <- X])"
    )
    start = time.perf_counter()
    roots = determinant(matrices).polroots(precision=128)
    return time.perf_counter() - start, [complex(root) for root in roots]


def _companion(terms):
    from flint import fmpq, fmpq_mat

    *lower, lead = (fmpq_mat([[fmpq(e) for e in row] for row in term]) for term in terms)
    size, order = lead.nrows(), lead.nrows() * len(lower)
    wide = [[-e for term in lower for e in term.tolist()[i]] for i in range(size)]
    shift = [[int(j == i + size) for j in range(order)] for i in range(order - size)]
    return lead, fmpq_mat(wide), shift


def arb(terms):
    """FLINT's ``acb_mat.eig`` on the companion matrix, at doubling precision."""
    from flint import acb_mat, ctx

    lead, wide, shift = _companion(terms)
    start = time.perf_counter()
    for ctx.prec in (160, 320, 640, 1280):
        try:
            last = acb_mat(lead).solve(acb_mat(wide))
            values = acb_mat(shift + last.tolist()).eig(multiple=True)
        except (ValueError, ZeroDivisionError):
            continue
        if all(v.rad() < 10.0**-DIGITS * (1 if v.contains(0) else abs(v)) for v in values):
            return time.perf_counter() - start, [complex(value) for value in values]
    return None, []


def charpoly(terms):
    """FLINT's exact characteristic polynomial and its factors, for xI - A. No roots."""
    matrix = _companion(terms)[1]
    start = time.perf_counter()
    matrix.charpoly().factor()
    return time.perf_counter() - start, []


if __name__ == "__main__":
    peer = {f.__name__: f for f in (pari, arb, charpoly)}[sys.argv[1]]
    with open(sys.argv[2]) as stream:
        seconds, values = peer(json.load(stream))
    print(json.dumps({"seconds": seconds, "eigenvalues": [[v.real, v.imag] for v in values]}))
