"""What the search and the transforms work on: polynomials in numbered variables, with no text left."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from enum import Enum
from functools import cached_property

from symsos.algebra.fields import ZERO, Number
from symsos.algebra.polynomials import Polynomial
from symsos.algebra.symmetric.power_sums import power_sums_at
from symsos.algebra.system import Fact, System
from symsos.groups.group import FiniteGroup
from symsos.problems.proofs import Point


class Aim(Enum):
    """What is asked of a quotient."""

    NONNEGATIVE = ">="
    POSITIVE = ">"
    BOUND = "a lower bound"


@dataclass(frozen=True)
class Goal:
    """The aim, for numerator / denominator, at all points where the constraints hold and no divisor is zero.

    The denominator is nonnegative there, and is 1 unless the statement divides. For a matrix S the quotient is
    y^T S y / y^T y, whose least value is the least eigenvalue; y is the last `matrix_size` variables.

    With a `dimension` N, variable 0 is a coordinate x, and variable j is the power sum p_j of N coordinates. A
    constraint that holds x then holds for each coordinate.
    """

    aim: Aim
    numerator: Polynomial
    denominator: Polynomial
    constraints: Sequence[Fact] = ()
    divisors: Sequence[Polynomial] = ()
    matrix_size: int = 0
    dimension: int | None = None
    group: FiniteGroup | None = None  # it fixes the quotient and permutes the constraints; None until it is detected
    uses_symmetry: bool = True  # whether a group may be detected

    @property
    def variable_count(self) -> int:
        return self.numerator.variable_count

    @cached_property
    def system(self) -> System:
        """The inequality that a relaxation shows: numerator >= 0, or numerator >= bound * denominator."""
        unit = None if self.aim is Aim.NONNEGATIVE else self.denominator
        return System(self.numerator, self.constraints, unit, self.matrix_size)

    def at_bound(self, bound: Number) -> Goal:
        """The goal of proving this bound."""
        return replace(self, aim=Aim.NONNEGATIVE, numerator=self.numerator - self.denominator * bound)

    def of_emptiness(self) -> Goal:
        """-1 >= 0 under the same constraints, which holds only if no point meets them."""
        one = Polynomial.constant(1, self.variable_count)
        return replace(self, aim=Aim.NONNEGATIVE, numerator=-one, denominator=one, divisors=(), matrix_size=0)

    def is_defined_at(self, values: Sequence[Number]) -> bool:
        if self.matrix_size and not any(values[-self.matrix_size :]):
            return False
        return all(divisor(values) for divisor in self.divisors)

    def values_at(self, point: Point) -> Sequence[Number]:
        """Those of the variables. With a dimension that of x is arbitrary, as only constraints speak of it."""
        if point.counts is None:
            return point.coordinates
        return [ZERO, *power_sums_at(point.coordinates, point.counts, self.variable_count - 1)]

    def quotient_at(self, point: Point) -> Number:
        values = self.values_at(point)
        return self.numerator(values) / self.denominator(values)
