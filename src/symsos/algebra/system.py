"""Facts about the signs of polynomials, and an inequality under such constraints."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from symsos.algebra.fields import ONE, Number, magnitude, sign
from symsos.algebra.polynomials import Polynomial

_SIGNS = {">=": (0, 1), ">": (1,), "=": (0,), "!=": (-1, 1)}


@dataclass(frozen=True)
class Fact:
    """`polynomial` stands in `relation` to zero: >=, >, = or !=."""

    polynomial: Polynomial
    relation: str = ">="

    @property
    def is_equation(self) -> bool:
        return self.relation == "="

    @property
    def is_strict(self) -> bool:
        return self.relation in (">", "!=")

    @property
    def is_trivial(self) -> bool:
        """Whether it is a true statement about numbers."""
        return self.polynomial.degree <= 0 and self.admits(self.polynomial.constant_term)

    @property
    def nonnegative_factor(self) -> Polynomial:
        """What it contributes as a factor of a product: a polynomial that is then nonnegative."""
        return self.polynomial**2 if self.relation == "!=" else self.polynomial

    def negated(self) -> Fact:
        if self.relation in ("=", "!="):
            return Fact(self.polynomial, "=" if self.relation == "!=" else "!=")
        return Fact(-self.polynomial, ">" if self.relation == ">=" else ">=")

    def admits(self, value: Number | int) -> bool:
        """Whether it holds where the polynomial has this value."""
        return sign(ONE * value) in _SIGNS[self.relation]

    def admits_weakly(self, value: Number) -> bool:
        """The same, with > read as >=."""
        return not value or self.admits(value)

    def holds_at(self, point: Sequence[Number]) -> bool:
        return self.admits(self.polynomial(point))

    def normalised(self) -> Fact:
        """The same for all facts that differ only by a harmless factor."""
        leading = self.polynomial.leading_coefficient or ONE
        scale = leading if self.relation in ("=", "!=") else magnitude(leading)
        return self if scale == 1 else Fact(self.polynomial * (ONE / scale), self.relation)

    def weakly_normalised(self) -> Fact:
        """The same, with > read as >=. An identity may read it so, which only proves more."""
        return (Fact(self.polynomial) if self.relation == ">" and self.polynomial else self).normalised()

    def substitute(self, images: Sequence[Polynomial], count: int) -> Fact:
        return Fact(self.polynomial.substitute(images, count), self.relation)

    def as_constraint(self) -> Fact:
        """As an identity reads it, which knows no !=."""
        return Fact(self.nonnegative_factor, ">" if self.relation == "!=" else self.relation)


@dataclass(frozen=True)
class System:
    """polynomial >= bound * unit wherever the constraints hold. Without a unit there is no bound: it is 0."""

    polynomial: Polynomial
    constraints: Sequence[Fact] = ()
    unit: Polynomial | None = None
    matrix_size: int = 0  # for a matrix S the polynomial is y^T S y, and its last so many variables are y

    @property
    def variable_count(self) -> int:
        return self.polynomial.variable_count

    @cached_property
    def distinct(self) -> dict[Fact, int]:
        """The number of each constraint that says something and repeats no earlier one."""
        numbers: dict[Fact, int] = {}
        for number, constraint in enumerate(self.constraints):
            polynomial = constraint.polynomial
            if polynomial.degree > 0 or polynomial.constant_term < 0 or (polynomial and constraint.is_equation):
                numbers.setdefault(constraint.weakly_normalised(), number)
        return numbers

    @cached_property
    def inequalities(self) -> dict[int, Polynomial]:
        return {k: self.constraints[k].polynomial for c, k in self.distinct.items() if not c.is_equation}

    @cached_property
    def equations(self) -> dict[int, Polynomial]:
        return {k: self.constraints[k].polynomial for c, k in self.distinct.items() if c.is_equation}

    @property
    def objectives(self) -> list[Polynomial]:
        return [self.polynomial] if self.unit is None else [self.polynomial, self.unit]

    @cached_property
    def degree(self) -> int:
        return max(0, *(p.degree for p in self.objectives))

    @cached_property
    def is_affine(self) -> bool:
        return all(constraint.polynomial.degree <= 1 for constraint in self.constraints)

    @cached_property
    def is_homogeneous(self) -> bool:
        degrees = {degree for p in self.objectives for degree in p.term_degrees}
        return len(degrees) == 1 and 0 not in degrees and all(c.polynomial.is_homogeneous for c in self.distinct)

    def is_feasible_at(self, point: Sequence[Number]) -> bool:
        return all(constraint.holds_at(point) for constraint in self.constraints)

    def at_bound(self, bound: Number) -> System:
        assert self.unit is not None
        return System(self.polynomial - self.unit * bound, self.constraints, None, self.matrix_size)

    def substitute(self, images: Sequence[Polynomial], count: int) -> System:
        """In `count` other variables, of which none counts as a matrix's y."""
        polynomial, *unit = (p.substitute(images, count) for p in self.objectives)
        constraints = [replace(c, polynomial=c.polynomial.substitute(images, count)) for c in self.constraints]
        return System(polynomial, constraints, unit[0] if unit else None)

    def with_polynomial(self, polynomial: Polynomial) -> System:
        return replace(self, polynomial=polynomial, unit=None)
