"""Gives each term of the denial a variable of its own, so that the denial is linear in them.

A term such as a/sqrt(a^2 + 8*b*c) becomes one variable t with the relation (a^2 + 8*b*c)*t^2 = a^2. That is smaller
than a root and a reciprocal, and bounded where they are not.
"""

from __future__ import annotations

from math import prod

from symsos.algebra.factoring import coefficients_in, factors_of, in_lowest_terms
from symsos.algebra.fields import ONE
from symsos.algebra.polynomials import Polynomial
from symsos.algebra.system import Fact
from symsos.problems.cases import Case
from symsos.problems.definitions import Relation
from symsos.problems.derivations import Have, Summand
from symsos.transforms.cases.deduction import Deduction
from symsos.transforms.cases.grading import exact_weights, linear_forms, positive_form, top_degree
from symsos.transforms.cases.rewriting import Rewriting, child_of
from symsos.transforms.cases.signs import SignProver
from symsos.transforms.cases.simplify import essential_facts


def in_terms(case: Case, prover: SignProver | None, clears_fractions: bool) -> Rewriting | None:
    """With `clears_fractions`, the denial is first multiplied by its divisors, as far as they are free of roots."""
    if case.denial is None:
        return None
    deduction = Deduction(case, prover, spare=1)
    wide, denial = deduction.case, _of_whole_weight(deduction, prover)
    roots = [t for t, relation in deduction.relations.items() if relation.power > 1]
    denial = deduction.cleared(denial, roots)
    if clears_fractions:
        rational = [t for t in wide.relations if wide.is_rational(deduction.ring[t])]
        denial = deduction.cleared(denial, rational)
    coefficients = coefficients_in(denial.polynomial, deduction.relations)
    count = len(deduction.ring) + len(coefficients)
    ring, values = Polynomial.variables(count), list(deduction.ring)
    old = ring[: len(values)]
    constrained = wide.ancestors(
        {k for fact in wide.facts if _constrains(fact, wide) for k in fact.polynomial.used_variables()}
    )
    parts, relations, facts, kept = [], {}, [], set(constrained)
    for monomial, coefficient in coefficients.items():
        product = Polynomial.of({monomial: 1}, len(deduction.ring))
        is_free = any(monomial) and not constrained & set(product.used_variables())
        if is_free and (term := _as_term(deduction, product, coefficient)):
            value, rest, relation, sign = term
            relations[len(values)] = relation.substitute(old, count)
            parts.append(rest.substitute(old, count) * ring[len(values)])
            facts += [Fact(ring[len(values)], sign.relation)] if sign else []
            values.append(value)
        else:
            parts.append((product * coefficient).substitute(old, count))
            kept.update(product.used_variables())
    everything = Case(len(deduction.ring), (), None, deduction.relations)
    kept = everything.ancestors(kept)
    relations |= {t: deduction.relations[t].substitute(old, count) for t in kept}
    signs = [fact for t in kept if (fact := deduction.one_sided(deduction.ring[t]))]
    staying = [fact for fact in wide.facts if wide.ancestors(set(fact.polynomial.used_variables())) <= kept]
    facts += [fact.substitute(old, count) for fact in (*staying, *signs)]
    child = Case(count, facts, Fact(Polynomial.sum(parts, count), denial.relation), relations)
    return deduction.rewriting(child_of(child, values))


def _constrains(fact: Fact, case: Case) -> bool:
    """Whether it says more about auxiliary variables than that they are defined, or what their signs are."""
    if case.is_in_base(fact.polynomial):
        return False
    sides = (p for relation in case.relations.values() for p in (relation.lead, relation.value))
    is_domain = any(Fact(p, "=").normalised() == Fact(fact.polynomial, "=").normalised() for p in sides)
    return fact.relation == "=" or not (is_domain or len(fact.polynomial) == 1)


def _of_whole_weight(deduction: Deduction, prover: SignProver | None) -> Fact:
    """The denial. If it is homogeneous of a fractional degree, times the root of a linear form that makes it whole."""
    case, denial = deduction.case, deduction.case.denial
    assert denial is not None
    weights = exact_weights(case)
    degree = top_degree(denial.polynomial, weights) if weights else None
    if degree is None or degree.denominator == 1:
        return denial
    linear = linear_forms(essential_facts(case, prover), case)
    if (form := positive_form(deduction, linear)) is None:
        return denial
    # A radicand of the statement's own keeps the values at an equality case rational.
    radicands = (r.value for r in case.relations.values() if r.power == degree.denominator and r.lead.degree == 0)
    own = (p for p in radicands if Fact(p, ">").normalised() == form.normalised())
    root = deduction.root(next(own, form.polynomial * (ONE / len(linear))), degree.denominator)
    positive = deduction.strongest(root)
    if positive is None or positive.relation != ">":
        return denial
    power = -degree.numerator % degree.denominator
    scaled = Fact(denial.polynomial * root**power, denial.relation)
    deduction.steps.append(Have(scaled, [Summand([denial, *[positive] * power])]))
    return scaled


def _as_term(
    deduction: Deduction, product: Polynomial, coefficient: Polynomial
) -> tuple[Polynomial, Polynomial, Relation, Fact | None] | None:
    """The term's value, what is left of the coefficient, its relation, and its sign.

    None if no small power of the product is a fraction in the base variables.
    """
    if (plain := deduction.relation_of(product)) is None:
        return None
    value = product
    if plain.lead.degree > 0 and plain.power > 1:  # a numerator of known sign keeps a quotient bounded
        signed = [factor**power for factor, power in factors_of(coefficient) if deduction.one_sided(factor**power)]
        value *= prod(signed, start=deduction.one)
    sign = deduction.one_sided(value)
    if sign is None and plain.power % 2 == 0:
        return None
    value = sign.polynomial if sign else value
    factor = value.divided_by(product)
    numerator, lead = in_lowest_terms(plain.value * factor**plain.power, plain.lead)
    deduction.have_zero(lead * value**plain.power - numerator)
    return value, coefficient.divided_by(factor), Relation(lead, plain.power, numerator), sign
