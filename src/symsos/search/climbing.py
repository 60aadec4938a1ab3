"""The strategy that proofs and bounds share: take the levels in order, and come back to the undecided ones."""

from __future__ import annotations

import heapq
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from itertools import islice
from typing import NamedTuple

from symsos.relaxations.levels import Shape
from symsos.search import tuning
from symsos.search.findings import Journal
from symsos.search.outcomes import Failed, Outcome, Trial, Why
from symsos.search.prepared import Prepared
from symsos.search.scheduler import Attempt, Strategy


class Rung(NamedTuple):
    """One level at one precision."""

    cost: float
    level: int
    shape: Shape
    digits: float


def rungs(prepared: Prepared) -> Iterator[Rung]:
    """Each level at the first precision, or only the level that the options fix."""
    levels, fixed = enumerate(prepared.hierarchy.shapes()), prepared.options.level
    if fixed is None:
        return (Rung(shape.cost, level, shape, tuning.FIRST_DIGITS) for level, shape in levels)
    return (
        Rung(shape.cost, level, shape, tuning.FIXED_LEVEL_DIGITS) for level, shape in islice(levels, fixed, fixed + 1)
    )


def climb(prepared: Prepared, journal: Journal, run: Callable[[Rung], Iterable[Outcome]]) -> Strategy:
    undecided: list[Rung] = []
    has_level = False
    for rung in rungs(prepared):
        has_level = True
        while True:
            current = heapq.heappop(undecided) if undecided and undecided[0].cost <= rung.cost else rung
            yield Attempt(current.cost, partial(run, current))
            if journal.findings.has_climb_ended:
                return
            if current.digits < tuning.MOST_DIGITS and _is_undecided(current.level, journal):
                cost = current.shape.cost * current.digits / tuning.DIGITS_AT_COST
                heapq.heappush(undecided, current._replace(cost=cost, digits=current.digits * tuning.MORE_DIGITS))
            if current is rung:
                break
    if not has_level:
        level = prepared.options.level or 0
        yield Attempt(
            0, lambda: [Failed(Trial(f"level {level}", level), Why.GAVE_UP, f"this problem has no level {level}")]
        )


def _is_undecided(level: int, journal: Journal) -> bool:
    """Whether the last thing tried at this level lacked precision, and no bound so far is as good as its level."""
    findings = journal.findings
    last = next((outcome for outcome in reversed(findings.outcomes) if outcome.trial.level == level), None)
    has_good_bound = (best := findings.best_bound) is not None and best.is_within_gap and not best.trial.is_sparse
    return isinstance(last, Failed) and last.why is Why.UNDECIDED and not has_good_bound
