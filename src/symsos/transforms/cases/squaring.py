"""Removes a root that stands alone, by raising both sides to its power."""

from __future__ import annotations

from symsos.algebra.factoring import degree_in
from symsos.algebra.polynomials import Polynomial
from symsos.algebra.system import Fact
from symsos.problems.cases import Case
from symsos.problems.derivations import Have, Summand
from symsos.transforms.cases.deduction import Deduction
from symsos.transforms.cases.rewriting import Child, Rewriting, child_of
from symsos.transforms.cases.signs import SignProver


def squared(case: Case, prover: SignProver | None) -> Rewriting | None:
    """For a denial rest + b*t, where b*t has a known sign, and any other terms with roots have the opposite one."""
    denial, deduction = case.denial, Deduction(case, prover)
    if denial is None or denial.relation not in (">", ">="):
        return None
    terms = {t: denial.polynomial.derivative(t) * deduction.ring[t] for t in case.relations}
    signs = {t: sign for t, term in terms.items() if term and (sign := deduction.one_sided(term))}
    if len(signs) < len(terms) or any(degree_in(denial.polynomial, t) != 1 for t in terms):
        return None
    positive_side = [t for t, sign in signs.items() if sign.polynomial == terms[t]]
    sides = (positive_side, [t for t in signs if t not in positive_side])
    t = next((side[0] for side in sides if len(side) == 1 and case.relations[side[0]].power > 1), None)
    if t is None or (len(terms) > 1 and case.relations[t].power > 2):  # a higher power makes too many products
        return None
    relation, term, sign = case.relations[t], terms[t], signs[t]
    rest = denial.polynomial - term

    def child(new_denial: Fact, *more: Fact) -> Child:
        return child_of(Case(case.variable_count, [*case.facts, *more], new_denial, case.relations))

    def powers(greater: Polynomial, lesser: Polynomial) -> Fact:
        return deduction.cleared(deduction.compare_powers(greater, lesser, relation.power, denial.relation), [t])

    if sign.polynomial != term:  # rest > |term|, so rest is positive
        positive = Fact(rest, denial.relation)
        deduction.steps.append(Have(positive, [Summand([denial]), Summand([sign])]))
        more = _unless_plain(positive, deduction) if case.is_in_base(rest) else []
        return deduction.rewriting(child(powers(rest, -term), *more))
    # Here term > -rest, and the powers can be compared only where -rest is not negative.
    weak = Fact(-rest, ">=")
    doubtful = [child(weak.negated())] if _unless_plain(weak, deduction) else []
    return deduction.rewriting(*doubtful, child(powers(term, -rest)))


def _unless_plain(fact: Fact, deduction: Deduction) -> list[Fact]:
    known = deduction.one_sided(fact.polynomial)
    return [] if known and known.polynomial == fact.polynomial else [fact]
