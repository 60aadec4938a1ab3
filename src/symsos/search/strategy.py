"""The entry to the search: which methods a goal gets. Each imports its own on use, to start quickly."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

from symsos.algebra.fields import Number
from symsos.problems.families import Family
from symsos.problems.goal import Aim, Goal
from symsos.problems.options import Options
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


def search(goals: Sequence[Goal], options: Options, admits: Callable[[Sequence[Number]], bool]) -> Steps[News]:
    """Choose the search for the goals of one statement. A point that `admits` refuses is no counterexample."""
    goal = goals[0]
    if goal.has_logic and goal.aim is not Aim.BOUND:
        from symsos.search.logic.driver import decide_formula

        return decide_formula(goal, options, admits)
    if goal.dimensions:
        from symsos.search.dimensions import prove_family

        return prove_family(Family.of(goal), options)
    if goal.definitions or goal.has_logic:
        from symsos.search.cases.claims import search_with_roots

        return search_with_roots(goal, options)
    return _search_polynomials(goal, goals[-1], options)


def _search_polynomials(goal: Goal, with_named_divisors: Goal, options: Options) -> Steps[News]:
    """A goal whose own relaxations are slow, or seem so, takes turns with its changes of variables."""
    if goal.constraints and options.level is None and options.outside_solver is None and not options.in_invariants:
        from symsos.search.logic.ordinary import by_linear_programming

        if (verdict := by_linear_programming(goal)) is not None:
            yield verdict
            return
    if doubt := doubt_about_definedness(goal, options):
        yield Doubt(doubt)
    if doubt == NOWHERE and goal.aim is Aim.BOUND and options.level is None:
        options = replace(options, level=0)  # no point will ever meet a bound, so the climb would not end
    routes = [_by_own_relaxations(goal, options)]
    is_free = options.level is None and goal.group is None  # else the user has chosen the relaxation or the group
    is_small = goal.variable_count <= tuning.MOST_REFORMULATED
    if is_free and is_small and not goal.matrix_size and not goal.dimension and goal.aim is not Aim.BOUND:
        is_long_fraction = bool(goal.divisors) and len(goal.numerator) > tuning.EXTREME_TERMS
        is_extreme = is_long_fraction or (not goal.divisors and goal.numerator.degree >= tuning.EXTREME_DEGREE)
        routes.insert(0 if is_extreme else 1, _by_changes_of_variables(with_named_divisors, options))
    yield from share_time(staggered(routes, tuning.REFORMULATE_AFTER))


def _by_own_relaxations(original: Goal, options: Options) -> Steps[News]:
    """The two transforms here run once. Those of the registry run again for each goal that is derived."""
    cancel = partial(CancelFactors.apply, prove_sign=partial(prove_sign, options=options))
    prepared = Prepared(Composition.of(original, [cancel, DetectSymmetry.apply]), options)
    goal, journal = prepared.goal, Journal(options)
    yield Symmetric(goal.group)
    if original.equality is not None:
        yield from prove_strictly(prepared, original.equality)
        return
    method = Bounding(prepared, journal) if goal.aim is Aim.BOUND else Proving(prepared, journal)
    # Only where fractions were cleared does an expensive attempt let the other route go first.
    pace = 1 / goal.group.order / tuning.COST_PER_SECOND if goal.divisors and goal.group else 0.0
    yield from cheapest_first(journal, [*method.strategies(), separation(goal, journal)], seconds_per_cost=pace)


def _by_changes_of_variables(goal: Goal, options: Options) -> Steps[News]:
    from symsos.search.cases.claims import reformulations

    yield from reformulations(goal, options)
