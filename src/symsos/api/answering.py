"""Follows a search to its answer, and keeps the best one so far safe from an interruption."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from symsos.api.certificate import Certificate
from symsos.api.certify import Refusal, certify
from symsos.api.guarded import GuardCheck
from symsos.api.running import INTERRUPTION, AnyResult, Run
from symsos.certificates.writing import encode
from symsos.problems.derivations import Derivation
from symsos.problems.proofs import Claim, Proof
from symsos.runtime import deadline
from symsos.search.findings import Findings
from symsos.search.log import show_bounds
from symsos.search.outcomes import Attained, Bounded, Failed, News, Proved, Refuted, Trial, Why
from symsos.search.scheduler import Pause, Steps

_INTERRUPTED = Failed(Trial("the search"), Why.INTERRUPTED, INTERRUPTION)


@dataclass(frozen=True)
class Answer:
    """Findings whose best proof, if they have one, the verifier has accepted. The public results are views of it."""

    findings: Findings
    certificate: Certificate | None = None


class Certifier:
    """Turns findings on one claim into answers. It can be asked often, and verifies each proof once."""

    def __init__(
        self, claim: Claim, symbols: Mapping[str, Any] | None = None, guards: GuardCheck | None = None
    ) -> None:
        self.claim, self._symbols, self._guards = claim, symbols, guards
        self._last: tuple[Proof, Certificate | Refusal] | None = None

    def answer(self, findings: Findings) -> Answer:
        """Certify the best proof. One that the verifier refuses becomes a failure, and the next best is tried."""
        while best := findings.verdict or findings.best_bound:
            checked = self._checked(best)
            if isinstance(checked, Certificate):
                return Answer(findings, checked)
            caveat = best.caveat if isinstance(best, Refuted) else None
            refused = Failed(best.trial, Why.REFUSED, caveat or checked.reason)
            findings = replace(findings, outcomes=tuple(refused if o is best else o for o in findings.outcomes))
        return Answer(findings)

    def _checked(self, best: Proved | Refuted | Bounded) -> Certificate | Refusal:
        proof = best.proof
        if self._last is None or self._last[0] is not proof:
            write = partial(encode, self.claim, bound=best.bound if isinstance(best, Bounded) else None)
            if self._guards and isinstance(proof, Derivation):
                self._last = proof, certify(partial(self._guards.text, proof, write), self._symbols)
            else:
                self._last = proof, certify(partial(write, proof), self._symbols)
        return self._last[1]


def follow(
    steps: Steps[News], findings: Findings, certifier: Certifier, run: Run, view: Callable[[Findings], AnyResult]
) -> AnyResult:
    """Run a search until the verifier accepts a verdict, or the search or the time ends. Return the view of that.

    The search goes on past a verdict that is refused, as a point that divides by zero may be. A result is put aside
    before each attempt that follows a better bound, and now and then after other news.
    """

    def put_aside() -> Findings:
        with deadline.lifted():
            run.put_aside(lambda: view(findings.after(_INTERRUPTED)))
        return findings

    run.start_clock()
    safe = put_aside()
    try:
        for step in steps:
            if isinstance(step, Pause):
                if findings is not safe and (run.is_checkpoint_due or findings.best_bound is not safe.best_bound):
                    safe = put_aside()
                continue
            findings = findings.after(step)
            if findings.verdict and (findings := certifier.answer(findings).findings).verdict:
                break
            if isinstance(step, Bounded | Attained):
                _show_bounds(findings, certifier.claim)
            if isinstance(step, Bounded) and run.is_checkpoint_due:
                safe = put_aside()
        else:
            deadline.check()  # the last attempt may have been cut short
    except deadline.OutOfTime:
        findings = findings.after(_INTERRUPTED)
    with deadline.lifted():
        return view(findings)


def _show_bounds(findings: Findings, claim: Claim) -> None:
    lower, upper = findings.bound, findings.sample.value if findings.sample else None
    if claim.maximand:
        lower, upper = (None if value is None else -value for value in (upper, lower))
    show_bounds(lower, upper)
