"""One symmetric statement in many dimensions, and the nodes of its proofs."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import ClassVar

from symsos.algebra.fields import Field, Number, field_of
from symsos.algebra.polynomials import Polynomial
from symsos.algebra.symmetric.power_sums import PowerSums, is_about_x, power_sum_names
from symsos.algebra.system import Fact
from symsos.problems.goal import Aim, Goal
from symsos.problems.proofs import Proof, Squares


@dataclass(frozen=True)
class Family:
    """The aim for `numerator`, in every dimension from `least` on or, without a `name` for it, in that one alone.

    Variable 0 is a coordinate x, variable j is the power sum p_j, and the last variable is the dimension. Whatever
    holds x is meant of each coordinate.
    """

    aim: Aim
    numerator: Polynomial
    constraints: Sequence[Fact]
    divisors: Sequence[Polynomial]
    name: str | None
    least: int

    @staticmethod
    def of(goal: Goal) -> Family:
        assert goal.dimensions is not None
        return Family(goal.aim, goal.numerator, goal.constraints, goal.divisors, *goal.dimensions)

    @property
    def speaks_of_x(self) -> bool:
        return is_about_x(self.numerator)

    def goal_at(self, n: int) -> Goal:
        """If the family speaks of x, the usual search cannot take this goal."""
        count = self.numerator.variable_count - 1
        images = [*Polynomial.variables(count), Polynomial.constant(n, count)]
        return Goal(
            self.aim,
            self.numerator.substitute(images, count),
            Polynomial.constant(1, count),
            [replace(c, polynomial=c.polynomial.substitute(images, count)) for c in self.constraints],
            [divisor.substitute(images, count) for divisor in self.divisors],
            dimension=n,
        )

    def only_at(self, n: int) -> Family:
        return replace(self, name=None, least=n)

    def is_undefined_at(self, n: int) -> bool:
        """Whether a divisor is zero at all points of this dimension."""
        sums = PowerSums(n, self.numerator.variable_count)
        return not all(sums.average(divisor, 1) for divisor in self.goal_at(n).divisors)


@dataclass(frozen=True)
class IndexSum:
    """weight * (squares + ideal), summed over all tuples of `width` distinct indices.

    The weight is a polynomial in the dimension alone. The others are in the variables of `index_sum_names`. Of m
    constraints, number k + i*m is constraint k for x<i>, or for x itself if i is 0.
    """

    width: int
    weight: Polynomial
    squares: Sequence[Squares] = ()
    ideal: Sequence[tuple[int, Polynomial]] = ()

    def fields(self) -> Iterator[Field]:
        yield self.weight.field
        yield from (field for block in self.squares for field in block.fields())
        yield from (cofactor.field for _, cofactor in self.ideal)


def index_sum_names(dimension: str, width: int) -> list[str]:
    return [dimension, "x", *power_sum_names(width)]


@dataclass(frozen=True)
class SummedIdentity:
    """(positive * p_<power_sum> + multiplier) * polynomial = margin + sums. `positive` is in the dimension alone.

    With an `even_power`, that power of the polynomial stands on the right too, and `positive` is zero.
    """

    status: ClassVar[str] = "proved"
    sums: Sequence[IndexSum]
    positive: Polynomial
    power_sum: int | None = None
    multiplier: Sequence[IndexSum] = ()
    margin: Number | None = None
    even_power: int = 0
    over_others: bool = False  # whether the indices leave out that of x

    def fields(self) -> Iterator[Field]:
        yield self.positive.field
        yield field_of([] if self.margin is None else [self.margin])
        yield from (field for entry in (*self.sums, *self.multiplier) for field in entry.fields())


@dataclass(frozen=True)
class EveryDimension:
    """`large` serves from `start` on. Each dimension below has a proof, or None if the claim is undefined there."""

    status: ClassVar[str] = "proved"
    name: str
    small: Sequence[Proof | None]
    start: int
    large: SummedIdentity

    def fields(self) -> Iterator[Field]:
        yield from (field for proof in (*self.small, self.large) if proof is not None for field in proof.fields())
