"""The strategies for a weak inequality: a proof, or a counterexample."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property

from symsos.points.looks import WIDE, Look
from symsos.relaxations.multipliers import MultiplierKind
from symsos.search import tuning
from symsos.search.climbing import Rung, climb
from symsos.search.emptiness import emptiness
from symsos.search.findings import Journal
from symsos.search.looking import looks, refutation, trial_of
from symsos.search.outcomes import Outcome, Why
from symsos.search.prepared import Prepared
from symsos.search.scheduler import Strategy
from symsos.search.sparse_climbing import climb_sparsely
from symsos.transforms.strict_constraints import MultiplyByStrict


class Proving:
    """With `refutes_zeros`, a zero counts as a counterexample, as it does to the strict statement."""

    def __init__(self, prepared: Prepared, journal: Journal, refutes_zeros: bool = False) -> None:
        self._prepared, self._journal, self._refutes_zeros = prepared, journal, refutes_zeros

    def strategies(self) -> list[Strategy]:
        return [
            looks(self.look, tuning.PATIENCE_SECONDS),
            emptiness(self._prepared, self._journal),
            climb_sparsely(self._prepared, self._journal, self._sparsely),
            climb(self._prepared, self._journal, self._at_level),
        ]

    def look(self, look: Look) -> Iterator[Outcome]:
        prepared = self._prepared
        if self._refutes_zeros:
            yield refutation(prepared, trial_of(look, "a zero"), prepared.points.counterexample(look, strict=True))
        yield refutation(prepared, trial_of(look, "a counterexample"), prepared.points.counterexample(look))
        if look == WIDE and not prepared.goal.divisors:
            falling = prepared.points.escape()
            yield refutation(prepared, trial_of(look, "a falling curve"), falling[1] if falling else None)

    def _sparsely(self, rung: Rung) -> Iterator[Outcome]:
        yield self._prepared.prove_with(rung.shape, MultiplierKind.NONE, rung.digits, rung.level)

    def _at_level(self, rung: Rung) -> Iterator[Outcome]:
        yield from self._prepared.prove(rung.shape, rung.digits, rung.level)
        if self._journal.findings.failures[-1].why is Why.TOO_LARGE or self._times_strict is None:
            return
        if shape := self._times_strict.shape_from(rung.shape.degree):
            yield from self._times_strict.prove(shape, rung.digits, rung.level, "times the strict constraints")

    @cached_property
    def _times_strict(self) -> Prepared | None:
        """Affine constraints leave a convex set, on which the weak ones add no component."""
        goal = self._prepared.goal
        step = None if goal.system.is_affine else MultiplyByStrict.apply(goal)
        return self._prepared.then(step) if step else None
