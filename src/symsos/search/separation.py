"""The last strategy at a fixed level 0: evidence that the polynomial is no sum of squares."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import replace

from symsos.groups.group import SignedGroup
from symsos.points.point_search import point_search
from symsos.problems.goal import Aim, Goal
from symsos.relaxations.gram_hierarchy import GramHierarchy
from symsos.runtime.sizes import TooLarge
from symsos.sdp.exact.feasibility import Effort, NotFound
from symsos.sdp.presolve import Infeasible, Unbounded
from symsos.search.findings import Journal
from symsos.search.outcomes import Failed, Outcome, Refuted, Trial, Why
from symsos.search.scheduler import Attempt, Strategy
from symsos.transforms.symmetry import signed_symmetry


def separation(goal: Goal, journal: Journal) -> Strategy:
    is_plain = not goal.constraints and not goal.divisors and not goal.dimension
    is_eigenvalue = goal.aim is Aim.BOUND and goal.matrix_size > 0
    if journal.findings.options.level == 0 and is_plain and not is_eigenvalue:
        yield Attempt(math.inf, lambda: _separate(goal, journal))


def _separate(goal: Goal, journal: Journal) -> Iterator[Outcome]:
    """The functional is read off orbits of monomials, so it needs a group that permutes them."""
    if journal.findings.proof is not None:
        return
    group = goal.group if isinstance(goal.group, SignedGroup) else signed_symmetry(goal)
    plain, trial = replace(goal, group=group, matrix_size=0), Trial("a separating functional")
    try:
        hierarchy = GramHierarchy(plain, point_search(plain).witness)
        yield Refuted(trial, hierarchy.separating_functional(Effort(journal.findings.options.oracle)))
    except (Infeasible, Unbounded, NotFound, TooLarge) as failure:
        yield Failed(trial, Why.UNDECIDED, str(failure) or "none seems to exist")
