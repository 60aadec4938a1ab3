"""Refutations by linear programming: a weighted sum of facts, their products and squares that cannot be."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations_with_replacement
from math import prod

from symsos.algebra.fields import ONE, Number, magnitude
from symsos.algebra.polynomials import Monomial, Polynomial
from symsos.algebra.system import Fact
from symsos.problems.derivations import Have, Summand
from symsos.runtime import deadline
from symsos.search.logic.knowledge import ABSURD, Known, Reason, by_identity
from symsos.search.logic.simplex import Simplex

_FEW_ENTRIES = 400  # up to so many coefficients, exact pivots cost less than a call of HiGHS
_NEGLIGIBLE = 1e-11  # a weight in floating point, where the largest are 1


@dataclass(frozen=True, eq=False)
class Term:
    """A product of inequalities and the square of `factor`; or one equation times `factor`."""

    knowns: tuple[Known, ...]
    factor: Polynomial | None = None

    @cached_property
    def fact(self) -> Fact:
        factors = [known.fact.nonnegative_factor for known in self.knowns]
        is_equation = any(known.relation == "=" for known in self.knowns)
        if self.factor is not None:
            factors.append(self.factor if is_equation else self.factor**2)
        is_strict = self.factor is None and all(known.fact.is_strict for known in self.knowns)
        return Fact(prod(factors[1:], start=factors[0]), "=" if is_equation else ">" if is_strict else ">=")


def singly(knowns: Iterable[Known]) -> list[Term]:
    return [Term((known,)) for known in knowns]


def in_pairs(knowns: Iterable[Known]) -> list[Term]:
    return [Term(pair) for pair in combinations_with_replacement([k for k in knowns if k.relation != "="], 2)]


def refutation_from(weighted: Sequence[tuple[Term, Number]]) -> Known:
    count = weighted[0][0].fact.polynomial.variable_count
    rest = -sum((term.fact.polynomial.constant_term * weight for term, weight in weighted), 0 * ONE)
    summands, ideal = [Summand(weight=rest)] if rest else [], []
    for term, weight in weighted:
        if term.fact.relation == "=":
            ideal.append((term.knowns[0].fact, (term.factor or Polynomial.constant(1, count)) * weight))
        else:
            summands.append(Summand([known.fact for known in term.knowns], weight, term.factor))
    return by_identity(ABSURD, Have(ABSURD, summands, ideal=ideal), *(k for term, _ in weighted for k in term.knowns))


def solve_exactly(terms: Iterable[Term]) -> Known | dict[Monomial, Number]:
    """A refutation, or else values of the monomials that meet all terms."""
    simplex: Simplex[Term] = Simplex()
    for term in terms:
        if term.fact.polynomial.degree > 0 and (conflict := simplex.assume(term.fact, term)):
            return refutation_from(conflict)
    conflict = simplex.check()
    return refutation_from(conflict) if conflict else simplex.solution()


def refute_linearly(terms: Sequence[Term]) -> Known | None:
    """For many terms, floating point proposes the few that matter."""
    if sum(len(term.fact.polynomial) for term in terms) > _FEW_ENTRIES:
        terms = _promising(terms)
    found = solve_exactly(terms)
    return found if isinstance(found, Known) else None


def consequence(fact: Fact, premises: Sequence[Known], squares: Sequence[Polynomial] = (), order: int = 1) -> Known:
    """A fact whose negation the caller knows to be refuted by the premises and squares, in products of this order."""

    def reason() -> Reason:
        denial = Known(fact.negated())
        knowns = [denial, *premises]
        terms = [*singly(knowns), *(Term((), square) for square in squares), *(in_pairs(knowns) if order > 1 else ())]
        found = solve_exactly(terms)
        assert isinstance(found, Known), "a derived bound has no proof"
        return Reason(found.reason.steps, [known for known in found.reason.premises if known is not denial])

    return Known(fact, reason)


def _promising(terms: Sequence[Term]) -> list[Term]:
    """Weights that cancel all monomials, and put as much as they can on the strict terms and on the constant."""
    import numpy as np
    from scipy.optimize import linprog
    from scipy.sparse import csc_array

    places: dict[Monomial, int] = {(0,) * terms[0].fact.polynomial.variable_count: 0}
    rows, columns, entries = [0], [len(terms)], [1.0]
    for column, term in enumerate(terms):
        deadline.check()
        coefficients = term.fact.polynomial.terms
        largest = max(map(magnitude, coefficients.values()), default=ONE)
        rows += [places.setdefault(monomial, len(places)) for monomial in coefficients]
        columns += [column] * len(coefficients)
        entries += [float(c / largest) for c in coefficients.values()]
    relations = [*(term.fact.relation for term in terms), ">"]
    strictness = [1.0 if relation == ">" else 0.0 for relation in relations]
    matrix = csc_array((entries, (rows, columns)), shape=(len(places), len(relations)))
    found = linprog(
        -np.array(strictness),
        A_ub=[strictness],
        b_ub=[1.0],
        A_eq=matrix,
        b_eq=np.zeros(len(places)),
        bounds=[(None if relation == "=" else 0, None) for relation in relations],
        method="highs-ds",
        options={"time_limit": max(deadline.remaining(), 0.0)},
    )
    return [] if found.x is None else [term for term, weight in zip(terms, found.x) if abs(weight) > _NEGLIGIBLE]
