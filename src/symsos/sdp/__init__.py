"""Exact solutions of block semidefinite programs. Knows nothing of polynomials or groups."""
