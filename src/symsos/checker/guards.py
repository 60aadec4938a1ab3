"""Which of a claim's side conditions follow from its own logic, and which a proof must assume beside it.

A relation has no value where one of its side conditions fails, and "and", "or" and "not" follow Kleene's logic. So a
counterexample meets the conditions that are `forced`, and perhaps no others: x = 0 or 1/x > 5 is true at 0.

There each formula keeps its truth value if a relation without a value gets any, and so if the quantities get the
values that they have everywhere. Hence whatever follows from the clauses of quantities.py holds there too.
"""

from collections.abc import Sequence
from typing import Any

from symsos.checker.clauses import ALL_SIGNS, NO_ATOM, TRUE, Clauses, Literal, Signs, negated
from symsos.checker.derivations import Derivation, Lemma, check_steps
from symsos.checker.errors import Invalid
from symsos.checker.formulas import FormulaClaim, SideCondition, Vocabulary
from symsos.checker.polynomials import Polynomial, as_polynomial, pay_for_terms
from symsos.checker.quantities import Quantities
from symsos.checker.scalars import sign
from symsos.checker.scopes import Scope


def check_with_fewest_conditions(
    claim: FormulaClaim, status: str, steps: Any, quantities: Quantities, scope: Scope, lemmas: Sequence[Lemma]
) -> list[Literal]:
    """The steps show the claim. Returns the side conditions that they were allowed to assume."""
    unforced = {condition.literal for condition in open_conditions(claim, status, quantities, scope)}
    domain = [condition.literal for condition in claim.domain]
    if unforced:
        fewest = [literal for literal in domain if literal not in unforced]
        try:
            check_steps(steps, [*fewest, *supposed(claim, status)], Vocabulary(scope, quantities), scope, lemmas)
            return fewest
        except Invalid:
            pass  # the format allows a proof to assume them all
    check_steps(steps, [*domain, *supposed(claim, status)], Vocabulary(scope, quantities), scope, lemmas)
    return domain


def supposed(claim: FormulaClaim, status: str) -> list[Literal]:
    """What would be true at a point that belies the status "proved" or "infeasible"."""
    return [*claim.given, negated(claim.statement.literal)] if status == "proved" else claim.given


def open_conditions(claim: FormulaClaim, status: str, quantities: Quantities, scope: Scope) -> list[SideCondition]:
    """Those that may fail at a point that belies the status. They are neither forced, nor plain from signs."""
    needs = claim.statement.if_false if status == "proved" else claim.statement.if_false & claim.statement.if_true
    forced = {TRUE, *(claim.domain[k].literal for k in needs | claim.forced_by_given)}
    if all(condition.literal in forced for condition in claim.domain):
        return []
    known = Derivation(Vocabulary(scope, quantities), scope, [])
    for literal in [*forced, *supposed(claim, status)]:
        known.clauses.include([literal])
    known.describe_new_quantities()
    unforced = []
    for condition in claim.domain:
        if is_plain(condition.literal, known.clauses, quantities):
            known.clauses.include([condition.literal])
        else:
            unforced.append(condition)
    return unforced


def is_plain(literal: Literal, clauses: Clauses, quantities: Quantities) -> bool:
    """Whether a relation holds wherever the clauses do: by propagation, or because of the signs of its terms."""
    if literal.atom == NO_ATOM or clauses.is_contradictory:
        return literal == TRUE or clauses.is_contradictory
    signs = signs_of_terms(quantities.listed[literal.atom].arguments[0], clauses, quantities)
    return signs & clauses.possible[literal.atom] <= literal.signs


def signs_of_terms(p: Polynomial, clauses: Clauses, quantities: Quantities) -> Signs:
    """Holds the sign of p wherever the clauses hold. It is all three unless no two terms can have opposite signs."""
    pay_for_terms(p)
    terms = []
    for monomial, c in p.items():
        signs = {sign(c)}
        for v in set(monomial):
            possible = clauses.possible[quantities.literal(as_polynomial(v), ">").atom]
            signs = {s * t ** monomial.count(v) for s in signs for t in possible}
        terms.append(signs)
    together = frozenset[int]().union(*terms)
    if together >= {-1, 1}:
        return ALL_SIGNS
    return together if all(0 in signs for signs in terms) else together - {0}
