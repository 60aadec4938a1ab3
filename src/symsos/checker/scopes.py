"""What the names in a certificate stand for, and how numbers, vectors and matrices are read with them."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

from symsos.checker.documents import items
from symsos.checker.expressions import Names, parse, parse_number
from symsos.checker.polynomials import Polynomial, as_polynomial
from symsos.checker.scalars import Scalar, Triangle
from symsos.checker.variables import Variable
from symsos.checker.work import CALL, GLANCE, spend


class Scope(NamedTuple):
    """The space that the claim speaks of, and the names that one part of the certificate may use."""

    variables: list[str]  # the names of the claim's variables, followed by those of its vector
    vector: list[str]  # empty, unless the statement is about a matrix
    dimension: int | None  # the number of coordinates, if the claim is written in symmetric polynomials
    constants: Names  # the field's generator and square roots, if there is a field
    unknowns: Names  # the names that a polynomial may use beside those; they hide a constant of the same name

    def with_unknowns(self, names: Sequence[str], variables: Sequence[Variable]) -> Scope:
        """The same scope, but polynomials are written in these names, which stand for these variables."""
        spend(CALL * (len(names) + len(self.constants)))
        return self._replace(unknowns={name: as_polynomial(v) for name, v in zip(names, variables, strict=True)})

    def number(self, text: Any, where: str) -> Scalar:
        """The value of an expression without variables."""
        return parse_number(text, self.constants, where)

    def polynomial(self, text: Any, where: str) -> Polynomial:
        """The value of an expression in which only constants divide."""
        if not self.constants:
            return parse(text, self.unknowns, where)
        spend(GLANCE * (len(self.constants) + len(self.unknowns)))
        return parse(text, self.constants | self.unknowns, where)

    def polynomials(self, texts: Any, where: str, length: int | None = None) -> list[Polynomial]:
        """The values of a list of expressions, which must have this length if one is given."""
        return [self.polynomial(text, where) for text in items(texts, where, length)]

    def vectors(self, rows: Any, where: str, length: int) -> list[list[Polynomial]]:
        """The values of a list of lists, each of so many expressions."""
        return [self.polynomials(row, where, length) for row in items(rows, where)]

    def triangle(self, rows: Any, where: str, size: int | None = None) -> Triangle:
        """A symmetric matrix of numbers from its lower triangle, which must have this size if one is given."""
        for i, row in enumerate(items(rows, where, size)):
            items(row, f"{where}[{i}]", i + 1)
        values: dict[str, Scalar] = {}  # each text is read once: a matrix with symmetry repeats a few entries
        for row in rows:
            for text in row:
                if not isinstance(text, str) or text not in values:
                    values[text] = self.number(text, where)  # refuses what is no string
        return [[values[text] for text in row] for row in rows]
