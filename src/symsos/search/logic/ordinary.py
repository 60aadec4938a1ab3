"""Linear programming for ordinary claims. Its proofs are single identities, which version 1 of the format can hold."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from symsos.algebra.fields import ONE, ZERO
from symsos.algebra.matrices import Matrix
from symsos.algebra.polynomials import Polynomial
from symsos.algebra.system import Fact
from symsos.points.explorer import Sample
from symsos.problems.derivations import Have
from symsos.problems.goal import Aim, Goal
from symsos.problems.proofs import Contradiction, Nonzero, Point, Proof, Squares, SumOfSquares, TimesStrict
from symsos.search.logic.farkas import Term, refutation_from, singly, solve_exactly
from symsos.search.logic.intervals import unit_monomial
from symsos.search.logic.knowledge import Known
from symsos.search.logic.products import products
from symsos.search.outcomes import Proved, Refuted, Trial

_TRIAL = Trial("linear programming")
_MOST_TERMS = 200  # in all facts of a nonlinear claim; a larger one is hardly ever true for a linear reason
_MOST_MULTIPLIED = 20  # the same, for the exact program on all products to take milliseconds


def by_linear_programming(goal: Goal) -> Proved | Refuted | None:
    """Decides a linear claim. Of a nonlinear one it finds the cheap reasons for strictness or for having no point."""
    if goal.dimension or goal.matrix_size or not goal.constraints:
        return None
    given = goal.constraints
    f, count, equality = goal.numerator, goal.variable_count, goal.equality
    is_linear = all(fact.polynomial.degree <= 1 for fact in given)
    if (is_linear or _size(given) <= _MOST_TERMS) and (proof := _contradiction(given, multiplies=False)):
        return Proved(_TRIAL, Contradiction(proof))
    if goal.aim is Aim.BOUND or goal.divisors or f.degree < 1:
        return None
    if is_linear and f.degree == 1:
        found = solve_exactly(singly(map(Known, [*given, goal.target.negated()])))
        if not isinstance(found, Known):
            point = [found.get(unit_monomial(k, count), ZERO) for k in range(count)]
            return Refuted(_TRIAL, Point(point), Sample(point, goal.quotient_at(Point(point))))
    elif equality is None or _size([*given, Fact(f, ">")]) > _MOST_MULTIPLIED:
        return None
    weak = _nonnegative(f, given)
    if weak is None or equality is None:
        return None if weak is None else Proved(_TRIAL, weak)
    nonzero = _contradiction([*given, Fact(equality, "=")], multiplies=not is_linear)
    return None if nonzero is None else Proved(_TRIAL, Nonzero(weak, nonzero))


def _size(facts: Sequence[Fact]) -> int:
    return sum(len(fact.polynomial) for fact in facts)


def _identity(facts: Sequence[Fact], multiplies: bool) -> Have | None:
    for fact in facts:
        if fact.polynomial.degree <= 0 and not fact.is_trivial:
            value = fact.polynomial.constant_term
            return _step_of(refutation_from([(Term((Known(fact),)), -ONE if value > 0 else ONE)]))
    knowns = [Known(fact) for fact in facts if fact.polynomial.degree > 0]
    found = solve_exactly([*singly(knowns), *(products(knowns) if multiplies and knowns else ())])
    return _step_of(found)


def _step_of(found: object) -> Have | None:
    step = found.reason.steps[0] if isinstance(found, Known) else None
    return step if isinstance(step, Have) else None


def _contradiction(facts: Sequence[Fact], multiplies: bool) -> Proof | None:
    """Of -1 >= 0, times just those strict constraints that the identity needs."""
    identity = _identity(facts, multiplies)
    if identity is None:
        return None
    strict = next(k for k, s in enumerate(identity.summands) if s.square is None and all(f.is_strict for f in s.given))
    proof, numbers = _solved_for(identity, strict, facts), [facts.index(f) for f in identity.summands[strict].given]
    return TimesStrict(numbers, proof) if numbers else proof


def _nonnegative(f: Polynomial, facts: Sequence[Fact]) -> Proof | None:
    denial = Fact(-f, ">")
    identity = _identity([*facts, denial], multiplies=False)
    uses = [k for k, s in enumerate(identity.summands) if s.given and s.given[0] is denial] if identity else []
    return _solved_for(identity, uses[0], facts) if identity and uses else None


def _solved_for(identity: Have, chosen: int, facts: Sequence[Fact]) -> SumOfSquares:
    """Minus the chosen summand, without its weight, is the sum of the others."""
    scale, one = ONE / identity.summands[chosen].weight, facts[0].polynomial ** 0
    numbers = {id(fact): k for k, fact in enumerate(facts)}
    others = [replace(s, weight=s.weight * scale) for k, s in enumerate(identity.summands) if k != chosen]
    blocks = []
    for summand in others:
        root, given = summand.square or one, sorted(numbers[id(fact)] for fact in summand.given)
        if len(given) == 2 and given[0] == given[1]:
            root, given = root * facts[given[0]].polynomial, []
        blocks.append(Squares([[root]], Matrix.from_entries(1, 1, [summand.weight]), given=tuple(given)))
    ideal: dict[int, Polynomial] = {}
    for fact, cofactor in identity.ideal:
        ideal[numbers[id(fact)]] = cofactor * scale + ideal.get(numbers[id(fact)], ZERO)
    return SumOfSquares([], blocks, list(ideal.items()))
