"""Statements about a symmetric matrix S of polynomials. S is semidefinite exactly if y^T S y >= 0 for all real y."""

import re

from symsos.checker.documents import items
from symsos.checker.errors import require
from symsos.checker.expressions import Names, parse
from symsos.checker.polynomials import Polynomial, combine, multiply
from symsos.checker.work import CALL, spend


def read_matrix(text: str, names: Names, y: list[Polynomial], where: str) -> Polynomial:
    """y^T S y, for the symmetric matrix S that one side of a statement stands for."""
    matrix = [[parse(entry, names, where) for entry in row] for row in entry_texts(text, len(y), where)]
    return quadratic_form(matrix, y, where)


def quadratic_form(matrix: list[list[Polynomial]], y: list[Polynomial], where: str) -> Polynomial:
    """y^T S y, for a square matrix S as large as y, which must be symmetric."""
    size = len(y)
    spend(CALL * size**2)
    places = [(i, j) for i in range(size) for j in range(size)]
    require(all(matrix[i][j] == matrix[j][i] for i, j in places), f"{where} is not symmetric")
    return combine((1, multiply(matrix[i][j], multiply(y[i], y[j]))) for i, j in places)


def entry_texts(text: str, size: int, where: str) -> list[list[str]]:
    """The rows of "[[a, b], [b, c]]". Any other text is a scalar, which stands for its multiple of the identity."""
    table = re.fullmatch(r" *\[ *\[(.*)\] *\] *", text)
    if table is None:
        spend(CALL * size**2)
        return [[text if i == j else "0" for j in range(size)] for i in range(size)]
    rows = items(re.split(r"\] *, *\[", table[1]), where, size)
    return [items(row.split(","), f"a row of {where}", size) for row in rows]
