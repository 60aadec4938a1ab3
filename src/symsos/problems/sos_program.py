"""A program with unknowns, multiplied out: conditions that are linear in numbered coefficients."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from symsos.algebra.fields import Number
from symsos.algebra.polynomials import Polynomial
from symsos.algebra.system import Fact
from symsos.problems.proofs import SumOfSquares

CONSTANT = 0  # in place of a coefficient's number: what no unknown multiplies


@dataclass(frozen=True)
class Condition:
    """The sum of parts[k] * coefficient k is nonnegative, or zero, wherever the constraints hold.

    For a matrix S that sum is y^T S y, and y is the last `matrix_size` variables.
    """

    requirement: int | None  # its position among the stated ones; None if it says that an unknown is semidefinite
    variable_count: int
    parts: Mapping[int, Polynomial]
    constraints: Sequence[Fact]
    degree: int  # of its identity, with that in y
    matrix_size: int = 0
    is_equation: bool = False

    def at(self, values: Mapping[int, Number]) -> Polynomial:
        """The sum at these values of the coefficients."""
        terms = (part if k == CONSTANT else part * values[k] for k, part in self.parts.items())
        return Polynomial.sum(terms, self.variable_count)

    @property
    def own_degree(self) -> int:
        """The highest that the sum can have."""
        return max((part.degree for part in self.parts.values()), default=0)

    @property
    def usable_constraints(self) -> list[Fact]:
        """The identity of an equation has no squares, so inequalities are of no use to it."""
        return [c for c in self.constraints if c.is_equation or not self.is_equation]

    def substitute(self, images: Sequence[Polynomial], count: int) -> Condition:
        """In `count` other variables."""
        parts = {k: part.substitute(images, count) for k, part in self.parts.items()}
        constraints = [replace(c, polynomial=c.polynomial.substitute(images, count)) for c in self.constraints]
        return replace(self, variable_count=count, parts=parts, constraints=constraints)


@dataclass(frozen=True)
class SosProgram:
    """Meet all conditions, and minimise the sum of objective[k] * coefficient k."""

    variable_count: int
    coefficients: Sequence[int]  # their numbers, from 1
    conditions: Sequence[Condition]
    objective: Mapping[int, Number]


@dataclass(frozen=True)
class Assignment:
    """Values of the coefficients, the objective there, and for each condition an identity.

    That of an equation has no squares, so it also shows the opposite inequality once its signs are changed.
    """

    values: Mapping[int, Number]
    objective: Number
    proofs: Sequence[SumOfSquares]
