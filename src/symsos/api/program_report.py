"""What the search for a program's values found, as a verified certificate and a result."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace

from flint import fmpq

from symsos.algebra.fields import Number, own_field
from symsos.algebra.matrices import Matrix
from symsos.algebra.printing import Printer, approximately, describe_blocks
from symsos.api.certify import Refusal, certify
from symsos.api.program_conflicts import conflict_in_words
from symsos.api.program_input import ProgramQuestion
from symsos.api.program_result import ProgramResult
from symsos.api.report import as_fraction, rational_below
from symsos.api.result import laid_out
from symsos.certificates.solutions import encode_solution
from symsos.problems.options import Options
from symsos.search.programs import Conflict, NoOptimum, ProgramOutcome, Sized, Solved, Stopped
from symsos.syntax.expressions import excerpt

_NO_VALUES = "unknown: no values were found"
_LONGEST_VALUE = 200  # characters of one value in the summary
_MOST_VALUES = 24  # lines of them
_LONGEST_EXACT_BOUND = 24  # characters


@dataclass(frozen=True)
class ProgramFindings:
    """The latest outcome of each kind."""

    sized: Sized | None = None
    solved: Solved | None = None
    obstacle: Conflict | NoOptimum | None = None
    stopped: Stopped | None = None

    def after(self, outcome: ProgramOutcome) -> ProgramFindings:
        match outcome:
            case Sized():
                return replace(self, sized=outcome)
            case Solved():
                return replace(self, solved=outcome)
            case Stopped():
                return replace(self, stopped=outcome)
        return replace(self, obstacle=outcome, solved=None)


def program_result(question: ProgramQuestion, options: Options, findings: ProgramFindings) -> ProgramResult:
    """Verify the values and build the result. The caller sets `seconds` and `warnings`."""
    result = ProgramResult(status="unknown", reason=_reason(question, options, findings))
    if findings.sized:
        result = replace(result, group_order=findings.sized.group_order, blocks=findings.sized.blocks)
    head = _NO_VALUES
    if findings.solved:
        result, head = _with_values(result, question, options, findings.solved)
    return replace(result, _summary=laid_out(head, _rows(result, findings)))


def _with_values(
    result: ProgramResult, question: ProgramQuestion, options: Options, solved: Solved
) -> tuple[ProgramResult, str]:
    """Also the head of the summary."""
    stated, assignment = question.stated, solved.assignment
    side = -1 if stated.objective and stated.objective.sense == "maximize" else 1
    objective = assignment.objective * side if stated.objective else None
    values = question.coefficients.assembled(assignment.values)
    proofs = [pair for pair in zip(question.program.conditions, assignment.proofs) if pair[0].requirement is not None]
    text, printer = encode_solution(stated, values, objective, proofs)
    certificate = certify(lambda: text, stated.symbols)
    if isinstance(certificate, Refusal):
        return replace(result, reason=certificate.reason), _NO_VALUES
    texts = {
        name: [list(map(printer.number, row)) for row in v.rows()] if isinstance(v, Matrix) else printer.polynomial(v)
        for name, v in values.items()
    }
    result = replace(result, status="proved", values=texts, field=printer.field_object(), certificate=certificate)
    count = len({requirement.number for requirement in stated.requirements})
    head = f"proved: these values meet {'the requirement' if count == 1 else f'all {count} requirements'}"
    if stated.objective is None or objective is None:
        return result, head
    if options.exact and solved.is_optimal:
        result = replace(result, optimum=Printer((), own_field(objective), stated.names).field_object(always=True))
    safe = -rational_below(-assignment.objective, options.gap) * side
    head += f", with {excerpt(stated.objective.expression)} {_shown(objective, printer, upward=side > 0)}"
    return replace(result, bound=as_fraction(safe)), head


def _shown(objective: Number, printer: Printer, upward: bool) -> str:
    exact = printer.citable(objective)
    if len(exact) <= _LONGEST_EXACT_BOUND and (isinstance(objective, fmpq) or printer.field.radicand):
        return f"= {exact}"
    return f"{'<=' if upward else '>='} {approximately(objective, upward)}"


def _rows(result: ProgramResult, findings: ProgramFindings) -> Iterator[tuple[str, str]]:
    if result.reason:
        yield "reason" if result.status == "unknown" else "note", result.reason
    values = list((result.values or {}).items())
    for k, (name, value) in enumerate(values[:_MOST_VALUES]):
        text = value if isinstance(value, str) else str(value).replace("'", "")
        shown = text if len(text) <= _LONGEST_VALUE else f"{text[: _LONGEST_VALUE // 2]} ... (--json has all of it)"
        yield "" if k else "values", f"{name} = {shown}"
    if len(values) > _MOST_VALUES:
        yield "", f"and {len(values) - _MOST_VALUES} more, which --json has"
    if result.field and "sqrt" not in str(result.values):
        root = f"the root of {result.field['minimal_polynomial']} in [{', '.join(result.field['interval'])}]"
        yield "field", f"{result.field.get('generator', 'alpha')} is {root}"
    if result.bound is not None and findings.solved and findings.solved.is_optimal:
        yield "optimum", "no values do better at these degrees, as far as the search can tell"
    if result.group_order:
        yield "symmetry", f"a group of order {result.group_order}" if result.group_order > 1 else "none"
    if result.blocks:
        yield "blocks", describe_blocks(result.blocks)


def _reason(question: ProgramQuestion, options: Options, findings: ProgramFindings) -> str | None:
    cause, objective = findings.stopped.detail if findings.stopped else None, question.stated.objective
    if isinstance(findings.obstacle, Conflict):
        return "; ".join(filter(None, [conflict_in_words(findings.obstacle, question), cause]))
    if isinstance(findings.obstacle, NoOptimum) and objective:
        direction = "above" if objective.sense == "maximize" else "below"
        return (
            f"the objective is unbounded {direction}, as far as the search can tell: the requirements can be met, "
            "but do not limit it; add one that does, such as a normalisation"
        )
    if findings.solved is None:
        return cause or "no values were found"
    if not findings.solved.is_within_gap:
        shortfall = "the objective may not be within the gap of its optimum"
    elif options.exact and not findings.solved.is_optimal:
        shortfall = "the exact optimum was not certified"
    else:
        return None
    return ": ".join(filter(None, [f"the values hold, but {shortfall}", cause]))
