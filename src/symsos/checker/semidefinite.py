"""Whether a symmetric matrix is positive semidefinite, exactly.

Elimination decides it, but its numbers grow long. So a quick test goes first, which can only say yes.
"""

from typing import Any

from symsos.checker.cholesky import PRECISIONS, propose_exponents, propose_vector
from symsos.checker.errors import require
from symsos.checker.fields import Algebraic
from symsos.checker.outer_products import SumOfOuterProducts
from symsos.checker.rationals import whole_quotient
from symsos.checker.scalars import Scalar, Triangle, entry_at, is_zero, plus_product, reciprocal, sign, times
from symsos.checker.scopes import Scope
from symsos.checker.work import CALL, GLANCE, STEP, spend


def read_semidefinite(rows: Any, scope: Scope, where: str, size: int | None = None) -> Triangle:
    """The matrix with this lower triangle, which must be positive semidefinite."""
    matrix = scope.triangle(rows, where, size)
    require(is_psd(matrix), f"{where} is not positive semidefinite")
    return matrix


def is_psd(matrix: Triangle) -> bool:
    """Whether the matrix is positive semidefinite."""
    matrix = without_zero_rows(matrix)
    is_rational = not any(Algebraic in map(type, row) for row in matrix)
    if is_rational and any(dominates_a_square(matrix, bits) for bits in PRECISIONS):
        return True
    return passes_elimination(matrix)


def without_zero_rows(matrix: Triangle) -> Triangle:
    """The matrix without the rows and columns in which every entry is written as 0."""
    spend(CALL + 2 * GLANCE * len(matrix) ** 2)
    indices = range(len(matrix))
    kept = [i for i in indices if matrix[i][i] != 0 or any(entry_at(matrix, i, j) != 0 for j in indices)]
    return [[matrix[i][j] for j in kept[: k + 1]] for k, i in enumerate(kept)]


def passes_elimination(matrix: Triangle) -> bool:
    """Whether the matrix is positive semidefinite, by symmetric elimination from the last row up.

    A negative pivot, or a zero pivot in a row that is not zero, shows that it is not. With a positive pivot, it is
    semidefinite exactly if the Schur complement is.
    """
    rest = list(matrix)
    while rest:
        *row, pivot = rest.pop()
        direction = sign(pivot)
        if direction < 0:
            return False
        if direction == 0:
            if not all(is_zero(x) for x in row):
                return False
            continue
        inverse = reciprocal(pivot)
        for i, x in enumerate(row):
            if x != 0:
                spend(2 * GLANCE * i)
                ratio = -times(x, inverse)
                rest[i] = [old if y == 0 else plus_product(old, ratio, y) for old, y in zip(rest[i], row)]
    return True


def dominates_a_square(matrix: Triangle, bits: int) -> bool:
    """True only if the rational matrix A is positive semidefinite. False says nothing.

    Write D A D = (sum of v v^T) + R + E. Here D is diagonal with powers of two, the vectors v and the residual R hold
    integers, and E is what rounding down left over, so its entries are from 0 to 1. If R + E is diagonally dominant
    it is semidefinite, and then so is A. That holds whatever D and the vectors are, so their source is not trusted.
    """
    spend((STEP + bits // 4) * len(matrix) ** 2)
    exponents = propose_exponents([row[-1] for row in matrix], bits)
    rounded = [
        [scaled_floor(x, exponents[i] + exponents[j]) for j, x in enumerate(row)] for i, row in enumerate(matrix)
    ]
    residual = less_proposed_squares(rounded)
    return residual is not None and is_dominant_despite_rounding(residual)


def scaled_floor(x: Scalar, exponent: int) -> int:
    """The greatest integer that is at most x * 2^exponent, for a rational x."""
    numerator, denominator = x.as_integer_ratio()
    if numerator == 0:
        return 0
    if exponent >= 0:
        return whole_quotient(numerator << exponent, denominator)
    return whole_quotient(numerator, denominator << -exponent)


def less_proposed_squares(matrix: Triangle) -> Triangle | None:
    """The integer matrix less a sum of products v v^T of integer vectors, or None if no fit vector is proposed.

    The rows are finished from the last to the first. The vector for row i has i + 1 entries, and stands for itself
    with zeros after them. So it leaves the finished rows as they are.
    """
    squares = SumOfOuterProducts(len(matrix), max((abs(row[-1]) for row in matrix), default=0))
    residual = []
    for i in reversed(range(len(matrix))):
        rest = [a - b for a, b in zip(matrix[i], squares.take_row(i), strict=True)]
        vector = propose_vector(tuple(rest), matrix[i][i], len(matrix))
        if vector is None or len(vector) != i + 1 or not squares.has_room_for(vector):
            return None
        squares.include(vector)
        residual.append([a - vector[i] * b for a, b in zip(rest, vector)])
    return residual[::-1]


def is_dominant_despite_rounding(matrix: Triangle) -> bool:
    """Whether each diagonal entry is at least the sum of the sizes of the rest of its row, even if each errs by 1."""
    size = len(matrix)
    for i, row in enumerate(matrix):
        others = row[:i] + [matrix[k][i] for k in range(i + 1, size)]
        if row[i] < sum(map(abs, others)) + size:
            return False
    return True
