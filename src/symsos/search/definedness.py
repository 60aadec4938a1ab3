"""Notices a statement that holds only because a divisor is zero wherever the constraints hold."""

from dataclasses import replace
from itertools import takewhile

from symsos.algebra.fields import ONE
from symsos.algebra.polynomials import Polynomial
from symsos.algebra.system import Fact, System
from symsos.points.explorer import Explorer
from symsos.problems.goal import Goal
from symsos.problems.options import Options
from symsos.search import tuning
from symsos.search.emptiness import contradiction, strict_contradictions
from symsos.search.outcomes import Proved

NOWHERE = "it is defined nowhere: wherever the constraints hold, a divisor is zero"
PERHAPS_NO_POINT = "it may speak of no point: none was found at which it is defined and the constraints hold"
PERHAPS_NOWHERE = "it may be defined nowhere: no point was found that meets the constraints with no divisor zero"


def doubt_about_definedness(goal: Goal, options: Options) -> str | None:
    """NOWHERE if that can be shown exactly, PERHAPS_NOWHERE if local search finds no point, and else nothing."""
    if not goal.divisors or not goal.constraints or _has_defined_point(goal):
        return None
    squares = [Fact(divisor**2, ">") for divisor in goal.divisors]
    choices = [[square] for square in squares]
    if len(squares) > 1:
        choices.append(squares)
    for nonzero in choices:
        relaxations = strict_contradictions(replace(goal, constraints=[*goal.constraints, *nonzero]), options)
        # Only a note depends on this search, so it stays among the cheapest relaxations.
        for shape, prepared in takewhile(lambda pair: pair[0].cost <= tuning.CHEAP_COST, relaxations):
            if isinstance(contradiction(prepared, shape, tuning.FIRST_DIGITS), Proved):
                return NOWHERE
    return PERHAPS_NOWHERE


def _has_defined_point(goal: Goal) -> bool:
    count = goal.numerator.variable_count
    system = System(Polynomial.constant(0, count), goal.constraints, matrix_size=goal.matrix_size)
    ones = [ONE] * count
    if system.is_feasible_at(ones) and goal.is_defined_at(ones):
        return True
    return Explorer(system, goal.is_defined_at).has_feasible_sample
