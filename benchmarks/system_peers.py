"""What python-control and SymPy say of a state-space model, and the seconds that their calls take.

Usage: system_peers.py control|sympy FILE.mat
"""

import json
import sys
import time
import warnings

import numpy
import scipy.io
import scipy.sparse


def control(arrays):
    """Kalman's rank tests as the manual has them; ``minreal`` and the zeros come from SLICOT."""
    import control

    model = control.ss(*arrays)
    questions = [
        lambda: model.nstates - numpy.linalg.matrix_rank(control.ctrb(model.A, model.B)),
        lambda: model.nstates - numpy.linalg.matrix_rank(control.obsv(model.A, model.C)),
        lambda: model.minreal().nstates,
        lambda: len(model.zeros()),
    ]
    start, answers = time.perf_counter(), []
    model.poles()
    for question in questions:
        try:
            answers.append(int(question()))
        except (numpy.linalg.LinAlgError, ArithmeticError, ValueError):
            answers.append("fails")
    return time.perf_counter() - start, answers


def sympy(arrays):
    """The exact rank tests and the characteristic polynomial. It has no minimal realization."""
    from sympy import Matrix, Rational
    from sympy.physics.control import StateSpace

    model = StateSpace(
        *(Matrix([[Rational(repr(entry)) for entry in row] for row in a.tolist()]) for a in arrays)
    )
    start = time.perf_counter()
    model.A.charpoly()
    tests = model.controllability_matrix(), model.observability_matrix()
    answers = [model.num_states - test.to_DM().rank() for test in tests]
    return time.perf_counter() - start, answers


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    stored = scipy.io.loadmat(sys.argv[2])
    a, b, c = (scipy.sparse.coo_array(stored[name]).toarray().astype(float) for name in "ABC")
    d = stored.get("D", numpy.zeros((len(c), b.shape[1]))).astype(float)
    print(json.dumps({"control": control, "sympy": sympy}[sys.argv[1]]([a, b, c, d])))
