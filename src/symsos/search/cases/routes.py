"""The ways to refute one case, in the order in which they usually succeed."""

from __future__ import annotations

import logging
from collections.abc import Callable, Sequence
from dataclasses import replace

from symsos.algebra.polynomials import Polynomial
from symsos.algebra.system import Fact
from symsos.problems.cases import Case
from symsos.problems.derivations import Derivation, Lemma
from symsos.problems.options import Options
from symsos.relaxations.root_hierarchy import EngelHierarchy
from symsos.search import tuning
from symsos.search.cases.leaves import Route, SignLemmas, by_ordinary_search, by_terms
from symsos.search.scheduler import Found, Steps, capped, first, share_time, staggered
from symsos.transforms.cases.deduction import NotApplicable
from symsos.transforms.cases.grading import homogenised
from symsos.transforms.cases.rewriting import Rewriting
from symsos.transforms.cases.simplify import essential_facts, simplified
from symsos.transforms.cases.squaring import squared
from symsos.transforms.cases.substitutions import (
    in_linear_forms,
    in_powers,
    in_roots_of_linear_forms,
    in_roots_of_variables,
)
from symsos.transforms.cases.terms import in_terms
from symsos.transforms.cases.two_forms import by_two_forms

_log = logging.getLogger("symsos")


class Refuter:
    """Each method is a route. With `skips_ordinary`, the case itself is left to an ordinary search that is running."""

    def __init__(self, options: Options) -> None:
        self._options = replace(options, level=None, outside_solver=None)
        self._signs = SignLemmas(options)

    def refute(self, case: Case, skips_ordinary: bool = False) -> Route:
        return self._simplify(case, lambda simple: self._by_all_means(simple, skips_ordinary))

    def _simplify(self, case: Case, then: Callable[[Case], Route]) -> Route:
        if any(fact.polynomial.degree <= 0 and not fact.is_trivial for fact in case.all_facts):
            return iter([Lemma(case.variable_count, case.all_facts, None, Derivation([]))])
        return _after("signs of divisors", lambda: simplified(case, self._signs), then)

    def _by_all_means(self, case: Case, skips_ordinary: bool) -> Route:
        has_roots = any(relation.power > 1 for relation in case.relations.values())
        powers = _after("powers of variables", lambda: in_powers(case), self.refute)
        forms = _after("homogeneous by two forms", lambda: by_two_forms(case, self._signs), self.refute)
        if has_roots:
            of_variables = _after("roots of variables", lambda: in_roots_of_variables(case, self._signs), self.refute)
            of_forms = _after("roots of linear forms", lambda: in_roots_of_linear_forms(case), self.refute)
            is_constrained = any(f.relation == "=" and not case.is_in_base(f.polynomial) for f in case.facts)
            dense = [self._densely(case)] if case.variable_count <= tuning.MOST_DENSE or is_constrained else []
            return take_turns(
                [self._directly(case), of_variables, of_forms, forms, powers, self._without_relations(case), *dense]
            )
        direct = self._by_terms(case, False) if skips_ordinary else self._directly(case)
        linear = _after(
            "linear constraints as variables", lambda: in_linear_forms(case, self._facts(case)), self._directly
        )
        return take_turns([powers, linear, direct, forms])

    def _directly(self, case: Case) -> Route:
        """In the case's own base variables."""
        if not case.relations:
            return self._densely(case)
        irrational = [t for t, relation in case.relations.items() if relation.power > 1]
        in_denial = case.relations.keys() & (case.denial.polynomial.used_variables() if case.denial else ())
        if not any(case.is_rational(Polynomial.variable(t, case.variable_count)) for t in in_denial):
            return self._by_terms(case, False)
        clears_first = len(irrational) <= 1
        return take_turns([self._by_terms(case, clears_first), self._by_terms(case, not clears_first)])

    def _by_terms(self, case: Case, clears_fractions: bool) -> Route:
        if not case.relations:
            return iter([])
        return _after("a variable for each term", lambda: in_terms(case, self._signs, clears_fractions), self._in_terms)

    def _in_terms(self, case: Case) -> Route:
        if not case.relations:
            return self._densely(case)
        powers = _after("both sides to a power", lambda: squared(case, self._signs), self.refute)
        if len(case.relations) == 1:
            return take_turns([powers, self._relaxed(case)])
        return take_turns([self._relaxed(case), powers])

    def _relaxed(self, case: Case) -> Route:
        rewriting = homogenised(case)

        def leaf(final: Case) -> Route:
            return _capped(by_terms(final, self._facts(final), self._options))

        if rewriting:
            yield from _after("homogeneous by an equation", lambda: rewriting, leaf)
        elif case.denial and EngelHierarchy.applies_to(case):
            yield from take_turns(
                [_capped(by_terms(case, self._facts(case), self._options, EngelHierarchy)), leaf(case)]
            )
        else:
            yield from leaf(case)

    def _without_relations(self, case: Case) -> Route:
        """Some statements hold whatever the roots are, but for their signs. Else this soon ends in a point."""
        yield from self._densely(replace(case, relations={}))

    def _densely(self, case: Case) -> Route:
        facts = self._facts(case)
        if case.denial is None or not case.denial.is_strict:  # a strict statement may need each strict fact
            facts = list(dict.fromkeys([*facts, *(fact for fact in case.facts if fact.is_strict)]))
        elif sum(fact.polynomial.degree for fact in facts if fact.is_strict) > tuning.HIGHEST_STRICT_PRODUCT:
            facts = [Fact(fact.polynomial, ">=") if fact.relation == ">" else fact for fact in facts]
        yield from _capped(by_ordinary_search(case, facts, self._options))

    def _facts(self, case: Case) -> list[Fact]:
        return essential_facts(case, self._signs)


def take_turns(routes: Sequence[Steps[Found]]) -> Steps[Found]:
    """Share the time among routes, of which the earlier ones are the more promising."""
    return share_time(staggered(routes, tuning.ROUTE_HEAD_START), growth=tuning.ATTEMPT_GROWTH)


def _capped(route: Route) -> Route:
    return capped(route, tuning.ATTEMPT_SHARE)


def _after(name: str, rewrite: Callable[[], Rewriting | None], then: Callable[[Case], Route]) -> Route:
    """Refutes the children of a rewriting one after the other. It ends at once if the rewriting does not apply."""
    try:
        rewriting = rewrite()
    except NotApplicable:
        return
    if rewriting is None:
        return
    lemmas = []
    for child, _ in rewriting.children:
        _log.info("rewriting with %s: %d variables, %d auxiliary", name, child.variable_count, len(child.relations))
        if (lemma := (yield from first(then(child)))) is None:
            return
        lemmas.append(lemma)
    yield rewriting.lemma(lemmas)
