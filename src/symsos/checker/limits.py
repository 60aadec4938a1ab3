"""Limits on size, which hold at any effort. They only ever reject."""

from symsos.checker.errors import Invalid

MAX_DEGREE = 2_000  # of any polynomial
MAX_DIGITS = 200_000  # of a written number, and roughly of a power
MAX_NESTING = 200  # of brackets
MAX_FIELD_DEGREE = 128
MAX_CONSTANTS = 200  # that a field defines, beside its square roots
MAX_ANGLE_DENOMINATOR = 512  # the n of cos(m*pi/n)
MAX_PRODUCTS = 50_000_000  # pairs of terms in one product; entries of a semidefinite program's blocks
MAX_ORBIT = 5_000_000  # monomials in one orbit
MAX_BASIS = 5_000  # monomials in the basis for not-sos
MAX_WIDTH = 32  # distinct coordinates in a monomial that is averaged; the highest elementary symmetric polynomial
MAX_NAMED_COORDINATES = 1_000  # the "width" of an identity
MAX_DIMENSION_DIGITS = 600  # of a counterexample's, which is printed: Python writes so many under any setting
MAX_POWER_SUM = 99  # the highest power sum
MAX_REDUCED_TERMS = 10_000  # of a power sum that is written in lower ones
MAX_PRECISION = 2**17  # bits after the point, in the intervals that decide a sign at a model


def limit_degree(highest: int) -> None:
    """Refuse to compute a polynomial of this degree, if that is too high."""
    if highest > MAX_DEGREE:
        raise Invalid(f"a degree is above the limit of {MAX_DEGREE}")


def limit_digits(bits: int, exponent: int) -> None:
    """Refuse to raise a number of so many bits to this power, if the result is too long. A digit is under 4 bits."""
    if (bits - 1) * exponent > 4 * MAX_DIGITS:
        raise Invalid(f"a power has more than {MAX_DIGITS} digits")
