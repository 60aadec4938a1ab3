"""A conjunction of facts: one case of a goal with roots or logic."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

from symsos.algebra.polynomials import Polynomial
from symsos.algebra.system import Fact
from symsos.problems.definitions import Relation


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
