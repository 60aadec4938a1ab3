"""From an exact interior point to exact points at or near the optimum."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import chain

import numpy as np
from flint import ctx, fmpq

from symsos.algebra.approximate import log2, rational
from symsos.algebra.fields import ONE, ZERO, Number, enclose
from symsos.algebra.recognition import recognise_algebraic, recognise_rational, shortest_decimal
from symsos.runtime import deadline, stages
from symsos.runtime.budget import paced
from symsos.runtime.sizes import TooLarge
from symsos.sdp.exact.feasibility import (
    NUMERICAL_FAILURES,
    Effort,
    Interior,
    NotFound,
    find_interior,
    first_answer,
    next_frame,
    run_stage,
)
from symsos.sdp.exact.rounding import margins, round_and_project, tolerance_bits
from symsos.sdp.numeric.frames import ENCLOSURE_GAPS, Estimate, Frame, refined
from symsos.sdp.numeric.oracle import Answer, Status, Tolerance
from symsos.sdp.presolve import Infeasible, Unbounded, independent_rows
from symsos.sdp.program import Program, Solution, dot

_CHEAP_ENTRIES = 200_000  # up to this many entries in all equations, more digits cost milliseconds
_RECOGNITION = fmpq(1, 10**30)  # unless the optimum itself was asked for, it is not sought in a narrower interval
_WIDENINGS = (2, 30, 1000)  # of the last enclosure: further from the optimum there is more room for its errors
_CANDIDATE_DIGITS = 20  # a candidate's face may take twice the estimate's digits and so many more
_GAP_MARGIN = 8  # an enclosure is three duality gaps wide, and must fit in half of the gap that was asked for
_COARSEST_GAP = fmpq(1, 100)  # a relative gap must be small before the value that it refers to means anything
_LARGEST_OFFSET = fmpq(10**100)  # within the range of doubles, also when multiplied
_BITS_PER_DIGIT = 3  # rounded down, which errs towards more digits
_REFINED_BITS = 10  # how far below the least eigenvalue the errors are brought before rounding
_ROUGH_BITS, _FINE_BITS = 64, 128  # for an irrational offset: as a double, and beside an interval
# Rounding the last estimate gets so long for each variable and coefficient, up to a share of the time that is left.
_ROUNDING_SECONDS, _ROUNDING_SHARE = 2e-4, 1 / 3


@dataclass(frozen=True)
class StoppingRule:
    """When to stop improving.

    `gap` is relative to max(1, |optimum + offset|). `exact` asks for the optimum itself, whatever that costs.
    `guesses` are values that may be the optimum. A value below `enough` counts as within the gap.
    `is_thrifty` leaves out the one try at the optimum itself that a large program would get.
    """

    gap: fmpq = ONE
    exact: bool = False
    guesses: Sequence[Number] = ()
    offset: Number = ZERO
    enough: Number | None = None
    is_thrifty: bool = False


@dataclass(frozen=True)
class Improvement:
    """A solution, and whether its value seems to be within the gap of the optimum, or the optimum itself."""

    solution: Solution
    within_gap: bool = False
    optimal: bool = False


def improvements(interior: Interior, stopping: StoppingRule, effort: Effort) -> Iterator[Improvement]:
    """Ever better solutions, so that the caller keeps the last when time runs out."""
    program = interior.program
    constant = _has_constant_objective(program)
    yield Improvement(interior.solution(interior.values), constant, constant)
    if constant:
        return
    estimates, estimate = _leaving_time_to_round(_approach(interior, stopping, effort), program), None
    try:
        for estimate in estimates:
            low, high = estimate.enclosure
            gap = stopping.gap * _scale(low, high, stopping)
            if stopping.enough is not None:
                with ctx.workprec(_FINE_BITS):
                    gap = max(gap, rational(stopping.enough - stopping.offset) - low)
            if high - low < gap / 2 and (values := _round_near(interior, estimate, gap, stopping.offset)):
                yield Improvement(interior.solution(values), within_gap=True)
                break
    except (deadline.OutOfTime, TooLarge, NotFound, *NUMERICAL_FAILURES):
        for widening in _WIDENINGS if estimate is not None else ():
            assert estimate is not None
            if values := _round_near(interior, estimate, widening * (high - low), stopping.offset):
                yield Improvement(interior.solution(values))
                break
        raise
    assert estimate is not None
    is_dear = stopping.is_thrifty and not stopping.exact and not _is_cheap(program)
    if stopping.enough is None and not is_dear:
        yield from _exact_optimum(interior, chain([estimate], estimates), stopping, effort)


def _leaving_time_to_round(estimates: Iterator[Estimate], program: Program) -> Iterator[Estimate]:
    """The estimates, under a time limit that ends early enough for the last of them to become a solution."""
    price = _ROUNDING_SECONDS * (len(program.places) + sum(map(len, program.rows)))
    reserve = min(price, _ROUNDING_SHARE * max(deadline.remaining(), 0.0))
    while True:
        with deadline.limit(deadline.remaining() - reserve):
            estimate = next(estimates, None)
        if estimate is None:
            return
        yield estimate


def _exact_optimum(
    interior: Interior, estimates: Iterator[Estimate], stopping: StoppingRule, effort: Effort
) -> Iterator[Improvement]:
    """The optimum itself, if it can be recognised: at any cost when it was asked for, else if that is cheap."""
    program, tried = interior.program, list[Number]()
    for estimate in estimates:
        low, high = estimate.enclosure
        for value in _candidates(low, high, stopping):
            if value in tried:
                continue
            tried.append(value)
            digits = effort.digits if stopping.exact else 2 * estimate.depth + _CANDIDATE_DIGITS
            with suppress(Infeasible, NotFound, TooLarge):
                found = find_interior(program.with_objective_at(value), replace(effort, digits=digits))
                if found.faces:  # a definite solution would show that the value is not yet the optimum
                    solution = replace(found, faces=[*interior.faces, *found.faces]).solution(found.values)
                    yield Improvement(replace(solution, value=value), within_gap=True, optimal=True)
                    return
        if not stopping.exact and (not _is_cheap(program) or high - low < _RECOGNITION * _scale(low, high, stopping)):
            return


def _is_cheap(program: Program) -> bool:
    return len(program.rows) * sum(n * n for n in program.sizes) <= _CHEAP_ENTRIES


def _has_constant_objective(program: Program) -> bool:
    rows = replace(program, rows=[*program.rows, program.objective], right=[ZERO] * (len(program.rows) + 1))
    return len(independent_rows(rows)) == len(program.rows)


def _scale(low: fmpq, high: fmpq, stopping: StoppingRule) -> fmpq:
    """max(1, |optimum|), or less."""
    with ctx.workprec(_FINE_BITS):
        offset = rational(stopping.offset)
    return max(ONE, low + offset, -high - offset)


def _candidates(low: fmpq, high: fmpq, stopping: StoppingRule) -> Iterator[Number]:
    """Exact values in the interval that chance does not explain."""
    yield from (guess for guess in stopping.guesses if low <= guess <= high)
    with ctx.workprec(_FINE_BITS - int(min(0, log2(high - low)))):
        middle, error = rational(stopping.offset + (low + high) / 2), (high - low) / 2
    guess = recognise_algebraic(middle, error) if stopping.exact else recognise_rational(middle, error)
    if guess is not None:
        yield guess - stopping.offset


def _approach(interior: Interior, stopping: StoppingRule, effort: Effort) -> Iterator[Estimate]:
    """Ever more accurate estimates of the optimum, along the central path through the interior point."""
    start = interior.estimate or _identity_estimate(interior.program)
    frame, floats = start.frame, start.frame.floats
    # The method sets out from S = X^-1, which suits a cost of that size.
    size = float(np.linalg.norm(floats.layout.congruence(start.answer.factors, frame.cost)))
    frame = replace(frame, cost=frame.cost / size, cost_unit=(frame.cost_unit * size).mid())
    if frame.mixing is None:
        answer = first_answer(interior.program, replace(floats, cost=frame.cost), effort, _tolerance(frame, stopping))
        if answer is not None:
            yield Estimate(frame, answer)
    digits = effort.digits + max(0, -log2(stopping.gap) / _BITS_PER_DIGIT)
    estimate = run_stage(frame, start, _tolerance(frame, stopping))
    while estimate.answer.status is not Status.UNBOUNDED:
        yield estimate
        deadline.check()
        if estimate.depth > digits:
            raise NotFound(f"the optimum was not reached at {digits:.0f} digits")
        low, high = estimate.enclosure
        wanted = stopping.gap * _scale(low, high, stopping)
        frame = next_frame(estimate, with_cost=True)
        estimate = run_stage(
            frame, None, _tolerance(frame, stopping, wanted) if high - low > wanted / 2 else Tolerance()
        )
    raise Unbounded


def _tolerance(frame: Frame, stopping: StoppingRule, gap: fmpq | None = None) -> Tolerance:
    """In the frame's units, such that the enclosure is well within the gap. That is relative until it is known."""
    unit = rational(frame.cost_unit)
    absolute = float(min(ONE, (gap or stopping.gap) / _GAP_MARGIN / unit))
    with ctx.workprec(_ROUGH_BITS):
        offset = float(max(-_LARGEST_OFFSET, min(_LARGEST_OFFSET, rational(stopping.offset) / unit)))
    return (
        Tolerance(absolute)
        if gap
        else Tolerance(absolute, float(min(stopping.gap, _COARSEST_GAP) / _GAP_MARGIN), offset)
    )


def _identity_estimate(program: Program) -> Estimate:
    frame = Frame.first(program)
    identity = frame.floats.layout.identity()
    return Estimate(frame, Answer(Status.INTERIOR, identity, [], np.zeros(0), 1.0, 1.0))


def _round_near(interior: Interior, estimate: Estimate, gap: fmpq, offset: Number) -> list[Number] | None:
    """An exact point whose value is a short decimal within `gap` of the optimum.

    It lies on the segment from the estimate to the interior point, which keeps it away from the boundary.
    """
    program, (low, high) = interior.program, estimate.enclosure
    with stages.stage("rounding"), ctx.workprec(estimate.bits), suppress(*NUMERICAL_FAILURES):
        shift = rational(offset)
        value = shortest_decimal(high + shift, low + gap + shift) - offset
        if value >= dot(program.objective, interior.values):
            return list(interior.values)
        at_value = program.with_objective_at(value)
        if estimate.answer.system is None:
            near: Sequence[Number] = estimate.values
        else:
            # Rounding mends errors in the equations only if they are small beside the least eigenvalue.
            duality_gap = (high - low) / ENCLOSURE_GAPS
            share = duality_gap / (dot(program.objective, interior.values) - low)
            bits = tolerance_bits(margins(program, interior.values) or []) - log2(share)
            near = refined(estimate, fmpq(1, 2) ** int(bits + _REFINED_BITS))
        return round_and_project(at_value, _mix(program, near, interior.values, value))
    return None


def _mix(program: Program, near: Sequence[Number], far: Sequence[Number], value: Number) -> list[Number]:
    """The point between `near` and `far` at which the objective has about this value."""
    start, end = dot(program.objective, near), dot(program.objective, far)
    share = rational(enclose((value - start) / (end - start)))
    return [rational(x + (y - x) * share) for x, y in paced(zip(near, far))]
