"""One identity for all dimensions from a start on: multiplier * f = sums of squares over distinct indices.

The dimension is one more variable of the bases, and n - start one more constraint. A term's *grade* is its degree in
n and the power sums together: the power of n by which it grows at a point whose coordinates stay near 1. Squares
cannot cancel in the highest grade, so none is needed whose grade is above that of the left side.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache, cached_property
from math import prod

from flint import fmpq_poly

from symsos.algebra.fields import ONE, field_of
from symsos.algebra.polynomials import Monomial, Polynomial, combination
from symsos.algebra.symmetric.index_sums import IndexSums
from symsos.algebra.symmetric.power_sums import degree_of, is_about_x
from symsos.algebra.univariate import content_in_last, evaluated
from symsos.problems.families import Family, IndexSum, SummedIdentity
from symsos.problems.goal import Aim
from symsos.problems.proofs import Squares
from symsos.relaxations.builder import Builder, Column, GramMatrix, Unknown
from symsos.relaxations.power_sums.summed_bases import SummedBlock, SummedBlocks, SummedShape
from symsos.runtime import deadline
from symsos.runtime.sizes import check_blocks
from symsos.sdp.echelon import independent
from symsos.sdp.program import Block, Program, Solution


@dataclass(frozen=True)
class _Cone:
    """(n - start)^shift times the squares in the vectors of a block, each times a power of n - start."""

    block: SummedBlock
    shift: int
    vectors: Sequence[tuple[int, Monomial, int]]  # a root's number, the exponents of x and the power sums, that power


@dataclass(frozen=True)
class _Multiple:
    """A multiple of an equation, summed over `width` indices."""

    number: int
    width: int
    cofactor: Polynomial


class SummedRelaxation:
    """Its solutions prove the family from `shape.start` on or, if that has no name for its dimension, at the start."""

    def __init__(self, family: Family, blocks: SummedBlocks, shape: SummedShape) -> None:
        self._family, self._blocks, self._shape = family, blocks, shape
        self._is_fixed = family.name is None
        self._highest = max(shape.degree, family.numerator.variable_count)
        self._sums = IndexSums(shape.start, self._is_fixed, family.speaks_of_x, self._highest)
        self._numbers: dict[Monomial, int] = {}
        self._root_sum, self._product = cache(self._sum_of_roots), cache(self._sums.product)

        self._content = self._positive_content()
        last = Polynomial.variables(family.numerator.variable_count)[-1]
        polynomial = family.numerator.divided_by(evaluated(self._content, last))
        self._left = self._sums.value(polynomial)
        spare = shape.degree - blocks.degree
        self._power_sum = spare if spare and blocks.is_homogeneous and not shape.even_power else None
        multiplier_grade = shape.grade + (1 if self._power_sum else 0)
        if shape.even_power:
            multiplier_grade += (shape.even_power - 1) * _grade_of(polynomial)
        self._grade = _grade_of(polynomial) + multiplier_grade
        has_multiplier = spare > 0 or shape.grade > 0 or family.aim is Aim.POSITIVE
        self._multiplier_cones = list(self._cones_of(spare, multiplier_grade)) if has_multiplier else []
        self._cones = list(self._cones_of(shape.degree, self._grade))
        self.sizes = [len(cone.vectors) for cone in (*self._multiplier_cones, *self._cones)]

    def _positive_content(self) -> fmpq_poly:
        """A factor in n alone, such as clearing divisors leaves. It is proved without, and then joins each weight."""
        content = content_in_last(self._family.numerator)
        is_weight = all(c >= 0 for c in content(fmpq_poly([self._shape.start, 1])).coeffs())
        is_usable = is_weight and not self._is_fixed and self._family.aim is Aim.NONNEGATIVE
        return content if is_usable and not self._shape.even_power else fmpq_poly([1])

    # ---- Which terms there are ----

    def _cones_of(self, degree: int, grade: int) -> Iterator[_Cone]:
        for block in self._blocks.summed_of_degree(degree):
            if self._is_fixed:
                yield _Cone(block, 0, [(k, monomial, 0) for k, monomial in self._independent(block)])
                continue
            count = len(self._family.constraints)
            weights = (self._family.constraints[number % count].polynomial for number in block.given)
            spare = grade - block.width - sum(map(_grade_of, weights))
            for shift in (0, 1):
                vectors = [
                    (k, monomial, power)
                    for k, monomial in block.vectors
                    for power in range((spare - shift) // 2 - sum(monomial[1:]) + 1)
                ]
                if vectors:
                    yield _Cone(block, shift, vectors)

    def _independent(self, block: SummedBlock) -> list[tuple[int, Monomial]]:
        """With few coordinates the vectors have relations, and then so have the rows of their summed products."""
        places: dict[tuple[int, Monomial], int] = {}
        rows = [
            {
                places.setdefault((j, m), len(places)): c
                for j, second in enumerate(block.vectors)
                for m, c in self._entry(block, first, second).terms.items()
            }
            for first in block.vectors
        ]
        kept = independent(rows, field_of(c for row in rows for c in row.values()))
        return [block.vectors[k] for k in kept or [0]]

    def _multiples(self) -> Iterator[_Multiple]:
        count = len(self._family.constraints)
        for number, equation in self._blocks.system.equations.items():
            spare = self._shape.degree - degree_of(equation)
            grade = self._grade - _grade_of(self._family.constraints[number].polynomial)
            widths = [1] if is_about_x(equation) else [0]
            if is_about_x(equation) and self._family.speaks_of_x:
                widths.append(0)
            for width in widths:
                first = self._variables(width)[2]
                for exponent in range(0, spare + 1, self._blocks.step) if width else [0]:
                    for monomial in self._blocks.sum_monomials(spare - exponent, reduced=False):
                        for power in [0] if self._is_fixed else range(grade - width - sum(monomial[1:]) + 1):
                            cofactor = first**exponent * self._written(monomial, power, width)
                            yield _Multiple(number + width * count, width, cofactor)

    # ---- Terms in the variables of the proof: the dimension, x, `width` coordinates and the power sums ----

    def _variables(self, width: int) -> list[Polynomial]:
        return Polynomial.variables(2 + width + self._highest)

    def _written(self, monomial: Monomial, power: int, width: int) -> Polynomial:
        n, x, *rest = self._variables(width)
        return prod(map(pow, [x, *rest[width:]], monomial), start=(n - self._shape.start) ** power)

    def _root(self, block: SummedBlock, k: int) -> Polynomial:
        variables = self._variables(block.width)
        return block.roots[k].substitute(variables[2 : 2 + block.width], len(variables))

    def _constraint(self, number: int, width: int) -> Polynomial:
        coordinate, index = divmod(number, len(self._family.constraints))
        polynomial = self._family.constraints[index].polynomial
        n, *variables = self._variables(width)
        sums = variables[1 + width :][: polynomial.variable_count - 2]
        return polynomial.substitute([variables[coordinate], *sums, n], n.variable_count)

    # ---- The program ----

    def _sum_of_roots(self, block: SummedBlock, first: int, second: int) -> Polynomial:
        weights = (self._constraint(number, block.width) for number in block.given)
        return self._sums.total(prod(weights, start=self._root(block, first) * self._root(block, second)), block.width)

    def _entry(self, block: SummedBlock, first: tuple[int, Monomial], second: tuple[int, Monomial]) -> Polynomial:
        """Power sums and x pass through the sum, so only the products of roots are summed."""
        return self._root_sum(block, first[0], second[0]) * self._product(first[1]) * self._product(second[1])

    def _column(self, value: Polynomial, power: int = 0) -> Column:
        """The coefficients of the value times this power of n - start."""
        numbers = self._numbers
        return {numbers.setdefault((m[0] + power, *m[1:]), len(numbers)): c for m, c in value.terms.items()}

    def _columns(self, cone: _Cone, factor: Polynomial) -> Iterator[Column]:
        entries: dict[object, Polynomial] = {}
        for i, (root, monomial, power) in enumerate(cone.vectors):
            deadline.check()
            for j, (other_root, other_monomial, other_power) in enumerate(cone.vectors[: i + 1]):
                key = first, second, times = (root, monomial), (other_root, other_monomial), 1 if i == j else 2
                if key not in entries:
                    entries[key] = self._entry(cone.block, first, second) * factor * times
                yield self._column(entries[key], power + other_power + cone.shift)

    @cached_property
    def _built(self) -> tuple[Program, list[GramMatrix], list[tuple[Unknown, _Multiple]]]:
        check_blocks(self.sizes)
        builder, sums = Builder(), self._sums
        identity, matrices = builder.identity(), [builder.gram_matrix(size) for size in self.sizes]
        factors = [-self._left] * len(self._multiplier_cones) + [sums.one] * len(self._cones)
        for cone, matrix, factor in zip((*self._multiplier_cones, *self._cones), matrices, factors):
            identity.add_matrix(matrix, self._columns(cone, factor))
        ideal = [(builder.unknown(), multiple) for multiple in self._multiples()]
        for unknown, multiple in ideal:
            deadline.check()
            term = multiple.cofactor * self._constraint(multiple.number, multiple.width)
            identity.add(unknown, self._column(sums.total(term, multiple.width)))
        # The terms form a cone, so the multiplier's positive part and the margin can both be 1.
        left = self._left * sums.power_sum(self._power_sum) if self._power_sum else self._left
        if self._shape.even_power:
            left = -(self._left**self._shape.even_power)
        identity.right = self._column(left - ONE if self._family.aim is Aim.POSITIVE else left)
        return builder.program(), matrices, ideal

    @property
    def program(self) -> Program:
        return self._built[0]

    # ---- The proof ----

    def proof(self, solution: Solution) -> SummedIdentity:
        _, matrices, ideal = self._built
        values, split = [matrix.value_in(solution) for matrix in matrices], len(self._multiplier_cones)
        one = Polynomial.constant(1, 1)
        content = evaluated(self._content, Polynomial.variable(0, 1))
        sums = self._index_sums(self._cones, values[split:])
        cofactors: dict[tuple[int, int], list[Polynomial]] = defaultdict(list)
        for unknown, multiple in ideal:
            if value := unknown.value_in(solution):
                cofactors[multiple.number, multiple.width].append(multiple.cofactor * value)
        for (number, width), parts in cofactors.items():
            sums.append(IndexSum(width, one, ideal=[(number, Polynomial.sum(parts, parts[0].variable_count))]))
        identity = SummedIdentity(
            sums=[replace(entry, weight=entry.weight * content) for entry in sums],
            positive=one * 0 if self._shape.even_power else one,
            even_power=self._shape.even_power,
            power_sum=self._power_sum,
            multiplier=self._index_sums(self._multiplier_cones, values[:split]),
            margin=ONE if self._family.aim is Aim.POSITIVE else None,
            over_others=self._family.speaks_of_x,
        )
        return self._with_plain_multiplier(identity)

    def _with_plain_multiplier(self, identity: SummedIdentity) -> SummedIdentity:
        """A multiplier in n alone is multiplied out, if its coefficients still show that it is positive."""
        blocks = [(entry, block) for entry in identity.multiplier for block in entry.squares]
        if identity.power_sum or identity.even_power or any(entry.width or block.given for entry, block in blocks):
            return identity
        n, total = Polynomial.variable(0, 1), identity.positive
        for entry, block in blocks:
            value = block.expanded()
            if value.used_variables() not in ([], [0]):
                return identity
            total += entry.weight * value.substitute([n] * value.variable_count, 1)
        is_weight = all(c > 0 for c in total.substitute([n + self._shape.start]).terms.values())
        return replace(identity, positive=total, multiplier=()) if is_weight else identity

    def _index_sums(self, cones: Sequence[_Cone], values: Sequence[Block]) -> list[IndexSum]:
        squares: dict[tuple[int, int], list[Squares]] = defaultdict(list)
        for cone, value in zip(cones, values):
            block = cone.block
            if value.gram.height:
                basis = [self._root(block, k) * self._written(m, power, block.width) for k, m, power in cone.vectors]
                if value.face is not None:
                    basis = [combination(row, basis) for row in value.face.rows()]
                squares[block.width, cone.shift].append(Squares([[p] for p in basis], value.gram, None, block.given))
        excess = Polynomial.variable(0, 1) - self._shape.start
        return [IndexSum(width, excess**shift, blocks) for (width, shift), blocks in sorted(squares.items())]


def _grade_of(polynomial: Polynomial) -> int:
    return max((sum(monomial[1:]) for monomial in polynomial.terms), default=0)
