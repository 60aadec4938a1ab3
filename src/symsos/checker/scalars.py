"""Exact real numbers: integers, fractions and, if the certificate has a field, algebraic numbers.

Arithmetic and `==` work on numbers as they are written, which for an algebraic number is modulo the field's
polynomial. If `a == b`, they are the same real number. But `a != b` shows nothing: it may keep a term in a sum, or
make a check fail, and no more. Whatever rests on a number being positive, negative or not zero asks `sign`.
"""

from collections.abc import Iterable
from typing import Any

from symsos.checker.errors import require
from symsos.checker.fields import Algebraic, residue_of
from symsos.checker.rationals import rational_quotient, rational_step

Scalar = Any  # int, Fraction or Algebraic
Triangle = list[list[Any]]  # a symmetric matrix, kept as its lower triangle: row i has i + 1 entries


def sign(x: Scalar) -> int:
    """-1, 0 or 1. For an algebraic number, this is its sign at the field's root."""
    if isinstance(x, Algebraic):
        return x.field.sign_at_root(x.residue)
    if x == 0:
        return 0
    return 1 if x > 0 else -1


def is_zero(x: Scalar) -> bool:
    """Whether x is the real number zero. Unlike `x == 0`, this looks at the root, so False can be relied on."""
    return sign(x) == 0


def plus(a: Scalar, b: Scalar) -> Scalar:
    """a + b. Like the next two, this pays for its work; an algebraic number's own operations do so too."""
    return a + b if Algebraic in (type(a), type(b)) else rational_step(a, 1, b)


def times(a: Scalar, b: Scalar) -> Scalar:
    """a * b."""
    return a * b if Algebraic in (type(a), type(b)) else rational_step(0, a, b)


def plus_product(total: Scalar, a: Scalar, b: Scalar) -> Scalar:
    """total + a * b."""
    if Algebraic in (type(total), type(a), type(b)):
        return plus(times(a, b), total)
    return rational_step(total, a, b)


def sum_of_products(pairs: Iterable[tuple[Scalar, Scalar]]) -> Scalar:
    """The sum of a * b over the pairs (a, b)."""
    total = 0
    for a, b in pairs:
        if a != 0 and b != 0:
            total = plus_product(total, a, b)
    return total


def reciprocal(x: Scalar) -> Scalar:
    """1/x. Raises Invalid if there is none."""
    require(not is_zero(x), "division by zero")
    return x.inverse() if isinstance(x, Algebraic) else rational_quotient(1, x)


def bit_size(x: Scalar) -> int:
    """The length in bits of the longest numerator or denominator in x. Only limits use it."""
    longest: int = max(max(abs(c.numerator), c.denominator) for c in residue_of(x))
    return longest.bit_length()


def entry_at(matrix: Triangle, i: int, j: int) -> Any:
    """The entry in row i and column j, on either side of the diagonal."""
    return matrix[i][j] if j <= i else matrix[j][i]
