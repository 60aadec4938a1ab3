"""Finite groups of linear substitutions, their detection, and symmetry-adapted bases."""
