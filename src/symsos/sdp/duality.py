"""Exactly feasible dual points: multipliers y whose slack c - A^T y is positive semidefinite."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import replace

from flint import ctx, fmpq

from symsos.algebra.approximate import log2, nearest_integer, rational
from symsos.algebra.fields import ONE, ZERO, Number
from symsos.runtime import deadline
from symsos.runtime.budget import paced
from symsos.sdp.echelon import columns_of
from symsos.sdp.exact.feasibility import Effort, NotFound, as_not_found, follow_path, next_frame, run_stage
from symsos.sdp.exact.optimum import StoppingRule
from symsos.sdp.exact.rounding import margins
from symsos.sdp.numeric.frames import Estimate, Frame
from symsos.sdp.numeric.oracle import Status, Tolerance
from symsos.sdp.presolve import Infeasible, independent_rows, with_rows
from symsos.sdp.program import Program, Row, add_multiple, dot, multiplicity
from symsos.sdp.solve import feasible_point, minimise

_RAY_DIGITS = 40  # a ray with a definite slack shows early; any other is sought as a program of its own
_ZERO_RAY = -(2**20)  # stands for log2 of multipliers that are all zero
_SPARE_DIGITS = 20  # roundings are tried to so many digits beyond those of the multipliers
_DIGIT_GROWTH = 4  # each rounding has a quarter more digits, which keeps the tries few
_ROUGH_BITS = 64  # enough for the logarithm of an irrational trace
# The gap is shared out: 2^-3 of it for the lowered cost, and a quarter each for the oracle and for the rounding.
_ROOM_BITS, _GAP_SHARES = 3, 4
_ROOM_MARGIN = 10  # the oracle's errors must be so much smaller than the room
_INSIDE_DIGITS = 30  # if so many digits, and one for each bit of the gap, show no definite slack, there is hardly one


def slack_program(program: Program) -> Program:
    """The dual: blocks S and free variables y with A^T y + S = c, minimising -b . y."""
    columns, first = columns_of(program.rows), program.starts[-1]
    variables = paced(range(first + program.free))
    rows: list[Row] = [{first + k: c for k, c in columns.get(v, {}).items()} for v in variables]
    for variable, (_, i, j) in enumerate(program.places):
        rows[variable][variable] = fmpq(multiplicity(i, j))
    right = [program.objective.get(variable, ZERO) for variable in range(len(rows))]
    objective = {first + k: -b for k, b in enumerate(program.right) if b}
    return Program(program.sizes, rows, right, objective, len(program.rows))


def separating_multipliers(program: Program, effort: Effort) -> list[Number]:
    """Farkas' certificate that no solution exists: y with A^T y PSD, zero on free variables, and b . y < 0.

    Raises Infeasible if there is none, as for a program that is feasible or only weakly infeasible.
    """
    program = replace(program, objective={})
    if program.free or not (multipliers := _rounded_ray(program, effort)):
        multipliers = list(feasible_point(slack_program(program).with_objective_at(-ONE), effort).free)
    return [-y for y in multipliers]


def _rounded_ray(program: Program, effort: Effort) -> list[Number] | None:
    """The oracle's own evidence of infeasibility, which needs no projection when its slack is definite."""
    with suppress(Infeasible, NotFound), as_not_found():
        kept = independent_rows(program)
        if not kept or not any(program.sizes):
            return None
        for estimate in follow_path(with_rows(program, kept), Effort(digits=min(effort.digits, _RAY_DIGITS))):
            if estimate.answer.status is not Status.PROGRESS:
                ray = _multipliers(estimate, kept)
                scale = fmpq(2) ** -int(max(_ZERO_RAY, *map(log2, ray.values())))
                return shortest_feasible(program, {k: y * scale for k, y in ray.items()}, ZERO)
    return None


def _multipliers(estimate: Estimate, kept: list[int]) -> dict[int, fmpq]:
    with ctx.workprec(estimate.bits):
        return dict(zip(kept, map(rational, estimate.multipliers.entries())))


def shortest_feasible(program: Program, near: Mapping[int, fmpq], above: Number | None) -> list[Number] | None:
    """The coarsest rounding of the multipliers that has a definite slack, and a value b . y above a limit.

    `near` holds them by the number of the equation; a missing one is zero. None if no rounding will do.
    """
    columns, digits = columns_of(program.rows), 1
    most_digits = _SPARE_DIGITS + max((y.q.bit_length() for y in near.values()), default=0) // 2
    while digits < most_digits:
        y: list[Number] = [
            fmpq(nearest_integer(near.get(k, ZERO) * 10**digits), 10**digits) for k in range(len(program.rows))
        ]
        if above is None or dot(dict(enumerate(program.right)), y) > above:
            slack = [
                (program.objective.get(v, ZERO) - dot(columns.get(v, {}), y)) / multiplicity(i, j)
                for v, (_, i, j) in paced(enumerate(program.places))
            ]
            if margins(program, slack) is not None:
                return y
        digits += 1 + digits // _DIGIT_GROWTH
    return None


def dual_points(program: Program, stopping: StoppingRule, effort: Effort, size: Number) -> Iterator[list[Number]]:
    """Ever better dual points of a program without free variables. `size` is the trace of a near-optimal solution."""
    with suppress(NotFound, Infeasible), as_not_found():
        if multipliers := _inside(program, stopping.gap, effort, size):
            yield multipliers
            return
    # The slack cannot be definite, and finding its face takes the dual as a program of its own.
    yield from (list(step.solution.free) for step in minimise(slack_program(program), stopping, effort))


def _inside(program: Program, gap: fmpq, effort: Effort, size: Number) -> list[Number] | None:
    """Solves for a cost lowered by a little of the identity, which leaves that much room to round the slack."""
    kept, objective = independent_rows(program), dict(program.objective)
    if not kept:
        return None
    with ctx.workprec(_ROUGH_BITS):
        room = fmpq(1, 2) ** int(_ROOM_BITS + log2(size + 1) - log2(gap))
    add_multiple(objective, -room, {v: ONE for v, (_, i, j) in enumerate(program.places) if i == j})
    frame = Frame.first(replace(with_rows(program, kept), objective=objective))
    share = gap / _GAP_SHARES
    while frame.depth < min(effort.digits, _INSIDE_DIGITS - log2(gap)):
        estimate = run_stage(frame, None, Tolerance(float(min(ONE, room / _ROOM_MARGIN / rational(frame.cost_unit)))))
        low, high = estimate.enclosure
        if estimate.answer.status is Status.UNBOUNDED:
            return None
        if high - low < share and (y := shortest_feasible(program, _multipliers(estimate, kept), low - share)):
            return y
        deadline.check()
        frame = next_frame(estimate, with_cost=True)
    return None
