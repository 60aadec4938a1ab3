"""A case that is refuted once some simpler ones are."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from symsos.algebra.polynomials import Polynomial
from symsos.algebra.system import Fact
from symsos.problems.cases import Case
from symsos.problems.derivations import Derivation, Lemma, Step, Use


class Child(NamedTuple):
    """A case in variables of its own, and their values in terms of its parent's."""

    case: Case
    at: Sequence[Polynomial]


@dataclass(frozen=True)
class Rewriting:
    """After the steps, the facts of some child hold at its values. `last_steps` may need the children refuted."""

    parent: Case
    steps: Sequence[Step]
    children: Sequence[Child]
    last_steps: Sequence[Step] = ()

    def lemma(self, refutations: Sequence[Lemma]) -> Lemma:
        """From one lemma for each child, the lemma that the parent has no point."""
        uses = [Use(lemma, child.at) for lemma, child in zip(refutations, self.children, strict=True)]
        derivation = Derivation([*self.steps, *uses, *self.last_steps])
        return Lemma(self.parent.variable_count, self.parent.all_facts, None, derivation)


def child_of(case: Case, values: Sequence[Polynomial] | None = None) -> Child:
    """The case without repeated or trivial facts, in the variables that it uses, with the base ones first.

    By default each variable has itself as its value.
    """
    if any(not relation.lead for relation in case.relations.values()):  # 0*t = 1 defines no t, and is false
        return Child(Case(0, [Fact(Polynomial.constant(-1, 0), "=")]), [])
    facts = {fact.normalised(): fact for fact in case.facts if not fact.is_trivial}
    case = Case(case.variable_count, list(facts.values()), case.denial, case.relations)
    used = {k for fact in case.all_facts for k in fact.polynomial.used_variables()}
    order = sorted(used, key=lambda k: (k in case.relations, k))
    new = dict(zip(order, Polynomial.variables(len(order))))
    images = [new.get(k, Polynomial.constant(0, len(order))) for k in range(case.variable_count)]
    values = Polynomial.variables(case.variable_count) if values is None else values
    return Child(case.substitute(images, len(order)), [values[k] for k in order])
