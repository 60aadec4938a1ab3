"""One relaxation of a goal: a semidefinite program, and the proofs that its solutions stand for."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Protocol

from symsos.algebra.fields import ONE, Number
from symsos.algebra.polynomials import Polynomial
from symsos.algebra.system import System
from symsos.problems.proofs import Proof, SumOfSquares
from symsos.relaxations.builder import Builder
from symsos.relaxations.multipliers import MultiplierKind
from symsos.relaxations.sos_identity import SosIdentity, Space
from symsos.runtime import stages
from symsos.runtime.sizes import check_blocks
from symsos.sdp.exact.feasibility import Effort
from symsos.sdp.exact.optimum import StoppingRule
from symsos.sdp.files.outside_solver import OutsideSolver
from symsos.sdp.presolve import Faces, on_faces, restrict
from symsos.sdp.program import Program, Solution
from symsos.sdp.solve import minimise

Zeros = Sequence[Sequence[Number]]


class Relaxation(Protocol):
    """If there is a bound, the program minimises minus the bound."""

    @property
    def sizes(self) -> Sequence[int]:
        """Those of the blocks before facial reduction. They are known before the program is built."""

    @property
    def program(self) -> Program: ...

    def proof(self, solution: Solution) -> Proof: ...


@dataclass(frozen=True)
class Solved:
    """A proof of a bound, which is 0 where none was asked for."""

    proof: Proof
    bound: Number
    is_within_gap: bool  # of the relaxation's optimum
    is_optimal: bool


def solve(
    relaxation: Relaxation, stopping: StoppingRule, effort: Effort, outside_solver: OutsideSolver | None = None
) -> Iterator[Solved]:
    """Ever better proofs. Raises Infeasible, Unbounded, NotFound or TooLarge, perhaps after yielding some."""
    for step in minimise(relaxation.program, stopping, effort, outside_solver):
        with stages.stage("program"):
            proof = relaxation.proof(step.solution)
        yield Solved(proof, -step.solution.value, step.within_gap, step.optimal)


@dataclass(frozen=True)
class SosRelaxation:
    """One identity for the system. `finish` makes its proof, with the bound, into one for the goal."""

    system: System
    space: Space
    kind: MultiplierKind
    even_power: int = 0
    factor: Polynomial | None = None  # the fixed part of the multiplier, if that is not 1
    zeros: Zeros = ()
    finish: Callable[[SumOfSquares, Number], Proof] = lambda proof, _: proof

    @property
    def sizes(self) -> list[int]:
        return [cone.size for cone in (*self.space.multiplier_cones, *self.space.cones)]

    @cached_property
    def _built(self) -> tuple[SosIdentity, Program]:
        check_blocks(self.sizes)
        with stages.stage("program"):
            builder = Builder()
            bounds = [] if self.system.unit is None else [(builder.unknown(), self.system.unit)]
            identity = SosIdentity(builder, self.space, self.system, bounds, self.kind, self.factor, self.even_power)
            return identity, builder.program([(bound, -ONE) for bound, _ in bounds])

    @property
    def identity(self) -> SosIdentity:
        return self._built[0]

    @cached_property
    def _faces(self) -> Faces | None:
        if not self.zeros:
            return None
        faces = self.identity.faces_at(self.zeros)
        return [faces.get(index) for index in range(len(self.sizes))]

    @cached_property
    def program(self) -> Program:
        whole = self._built[1]
        with stages.stage("presolve"):
            return restrict(whole, self._faces) if self._faces else whole

    def proof(self, solution: Solution) -> Proof:
        whole = on_faces(solution, self._faces) if self._faces else solution
        return self.finish(self.identity.proof(whole), -solution.value)
