"""The entry points: exact solutions of a program, and exact proofs that it has none."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace

from flint import ctx, fmpq

from symsos import clock
from symsos.algebra.approximate import log2, nearest_integer, rational
from symsos.algebra.fields import ONE, ZERO, Number
from symsos.sdp.echelon import columns_of
from symsos.sdp.feasibility import Effort, find_interior, follow_path
from symsos.sdp.frames import Estimate
from symsos.sdp.optimum import Goal, Improvement, improvements
from symsos.sdp.oracle import Status
from symsos.sdp.presolve import Infeasible, eliminate_free, independent_rows, with_rows
from symsos.sdp.program import Program, Row, Solution, dot
from symsos.sdp.rounding import margins


def feasible_point(program: Program, effort: Effort) -> Solution:
    """Raises Infeasible or NotFound."""
    return next(minimise(replace(program, objective={}), Goal(), effort)).solution


def minimise(program: Program, goal: Goal, effort: Effort) -> Iterator[Improvement]:
    """Ever better exact solutions. Raises Infeasible, Unbounded or NotFound, perhaps after yielding some."""
    with clock.stage("presolve"):
        elimination = eliminate_free(program)
    offset = elimination.offset
    goal = replace(goal, offset=offset, guesses=[guess - offset for guess in goal.guesses])
    for step in improvements(find_interior(elimination.program, effort), goal, effort):
        yield replace(step, solution=elimination.lift(step.solution))


def separating_multipliers(program: Program, effort: Effort) -> list[Number]:
    """Farkas' certificate that no solution exists: y with A^T y PSD, zero on free variables, and b . y < 0.

    Raises Infeasible if there is none, as for a program that is feasible or only weakly infeasible.
    """
    if not program.free and (multipliers := _rounded_ray(program, effort)):
        return multipliers
    dual = slack_program(replace(program, objective={}))
    first = dual.starts[-1]
    # Here the slack is -A^T y, so the sign of y turns.
    normalised = replace(
        dual, rows=[*dual.rows, {first + k: b for k, b in enumerate(program.right) if b}], right=[*dual.right, ONE]
    )
    return [-y for y in feasible_point(normalised, effort).free]


def slack_program(program: Program) -> Program:
    """The dual: blocks S and free variables y with A^T y + S = c, minimising -b . y."""
    columns, first = columns_of(program.rows), program.starts[-1]
    rows: list[Row] = [{first + k: c for k, c in columns.get(v, {}).items()} for v in range(first + program.free)]
    for variable, (_, i, j) in enumerate(program.places):
        rows[variable][variable] = fmpq(1 if i == j else 2)
    right = [program.objective.get(variable, ZERO) for variable in range(len(rows))]
    objective = {first + k: -b for k, b in enumerate(program.right) if b}
    return Program(program.sizes, rows, right, objective, len(program.rows))


def _rounded_ray(program: Program, effort: Effort) -> list[Number] | None:
    """The oracle's own evidence of infeasibility, which needs no projection when its slack is definite."""
    with suppress(Infeasible):
        kept = independent_rows(program)
        for estimate in (
            follow_path(with_rows(program, kept), Effort(digits=min(effort.digits, 40)))
            if kept and any(program.sizes)
            else ()
        ):
            if estimate.answer.status is Status.INTERIOR:
                return None
            if estimate.answer.status is Status.INFEASIBLE:
                return _shortest_separating(program, kept, estimate)
    return None


def _shortest_separating(program: Program, kept: Sequence[int], estimate: Estimate) -> list[Number] | None:
    with ctx.workprec(estimate.bits):
        ray = dict(zip(kept, (-rational(y) for y in estimate.multipliers.entries())))
    largest, columns, bits = max(map(log2, ray.values())), columns_of(program.rows), 2
    while bits < 2 * estimate.bits:
        unit = fmpq(2) ** (bits - int(largest))
        y: list[Number] = [fmpq(nearest_integer(ray.get(k, ZERO) * unit)) for k in range(len(program.rows))]
        slack = [dot(columns.get(v, {}), y) / (1 if i == j else 2) for v, (_, i, j) in enumerate(program.places)]
        if dot(dict(enumerate(program.right)), y) < 0 and margins(program, slack):
            return y
        bits += 1 + bits // 2
    return None
