"""Weights for the auxiliary variables, and the rewritings that make a case homogeneous in them."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from math import ceil

from symsos.algebra.fields import ONE, magnitude
from symsos.algebra.polynomials import Polynomial
from symsos.algebra.system import Fact
from symsos.groups.group import linear_coefficients
from symsos.problems.cases import Case
from symsos.problems.definitions import Relation
from symsos.problems.derivations import Have, Learn, Summand
from symsos.transforms.cases.deduction import Deduction
from symsos.transforms.cases.rewriting import Rewriting, child_of

Weights = Sequence[Fraction]


def degrees_of(polynomial: Polynomial, weights: Weights) -> set[Fraction]:
    """Those of its terms."""
    return {sum((w * e for w, e in zip(weights, monomial) if e), Fraction(0)) for monomial in polynomial.terms}


def top_degree(polynomial: Polynomial, weights: Weights) -> Fraction:
    return max(degrees_of(polynomial, weights), default=Fraction(0))


def exact_weights(case: Case) -> list[Fraction] | None:
    """1 for the base variables, and for the others what makes the whole case homogeneous. None if nothing does."""
    weights = [Fraction(1)] * case.variable_count
    for t, relation in sorted(case.relations.items()):
        weights[t] = (top_degree(relation.value, weights) - top_degree(relation.lead, weights)) / relation.power
    return weights if all(len(degrees_of(fact.polynomial, weights)) <= 1 for fact in case.all_facts) else None


def whole_weights(case: Case, step: int = 1) -> list[Fraction]:
    """Rounded up, so far that the two sides of each relation differ in degree by a multiple of the step if they can."""
    weights = [Fraction(1)] * case.variable_count
    for t, relation in sorted(case.relations.items()):
        excess = top_degree(relation.value, weights) - top_degree(relation.lead, weights)
        least = ceil(excess / relation.power)
        fitting = (w for w in range(least, least + step) if (w * relation.power - excess) % step == 0)
        weights[t] = Fraction(next(fitting, least))
    return weights


def homogenised(case: Case) -> Rewriting | None:
    """By an equation form = constant in the base variables, which leaves only that the form is positive."""
    equations = [fact for fact in case.facts if fact.relation == "=" and case.is_in_base(fact.polynomial)]
    for equation in sorted(equations, key=lambda fact: fact.polynomial.degree):
        constant = equation.polynomial.constant_term
        one = (equation.polynomial - constant) * (-ONE / constant) if constant else None
        if one and one.is_homogeneous and (rewriting := _homogenised_by(case, equation, one)):
            return rewriting
    return None


def _homogenised_by(case: Case, equation: Fact, one: Polynomial) -> Rewriting | None:
    weights, deduction = whole_weights(case, one.degree), Deduction(case)
    others = [fact for fact in case.all_facts if fact is not equation]
    tops = {fact: top_degree(fact.polynomial, weights) for fact in others}
    if any((tops[fact] - d) % one.degree for fact in others for d in degrees_of(fact.polynomial, weights)):
        return None

    def raised(polynomial: Polynomial, degree: Fraction) -> Polynomial:
        terms = (Polynomial.of({m: c}, case.variable_count) for m, c in polynomial.terms.items())
        return Polynomial.sum(
            (term * one ** int((degree - top_degree(term, weights)) / one.degree) for term in terms),
            case.variable_count,
        )

    def restated(fact: Fact) -> Fact:
        new = Fact(raised(fact.polynomial, tops[fact]), fact.relation)
        change = fact.polynomial - new.polynomial
        return deduction.restate(fact, new, [(equation, change.divided_by(equation.polynomial))]) if change else fact

    facts, relations = [restated(fact) for fact in case.facts if fact is not equation], {}
    for t, relation in case.relations.items():
        restated(relation.equation(t))
        top = tops[relation.equation(t)]
        lead = raised(relation.lead, top - relation.power * weights[t])
        relations[t] = Relation(lead, relation.power, raised(relation.value, top))
    positive = Have(Fact(one, ">"), [Summand()], ideal=[(equation, (one - 1).divided_by(equation.polynomial))])
    facts.append(deduction.have(positive))
    return deduction.rewriting(
        child_of(Case(case.variable_count, facts, case.denial and restated(case.denial), relations))
    )


def positive_form(deduction: Deduction, linear: Sequence[Fact]) -> Fact | None:
    """That the sum of these linear forms is positive, in a homogeneous case. They must be nonnegative.

    If it were zero, so would all variables be, and some strict fact would fail.
    """
    case, ring = deduction.case, deduction.ring
    if not linear:
        return None
    scales = [ONE / max(map(magnitude, fact.polynomial.terms.values())) for fact in linear]
    form = Fact(Polynomial.sum((fact.polynomial * scale for fact, scale in zip(linear, scales)), len(ring)), ">")
    if not form.polynomial:
        return None
    if deduction.strongest(form.polynomial) == form:
        return form
    base = sorted({k for fact in case.all_facts for k in fact.polynomial.used_variables()} - case.relations.keys())
    slopes = linear_coefficients([fact.polynomial for fact in linear]).take_columns(base)
    _, independent = slopes.T.echelon()
    if len(independent) < len(base):
        return None
    for fact, scale in zip(linear, scales):
        others = [Summand([other], weight / scale) for other, weight in zip(linear, scales) if other is not fact]
        deduction.steps.append(Have(Fact(-fact.polynomial, ">="), [Summand([form.negated()], ONE / scale), *others]))
    for k, row in zip(base, slopes.take_rows(independent).inverse().rows()):
        ideal = [(Fact(linear[j].polynomial, "="), deduction.one * c) for j, c in zip(independent, row) if c]
        deduction.steps.append(Have(Fact(ring[k], "="), ideal=ideal))
    zero = set(base)
    for t, relation in sorted(case.relations.items()):
        if relation.lead.degree == 0 and (vanishing := _vanishing(relation.value, zero)):
            cofactor = ring[t] ** (1 - relation.power % 2) * (ONE / relation.lead.constant_term)
            ideal = [(relation.equation(t), cofactor), (vanishing.fact, cofactor)]
            times = [Fact(ring[t], "!=")] * (relation.power // 2)
            deduction.steps += [vanishing, Have(Fact(ring[t], "="), (), times, ideal)]
            zero.add(t)
    failing = (_vanishing(fact.polynomial, zero) for fact in case.all_facts if fact.is_strict)
    if (conflict := next(filter(None, failing), None)) is None:
        return None
    deduction.steps += [conflict, Learn([form])]
    deduction.know(form)
    return form


def _vanishing(polynomial: Polynomial, zero: set[int]) -> Have | None:
    """The clause that it is zero if these variables are; None if it is not."""
    ring, ideal = Polynomial.variables(polynomial.variable_count), []
    rest = polynomial
    for k in sorted(zero):
        without = rest.substitute([x * 0 if j == k else x for j, x in enumerate(ring)])
        if rest != without:
            ideal.append((Fact(ring[k], "="), (rest - without).divided_by(ring[k])))
        rest = without
    return None if rest else Have(Fact(polynomial, "="), ideal=ideal)


def linear_forms(facts: Sequence[Fact], case: Case) -> list[Fact]:
    """The inequalities among them that are homogeneous of degree 1 in the base variables."""
    inequalities = (fact for fact in facts if fact.relation in (">", ">=") and case.is_in_base(fact.polynomial))
    return [fact for fact in inequalities if fact.polynomial.degree == 1 and not fact.polynomial.constant_term]
