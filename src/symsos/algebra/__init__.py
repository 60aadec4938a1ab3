"""Exact arithmetic: real number fields, polynomials and matrices over them, and the parser."""
