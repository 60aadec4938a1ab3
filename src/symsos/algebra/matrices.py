"""Exact matrices over a real number field. A subspace is the matrix whose rows span it."""

from __future__ import annotations

import operator
from collections.abc import Iterable, Sequence
from functools import reduce
from itertools import chain
from typing import Any

import numpy as np
from flint import arb_mat, fmpq, fmpq_mat, fmpq_poly, fmpz, fmpz_mat
from numpy.typing import NDArray

from symsos.algebra import graded
from symsos.algebra.fields import ONE, QQ, ZERO, Field, Number, enclose, field_of, join


class Matrix:
    """The sum of alpha^k * parts[k]. A matrix whose entries are all rational has the field Q."""

    __slots__ = ("field", "parts")

    def __init__(self, parts: Sequence[fmpq_mat], field: Field = QQ) -> None:
        irrational = any(parts[1:])
        self.parts = list(parts if irrational else parts[:1])
        self.field = field if irrational else QQ

    @staticmethod
    def of(rows: Sequence[Sequence[Number]], width: int | None = None) -> Matrix:
        return Matrix.from_entries(len(rows), len(rows[0]) if rows else width or 0, list(chain.from_iterable(rows)))

    @staticmethod
    def from_entries(height: int, width: int, entries: Sequence[Any]) -> Matrix:
        try:
            return Matrix([fmpq_mat(height, width, entries)])
        except TypeError:
            field = field_of(entries)
            columns = zip(*map(field.coordinates, entries))
            return Matrix([fmpq_mat(height, width, list(column)) for column in columns], field)

    @staticmethod
    def of_integers(array: NDArray[Any]) -> Matrix:
        return Matrix([fmpq_mat(fmpz_mat(array.shape[0], array.shape[1], array.ravel().tolist()))])

    @staticmethod
    def zeros(height: int, width: int) -> Matrix:
        return Matrix([fmpq_mat(height, width)])

    @staticmethod
    def selection(indices: Sequence[int], width: int) -> Matrix:
        """The rows of the identity matrix that have these indices."""
        matrix = fmpq_mat(len(indices), width)
        for row, column in enumerate(indices):
            matrix[row, column] = 1
        return Matrix([matrix])

    @staticmethod
    def identity(size: int) -> Matrix:
        return Matrix.selection(range(size), size)

    @staticmethod
    def stack(matrices: Sequence[Matrix]) -> Matrix:
        entries = list(chain.from_iterable(matrix.entries() for matrix in matrices))
        return Matrix.from_entries(sum(matrix.height for matrix in matrices), matrices[0].width, entries)

    @property
    def height(self) -> int:
        return self.parts[0].nrows()

    @property
    def width(self) -> int:
        return self.parts[0].ncols()

    @property
    def T(self) -> Matrix:
        return Matrix([part.transpose() for part in self.parts], self.field)

    def entries(self) -> list[Number]:
        if self.field is QQ:
            return list(self.parts[0].entries())
        return [self.field.element(entry) for entry in zip(*(part.entries() for part in self.parts))]

    def rows(self) -> list[list[Number]]:
        entries, width = self.entries(), self.width
        return [entries[i * width : (i + 1) * width] for i in range(self.height)]

    def __getitem__(self, index: tuple[int, int]) -> Number:
        return self.parts[0][index] if self.field is QQ else self.field.element([part[index] for part in self.parts])

    def take_rows(self, indices: Sequence[int]) -> Matrix:
        columns = range(self.width)
        parts = [fmpq_mat(len(indices), self.width, [p[i, j] for i in indices for j in columns]) for p in self.parts]
        return Matrix(parts, self.field)

    def take_columns(self, indices: Sequence[int]) -> Matrix:
        return self.T.take_rows(indices).T

    def __bool__(self) -> bool:
        return any(self.parts)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Matrix) or (self.height, self.width) != (other.height, other.width):
            return False
        return not self - other

    def __repr__(self) -> str:
        return f"Matrix({self.rows()})"

    def __add__(self, other: Matrix) -> Matrix:
        field = join(self.field, other.field)
        left, right = (graded.embed(matrix.parts, matrix.field, field) for matrix in (self, other))
        return Matrix(list(map(operator.add, left, right)), field)

    def __neg__(self) -> Matrix:
        return Matrix([-part for part in self.parts], self.field)

    def __sub__(self, other: Matrix) -> Matrix:
        return self + -other

    def __mul__(self, factor: Number | int) -> Matrix:
        if isinstance(factor, fmpq | int):
            return Matrix([part * factor for part in self.parts], self.field)
        field = join(self.field, factor.field)
        terms = [(part, factor * self.field.generator**k) for k, part in enumerate(self.parts)]
        return Matrix(graded.combine(field, terms), field)

    def __matmul__(self, other: Matrix) -> Matrix:
        if self.field is QQ and other.field is QQ:
            return Matrix([self.parts[0] * other.parts[0]])
        field = join(self.field, other.field)
        left, right = (m.parts if m.field is QQ else graded.embed(m.parts, m.field, field) for m in (self, other))
        return Matrix(graded.multiply(field, left, right, operator.mul), field)

    def trace(self) -> Number:
        return sum((self[i, i] for i in range(self.height)), ZERO)

    def over_rationals(self, field: Field | None = None) -> fmpq_mat:
        """The same linear map on rows of rational coordinates, `degree` of them for each entry."""
        field = field or self.field
        if field.degree == 1:
            return self.parts[0]
        multiples = [self * field.generator**k for k in range(field.degree)]
        table = np.array(
            [[part.entries() for part in graded.embed(m.parts, m.field, field)] for m in multiples], dtype=object
        ).reshape(field.degree, field.degree, self.height, self.width)
        entries = table.transpose(2, 0, 3, 1).ravel().tolist()
        return fmpq_mat(self.height * field.degree, self.width * field.degree, entries)

    @staticmethod
    def from_rational_rows(rows: fmpq_mat, field: Field) -> Matrix:
        """Rows over the field, from their rational coordinates."""
        if field.degree == 1:
            return Matrix([rows])
        entries, d = rows.entries(), field.degree
        return Matrix([fmpq_mat(rows.nrows(), rows.ncols() // d, entries[k::d]) for k in range(d)], field)

    def echelon(self) -> tuple[Matrix, list[int]]:
        """The nonzero rows of the reduced echelon form, and their pivot columns."""
        reduced, rank = self.over_rationals().rref()
        d, pivots, column = self.field.degree, [], 0
        for row in range(0, rank, d):
            while not reduced[row, column]:
                column += d
            pivots.append(column // d)
        rows = Matrix([reduced])
        if d > 1 or rank < self.height:
            rows = rows.take_rows(range(0, rank, d))
        return Matrix.from_rational_rows(rows.parts[0], self.field), pivots

    def rank(self) -> int:
        return self.over_rationals().rank() // self.field.degree

    def kernel(self) -> Matrix:
        """A basis of the rows v with v @ self = 0."""
        reduced, pivots = self.T.echelon()
        free = sorted(set(range(self.height)) - set(pivots))
        basis = Matrix.selection(free, self.height)
        return basis - reduced.take_columns(free).T @ Matrix.selection(pivots, self.height) if pivots else basis

    def solve(self, right: Matrix) -> Matrix:
        """The X with self @ X = right. Raises ZeroDivisionError if self is singular."""
        if self.field is QQ:
            return Matrix([self.parts[0].solve(part) for part in right.parts], right.field)
        field = join(self.field, right.field)
        wanted = Matrix([right.T.over_rationals(field)]).take_rows(range(0, right.width * field.degree, field.degree))
        solution = self.T.over_rationals(field).transpose().solve(wanted.parts[0].transpose())
        return Matrix.from_rational_rows(solution.transpose(), field).T

    def inverse(self) -> Matrix:
        return self.solve(Matrix.identity(self.height))

    def primitive_rows(self) -> Matrix:
        """Each row scaled to coprime integer coordinates."""
        return Matrix.of([primitive(row) for row in self.rows()], self.width)

    def evaluate(self, polynomial: fmpq_poly) -> Matrix:
        identity = Matrix.identity(self.height)
        *lower, leading = polynomial.coeffs()
        return reduce(lambda total, c: total @ self + identity * c, reversed(lower), identity * leading)

    def eigenspaces(self, field: Field = QQ) -> list[Matrix]:
        """The kernels of the irreducible factors, over `field`, of the minimal polynomial; smallest first."""
        field = join(field, self.field)
        # Trager's shift: after it, factors over the field have different norms, so factoring over Q suffices.
        shifted = self if field.degree == 1 else self + Matrix.identity(self.height) * (field.generator * 1009)
        _, factors = shifted.over_rationals(field).minpoly().factor()
        if len(factors) == 1 and factors[0][1] == 1:
            return [Matrix.identity(self.height)]
        return sorted((shifted.evaluate(factor).kernel() for factor, _ in factors), key=lambda space: space.height)

    def to_arb(self) -> arb_mat:
        if self.field is QQ:
            return arb_mat(self.parts[0])
        return arb_mat(self.height, self.width, [enclose(entry) for entry in self.entries()])

    def to_floats(self) -> NDArray[np.float64]:
        return np.array([float(entry) for entry in self.entries()]).reshape(self.height, self.width)


def content(numbers: Iterable[Number]) -> fmpq:
    """The positive rational that divides the numbers into coprime integer coordinates; 1 if all are zero."""
    divisor = ZERO
    for number in numbers:
        divisor = divisor.gcd(
            number if isinstance(number, fmpq) else fmpq(number.residue.numer().content(), number.residue.denom())
        )
    return divisor or ONE


def primitive(row: Sequence[Number]) -> list[Number]:
    divisor = content(row)
    return [entry / divisor for entry in row]


def height_bits(number: Number) -> int:
    """The size of a number as it is written."""
    if isinstance(number, fmpq):
        return number.height_bits()
    return max(number.residue.numer().height_bits(), fmpz(number.residue.denom()).bit_length())


def ldl(matrix: Matrix) -> list[tuple[Number, list[Number]]]:
    """Pairs (d, v) whose d * v^T v add up to a positive semidefinite matrix."""
    terms: list[tuple[Number, list[Number]]] = []
    for k in range(matrix.height):
        if pivot := matrix[k, k]:
            row = matrix.take_rows([k])
            unit = row * (ONE / pivot)
            terms.append((pivot, unit.entries()))
            matrix = matrix - row.T @ unit
    return terms
