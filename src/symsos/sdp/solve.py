"""The entry points: exact solutions of a program."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from symsos.runtime import stages
from symsos.sdp.exact.feasibility import Effort, as_not_found, find_interior
from symsos.sdp.exact.optimum import Improvement, StoppingRule, improvements
from symsos.sdp.files.outside_solver import OutsideSolver
from symsos.sdp.presolve import eliminate_free
from symsos.sdp.program import Program, Solution


def feasible_point(program: Program, effort: Effort) -> Solution:
    """An exact solution of the largest rank, whatever its value. Raises Infeasible, NotFound or TooLarge."""
    return next(minimise(replace(program, objective={}), StoppingRule(), effort)).solution


def minimise(
    program: Program, stopping: StoppingRule, effort: Effort, outside_solver: OutsideSolver | None = None
) -> Iterator[Improvement]:
    """Ever better exact solutions, until the stopping rule is met or the effort is spent.

    `outside_solver` has the program written to a file, or an outside solution rounded in place of our own search.
    Raises Infeasible, Unbounded, NotFound or TooLarge, perhaps after yielding some.
    """
    with stages.stage("presolve"):
        elimination = eliminate_free(program)
    offset = elimination.offset
    with as_not_found():
        if outside_solver and (outside := outside_solver.write_and_read(elimination.program, offset)):
            yield Improvement(elimination.lift(outside.rounded()), within_gap=True)
            return
        stopping = replace(stopping, offset=offset, guesses=[guess - offset for guess in stopping.guesses])
        for step in improvements(find_interior(elimination.program, effort), stopping, effort):
            yield replace(step, solution=elimination.lift(step.solution))
