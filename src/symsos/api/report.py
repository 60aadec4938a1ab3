"""What a search found, as a verified certificate and a result."""

from __future__ import annotations

from dataclasses import replace
from fractions import Fraction
from functools import partial
from math import factorial

from flint import ctx, fmpq

from symsos.algebra.approximate import log2, rational
from symsos.algebra.fields import ONE, Number, field_of, own_field
from symsos.algebra.printing import Printer
from symsos.algebra.recognition import shortest_decimal
from symsos.api.certificate import Certificate
from symsos.api.guarded import GuardCheck
from symsos.api.result import NamedPoint, Result
from symsos.api.summary import summary
from symsos.certificates.writing import encode
from symsos.errors import InvalidCertificate
from symsos.groups.group import FiniteGroup
from symsos.points.explorer import Sample
from symsos.problems.derivations import Derivation
from symsos.problems.proofs import Point, Proof
from symsos.problems.question import Question
from symsos.runtime import progress, stages
from symsos.search.assumptions import within_assumptions
from symsos.search.findings import Findings
from symsos.search.outcomes import Attained, Failed

_LARGEST_FACTORIAL = 1000  # the order of a larger group is of no use as a number
_FINEST_ROUNDING = fmpq(1, 10**15)  # of an irrational bound, unless the gap is finer


class Reporter:
    """Can be asked several times during one search, and verifies each proof once."""

    def __init__(self, question: Question) -> None:
        self._question = question
        self._verified: tuple[Proof, Certificate | str] | None = None
        self._guard_check: GuardCheck | None = None
        self.group: FiniteGroup | None = question.problem.group
        self.warning: str | None = None  # that the statement may be defined nowhere

    def result(self, findings: Findings) -> Result:
        """Without the time."""
        question, options = self._question, findings.options
        findings = within_assumptions(question, findings)
        certificate, trial, reason = self._certificate(findings), findings.trial, findings.reason
        if isinstance(certificate, str):
            others = tuple(outcome for outcome in findings.outcomes if isinstance(outcome, Attained | Failed))
            certificate, reason, findings = None, certificate, replace(findings, outcomes=others)
        status = certificate.status if certificate else "unknown"
        if status in ("proved", "unknown"):
            reason = "; ".join(filter(None, [self.warning, reason])) or None
        result = Result(
            status=status,
            certificate=certificate,
            group_order=self._group_order(),
            blocks=trial.blocks if trial else None,
            level=trial.level if trial else None,
            reason=reason,
        )
        if best := findings.best_bound:
            safe = as_fraction(rational_below(best.bound, options.gap))
            result = replace(result, bound=-safe if question.claim.maximand else safe)
            if options.exact and best.is_optimal:
                optimum = Printer(question.variables, own_field(question.as_asked(best.bound))).field_object(
                    always=True
                )
                result = replace(result, optimum=optimum)
        if findings.sample is not None:
            result = self._with_point(result, findings.sample)
        return replace(result, _summary=summary(question, findings, self.group, result))

    def _certificate(self, findings: Findings) -> Certificate | str | None:
        """Or the reason why the verifier refused it."""
        proof = findings.proof
        if proof is None:
            return None
        if self._verified is None or self._verified[0] is not proof:
            progress.report("verification")
            with stages.stage("verification"):
                try:
                    certificate = self._encoded(proof, findings)
                    certificate._symbols = dict(self._question.symbols)
                    self._verified = proof, certificate
                except InvalidCertificate as error:
                    self._verified = proof, f"the verifier did not accept the certificate that was found: {error}"
        return self._verified[1]

    def _encoded(self, proof: Proof, findings: Findings) -> Certificate:
        write, guards = partial(encode, self._question.claim, bound=findings.bound), self._question.guards
        if guards is None or not isinstance(proof, Derivation):
            return Certificate(write(proof))
        self._guard_check = self._guard_check or GuardCheck(guards, findings.options)
        return self._guard_check.certificate(proof, write)

    def _group_order(self) -> int | None:
        if dimension := self._question.claim.dimension:
            return factorial(dimension) if dimension <= _LARGEST_FACTORIAL else None
        return self.group.order if self.group else None

    def _with_point(self, result: Result, sample: Sample) -> Result:
        printer = Printer(self._question.variables, field_of([*sample.point, sample.value]))
        values = self._question.named_values(Point(sample.point, sample.counts))
        attained = printer.number(self._question.as_asked(sample.value))
        return replace(
            result,
            attained=attained,
            upper=None if self._question.claim.maximand else attained,
            point=NamedPoint({name: printer.number(x) for name, x in values.items()}),
            multiplicities=tuple(zip(map(printer.number, sample.point), sample.counts)) if sample.counts else None,
            dimension=sum(sample.counts) if sample.counts else None,
            field=printer.field_object(),
        )


def as_fraction(number: fmpq) -> Fraction:
    return Fraction(int(number.p), int(number.q))


def rational_below(bound: Number, gap: fmpq) -> fmpq:
    if isinstance(bound, fmpq):
        return bound
    with ctx.workprec(128 - int(min(0, log2(gap)))):
        value = rational(bound)
    step = min(gap, _FINEST_ROUNDING) * max(ONE, abs(value))
    return shortest_decimal(value - step / 2, value - step / 1000)
