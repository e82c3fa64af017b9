"""Simple eigenvalues in disjoint discs, with no determinant. docs/discs.md has the proof.

``limbs``, ``scaled``, ``eigenpairs``, ``proof`` and ``symmetry`` are part of that proof.
Nothing that ``start`` and ``refinement`` compute is trusted.
"""
