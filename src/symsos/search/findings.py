"""What follows from the outcomes so far: the best proof and point, sharpness, and the reason for falling short."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

from symsos.algebra.fields import ONE, Number, magnitude
from symsos.groups.group import FiniteGroup
from symsos.points.explorer import Sample
from symsos.problems.options import Options
from symsos.problems.proofs import Proof
from symsos.search import tuning
from symsos.search.outcomes import (
    Attained,
    Bounded,
    Doubt,
    Failed,
    News,
    Outcome,
    Proved,
    Refuted,
    Symmetric,
    Trial,
    Why,
)

_ENDS_THE_CLIMB = (Why.TOO_LARGE, Why.GAVE_UP)
_PARTIAL = (Why.NOT_STRICT, Why.NOT_ADMITTED, Why.PARTLY, Why.REFUSED)


@dataclass(frozen=True)
class Findings:
    options: Options
    outcomes: tuple[Outcome, ...] = ()
    group: FiniteGroup | None = None
    doubt: str | None = None  # that the statement may speak of no point

    def after(self, news: News) -> Findings:
        match news:
            case Symmetric(group):
                return replace(self, group=group)
            case Doubt(detail):
                return replace(self, doubt=detail)
        return replace(self, outcomes=(*self.outcomes, news))

    @cached_property
    def verdict(self) -> Proved | Refuted | None:
        return next((outcome for outcome in self.outcomes if isinstance(outcome, Proved | Refuted)), None)

    @cached_property
    def best_bound(self) -> Bounded | None:
        """Of equal bounds, the last from the lowest level. A verdict leaves none."""
        best: Bounded | None = None
        for new in (outcome for outcome in self.outcomes if isinstance(outcome, Bounded)):
            if (
                best is None
                or new.bound > best.bound
                or (new.bound == best.bound and new.trial.level == best.trial.level)
            ):
                best = new
        return None if self.verdict else best

    @cached_property
    def sample(self) -> Sample | None:
        """The counterexample, or else the lowest point."""
        if self.verdict:
            return self.verdict.sample if isinstance(self.verdict, Refuted) else None
        samples = (outcome.sample for outcome in self.outcomes if isinstance(outcome, Attained))
        return min(samples, key=lambda sample: sample.value, default=None)

    @property
    def proof(self) -> Proof | None:
        best = self.verdict or self.best_bound
        return best.proof if best else None

    @property
    def bound(self) -> Number | None:
        return self.best_bound.bound if self.best_bound else None

    @property
    def trial(self) -> Trial | None:
        """The relaxation that answered, or else the last one tried."""
        answers = [best for best in (self.verdict or self.best_bound,) if best]
        trials = (outcome.trial for outcome in (*answers, *reversed(self.outcomes)))
        return next((trial for trial in trials if trial.level is not None), None)

    def slack(self, value: Number) -> Number:
        """The gap, as a distance from this value."""
        return self.options.gap * max(ONE, magnitude(value))

    @cached_property
    def is_sharp(self) -> bool:
        """Whether a point is within the gap of the bound."""
        if self.bound is None or self.sample is None:
            return False
        return self.sample.value <= self.bound + self.slack(self.bound) * tuning.SHARPNESS_MARGIN

    @property
    def is_settled(self) -> bool:
        return self.verdict is not None or self.is_sharp

    @property
    def failures(self) -> list[Failed]:
        return [outcome for outcome in self.outcomes if isinstance(outcome, Failed)]

    @property
    def has_climb_ended(self) -> bool:
        return any(failed.why in _ENDS_THE_CLIMB and failed.trial.level is not None for failed in self.failures)

    @property
    def reason(self) -> str | None:
        """Why there is no proof, or why a bound is less than was asked for."""
        best, cause = self.best_bound, self._cause()
        if self.verdict:
            return None
        if best is None:
            return cause or "no proof was found"
        if not best.is_within_gap:
            shortfall = "may not be within the gap"
        elif best.trial.is_sparse and self.options.level is not None and not self.is_sharp:
            shortfall = "it is only that of a sparse part of the level"
        elif self.options.level is None and not self.is_sharp:
            shortfall = "no point was found that meets it"
        elif self.options.exact and not best.is_optimal:
            shortfall = "the exact optimum was not certified"
        else:
            return None
        return f"the bound holds but {shortfall}: {cause}" if cause else f"the bound holds but {shortfall}"

    def _cause(self) -> str:
        """What ended the search, after any partial result. Looks that found nothing and side attempts say nothing."""
        partial = [failed for failed in self.failures if failed.why in _PARTIAL]
        endings = [failed for failed in self.failures if failed.why is Why.INTERRUPTED]
        if not partial and not endings:
            endings = [
                failed for failed in self.failures if failed.trial.level is not None or failed.why is Why.OUT_OF_ROUTES
            ]
        return "; ".join(failed.detail for failed in (*partial[-1:], *endings[-1:]))


class Journal:
    """Holds the latest findings on one goal, for the strategies that steer by them."""

    def __init__(self, options: Options) -> None:
        self.findings = Findings(options)

    def record(self, outcome: Outcome) -> None:
        self.findings = self.findings.after(outcome)
