"""Auxiliary variables, which stand for roots, reciprocals and pieces, and what is known of each."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from symsos.algebra.polynomials import Polynomial
from symsos.algebra.system import Fact
from symsos.problems.propositions import Gate, Proposition


@dataclass(frozen=True)
class Relation:
    """lead * t^power = value, which defines the variable t by earlier ones. The lead is not zero.

    A root has the lead 1, and a reciprocal the power 1 and the value 1. Under an even power, t is nonnegative.
    """

    lead: Polynomial
    power: int
    value: Polynomial

    def equation(self, variable: int) -> Fact:
        t = Polynomial.variable(variable, self.lead.variable_count)
        return Fact(self.lead * t**self.power - self.value, "=")

    def substitute(self, images: Sequence[Polynomial], count: int) -> Relation:
        return Relation(self.lead.substitute(images, count), self.power, self.value.substitute(images, count))

    def used_variables(self) -> set[int]:
        return {*self.lead.used_variables(), *self.value.used_variables()}


@dataclass(frozen=True)
class Let:
    """The variable of this number is a function of earlier ones: root, reciprocal, abs, min, max, div or ite."""

    variable: int
    function: str
    arguments: tuple[Polynomial, ...]
    index: int = 1  # of a root: 2 for a square root
    condition: str = ""  # of an ite, as the claim writes it
    test: Proposition | None = field(default=None, compare=False)  # the same in facts, for the search

    def polynomials(self) -> Iterator[Polynomial]:
        return iter(self.arguments)

    @property
    def relation(self) -> Relation | None:
        """The equation that defines a root or a reciprocal."""
        p = self.arguments[0]
        if self.function == "root":
            return Relation(p**0, self.index, p)
        return Relation(p, 1, p**0) if self.function == "reciprocal" else None

    @property
    def side_condition(self) -> Fact | None:
        """What must hold for the function to have a value, unless it has one everywhere."""
        if self.function == "root" and self.index % 2 == 0:
            return Fact(self.arguments[0], ">=")
        return Fact(self.arguments[0], "!=") if self.function == "reciprocal" else None

    @property
    def clauses(self) -> Sequence[Sequence[Proposition]]:
        """All that holds beside the relation, wherever the function has a value. In each clause some part holds."""
        p = self.arguments[0]
        t = Polynomial.variable(self.variable, p.variable_count)
        match self.function:
            case "root" if self.index % 2 == 0:
                return [[Fact(p, ">=")], [Fact(t, ">=")]]
            case "reciprocal":
                return [[Fact(p, "!=")]]
            case "abs":
                return [[Fact(t - p, ">=")], [Fact(t + p, ">=")], [Fact(t - p, "="), Fact(t + p, "=")]]
            case "min" | "max":
                excesses = [t - piece if self.function == "max" else piece - t for piece in self.arguments]
                return [*([Fact(e, ">=")] for e in excesses), [Fact(e, "=") for e in excesses]]
            case "div":  # SMT-LIB leaves the value of p/0 open
                return [[Fact(t * self.arguments[1] - p, "="), Fact(self.arguments[1], "=")]]
            case "ite" if self.test is not None:
                return [[Gate("not", (self.test,)), Fact(t - p, "=")], [self.test, Fact(t - self.arguments[1], "=")]]
        return []
