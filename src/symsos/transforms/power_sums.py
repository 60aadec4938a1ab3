"""Writes a large goal that all permutations preserve in one coordinate x and the power sums p1, p2, ..."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from math import comb
from typing import TypeVar

from symsos.algebra.fields import Number
from symsos.algebra.polynomials import Polynomial
from symsos.algebra.symmetric.power_sums import HIGHEST_POWER_SUM, PowerSums, is_about_x
from symsos.algebra.system import Fact
from symsos.groups.group import SignedGroup
from symsos.problems.goal import Goal
from symsos.problems.proofs import Curve, Point, Proof, Squares, SumOfSquares
from symsos.runtime import stages
from symsos.transforms.transform import Transform

Value = TypeVar("Value")

_FEW_VARIABLES = 5  # up to here the group is small, and its own bases serve better
_FEW_MONOMIALS = 200  # up to here the squares are cheap enough in the variables themselves
_HIGHEST_DEGREE = HIGHEST_POWER_SUM // 3  # higher levels must still find names for their power sums


@dataclass(frozen=True)
class ToPowerSums(Transform):
    """`original_numbers[k, i]` is the original number of the new constraint k for coordinate i."""

    original_numbers: Mapping[tuple[int, int], int]

    @classmethod
    def apply(cls, goal: Goal) -> ToPowerSums | None:
        """The constraints must be symmetric, or be in one variable and hold for each."""
        system, group, n = goal.system, goal.group, goal.variable_count
        degree = max([system.degree, *(c.polynomial.degree for c in system.constraints)])
        if not isinstance(group, SignedGroup) or goal.divisors or goal.denominator.degree > 0:
            return None
        if n <= _FEW_VARIABLES or degree > _HIGHEST_DEGREE or comb(n + degree // 2, n) <= _FEW_MONOMIALS:
            return None
        with stages.stage("group"):
            return cls._if_symmetric(goal, group, degree)

    @classmethod
    def _if_symmetric(cls, goal: Goal, group: SignedGroup, degree: int) -> ToPowerSums | None:
        n = goal.variable_count
        permutations = [SignedGroup.element(order) for order in ([1, 0, *range(2, n)], [*range(1, n), 0])]
        if not all(g in group.generators or g in group.chain for g in permutations):
            return None
        sums, (x, *p) = PowerSums(n, degree), Polynomial.variables(degree + 1)

        def averaged(polynomial: Polynomial) -> Polynomial:
            return sums.average(polynomial, n).substitute(p, degree + 1)

        numbers: dict[Fact, int] = {}
        originals = {}
        for number in goal.system.distinct.values():
            polynomial, relation = goal.constraints[number].polynomial, goal.constraints[number].relation
            if len(used := polynomial.used_variables()) == 1:
                constraint, coordinate = Fact(polynomial.substitute([x] * n, degree + 1), relation), used[0]
            elif all(group.apply(g, polynomial) == polynomial for g in permutations):
                constraint, coordinate = Fact(averaged(polynomial), relation), 0
            else:
                return None
            originals[numbers.setdefault(constraint, len(numbers)), coordinate] = number
        if len(originals) != sum(n if is_about_x(constraint.polynomial) else 1 for constraint in numbers):
            return None
        numerator, denominator = averaged(goal.numerator), averaged(goal.denominator)
        return cls(Goal(goal.aim, numerator, denominator, list(numbers), dimension=n), originals)

    def lift_proof(self, proof: Proof, bound: Number) -> Proof:
        assert isinstance(proof, SumOfSquares)
        multiplier = proof.multiplier
        if multiplier is not None:
            witness = multiplier.witness and self.lift_point(multiplier.witness)
            multiplier = replace(multiplier, squares=self._renumbered(multiplier.squares), witness=witness)
        ideal = [(self._original(number), cofactor) for number, cofactor in proof.ideal]
        return replace(proof, squares=self._renumbered(proof.squares), ideal=ideal, multiplier=multiplier)

    def lift_point(self, point: Point) -> Point:
        return Point(_repeated(point.coordinates, point.counts or ()))

    def lift_curve(self, curve: Curve) -> Curve:
        return Curve(_repeated(curve.coordinates, curve.counts or ()))

    def _renumbered(self, blocks: Sequence[Squares]) -> list[Squares]:
        return [replace(block, given=tuple(map(self._original, block.given))) for block in blocks]

    def _original(self, number: int) -> int:
        coordinate, constraint = divmod(number, len(self.goal.constraints))
        return self.original_numbers[constraint, coordinate]


def _repeated(values: Sequence[Value], counts: Sequence[int]) -> list[Value]:
    return [value for value, count in zip(values, counts) for _ in range(count)]
