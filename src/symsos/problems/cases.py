"""What the search works on when a claim has roots or logic: clauses, and the conjunctions that they split into."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

from symsos.algebra.polynomials import Polynomial
from symsos.algebra.system import Fact
from symsos.problems.derivations import Let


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
class Case:
    """Facts that are to be shown contradictory, or else met by a point.

    `denial` is the one that negates the statement, if there is such a one. `relations` define the auxiliary variables,
    by number; the others are the base variables.
    """

    variable_count: int
    facts: Sequence[Fact]
    denial: Fact | None = None
    relations: Mapping[int, Relation] = field(default_factory=dict)

    @cached_property
    def all_facts(self) -> list[Fact]:
        """The denial comes last."""
        equations = [relation.equation(t) for t, relation in self.relations.items()]
        return [*self.facts, *equations, *([self.denial] if self.denial else [])]

    @property
    def base_variables(self) -> list[int]:
        return [k for k in range(self.variable_count) if k not in self.relations]

    def is_in_base(self, polynomial: Polynomial) -> bool:
        return not self.relations.keys() & polynomial.used_variables()

    def ancestors(self, variables: set[int]) -> set[int]:
        """The auxiliary variables among these, and all that their relations rest on."""
        found = set(variables)
        for t in sorted(self.relations, reverse=True):
            if t in found:
                found |= self.relations[t].used_variables()
        return found & self.relations.keys()

    def is_rational(self, polynomial: Polynomial) -> bool:
        """Whether it is a fraction in the base variables, with no root."""
        return all(self.relations[t].power == 1 for t in self.ancestors(set(polynomial.used_variables())))

    def substitute(self, images: Sequence[Polynomial], count: int) -> Case:
        """In `count` other variables. The image of an auxiliary variable must be a variable."""
        facts = [fact.substitute(images, count) for fact in self.facts]
        relations = {images[t].used_variables()[0]: r.substitute(images, count) for t, r in self.relations.items()}
        return replace(
            self,
            variable_count=count,
            facts=facts,
            denial=self.denial and self.denial.substitute(images, count),
            relations=relations,
        )


@dataclass(frozen=True)
class Clauses:
    """A claim as the verifier reads it. The first `base_count` variables are the claim's, and `lets` give the others.

    In each clause some fact holds, wherever the constraints do and the claim is defined. `difference` is the side of
    the statement that should be the greater, less the other; for a bound it is the expression.
    """

    base_count: int
    variable_count: int
    lets: Sequence[Let]
    clauses: Sequence[Sequence[Fact]]
    relations: Mapping[int, Relation]  # of the roots and reciprocals
    difference: Polynomial
