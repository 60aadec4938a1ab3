"""A result in words, for a person."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
from flint import fmpq

from symsos.algebra.fields import ONE, ZERO, Algebraic, Number, field_of, magnitude
from symsos.algebra.printing import Printer, approximately, describe_blocks
from symsos.api.identity_text import identity_rows
from symsos.api.result import Result, laid_out
from symsos.groups.group import FiniteGroup
from symsos.points.explorer import Sample
from symsos.problems.families import EveryDimension
from symsos.problems.goal import Aim, Goal
from symsos.problems.proofs import Curve
from symsos.problems.statement import Statement
from symsos.search.findings import Findings

_LONGEST_ORBIT = 500
_SAME_POINT = 1e-4  # relative: the point only approximates a minimiser
_POINT_DIGITS = 7
_CLAIM_END = 300  # characters at each end of a long claim
_LONGEST_FRACTION = 24  # characters


def summary(statement: Statement, goal: Goal, findings: Findings, result: Result) -> str:
    """All but the time, which is known only at the very end."""
    maximand = statement.claim.maximand
    asked = " with ".join(filter(None, [maximand or statement.claim.statement, ", ".join(statement.claim.given)]))
    claim = result.claim or asked
    if maximand and result.status == "unbounded":  # the certificate says that -f has no lower bound
        claim = claim.replace(statement.claim.statement, maximand, 1).replace("no lower bound", "no upper bound")
    if findings.bound is not None:
        claim = with_short_bound(claim, statement.as_asked(findings.bound), upward=bool(maximand))
    if len(claim) > 2 * _CLAIM_END:
        claim = f"{claim[:_CLAIM_END]} ... {claim[-_CLAIM_END:]}"
    return laid_out(f"{result.status}: {claim}", _rows(statement, goal, findings, result))


def _rows(statement: Statement, goal: Goal, findings: Findings, result: Result) -> Iterator[tuple[str, str]]:
    is_upper, group = bool(statement.claim.maximand), findings.group
    if result.reason:
        yield "reason" if result.status == "unknown" else "note", result.reason
    if best := findings.best_bound:
        remark = " (the relaxation's optimum)" if best.is_optimal else ""
        yield _side(is_upper), approximately(statement.as_asked(best.bound), is_upper) + remark
    if result.optimum and isinstance(findings.bound, Algebraic):
        yield (
            "optimum",
            f"the root of {result.optimum['minimal_polynomial']} in [{', '.join(result.optimum['interval'])}]",
        )
    if findings.sample is not None and goal.aim is Aim.BOUND:
        yield from _point_rows(statement, findings.sample, findings.sample.value == findings.bound, group, result)
    if findings.proof is not None:
        yield from identity_rows(statement, goal, findings.proof, findings.bound or ZERO)
    if isinstance(curve := findings.proof, Curve):
        printer = Printer(["t", "(1/t)"], field_of(c for x in curve.coordinates for c in x.terms.values()))
        names = [f"{n} of the coordinates" for n in curve.counts] if curve.counts else statement.coordinates
        moves = (f"{name} = {printer.polynomial(x)}" for name, x in zip(names, curve.coordinates))
        yield "rises along" if is_upper else "falls along", f"{', '.join(moves)}, as t grows"
    if group is not None:
        yield "symmetry", f"a group of order {approximately(fmpq(group.order), False)}" if group.order > 1 else "none"
    if statement.claim.dimension:
        yield "symmetry", f"all permutations of {statement.claim.dimension} coordinates"
    if isinstance(every := findings.proof, EveryDimension):
        cases = ", and a proof for each dimension below" if every.small else ""
        yield "cases", f"one identity for {every.name} >= {every.start}{cases}"
    if result.blocks:
        yield "blocks", describe_blocks(result.blocks)


def with_short_bound(claim: str, bound: Number | None, upward: bool) -> str:
    """A long fraction gives way to a decimal on its safe side. The certificate and --json keep the exact number."""
    exact = Printer().citable(bound) if isinstance(bound, fmpq) else ""
    if bound is None or len(exact) <= _LONGEST_FRACTION or "/" not in exact:
        return claim
    before, found, after = claim.partition(f"<= {exact}") if upward else claim.partition(f"{exact} <=")
    if not found and not upward:
        before, found, after = claim.partition(f">= {exact}")
    return before + found.replace(exact, approximately(bound, upward)) + after


def _side(is_upper: bool) -> str:
    return "upper bound" if is_upper else "lower bound"


def _point_rows(
    statement: Statement, sample: Sample, is_optimum: bool, group: FiniteGroup | None, result: Result
) -> Iterator[tuple[str, str]]:
    is_upper = not statement.claim.maximand  # the value at a point bounds the optimum from the other side
    remark = f" (so this is the {'minimum' if is_upper else 'maximum'})" if is_optimum else ""
    yield _side(is_upper), approximately(statement.as_asked(sample.value), is_upper) + remark
    if result.multiplicities:
        values = [
            text if is_optimum else approximately(x, False, _POINT_DIGITS)
            for (text, _), x in zip(result.multiplicities, sample.point)
        ]
        yield (
            "at" if is_optimum else "near",
            ", ".join(f"{n} coordinates {x}" for x, (_, n) in zip(values, result.multiplicities)),
        )
    elif result.point:
        exact = ", ".join(f"{name} = {x}" for name, x in result.point.items())
        rounded = ", ".join(
            f"{name} = {approximately(x, False, _POINT_DIGITS)}" for name, x in zip(statement.coordinates, sample.point)
        )
        yield ("at", exact) if is_optimum else ("near", rounded)
        if (
            is_optimum
            and result.field
            and (name := result.field.get("generator", "alpha")) in " ".join(result.point.values())
        ):
            interval = ", ".join(result.field["interval"])
            yield "", f"where {name} is the root of {result.field['minimal_polynomial']} in [{interval}]"
        if group is not None and (size := _orbit_size(group, sample)) > 1:
            others = f"{size - 1} more" if size <= _LONGEST_ORBIT else f"over {_LONGEST_ORBIT} more"
            yield "", f"and at {others} {'point' if size == 2 else 'points'}, its images under the group"


def _orbit_size(group: FiniteGroup, sample: Sample) -> int:
    """Counted in doubles, as the point only approximates a minimiser with a larger stabiliser."""
    forms = np.zeros((len(group.forms), group.variable_count))
    for row, form in zip(forms, group.forms):
        row[[i for ((i, _),) in form.sparse_terms]] = list(map(float, form.sparse_terms.values()))
    largest = max(map(magnitude, sample.point), default=ONE) or ONE
    points = np.array([[float(x / largest) for x in sample.point]])
    position = 0
    while position < len(points) <= _LONGEST_ORBIT:
        values = forms @ points[position]
        for image in (values[list(g[: group.variable_count])] for g in group.generators):
            if np.abs(points - image).max(axis=1).min() > _SAME_POINT:
                points = np.vstack([points, image])
        position += 1
    return len(points)
