"""From a problem to a semidefinite program, a point or a curve."""
