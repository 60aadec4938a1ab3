"""Proofs that no point meets the constraints: -1 is nonnegative there, perhaps after multiplying by strict ones."""

from __future__ import annotations

import heapq
from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property, partial

from symsos.problems.goal import Goal
from symsos.problems.options import Options
from symsos.problems.proofs import Contradiction
from symsos.relaxations.levels import Shape, ladder
from symsos.relaxations.multipliers import MultiplierKind
from symsos.search import tuning
from symsos.search.climbing import Rung, rungs
from symsos.search.findings import Journal
from symsos.search.outcomes import Failed, Outcome, Proved
from symsos.search.prepared import Prepared
from symsos.search.scheduler import Attempt, Strategy
from symsos.transforms.strict_constraints import MultiplyByStrict

_PURPOSE = "a contradiction"


def emptiness(prepared: Prepared, journal: Journal) -> Strategy:
    """While no feasible point has turned up, each level is preceded by a try at a contradiction of its size."""
    if not prepared.goal.constraints:
        return
    search = _Emptiness(prepared, journal)
    for rung in rungs(prepared):
        yield Attempt(rung.cost, partial(search.before_level, rung))
        is_past_boundaries = rung.level >= max(tuning.BOUNDARY_LEVELS)
        if journal.findings.has_climb_ended or (is_past_boundaries and not prepared.points.seems_infeasible()):
            return


class _Emptiness:
    def __init__(self, prepared: Prepared, journal: Journal) -> None:
        self._prepared, self._journal = prepared, journal

    @cached_property
    def _minus_one(self) -> Prepared:
        return Prepared.alone(self._prepared.goal.of_emptiness(), self._prepared.options)

    @cached_property
    def _untried(self) -> Iterator[Shape]:
        return self._minus_one.hierarchy.shapes()

    def before_level(self, rung: Rung) -> Iterator[Outcome]:
        for outcome in self._contradictions(rung):
            if isinstance(outcome, Proved):
                yield Proved(replace(outcome.trial, level=rung.level), Contradiction(outcome.proof))
            yield outcome

    def _contradictions(self, rung: Rung) -> Iterator[Proved | Failed]:
        goal, points, findings = self._prepared.goal, self._prepared.points, self._journal.findings
        if findings.has_climb_ended:
            return
        if rung.level in tuning.BOUNDARY_LEVELS and findings.sample is None and points.seems_only_a_boundary():
            for shape, prepared in strict_contradictions(goal, self._prepared.options):
                if shape.cost > rung.cost:
                    break
                yield contradiction(prepared, shape, rung.digits)
        if points.seems_infeasible():
            constraints = self._minus_one.simplified.goal.constraints
            enough = max([rung.shape.degree, *(c.polynomial.degree + 1 for c in constraints)])
            for shape in self._untried:
                yield contradiction(self._minus_one, shape, rung.digits)
                if shape.degree >= enough:
                    break


def contradiction(prepared: Prepared, shape: Shape, digits: float) -> Proved | Failed:
    """A proof of the goal that `Goal.of_emptiness` or `strict_contradictions` gave."""
    return prepared.prove_with(shape, MultiplierKind.NONE, digits, None, _PURPOSE)


def strict_contradictions(goal: Goal, options: Options) -> Iterator[tuple[Shape, Prepared]]:
    """Relaxations of -1 times powers of the product of the strict constraints, cheapest first.

    By the Positivstellensatz (Stengle, 1974) one of them has a solution if the constraints have no point.
    """
    minus_one = replace(goal.of_emptiness(), group=None)
    strict = [k for k, c in enumerate(goal.constraints) if c.relation == ">" and c.polynomial]
    degree = sum(goal.constraints[k].polynomial.degree for k in strict)
    highest = tuning.HIGHEST_STRICT_POWER if strict else 0
    powers = [power for power in range(highest + 1) if power <= 1 or power * degree <= tuning.HIGHEST_STRICT_DEGREE]
    steps = [MultiplyByStrict.by(minus_one, strict * power) for power in powers]
    prepared: dict[int, Prepared] = {}
    for shape, power in heapq.merge(*(_shapes(step.goal, power) for step, power in zip(steps, powers))):
        if power not in prepared:
            prepared[power] = Prepared(steps[power], options)
        yield shape, prepared[power]


def _shapes(goal: Goal, power: int) -> Iterator[tuple[Shape, int]]:
    system = goal.system
    lowest = max(system.degree, *(c.polynomial.degree for c in goal.constraints))
    highest = system.degree if system.is_homogeneous else lowest + tuning.DEGREES_PER_POWER - 1
    return ((shape, power) for shape in ladder(system, highest=highest) if shape.degree >= lowest)
