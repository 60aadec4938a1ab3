"""Strict statements: by a positive lower bound, or as the weak statement together with a proof that it has no zero."""

from __future__ import annotations

from dataclasses import replace
from functools import partial

from symsos.algebra.polynomials import Polynomial
from symsos.algebra.system import Fact
from symsos.points.looks import WIDE
from symsos.problems.goal import Aim
from symsos.problems.proofs import Nonzero
from symsos.relaxations.levels import Shape
from symsos.search import tuning
from symsos.search.bounding import Bounding
from symsos.search.emptiness import contradiction, strict_contradictions
from symsos.search.findings import Journal
from symsos.search.outcomes import Attained, Bounded, Failed, Outcome, Proved, Why
from symsos.search.prepared import Prepared
from symsos.search.proving import Proving
from symsos.search.scheduler import Attempt, Steps, cheapest_first, share_time, staggered
from symsos.transforms.transform import Transform

_NO_MARGIN = "no strict proof was found, and no positive lower bound on the difference; try >= or <="
_ONLY_WEAK = "no strict proof was found, though the statement holds with >= or <="


def prove_strictly(prepared: Prepared, equality: Polynomial) -> Steps[Outcome]:
    """Try both routes in turn. `equality` is zero where the statement's two sides are equal."""
    options, goal = prepared.options, prepared.goal
    routes = [_by_margin(prepared)]
    if not (goal.dimension or options.in_invariants or options.outside_solver):
        weak = prepared.then(Transform(replace(goal, aim=Aim.NONNEGATIVE)))
        # Near a zero there is no margin, or it is costly to find.
        may_near_zero = weak.goal.system.is_homogeneous or goal.denominator.degree > 0 or bool(weak.points.zeros)
        routes.insert(0 if may_near_zero else 1, _by_no_zero(weak, equality))
    has_partial_result = False
    for step in share_time(staggered(routes, tuning.HEAD_START_SECONDS)):
        if isinstance(step, Attained) or (isinstance(step, Bounded) and has_partial_result):
            continue
        if isinstance(step, Bounded):
            step = Failed(step.trial, Why.NOT_STRICT, _NO_MARGIN)
        has_partial_result |= isinstance(step, Failed) and step.why is Why.NOT_STRICT
        yield step


def _by_margin(prepared: Prepared) -> Steps[Outcome]:
    journal = Journal(prepared.options)
    yield from cheapest_first(journal, Bounding(prepared, journal).strategies())


def _by_no_zero(weak: Prepared, equality: Polynomial) -> Steps[Outcome]:
    journal = Journal(weak.options)
    proving = Proving(weak, journal, refutes_zeros=True)
    for step in cheapest_first(journal, proving.strategies()):
        is_only_weak = isinstance(step, Proved) and step.proof.status == "proved"
        yield Failed(step.trial, Why.NOT_STRICT, _ONLY_WEAK) if isinstance(step, Proved) and is_only_weak else step
    if not isinstance(proved := journal.findings.verdict, Proved):
        return

    def without_zero(prepared: Prepared, shape: Shape) -> list[Outcome]:
        outcome = contradiction(prepared, shape, tuning.NONZERO_DIGITS)
        return [Proved(proved.trial, Nonzero(proved.proof, outcome.proof)) if isinstance(outcome, Proved) else outcome]

    equal = replace(weak.goal, constraints=[*weak.goal.constraints, Fact(equality, "=")])
    contradictions = (
        Attempt(shape.cost, partial(without_zero, prepared, shape))
        for shape, prepared in strict_contradictions(equal, weak.options)
    )
    wide_look = Attempt(tuning.CHEAP_COST, partial(proving.look, WIDE))
    yield from cheapest_first(Journal(weak.options), [contradictions, iter([wide_look])])
