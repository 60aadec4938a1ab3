"""Makes the denial homogeneous by a constraint that compares two forms of different degrees.

With a + b + c = 1/a + 1/b + 1/c, or abc >= 1, the quotient of the two forms is 1, or at least 1. The denial's lower
terms are multiplied by it. For an inequality that only helps the denial if those terms have the right sign, so a proof
for the case of equality then serves the whole domain.
"""

from __future__ import annotations

from collections import defaultdict
from dataclasses import replace
from fractions import Fraction

from symsos.algebra.fields import Number
from symsos.algebra.polynomials import Monomial, Polynomial
from symsos.algebra.system import Fact
from symsos.problems.cases import Case
from symsos.problems.derivations import Have, Summand
from symsos.transforms.cases.deduction import Deduction
from symsos.transforms.cases.grading import Weights, exact_weights
from symsos.transforms.cases.rewriting import Rewriting, child_of
from symsos.transforms.cases.signs import SignProver


def by_two_forms(case: Case, prover: SignProver | None) -> Rewriting | None:
    """That constraint must be all that is not homogeneous, beside the denial. The new case does without it."""
    mixed = [fact for fact in case.facts if case.is_in_base(fact.polynomial) and not fact.polynomial.is_homogeneous]
    denial = case.denial
    if denial is None or denial.relation not in (">", ">=") or len(mixed) != 1 or mixed[0].relation == "!=":
        return None
    [constraint], deduction = mixed, Deduction(case, prover)
    rest = replace(case, facts=[fact for fact in case.facts if fact is not constraint], denial=None)
    weights, forms = exact_weights(rest), constraint.polynomial.homogeneous_parts()
    if weights is None or len(forms) != 2:
        return None
    high, low = deduction.one_sided(forms[max(forms)]), deduction.one_sided(forms[min(forms)])
    if high is None or low is None or not low.is_strict:
        return None
    excess = high.polynomial - low.polynomial
    parts = _graded_parts(denial.polynomial, weights)
    powers = {degree: (max(parts) - degree) / (max(forms) - min(forms)) for degree in parts}
    if (
        len(parts) == 1
        or constraint.polynomial not in (excess, -excess)
        or any(j.denominator > 1 for j in powers.values())
    ):
        return None
    most, direction = int(max(powers.values())), 1 if constraint.polynomial == excess else -1
    new, summands, ideal = deduction.one * 0, [Summand([*[low] * most, denial])], []
    for degree, part in parts.items():
        power = int(powers[degree])
        new += part * high.polynomial**power * low.polynomial ** (most - power)
        sign = deduction.one_sided(part) if power and constraint.relation != "=" else None
        for factors in ([high] * k + [low] * (most - 1 - k) for k in range(power)):
            if constraint.relation == "=":
                ideal.append((constraint, part * deduction.product_of(factors) * direction))
            elif sign is not None and sign.polynomial == part * direction:
                summands.append(Summand([sign, constraint, *factors]))
            else:
                return None
    deduction.steps.append(Have(Fact(new, denial.relation), summands, ideal=ideal))
    return deduction.rewriting(child_of(replace(rest, denial=Fact(new, denial.relation))))


def _graded_parts(polynomial: Polynomial, weights: Weights) -> dict[Fraction, Polynomial]:
    terms: dict[Fraction, dict[Monomial, Number]] = defaultdict(dict)
    for monomial, c in polynomial.terms.items():
        terms[sum((w * e for w, e in zip(weights, monomial)), Fraction(0))][monomial] = c
    return {degree: Polynomial.of(part, polynomial.variable_count) for degree, part in terms.items()}
