"""From a claim with logic to its result."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import cast

from symsos.algebra.fields import Number, field_of
from symsos.algebra.printing import Printer
from symsos.api.certificate import Certificate
from symsos.api.guarded import GuardCheck
from symsos.api.result import NamedPoint, Result, laid_out
from symsos.api.running import INTERRUPTION, Run
from symsos.certificates.writing import encode
from symsos.errors import InvalidCertificate
from symsos.problems.circuits import Circuit
from symsos.problems.derivations import Derivation, Model
from symsos.problems.guards import Guards
from symsos.problems.options import Options
from symsos.problems.proofs import Claim
from symsos.problems.question import Question
from symsos.runtime import deadline, progress, stages
from symsos.search.logic.driver import decide
from symsos.search.logic.guessing import Values

UNDECIDED = f"neither a proof nor a point was found when {INTERRUPTION}"
_BY_ZERO = "the only models that were found divide by zero, and no certificate can rest on the value of that"
_NOT_ADMITTED = "it is false for real values, but no counterexample was found that meets the symbols' assumptions"


@dataclass(frozen=True)
class Decision:
    certificate: Certificate | None = None
    point: Sequence[Number] | None = None
    reason: str | None = None


def verified_decision(
    claim: Claim,
    circuit: Circuit,
    options: Options,
    admits: Callable[[Sequence[Number]], bool] = lambda _: True,
    guards: Guards | None = None,
) -> Decision:
    """The search goes on past points that the verifier refuses, as it does those that divide by zero."""
    reason = None
    try:
        for found in decide(circuit, options):
            proof = found if isinstance(found, Derivation) else Model(found[: circuit.base_count])
            point = proof.coordinates if isinstance(proof, Model) else None
            if point is not None and not admits(point):
                reason = _NOT_ADMITTED
                continue
            progress.report("verification")
            try:
                with stages.stage("verification"), deadline.lifted():
                    if guards and isinstance(proof, Derivation):
                        return Decision(GuardCheck(guards, options).certificate(proof, partial(encode, claim)))
                    return Decision(Certificate(encode(claim, proof)), point)
            except InvalidCertificate as error:
                reason = f"the verifier did not accept the certificate that was found: {error}"
                if point is not None and not all(divisor(cast(Values, found)) for divisor in circuit.divisors):
                    reason = _BY_ZERO
    except deadline.OutOfTime:
        reason = reason or UNDECIDED
    return Decision(reason=reason)


def answer_formula(question: Question, circuit: Circuit, options: Options, run: Run) -> Result:
    def admits(point: Sequence[Number]) -> bool:
        return all(question.symbols.admits(name, value) for name, value in zip(question.variables, point))

    run.start_clock()
    run.put_aside(lambda: _unknown(UNDECIDED))
    decision = verified_decision(question.claim, circuit, options, admits, question.guards)
    if (certificate := decision.certificate) is None:
        return _unknown(decision.reason or UNDECIDED)
    certificate._symbols = dict(question.symbols)
    head = f"{certificate.status}: {certificate.claim}"
    if decision.point is None:
        return Result(status=certificate.status, certificate=certificate, _summary=head)
    printer = Printer(question.variables, field_of(decision.point))
    point = NamedPoint(zip(question.variables, map(printer.number, decision.point)))
    return Result(
        status=certificate.status, certificate=certificate, point=point, field=printer.field_object(), _summary=head
    )


def _unknown(reason: str) -> Result:
    return Result(status="unknown", reason=reason, _summary=laid_out("unknown", [("reason", reason)]))
