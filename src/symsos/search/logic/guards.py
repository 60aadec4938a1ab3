"""Shows that a formula's side conditions hold wherever they could matter, so that a proof need not assume them."""

from __future__ import annotations

from collections.abc import Sequence

from symsos.algebra.polynomials import Polynomial
from symsos.algebra.system import Fact
from symsos.problems.derivations import Derivation, Lemma, Use
from symsos.problems.goal import Aim, Goal
from symsos.problems.guards import Guards
from symsos.problems.options import Options
from symsos.problems.propositions import Gate
from symsos.search.logic.driver import decide
from symsos.search.scheduler import first_without_pausing, within

_SECONDS = 3  # for each condition; it is about the sign of one divisor or radicand, so most take milliseconds


def steps_for(guards: Guards, options: Options) -> list[Use]:
    """They derive each open condition that is found to follow from the known facts."""
    known, steps = list(guards.known), []
    for fact, consequences in guards.open:
        if (derivation := _implied(fact, known, options)) is not None:
            variables = Polynomial.variables(fact.polynomial.variable_count)[: guards.variable_count]
            steps.append(Use(Lemma(guards.variable_count, list(known), fact, derivation), variables))
            known += [fact, *consequences]
    return steps


def _implied(fact: Fact, known: Sequence[Fact], options: Options) -> Derivation | None:
    one = fact.polynomial**0
    goal = Goal(Aim.NONNEGATIVE, -one, one, conditions=known, denial=Gate("not", (fact,)))
    found = within(_SECONDS, lambda: first_without_pausing(decide(goal, options)))
    return found if isinstance(found, Derivation) else None
