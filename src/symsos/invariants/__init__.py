"""Invariant theory: Molien series, Hironaka decompositions, modules of equivariants and Pi matrices."""
