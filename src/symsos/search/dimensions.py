"""The search for a family: one identity for all large dimensions, a proof for each small one, or a counterexample."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from itertools import groupby, islice

from symsos.points.dimensions import counterexample_at, places_to_look
from symsos.points.explorer import Sample
from symsos.points.symmetric_explorer import SymmetricExplorer
from symsos.problems.families import EveryDimension, Family, SummedIdentity
from symsos.problems.goal import Aim
from symsos.problems.options import Options
from symsos.problems.proofs import Point, Proof
from symsos.relaxations.power_sums.summed import SummedRelaxation
from symsos.relaxations.power_sums.summed_bases import SummedBlocks, SummedShape
from symsos.runtime import deadline, progress
from symsos.sdp.exact.feasibility import NUMERICAL_FAILURES, Effort
from symsos.sdp.solve import feasible_point
from symsos.search import tuning
from symsos.search.failures import RELAXATION_FAILURES, failed_by
from symsos.search.findings import Journal
from symsos.search.log import Stopwatch
from symsos.search.outcomes import Doubt, Failed, News, Outcome, Proved, Refuted, Trial, Why
from symsos.search.prepared import Prepared
from symsos.search.proving import Proving
from symsos.search.scheduler import (
    Pause,
    Share,
    Steps,
    cheapest_first,
    first,
    share_time,
    verdicts,
    within,
)


def prove_family(family: Family, options: Options) -> Steps[News]:
    """Search for the verdict, and until then report which dimensions are proved. Raises OutOfTime."""
    n = family.least if family.name is None else family.least + tuning.TYPICAL_DIMENSION
    if family.constraints and SymmetricExplorer(family.goal_at(n).system, n).seems_infeasible():
        yield Doubt(f"no point was found that meets the constraints in dimension {n}")
    yield from _FamilySearch(family, options).steps()


class _FamilySearch:
    """Three searches take turns: for the large dimensions, for the small ones, and for a counterexample."""

    def __init__(self, family: Family, options: Options) -> None:
        self._family, self._options = family, options
        self._small: dict[int, Proof | None] = {}
        self._large: Proved | None = None
        self._start = family.least  # of the identity that was found, or else of the last that was tried
        self._is_start_final = False
        self._ended: set[int] = set()  # the small dimensions whose search is over

    def steps(self) -> Steps[Outcome]:
        # An identity that is found soon may leave no small dimension, so those wait a little.
        small = Share(self._prove_small(), tuning.SIDE_SHARE, tuning.LARGE_HEAD_START_SECONDS)
        proving = share_time([Share(self._prove_large()), small])
        return share_time([Share(proving), Share(self._look(), tuning.SIDE_SHARE, enough=tuning.LAST_LOOK_SECONDS)])

    # ---- All large dimensions ----

    def _prove_large(self) -> Steps[Outcome]:
        blocks = SummedBlocks(self._family)
        for level, shape in _levels(blocks, self._options.level):
            self._start = shape.start
            outcome = _try(self._family, blocks, shape, level, self._options)
            if isinstance(outcome, Proved):
                self._large = self._from_earliest_start(blocks, shape, outcome)
                break
            yield outcome
            yield from self._conclusion()
            if outcome.why is Why.TOO_LARGE:
                break
            yield Pause()
        self._is_start_final = True
        yield from self._conclusion()

    def _from_earliest_start(self, blocks: SummedBlocks, shape: SummedShape, found: Proved) -> Proved:
        """A proof with fewer cases reads better, so a small identity is tried again for earlier starts."""
        if sum(found.trial.blocks or ()) <= tuning.ROWS_OF_A_SMALL_IDENTITY:
            for start in range(self._family.least, shape.start)[: tuning.EARLIER_STARTS]:
                outcome = _try(self._family, blocks, replace(shape, start=start), found.trial.level, self._options)
                if isinstance(outcome, Proved):
                    self._start = start
                    return outcome
        return found

    # ---- Each small dimension ----

    def _open_dimensions(self) -> list[int]:
        """Those below the start whose search has not ended."""
        return [n for n in range(self._family.least, self._start) if n not in self._ended]

    def _prove_small(self) -> Steps[Outcome]:
        """The dimensions take turns too, so that a hard one does not hold up the others."""
        running: dict[int, Steps[Outcome]] = {}
        while (dimensions := self._open_dimensions()) or not self._is_start_final:
            if not dimensions:
                yield Pause(is_idle=True)
            start = self._start
            for step in share_time([Share(running.setdefault(n, self._prove_at(n))) for n in dimensions]):
                yield step
                if isinstance(step, Pause) and self._start != start:
                    break

    def _prove_at(self, n: int) -> Steps[Outcome]:
        family, options = self._family.only_at(n), replace(self._options, level=None)
        is_undefined = family.is_undefined_at(n)
        verdict = None if is_undefined else (yield from first(verdicts(_in_one_dimension(family, n, options))))
        self._ended.add(n)
        if is_undefined or isinstance(verdict, Proved):
            self._small[n] = verdict.proof if verdict else None
            yield from self._conclusion()
        elif isinstance(verdict, Refuted) and verdict.sample is not None:
            yield self._refutation(verdict.sample)

    def _conclusion(self) -> Iterator[Outcome]:
        """The proof if all its parts are there, and else what is proved so far, if anything."""
        family, large = self._family, self._large
        small = range(family.least, self._start)
        if large is None or any(n not in self._small for n in small):
            if family.name is not None and (self._small or large):
                yield Failed(Trial("some dimensions"), Why.PARTLY, self._what_is_proved(family.name))
        elif family.name is None:
            yield large
        else:
            assert isinstance(large.proof, SummedIdentity)
            proof = EveryDimension(family.name, [self._small[n] for n in small], self._start, large.proof)
            yield Proved(large.trial, proof)

    def _what_is_proved(self, name: str) -> str:
        proved = sorted(n for n in self._small if self._large is None or n < self._start)
        parts = [f"{name} = {_in_runs(proved)}"] if proved else []
        if self._large is None:
            return f"a proof was found only for {parts[0]}"
        missing = [n for n in range(self._family.least, self._start) if n not in self._small]
        parts.append(f"every {name} >= {self._start}")
        return f"a proof was found for {' and '.join(parts)}, but not for {name} = {_in_runs(missing)}"

    # ---- Counterexamples ----

    def _look(self) -> Steps[Outcome]:
        for n, values in places_to_look(self._family):
            if sample := self._counterexample(n, values):
                yield self._refutation(sample)
                return
            yield Pause()

    def _counterexample(self, n: int, values: int) -> Sample | None:
        if n < values or n in self._small or (self._large and n >= self._start):
            return None
        progress.report(f"look for a counterexample in dimension {n}")
        try:
            return counterexample_at(self._family, n, values)
        except NUMERICAL_FAILURES:
            return None

    def _refutation(self, sample: Sample) -> Refuted:
        """This counterexample, or one in the lowest dimension that is reached in time."""
        found = [sample]
        within(deadline.remaining() * tuning.DESCENT_SHARE_OF_TIME, lambda: found.extend(self._descent(sample)))
        return Refuted(Trial("look for a counterexample"), Point(found[-1].point, found[-1].counts), found[-1])

    def _descent(self, sample: Sample) -> Iterator[Sample]:
        """Counterexamples in ever lower dimensions, with ever more distinct values.

        It bisects as if the statement failed from one dimension on. It need not, so the first few are all tried.
        """
        least, high = self._family.least, sum(sample.counts or ())
        for values in range(1, max(len(sample.point), tuning.VALUES_IN_DESCENT) + 1):
            low, middle = least, high - 1  # most often nothing is found even there
            while low < high:
                if found := self._counterexample(middle, values):
                    yield found
                    high = middle
                else:
                    low = middle + 1
                middle = (low + high) // 2
            for n in range(least, min(high - 1, least + tuning.FIRST_IN_DESCENT)):
                if found := self._counterexample(n, values):
                    yield found
                    high = n
                    break


def _levels(blocks: SummedBlocks, fixed: int | None) -> Iterator[tuple[int, SummedShape]]:
    levels = enumerate(blocks.shapes())
    return levels if fixed is None else islice(levels, fixed, fixed + 1)


def _in_one_dimension(family: Family, n: int, options: Options) -> Steps[Outcome]:
    if not family.speaks_of_x and family.aim is not Aim.POSITIVE:
        journal = Journal(options)
        yield from cheapest_first(journal, Proving(Prepared.alone(family.goal_at(n), options), journal).strategies())
        return
    blocks = SummedBlocks(family)
    for level, shape in _levels(blocks, None):
        yield (outcome := _try(family, blocks, shape, level, options))
        if isinstance(outcome, Proved) or outcome.why is Why.TOO_LARGE:
            return
        yield Pause()


def _try(
    family: Family, blocks: SummedBlocks, shape: SummedShape, level: int | None, options: Options
) -> Proved | Failed:
    """Solve one relaxation, and log it."""
    deadline.check()
    watch = Stopwatch()
    place = f"dimension {shape.start}"
    if family.name is not None:
        place = f"{family.name} >= {shape.start}, multiplier of grade {shape.grade}"
    if shape.even_power:
        place += ", an even power"
    trial = Trial(f"level {level}, degree {shape.degree}, {place}", level)
    progress.report(trial.description)
    digits = tuning.FAMILY_DIGITS if options.level is None else tuning.FIXED_LEVEL_DIGITS
    try:
        relaxation = SummedRelaxation(family, blocks, shape)
        trial = replace(trial, blocks=tuple(sorted(relaxation.sizes, reverse=True)))
        solution = feasible_point(relaxation.program, Effort(options.oracle, digits))
        outcome: Proved | Failed = Proved(trial, relaxation.proof(solution))
    except RELAXATION_FAILURES as failure:
        outcome = failed_by(failure, trial)
    watch.log_outcome(outcome)
    return outcome


def _in_runs(numbers: list[int]) -> str:
    """Such as "1 to 4, 6, 7", for rising numbers."""
    runs = [[n for _, n in run] for _, run in groupby(enumerate(numbers), key=lambda pair: pair[1] - pair[0])]
    return ", ".join(f"{run[0]} to {run[-1]}" if len(run) > 2 else ", ".join(map(str, run)) for run in runs)
