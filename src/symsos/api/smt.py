"""SMT-LIB scripts over the reals."""

from __future__ import annotations

import os
import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import partial
from typing import Any

from flint import fmpq

from symsos.algebra.fields import Number, field_of, own_field
from symsos.algebra.printing import Printer
from symsos.api.answering import Answer, Certifier, follow
from symsos.api.certificate import Certificate, verify
from symsos.api.option_input import DEFAULT_TIME_LIMIT, read_options
from symsos.api.running import BEFORE_READING, Run, within_limits
from symsos.errors import InputError, InvalidCertificate
from symsos.problems.derivations import Model
from symsos.problems.options import Options
from symsos.problems.statement import Statement
from symsos.runtime import deadline, files, stages
from symsos.search.findings import Findings
from symsos.search.logic.driver import decide_formula
from symsos.syntax.logic import FALSE
from symsos.syntax.smtlib.scripts import Script, read_script
from symsos.transforms.lowering import lower

_ANSWERS = {"infeasible": "unsat", "disproved": "sat"}
_SIMPLE_SYMBOL = re.compile(r"[A-Za-z~!@$%^&*_+=<>.?/-][0-9A-Za-z~!@$%^&*_+=<>.?/-]*")


@dataclass(frozen=True, kw_only=True)
class SmtResult:
    """The answer of `solve_smt`. `str` gives what an SMT solver would print. What does not apply is None.

    Attributes:
        status: "sat", "unsat" or "unknown". The first two come with a certificate.
        point: The model, as exact texts by the script's symbols. A Boolean one is "true" or "false".
        field: If the model is irrational: the `minimal_polynomial` of alpha, and an `interval` that holds it.
        seconds: The time from the parsed script to the verified certificate.
        reason: Why the status is unknown.
        warnings: Always empty, as SMT-LIB has one reading.
        certificate: The Certificate.

    >>> from symsos import solve_smt
    >>> solve_smt("(declare-const x Real) (assert (= (* 2 x) 1))").point
    {'x': '1/2'}
    """

    status: str
    point: Mapping[str, str] | None = None
    seconds: float = 0.0
    reason: str | None = None
    warnings: tuple[str, ...] = ()
    certificate: Certificate | None = None
    _model: str = field(default="", repr=False, compare=False)  # if the script asks for it
    _summary: str = field(default="", repr=False, compare=False)
    field: Mapping[str, Any] | None = None

    def to_dict(self) -> dict[str, Any]:
        """The attributes but the certificate, as `--json` prints them."""
        seconds = round(self.seconds, 4)
        return {
            "status": self.status,
            "point": self.point,
            "field": self.field,
            "seconds": seconds,
            "reason": self.reason,
            "warnings": list(self.warnings),
        }

    def __str__(self) -> str:
        return "\n".join(filter(None, [self.status, self._model, self.reason and f"; {self.reason}"]))


def solve_smt(
    script: files.PathLike,
    *,
    time_limit: object = DEFAULT_TIME_LIMIT,
    check: Certificate | files.PathLike | None = None,
) -> SmtResult:
    """Decide an SMT-LIB script in QF_NRA or QF_LRA, with a certificate.

    Args:
        script: Its text, which starts with a bracket or a comment; or else its path.
        time_limit: Seconds, or "inf".
        check: A Certificate or its path. Then nothing is searched: the result is what it proves about this very
            script, and InvalidCertificate is raised if it is about another.

    Returns an SmtResult. Raises InputError on bad input.

    >>> from symsos import solve_smt
    >>> solve_smt("(declare-const x Real) (assert (< (* x x) 0)) (check-sat)").status
    'unsat'
    """
    if not isinstance(script, str | os.PathLike):
        raise InputError(f"expected the text of a script or its path, not {type(script).__name__}")
    is_text = isinstance(script, str) and script.lstrip()[:1] in ("(", ";", "")
    return solve_text(str(script) if is_text else files.read_text(script), time_limit, check)


def solve_text(text: str, time_limit: object, check: Certificate | files.PathLike | None) -> SmtResult:
    options = read_options(time_limit=time_limit)
    if check is not None:
        return _checked(read_script(text), check)
    return within_limits(partial(_work, text, options), options, SmtResult(status="unknown", reason=BEFORE_READING))


def _work(text: str, options: Options, run: Run) -> SmtResult:
    with stages.stage("input"), deadline.lifted():
        script = read_script(text)
        statement = Statement(script.variables, script.constraints, FALSE)
        [goal], certifier = lower(statement), Certifier(statement.claim)

    def view(findings: Findings) -> SmtResult:
        return _result(script, certifier.answer(findings))

    return follow(decide_formula(goal, options, statement.admits), Findings(options), certifier, run, view)


def _checked(script: Script, source: Certificate | files.PathLike) -> SmtResult:
    certificate = source if isinstance(source, Certificate) else Certificate.load(source)
    if certificate.status not in _ANSWERS:
        raise InvalidCertificate(f"its status is {certificate.status}, which answers no script")
    verify(certificate, status=certificate.status, claim=str(FALSE), given=list(map(str, script.constraints)))
    return SmtResult(status=_ANSWERS[certificate.status], certificate=certificate)


def _result(script: Script, answer: Answer) -> SmtResult:
    certificate, proof = answer.certificate, answer.findings.proof
    if certificate is None:
        return SmtResult(status="unknown", reason=answer.findings.reason)
    if not isinstance(proof, Model):
        return SmtResult(status="unsat", certificate=certificate)
    values = dict(zip(script.variables, proof.coordinates))
    printer = Printer([], field_of(values[variable] for variable, _ in script.declared.values()))
    point, lines = {}, []
    for symbol, (variable, is_boolean) in script.declared.items():
        point[symbol] = str(values[variable] > 0).lower() if is_boolean else printer.number(values[variable])
        if script.wants_model:
            name = symbol if _SIMPLE_SYMBOL.fullmatch(symbol) else f"|{symbol}|"
            value = f"Bool {point[symbol]}" if is_boolean else f"Real {_term(values[variable])}"
            lines.append(f"  (define-fun {name} () {value})")
    model = "\n".join(["(", *lines, ")"]) if script.wants_model else ""
    return SmtResult(status="sat", point=point, field=printer.field_object(), certificate=certificate, _model=model)


def _term(number: Number) -> str:
    """An irrational number is written as z3 does: by its minimal polynomial, and its place among the real roots."""
    if isinstance(number, fmpq):
        size = f"{abs(number.p)}.0" if number.q == 1 else f"(/ {abs(number.p)}.0 {number.q}.0)"
        return f"(- {size})" if number < 0 else size
    own = own_field(number)
    integers = [(k, f"(- {fmpq(-c)})" if c < 0 else str(fmpq(c))) for k, c in enumerate(own.coefficients) if c]
    terms = [f"(* {c} (^ x {k}))" if k else c for k, c in reversed(integers)]
    return f"(root-obj (+ {' '.join(terms)}) {own.index + 1})"
