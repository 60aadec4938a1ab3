"""The strategies for a lower bound, and for the points that show how good it is."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from flint import ctx

from symsos.algebra.approximate import log2, rational
from symsos.algebra.fields import ONE, ZERO, Number, magnitude
from symsos.algebra.recognition import shortest_decimal
from symsos.points.explorer import Sample
from symsos.points.looks import WIDE, Look, wide_look
from symsos.points.point_search import PointSearch, point_search
from symsos.problems.goal import Aim
from symsos.problems.proofs import Margin, Proof
from symsos.relaxations.multipliers import MultiplierKind
from symsos.sdp.exact.optimum import StoppingRule
from symsos.search import tuning
from symsos.search.climbing import Rung, climb
from symsos.search.emptiness import emptiness
from symsos.search.findings import Findings, Journal
from symsos.search.looking import looks, nothing_found, refutation, trial_of
from symsos.search.outcomes import Attained, Bounded, Failed, Outcome, Proved, Refuted, Trial, Why
from symsos.search.prepared import Prepared
from symsos.search.scheduler import Strategy
from symsos.search.sparse_climbing import climb_sparsely
from symsos.transforms.transform import Transform

_AIMING = "aiming at the best point"


@dataclass(frozen=True)
class _AtTarget(Transform):
    """Proves a bound that was chosen beforehand."""

    target: Number
    before: Transform

    def lift_proof(self, proof: Proof, bound: Number) -> Proof:
        return self.before.lift_proof(proof, self.target)


class Bounding:
    """Also proves a strict statement, by a positive bound."""

    def __init__(self, prepared: Prepared, journal: Journal) -> None:
        self._prepared, self._journal, self._options = prepared, journal, prepared.options
        self._is_strict = prepared.goal.aim is Aim.POSITIVE

    def strategies(self) -> list[Strategy]:
        """Only a point can show that a bound is sharp, so the wide looks follow the first level at once."""
        return [
            looks(self._look, patience=0.0),
            emptiness(self._prepared, self._journal),
            climb_sparsely(self._prepared, self._journal, self._sparsely),
            climb(self._prepared, self._journal, self._at_level),
        ]

    @property
    def _findings(self) -> Findings:
        return self._journal.findings

    def _look(self, look: Look) -> Iterator[Outcome]:
        prepared, is_polynomial = self._prepared, self._prepared.goal.denominator.degree == 0
        if self._is_strict:
            sample = self._points_at(ZERO).counterexample(look, strict=True)
            yield refutation(prepared, trial_of(look, "a counterexample"), sample)
        best, trial = self._findings.best_bound, trial_of(look, "a minimiser")
        yield self._lowest(trial, prepared.points.minimisers(self._options.gap, look, best.guide if best else None))
        if not is_polynomial:
            yield from self._lower_quotients(trial, look)
        may_fall = look == WIDE and best is None and (is_polynomial or not self._is_strict)
        if may_fall:
            yield self._falling(trial_of(look, "a falling curve"))

    def _lower_quotients(self, trial: Trial, look: Look) -> Iterator[Outcome]:
        """Dinkelbach's iteration (1967): where numerator - value * denominator is negative, the quotient is lower."""
        for step in range(tuning.QUOTIENT_STEPS):
            sample, bound = self._findings.sample, self._findings.bound
            value = sample.value if sample and (step or bound is None) else bound or ZERO
            yield self._lowest(trial, self._points_at(value).minimisers(self._options.gap, look))

    def _points_at(self, bound: Number) -> PointSearch:
        return point_search(self._prepared.simplified.goal.at_bound(bound))

    def _lowest(self, trial: Trial, samples: Iterable[Sample]) -> Attained | Failed:
        lowest = min(filter(None, map(self._prepared.lifted, samples)), key=lambda s: s.value, default=None)
        return Attained(trial, lowest) if lowest else nothing_found(trial)

    def _falling(self, trial: Trial) -> Refuted | Failed:
        prepared = self._prepared
        if (falling := prepared.points.escape()) is None:
            return nothing_found(trial)
        if self._is_strict:
            return refutation(prepared, trial, falling[1])
        curve = prepared.simplified.lift_curve(falling[0])
        original = curve and prepared.before.lift_curve(curve)
        return Refuted(trial, original) if original else nothing_found(trial)

    def _sparsely(self, rung: Rung) -> Iterator[Outcome]:
        return self._with_margins(self._sparse_bounds(rung))

    def _sparse_bounds(self, rung: Rung) -> Iterator[Outcome]:
        """An exact minimiser gives the face, and then one short run proves the minimum itself."""
        sample = self._findings.sample
        if sample and sample.is_exact:
            step = _AtTarget(self._prepared.goal.at_bound(sample.value), sample.value, self._prepared.before)
            aimed = Prepared(step, self._options)
            if aimed.simplified.goal.variable_count == self._prepared.simplified.goal.variable_count:
                digits = tuning.SPARSE_AIM_DIGITS
                outcome = aimed.prove_with(rung.shape, MultiplierKind.NONE, digits, rung.level, _AIMING)
                if isinstance(outcome, Proved):
                    yield Bounded(outcome.trial, outcome.proof, sample.value, True, True)
                    return
                yield outcome
        yield from self._optimised(rung, MultiplierKind.NONE)

    def _with_margins(self, outcomes: Iterable[Outcome]) -> Iterator[Outcome]:
        for outcome in outcomes:
            if self._is_strict and isinstance(outcome, Bounded) and outcome.bound > 0:
                yield Proved(outcome.trial, Margin(outcome.bound, outcome.proof))
            yield outcome

    def _at_level(self, rung: Rung) -> Iterator[Outcome]:
        yield from self._with_margins(self._bounds_at_level(rung))
        if self._options.level is None and not self._findings.is_settled and (detail := self._futility(rung.level)):
            yield Failed(Trial("the climb", rung.level, self._last_blocks()), Why.GAVE_UP, detail)

    def _bounds_at_level(self, rung: Rung) -> Iterator[Outcome]:
        """A bound multiplies the multiplier, so only under a fixed one can it be optimised. With a point to aim at,
        a multiplier that is searched for can prove the bound that the point suggests."""
        hierarchy, has_constraints = self._prepared.hierarchy, bool(self._prepared.goal.system.distinct)
        spare = rung.shape.degree - hierarchy.degree
        if has_constraints or not spare or rung.level == 0:
            yield from self._optimised(rung, MultiplierKind.NONE)
        if spare and self._goes_on() and self._findings.sample and self._options.level is None:
            yield from self._aimed(rung, self._findings.sample)
        is_fixable = spare > 0 and spare % 2 == 0 and hierarchy.allows_fixed_multiplier
        if is_fixable and self._goes_on() and (self._findings.bound is None or not has_constraints):
            yield from self._optimised(rung, MultiplierKind.FIXED)

    def _goes_on(self) -> bool:
        return not self._findings.is_settled and not self._findings.has_climb_ended

    def _optimised(self, rung: Rung, kind: MultiplierKind) -> Iterator[Outcome]:
        options, sample, before = self._options, self._findings.sample, self._findings.bound
        guesses = [-sample.value] if sample and sample.is_exact else []
        stopping = StoppingRule(options.gap, options.exact, guesses, is_thrifty=rung.shape.pattern is not None)
        digits = max(rung.digits, tuning.EXACT_DIGITS) if options.exact else rung.digits
        yield from self._prepared.optimise(rung.shape, kind, stopping, digits, rung.level)
        # A better proof is a better guide to the minimisers. That of level 0 gets the usual wide looks.
        if rung.level > 0 and self._findings.bound != before and not self._findings.is_settled:
            yield from self._look(wide_look(tuning.WIDE_LOOKS + rung.level))

    def _aimed(self, rung: Rung, sample: Sample) -> Iterator[Outcome]:
        """First at the sample's own value if that may be the minimum, and then a little below."""
        with ctx.workprec(tuning.AIM_SPARE_BITS - int(min(0, log2(self._options.gap)))):
            value, slack = rational(sample.value), rational(self._findings.slack(sample.value))
        below = shortest_decimal(value - slack * tuning.AIM_FROM, value - slack * tuning.AIM_TO)
        targets = [sample.value, below] if sample.is_exact else [below]
        for target in targets:
            step = _AtTarget(self._prepared.goal.at_bound(target), target, self._prepared.before)
            aimed = Prepared(step, self._options)
            if (shape := aimed.shape_from(rung.shape.degree)) is None:
                return
            for outcome in aimed.prove(shape, rung.digits, rung.level, _AIMING):
                if isinstance(outcome, Proved):
                    yield Bounded(outcome.trial, outcome.proof, target, True, target == sample.value)
                    return
                yield outcome
            if not self._goes_on():
                return

    def _last_blocks(self) -> tuple[int, ...] | None:
        return self._findings.trial.blocks if self._findings.trial else None

    def _futility(self, level: int) -> str | None:
        """An infimum that is not attained meets no point, and an infinite one no bound."""
        best, sample = self._findings.best_bound, self._findings.sample
        if best is None:
            is_low = sample is not None and sample.value < tuning.VERY_LOW and not sample.is_exact
            if is_low and level >= tuning.LEVELS_WITHOUT_BOUND:
                return f"no level up to {level} gave a bound, and no curve was found along which it falls without limit"
            return None
        is_near = sample is None or sample.value < best.bound + max(ONE, magnitude(best.bound)) * tuning.NEAR
        if is_near and best.is_within_gap and level >= (best.trial.level or 0) + tuning.IDLE_LEVELS:
            return "the next levels brought no gain; the infimum may not be attained, or needs a far higher level"
        return None
