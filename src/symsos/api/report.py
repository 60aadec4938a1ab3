"""The answer to a statement, as a Result."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from math import factorial

from flint import ctx, fmpq

from symsos.algebra.approximate import log2, rational
from symsos.algebra.fields import ONE, Number, field_of, own_field
from symsos.algebra.printing import Printer
from symsos.algebra.recognition import shortest_decimal
from symsos.api.answering import Answer
from symsos.api.result import NamedPoint, Result
from symsos.api.summary import summary
from symsos.groups.group import FiniteGroup
from symsos.points.explorer import Sample
from symsos.problems.derivations import Model
from symsos.problems.goal import Goal
from symsos.problems.proofs import Point
from symsos.problems.statement import Statement

_LARGEST_FACTORIAL = 1000  # the order of a larger group is of no use as a number
_FINEST_ROUNDING = fmpq(1, 10**15)  # of an irrational bound, unless the gap is finer


def result_of(statement: Statement, goal: Goal, answer: Answer) -> Result:
    """Build the result. The caller sets `seconds` and `warnings`."""
    findings, certificate = answer.findings, answer.certificate
    status, reason, trial = certificate.status if certificate else "unknown", findings.reason, findings.trial
    if status in ("proved", "unknown"):
        reason = "; ".join(filter(None, [findings.doubt, reason])) or None
    result = Result(
        status=status,
        certificate=certificate,
        group_order=_group_order(statement, findings.group),
        blocks=trial.blocks if trial else None,
        level=trial.level if trial else None,
        reason=reason,
        _degree=goal.numerator.degree,
    )
    if best := findings.best_bound:
        safe = as_fraction(rational_below(best.bound, findings.options.gap))
        result = replace(result, bound=-safe if statement.claim.maximand else safe)
        if findings.options.exact and best.is_optimal:
            printer = Printer(statement.coordinates, own_field(statement.as_asked(best.bound)))
            result = replace(result, optimum=printer.field_object(always=True))
    if findings.sample is not None:
        result = _with_sample(result, statement, findings.sample)
    elif isinstance(findings.proof, Model):
        result = _with_point(result, statement, findings.proof.coordinates)
    return replace(result, _summary=summary(statement, goal, findings, result))


def _group_order(statement: Statement, group: FiniteGroup | None) -> int | None:
    if dimension := statement.claim.dimension:
        return factorial(dimension) if dimension <= _LARGEST_FACTORIAL else None
    return group.order if group else None


def _with_sample(result: Result, statement: Statement, sample: Sample) -> Result:
    printer = Printer(statement.coordinates, field_of([*sample.point, sample.value]))
    values = statement.named_values(Point(sample.point, sample.counts))
    attained = printer.number(statement.as_asked(sample.value))
    return replace(
        result,
        attained=attained,
        upper=None if statement.claim.maximand else attained,
        point=NamedPoint({name: printer.number(x) for name, x in values.items()}),
        multiplicities=tuple(zip(map(printer.number, sample.point), sample.counts)) if sample.counts else None,
        dimension=sum(sample.counts) if sample.counts else None,
        field=printer.field_object(),
    )


def _with_point(result: Result, statement: Statement, point: Sequence[Number]) -> Result:
    """A formula has no value at its counterexample."""
    printer = Printer(statement.coordinates, field_of(point))
    named = NamedPoint(zip(statement.coordinates, map(printer.number, point)))
    return replace(result, point=named, field=printer.field_object())


def as_fraction(number: fmpq) -> Fraction:
    return Fraction(int(number.p), int(number.q))


def rational_below(bound: Number, gap: fmpq) -> fmpq:
    if isinstance(bound, fmpq):
        return bound
    with ctx.workprec(128 - int(min(0, log2(gap)))):
        value = rational(bound)
    step = min(gap, _FINEST_ROUNDING) * max(ONE, abs(value))
    return shortest_decimal(value - step / 2, value - step / 1000)
