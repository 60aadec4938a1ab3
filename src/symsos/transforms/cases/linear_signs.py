"""The sign of a linear polynomial under linear facts, by a linear program."""

from __future__ import annotations

from collections.abc import Sequence

from symsos.algebra.fields import ZERO
from symsos.algebra.polynomials import Polynomial
from symsos.algebra.system import Fact
from symsos.problems.derivations import Have, Summand
from symsos.sdp.exact.feasibility import Effort, NotFound
from symsos.sdp.presolve import Infeasible
from symsos.sdp.program import Program
from symsos.sdp.solve import feasible_point

_DIGITS = 20  # such programs are decided in the first run or two


def linear_consequence(polynomial: Polynomial, facts: Sequence[Fact]) -> Have | None:
    """That it or its negative is nonnegative. A solution of the largest rank uses a strict fact if any does."""
    one, others = Fact(polynomial**0, ">"), [f for f in facts if f.normalised() != Fact(polynomial, ">=").normalised()]
    inequalities = [one, *(fact for fact in others if fact.relation != "=")]
    equations = [fact for fact in others if fact.relation == "="]
    columns = [fact.polynomial.terms for fact in (*inequalities, *equations)]
    monomials = list({monomial: None for terms in columns for monomial in terms})
    if not polynomial.terms.keys() <= set(monomials):
        return None
    rows = [{k: terms[monomial] for k, terms in enumerate(columns) if monomial in terms} for monomial in monomials]
    for signed in (polynomial, -polynomial):
        right = [signed.terms.get(monomial, ZERO) for monomial in monomials]
        try:
            solution = feasible_point(
                Program([1] * len(inequalities), rows, right, {}, len(equations)), Effort(None, _DIGITS)
            )
        except (Infeasible, NotFound):
            continue
        weights = [block.full()[0, 0] if block.gram.height else ZERO for block in solution.blocks]
        summands = [Summand([fact], weight) for fact, weight in zip(inequalities, weights) if weight]
        ideal = [(fact, polynomial**0 * c) for fact, c in zip(equations, solution.free) if c]
        is_strict = any(summand.given[0].is_strict for summand in summands)
        return Have(Fact(signed, ">" if is_strict else ">="), summands, ideal=ideal)
    return None
