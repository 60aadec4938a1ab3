"""The rewritings that every case starts with: pieces are put in, divisors get signs, and constraints lose fractions."""

from __future__ import annotations

from collections.abc import Iterable
from math import gcd

from symsos.algebra.polynomials import Polynomial
from symsos.algebra.system import Fact
from symsos.problems.cases import Case
from symsos.problems.definitions import Relation
from symsos.transforms.cases.deduction import Deduction
from symsos.transforms.cases.rewriting import Rewriting, child_of
from symsos.transforms.cases.signs import SignProver, Signs


def without_pieces(case: Case, pieces: Iterable[int]) -> Rewriting:
    """Each of these variables for abs, min or max gives way to the value that an equation of the case gives it."""
    deduction, current = Deduction(case), case
    for variable in sorted(pieces, reverse=True):
        equations = (fact for fact in current.facts if fact.relation == "=")
        defining = [fact for fact in equations if _is_defined_by(variable, fact.polynomial)]
        if defining:
            current = deduction.eliminated(current, variable, defining[-1])
    return deduction.rewriting(child_of(current))


def _is_defined_by(variable: int, polynomial: Polynomial) -> bool:
    return polynomial.derivative(variable).degree == 0 and max(polynomial.used_variables()) == variable


def simplified(case: Case, prover: SignProver | None) -> Rewriting:
    """Each factor of a divisor becomes a fact of its own, strict and with a sign if that can be found.

    A fact whose fractions and roots can be cleared is stated in the base variables. What only says that an auxiliary
    variable is defined goes, together with it, if nothing else needs that variable.
    """
    deduction = Deduction(case, prover)
    found = [p for fact in case.facts if fact.is_strict for p in deduction.spread_nonzero(fact.polynomial)]
    nonzero = [p for factor in found for p in _nonzero_in_base(factor, deduction)]
    if case.denial and _plainly_fails(case.denial, deduction):
        return deduction.rewriting()
    domain = {_atom(p) for t, r in case.relations.items() for p in (deduction.ring[t], r.lead, r.value)}
    domain |= {_atom(p) for p in nonzero if len(p) == 1}
    facts = [_root_of_binomial(_in_base(fact, deduction), deduction) for fact in case.facts if fact.relation != "!="]
    facts += filter(None, map(deduction.strongest, [*nonzero, *(deduction.ring[k] for k in case.base_variables)]))
    sought = [fact for fact in facts if fact.relation == "=" or _atom(fact.polynomial) not in domain]
    needed = case.ancestors({k for f in (*sought, case.denial) if f for k in f.polynomial.used_variables()})
    relations = {t: _flattened(t, deduction) for t in sorted(needed)}
    facts += filter(None, (deduction.one_sided(deduction.ring[t]) for t in relations))
    kept = [fact for fact in facts if case.ancestors(set(fact.polynomial.used_variables())) <= needed]
    return deduction.rewriting(child_of(Case(case.variable_count, _strongest(kept), case.denial, relations)))


def _plainly_fails(denial: Fact, deduction: Deduction) -> bool:
    """Whether the signs of its terms or factors rule the denial out. One in the base variables has its own search."""
    is_worth_a_look = denial.relation in (">", ">=") and not deduction.case.is_in_base(denial.polynomial)
    known = deduction.one_sided(denial.polynomial) if is_worth_a_look else None
    return known is not None and known.polynomial != denial.polynomial and (known.is_strict or denial.is_strict)


def _nonzero_in_base(factor: Polynomial, deduction: Deduction) -> list[Polynomial]:
    """For a factor that is not zero: itself, or if it is a fraction the factors of its numerator."""
    numerator = _in_base(Fact(factor, "!="), deduction).polynomial
    return [factor] if numerator == factor else deduction.spread_nonzero(numerator)


def _flattened(variable: int, deduction: Deduction) -> Relation:
    """The variable's relation. The reciprocal of a fraction gets one in the base variables."""
    relation, t = deduction.relations[variable], deduction.ring[variable]
    is_nested = deduction.case.is_rational(t) and not deduction.case.is_in_base(relation.lead)
    flat = deduction.relation_of(t) if is_nested else None
    if flat is None:
        return relation
    deduction.have_zero(flat.equation(variable).polynomial)
    return flat


def _in_base(fact: Fact, deduction: Deduction) -> Fact:
    case, is_sign = deduction.case, len(fact.polynomial) == fact.polynomial.degree == 1
    if is_sign or case.is_in_base(fact.polynomial) or not case.is_rational(fact.polynomial):
        return fact
    return deduction.cleared(fact)


def _root_of_binomial(fact: Fact, deduction: Deduction) -> Fact:
    """a >= b for a^k >= b^k, where a and b are nonnegative monomials."""
    terms = fact.normalised().polynomial.terms
    if fact.relation == "=" or sorted(terms.values()) != [-1, 1]:
        return fact
    power = gcd(*(exponent for monomial in terms for exponent in monomial))
    roots = (tuple(e // power for e in monomial) for monomial in sorted(terms, key=terms.__getitem__))
    lesser, greater = (Polynomial.of({root: 1}, len(deduction.ring)) for root in roots)
    sign = deduction.one_sided(greater)
    if power == 1 or sign is None or sign.polynomial != greater:
        return fact
    simple = Fact(greater - lesser, fact.relation)
    deduction.compare_powers(lesser, greater, power, simple.negated().relation)
    deduction.know(simple)
    return simple


def _atom(polynomial: Polynomial) -> Fact:
    return Fact(polynomial, "=").normalised()


def _strongest(facts: list[Fact]) -> list[Fact]:
    """Without the facts that a strict one about the same polynomial implies."""
    strict = {fact.normalised().polynomial for fact in facts if fact.relation == ">"}
    nonzero = set(map(_atom, strict))
    return [
        fact
        for fact in facts
        if not (fact.relation == ">=" and fact.normalised().polynomial in strict)
        and not (fact.relation == "!=" and _atom(fact.polynomial) in nonzero)
    ]


def essential_facts(case: Case, prover: SignProver | None) -> list[Fact]:
    """The facts that a relaxation should multiply by: with > read as >=, none of them plainly follows from the rest."""
    kept = [fact for fact in case.facts if fact.relation != "!="]
    for fact in sorted(kept, key=lambda fact: (-fact.polynomial.degree, -len(fact.polynomial))):
        is_sign_of_auxiliary = len(fact.polynomial) == 1 and not case.is_in_base(fact.polynomial)
        if fact.relation == "=" or is_sign_of_auxiliary:
            continue
        others = [other for other in kept if other is not fact]
        found = Signs(Case(case.variable_count, others), prover if case.is_in_base(fact.polynomial) else None)
        implied = found.one_sided(fact.polynomial)
        if implied and implied.polynomial == fact.polynomial:
            kept = others
    return kept
