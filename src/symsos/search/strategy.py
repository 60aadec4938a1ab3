"""The entry to the search: which methods a question gets. Each imports its own on use, to start quickly."""

from __future__ import annotations

from dataclasses import replace
from functools import partial

from symsos.errors import InputError
from symsos.problems.goal import Aim
from symsos.problems.options import Options
from symsos.problems.question import Question
from symsos.search import tuning
from symsos.search.bounding import Bounding
from symsos.search.definedness import NOWHERE, doubt_about_definedness
from symsos.search.findings import Journal
from symsos.search.outcomes import Doubt, News, Symmetric
from symsos.search.prepared import Prepared
from symsos.search.proving import Proving
from symsos.search.scheduler import Steps, cheapest_first, share_time, staggered
from symsos.search.separation import separation
from symsos.search.signs import prove_sign
from symsos.search.strict import prove_strictly
from symsos.transforms.factors import CancelFactors
from symsos.transforms.symmetry import DetectSymmetry
from symsos.transforms.transform import Composition


def search(question: Question, options: Options) -> Steps[News]:
    """Choose the search for a question. Raises InputError if the options do not suit it."""
    if (question.has_roots or question.circuit) and (options.level is not None or question.goal.group is not None):
        raise InputError(
            "with logic, roots, abs, min or max, each case has its own relaxations and symmetry; "
            "leave out level, symmetry, reduced and solution"
        )
    if question.circuit is not None:
        from symsos.search.logic.driver import decide_formula

        return decide_formula(question.circuit, options, question.admits)
    if question.family is not None:
        from symsos.search.dimensions import prove_family

        return prove_family(question.family, options)
    if question.has_roots:
        from symsos.search.cases.claims import search_with_roots

        return search_with_roots(question, options)
    return _search_polynomials(question, options)


def _search_polynomials(question: Question, options: Options) -> Steps[News]:
    """A statement whose own relaxations are slow, or seem so, takes turns with its changes of variables."""
    goal = question.goal
    if goal.constraints and options.level is None and options.outside_solver is None and not options.in_invariants:
        from symsos.search.logic.ordinary import by_linear_programming

        if (verdict := by_linear_programming(goal, question.equality)) is not None:
            yield verdict
            return
    if doubt := doubt_about_definedness(goal, options):
        yield Doubt(doubt)
    if doubt == NOWHERE and goal.aim is Aim.BOUND and options.level is None:
        options = replace(options, level=0)  # no point will ever meet a bound, so the climb would not end
    routes = [_by_own_relaxations(question, options)]
    is_free = options.level is None and goal.group is None  # else the user has chosen the relaxation or the group
    is_small = goal.variable_count <= tuning.MOST_REFORMULATED
    if is_free and is_small and question.clauses is not None and goal.aim is not Aim.BOUND:
        is_long_fraction = bool(goal.divisors) and len(goal.numerator) > tuning.EXTREME_TERMS
        is_extreme = is_long_fraction or (not goal.divisors and goal.numerator.degree >= tuning.EXTREME_DEGREE)
        routes.insert(0 if is_extreme else 1, _by_changes_of_variables(question, options))
    yield from share_time(staggered(routes, tuning.REFORMULATE_AFTER))


def _by_own_relaxations(question: Question, options: Options) -> Steps[News]:
    """The two transforms here run once. Those of the registry run again for each goal that is derived."""
    cancel = partial(CancelFactors.apply, prove_sign=partial(prove_sign, options=options))
    prepared = Prepared(Composition.of(question.goal, [cancel, DetectSymmetry.apply]), options)
    goal, journal = prepared.goal, Journal(options)
    yield Symmetric(goal.group)
    if question.equality is not None:
        yield from prove_strictly(prepared, question.equality)
        return
    method = Bounding(prepared, journal) if goal.aim is Aim.BOUND else Proving(prepared, journal)
    # Only where fractions were cleared does an expensive attempt let the other route go first.
    pace = 1 / goal.group.order / tuning.COST_PER_SECOND if goal.divisors and goal.group else 0.0
    yield from cheapest_first(journal, [*method.strategies(), separation(goal, journal)], seconds_per_cost=pace)


def _by_changes_of_variables(question: Question, options: Options) -> Steps[News]:
    from symsos.search.cases.claims import reformulations

    assert question.clauses is not None
    yield from reformulations(question.clauses(), question.goal.aim, options)
