"""Finds the smallest face that holds a program's solutions, and an exact point inside it."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np
from flint import fmpq

from symsos import clock
from symsos.algebra.fields import Field, Number, join
from symsos.sdp.faces import ALL_FACES, candidate_faces, faces_over, larger_field, ranges
from symsos.sdp.frames import Estimate, Frame, refined
from symsos.sdp.interior_point import interior_point
from symsos.sdp.oracle import Oracle, Status
from symsos.sdp.presolve import Faces, Infeasible, forced_faces, independent_rows, on_faces, restrict, with_rows
from symsos.sdp.program import Block, Program, Solution, dot
from symsos.sdp.rounding import margins, round_and_project, tolerance_bits

_FIELD_DIGITS = 40  # from here on, a face that has no solution over the field is sought over a larger one


class NotFound(Exception):
    """The search gave up; the message says where."""


@dataclass(frozen=True)
class Effort:
    """`oracle` gets the first try at each program; `digits` limits how far mu is reduced."""

    oracle: Oracle | None = None
    digits: float = 400.0


@dataclass(frozen=True)
class Interior:
    """A definite point of `program`, which is the original one restricted to each of `faces` in turn."""

    program: Program
    values: Sequence[Number]
    estimate: Estimate | None = None
    faces: Sequence[Faces] = ()

    def solution(self, values: Sequence[Number]) -> Solution:
        """Any point of the restricted program as a solution of the original."""
        blocks = [Block(matrix) for matrix in self.program.matrices(values)]
        solution = Solution(blocks, [], dot(self.program.objective, values))
        for faces in reversed(self.faces):
            solution = on_faces(solution, faces)
        return solution


def find_interior(program: Program, effort: Effort) -> Interior:
    """Raises Infeasible or NotFound. The program has no free variables."""
    with clock.stage("presolve"):
        faces = forced_faces(program)
        program = program if faces else with_rows(program, independent_rows(program))
    if faces:
        return _within(program, faces, effort)
    if not program.rows:
        return Interior(program, [fmpq(int(i == j)) for _, i, j in program.places])
    refuted: list[Faces] = []
    earlier = None
    for estimate in follow_path(program, effort):
        if estimate.answer.status is Status.INFEASIBLE:
            raise Infeasible
        if estimate.answer.status is Status.INTERIOR and (values := round_estimate(estimate)):
            return Interior(program, values, estimate)
        for faces in _guesses(program.number_field, earlier, estimate):
            if faces not in refuted:
                try:
                    # A wrong guess must not cost more than looking closer would.
                    return _within(program, faces, replace(effort, digits=min(effort.digits, estimate.depth + 10)))
                except Infeasible:
                    refuted.append(faces)
                except NotFound:
                    pass
        earlier = estimate
    raise NotFound(f"no exact solution was recognised at {effort.digits:.0f} digits")


def _within(program: Program, faces: Faces, effort: Effort) -> Interior:
    with clock.stage("presolve"):
        restricted = restrict(program, faces)
    inner = find_interior(restricted, effort)
    return replace(inner, faces=[faces, *inner.faces])


def _guesses(field: Field, earlier: Estimate | None, estimate: Estimate) -> Iterator[Faces]:
    if estimate.answer.status is not Status.PROGRESS:
        return
    yield from candidate_faces(estimate, field)
    if earlier and earlier.depth > _FIELD_DIGITS and (larger := larger_field(field, earlier, estimate)):
        yield faces_over(join(larger, field), ranges(estimate, ALL_FACES), estimate)


def follow_path(program: Program, effort: Effort) -> Iterator[Estimate]:
    """Ever more accurate estimates of a feasible point of the largest rank."""
    with clock.stage("presolve"):
        frame = Frame.first(program)
    if effort.oracle is not None:
        try:
            with clock.stage("oracle"):
                answer = effort.oracle(frame.floats)
            # Only our own method's word is taken for infeasibility.
            if answer.status is not Status.INFEASIBLE:
                yield Estimate(frame, answer)
        except np.linalg.LinAlgError:
            pass
    while True:
        estimate = run_stage(frame)
        yield estimate
        clock.check()
        if estimate.depth >= effort.digits:
            return
        frame = estimate.next_frame(with_cost=False)


def run_stage(frame: Frame, start: Estimate | None = None, gap: float | None = None) -> Estimate:
    """One run in doubles: for a feasible point or, given a gap, for the optimum."""
    clock.report(
        f"blocks up to {max(frame.program.sizes)}, {len(frame.program.rows)} equations: {frame.depth:.0f} digits"
    )
    floats = frame.floats if gap is None else replace(frame.floats, cost=frame.cost)
    try:
        with clock.stage("oracle"):
            answer = interior_point(floats, start.answer.factors if start else None, gap or 0.0)
    except (np.linalg.LinAlgError, FloatingPointError):
        raise NotFound("the equations are too ill-conditioned for the oracle") from None
    # A run that stalls must still count, or the search would never end.
    return Estimate(frame, replace(answer, progress=min(answer.progress, 0.1)))


def round_estimate(estimate: Estimate) -> list[Number] | None:
    program = estimate.frame.program
    with clock.stage("rounding"):
        if (found := margins(program, estimate.values)) is None:
            return None
        if max(one.bits for one in found) < 20 and (values := round_and_project(program, estimate.values)):
            return values
        try:
            values = refined(estimate, fmpq(1, 2) ** int(tolerance_bits(found) + 20))
        except np.linalg.LinAlgError:
            return None
        return round_and_project(program, values)
