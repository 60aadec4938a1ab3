"""What the search and the transforms work on: polynomials in numbered variables, with no text left."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from enum import Enum
from functools import cached_property

from symsos import verifier
from symsos.algebra.fields import ZERO, Number
from symsos.algebra.polynomials import Polynomial
from symsos.algebra.symmetric.power_sums import power_sums_at
from symsos.algebra.system import Fact, System
from symsos.groups.group import FiniteGroup
from symsos.problems.definitions import Let, Relation
from symsos.problems.proofs import Point
from symsos.problems.propositions import Gate, Proposition, multiplied_out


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
    constraint that holds x then holds for each coordinate. With `dimensions` in its place, the same is asked in each
    of them, the last variable is the dimension, and the numerator too may hold x.

    Roots, pieces and named divisors are auxiliary variables, with `definitions`. A conclusion that is no inequality
    becomes a hypothesis, the `denial`, and the aim is then the contradiction -1 >= 0.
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
    equality: Polynomial | None = None  # of a strict statement as it was lowered: zero where its sides are equal
    dimensions: verifier.Dimensions | None = None
    conditions: Sequence[Proposition] = ()  # the hypotheses that have logic or !=
    denial: Proposition | None = None
    definitions: Sequence[Let] = ()
    auxiliary_count: int = 0  # so many variables come last. Where a function repeats, some have no definition.

    @property
    def variable_count(self) -> int:
        return self.numerator.variable_count

    @property
    def base_count(self) -> int:
        """The number of variables that are not auxiliary."""
        return self.variable_count - self.auxiliary_count

    @property
    def target(self) -> Fact:
        """What is to be proved of the numerator, unless the aim is a bound."""
        return Fact(self.numerator, self.aim.value)

    @property
    def has_logic(self) -> bool:
        return bool(self.conditions) or self.denial is not None

    @cached_property
    def relations(self) -> dict[int, Relation]:
        """Those of the roots and reciprocals, by variable."""
        return {let.variable: relation for let in self.definitions if (relation := let.relation)}

    @cached_property
    def clauses(self) -> list[list[Fact]]:
        """The hypotheses, and all that the definitions bring but their relations. In each clause some fact holds."""
        defining = [Gate("or", tuple(clause)) for let in self.definitions for clause in let.clauses]
        return multiplied_out(Gate("and", (*self.constraints, *self.conditions, *defining)))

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
