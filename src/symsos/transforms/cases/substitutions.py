"""Changes of the base variables. The new case is used at the new variables' values, so no domain needs arguing."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from math import gcd, lcm, prod

from symsos.algebra.polynomials import Polynomial, combination
from symsos.algebra.system import Fact
from symsos.groups.group import linear_coefficients
from symsos.problems.cases import Case
from symsos.problems.definitions import Relation
from symsos.transforms.cases.deduction import Deduction
from symsos.transforms.cases.rewriting import Rewriting, child_of
from symsos.transforms.cases.signs import SignProver


def in_powers(case: Case) -> Rewriting | None:
    """Where only powers of a^k occur, beside the sign of a, that power becomes the variable."""
    facts = [fact for fact in case.facts if not _is_sign_of_variable(fact, case)]
    polynomials = [fact.polynomial for fact in replace(case, facts=facts).all_facts]
    steps = [1] * case.variable_count
    for k in case.base_variables:
        steps[k] = gcd(*(monomial[k] for p in polynomials for monomial in p.terms)) or 1
    if max(steps, default=1) == 1:
        return None
    deduction, count = Deduction(case), case.variable_count

    def lowered(polynomial: Polynomial) -> Polynomial:
        return Polynomial.of({tuple(e // k for e, k in zip(m, steps)): c for m, c in polynomial.terms.items()}, count)

    values = [x**step for x, step in zip(deduction.ring, steps)]
    new = [Fact(lowered(fact.polynomial), fact.relation) for fact in facts]
    new += [
        Fact(lowered(sign.polynomial), sign.relation)
        for k in case.base_variables
        if (sign := deduction.strongest(values[k]))
    ]
    relations = {t: Relation(lowered(r.lead), r.power, lowered(r.value)) for t, r in case.relations.items()}
    denial = case.denial and Fact(lowered(case.denial.polynomial), case.denial.relation)
    return deduction.rewriting(child_of(Case(count, new, denial, relations), values))


def _is_sign_of_variable(fact: Fact, case: Case) -> bool:
    polynomial = fact.polynomial
    return len(polynomial) == polynomial.degree == 1 and fact.relation != "=" and case.is_in_base(polynomial)


def in_linear_forms(case: Case, essential: Sequence[Fact]) -> Rewriting | None:
    """As many independent linear constraints as base variables become the variables, as a + b - c for a triangle."""
    base = case.base_variables
    linear = [
        f.polynomial
        for f in essential
        if f.relation != "=" and f.polynomial.degree == 1 and case.is_in_base(f.polynomial)
    ]
    inequalities = [f for f in essential if f.relation != "=" and case.is_in_base(f.polynomial)]
    if not len(linear) == len(inequalities) == len(base) or all(len(form) == 1 for form in linear):
        return None  # beside other inequalities the change would only make all polynomials dense
    slopes = linear_coefficients(linear).take_columns(base)
    if slopes.rank() < len(base):
        return None
    ring = Polynomial.variables(case.variable_count)
    images, values = list(ring), list(ring)
    shifted = [ring[k] - form.constant_term for k, form in zip(base, linear)]
    for k, form, row in zip(base, linear, slopes.inverse().rows()):
        images[k], values[k] = combination(row, shifted), form
    return Rewriting(case, [], [child_of(case.substitute(images, case.variable_count), values)])


def in_roots_of_variables(case: Case, prover: SignProver | None) -> Rewriting | None:
    """For radicands that are products of nonnegative variables: each of those becomes a power of a new one."""
    deduction = Deduction(case, prover, spare=len(case.base_variables))
    wide, ring = deduction.case, deduction.ring

    def is_nonnegative(k: int) -> bool:
        fact = deduction.one_sided(ring[k])
        return fact is not None and fact.polynomial == ring[k]

    products = {
        t: relation
        for t, relation in wide.relations.items()
        if relation.power > 1 and relation.lead == deduction.one and wide.is_in_base(relation.value)
        if list(relation.value.terms.values()) == [1] and all(map(is_nonnegative, relation.value.used_variables()))
    }
    if not products:
        return None
    index = lcm(*(relation.power for relation in products.values()))
    roots = {k: deduction.root(ring[k], index) for r in products.values() for k in r.value.used_variables()}
    new = {root.used_variables()[0] for root in roots.values()}
    signs = [fact for root in roots.values() if (fact := deduction.one_sided(root))]
    equalities = {}
    for t in products.keys() - new:
        [monomial], power = products[t].value.terms, products[t].power
        value = prod((root ** (monomial[k] * index // power) for k, root in roots.items()), start=deduction.one)
        deduction.strongest(value)
        deduction.strongest(ring[t])
        equalities[t] = deduction.have_equal_roots(ring[t], value, power)
    current = Case(
        len(ring), [*wide.facts, *signs], wide.denial, {t: r for t, r in wide.relations.items() if t not in new}
    )
    for t, equality in equalities.items():
        current = deduction.eliminated(current, t, equality)
    for k, root in roots.items():
        t = root.used_variables()[0]
        current = deduction.eliminated(current, k, deduction.relations[t].equation(t))
    return deduction.rewriting(child_of(current))


def in_roots_of_linear_forms(case: Case) -> Rewriting | None:
    """Roots of independent linear radicands become base variables, in place of as many old ones."""
    roots = [
        t
        for t, r in case.relations.items()
        if r.power > 1 and r.lead.degree == 0 and r.value.degree == 1 and case.is_in_base(r.value)
    ]
    if all(len(case.relations[t].value) == 1 for t in roots):
        return None  # roots of variables have their own rewriting
    if linear_coefficients([case.relations[t].value for t in roots]).rank() < len(roots):
        return None
    deduction = Deduction(case)
    equations = [case.relations[t].equation(t) for t in roots]
    relations = {t: relation for t, relation in case.relations.items() if t not in roots}
    current = Case(case.variable_count, [*case.facts, *equations], case.denial, relations)
    for position in range(len(case.facts), len(current.facts)):
        equation = current.facts[position]
        variable = next(k for k in equation.polynomial.used_variables() if k not in case.relations)
        current = deduction.eliminated(current, variable, equation)
    return deduction.rewriting(child_of(current))
