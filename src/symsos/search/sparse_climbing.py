"""The strategy of trying sparse relaxations before the dense ones that they are part of."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from functools import partial
from itertools import islice

from symsos.relaxations.sparse_shapes import is_dear, sparse_shapes
from symsos.search import tuning
from symsos.search.climbing import Rung, rungs
from symsos.search.findings import Journal
from symsos.search.outcomes import Failed, Outcome, Why
from symsos.search.prepared import Prepared
from symsos.search.scheduler import Attempt, Strategy


def climb_sparsely(prepared: Prepared, journal: Journal, run: Callable[[Rung], Iterable[Outcome]]) -> Strategy:
    """A sparse relaxation has the number of the first dense level of its degree.

    Without constraints a higher degree needs a multiplier, which would join all variables.
    """
    goal = prepared.simplified.goal
    if not prepared.options.uses_sparsity or goal.group is None or goal.dimension:
        return
    degrees: set[int] = set()
    for rung in islice(rungs(prepared), tuning.SPARSE_LEVELS if goal.system.distinct else 1):
        if rung.shape.degree in degrees or not is_dear(rung.shape, goal.group):
            continue
        degrees.add(rung.shape.degree)
        # The patterns are built only once the cheap relaxations have failed.
        yield Attempt(0 if rung.level == 0 else tuning.CHEAP_COST)
        for shape in sparse_shapes(goal.system, rung.shape, goal.group):
            if journal.findings.has_climb_ended:
                return
            sparse = Rung(shape.cost, rung.level, shape, tuning.FIRST_DIGITS)
            yield Attempt(shape.cost, partial(_sparing_the_dense, run, sparse))


def _sparing_the_dense(run: Callable[[Rung], Iterable[Outcome]], rung: Rung) -> Iterator[Outcome]:
    """That a sparse relaxation is too large does not end the climb, as symmetry may shrink the dense one more."""
    for outcome in run(rung):
        is_too_large = isinstance(outcome, Failed) and outcome.why is Why.TOO_LARGE
        yield replace(outcome, why=Why.UNDECIDED) if isinstance(outcome, Failed) and is_too_large else outcome
