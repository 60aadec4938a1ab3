"""The relaxations of a goal in power sums."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from flint import fmpz

from symsos.algebra.fields import Number
from symsos.algebra.symmetric.power_sums import HIGHEST_POWER_SUM, degree_of
from symsos.problems.goal import Goal
from symsos.problems.proofs import Proof, SumOfSquares
from symsos.relaxations.hierarchy import Hierarchy, WitnessFinder
from symsos.relaxations.levels import Shape, step_cost
from symsos.relaxations.multipliers import MultiplierKind
from symsos.relaxations.power_sums.space import PowerSumSpace
from symsos.relaxations.power_sums.young_blocks import YoungBlocks
from symsos.relaxations.relaxation import SosRelaxation, Zeros
from symsos.runtime import stages
from symsos.runtime.sizes import TooLarge

_HIGHEST_DEGREE = 24  # past it, Young's symmetrisers alone have too many terms
_PER_TERM = 1e4  # averaging an entry exactly costs so much for each of its terms, which is most of the work


class PowerSumHierarchy(Hierarchy):
    def __init__(self, goal: Goal, find_witness: WitnessFinder) -> None:
        assert goal.dimension is not None
        self._system, self._find_witness = goal.system, find_witness
        self._blocks = YoungBlocks(goal.system, goal.dimension)
        self.degree = max(map(degree_of, goal.system.objectives))
        self.is_homogeneous = self._blocks.is_homogeneous
        self.is_affine = all(degree_of(c.polynomial) <= 1 for c in goal.constraints)

    def shapes(self) -> Iterator[Shape]:
        degrees = [degree_of(constraint.polynomial) for constraint in self._system.distinct]
        has_odd = any(d % 2 for d in degrees) or (bool(self._system.equations) and self._blocks.step == 1)
        lowest = self.degree if self.is_homogeneous else max(self.degree, min(degrees, default=0))
        return (Shape(_cost(d), d, d) for d in range(lowest, HIGHEST_POWER_SUM) if d % 2 == 0 or has_odd)

    def relaxation(self, shape: Shape, kind: MultiplierKind, zeros: Zeros = ()) -> SosRelaxation:
        if shape.degree > _HIGHEST_DEGREE:
            raise TooLarge(f"its degree is {shape.degree}, and power sums are practical up to degree {_HIGHEST_DEGREE}")
        with stages.stage("bases"):
            space = PowerSumSpace(self._blocks, shape.degree, shape.degree - self.degree if kind.is_searched else None)

        def finish(proof: SumOfSquares, _: Number) -> Proof:
            if kind is not MultiplierKind.WITNESSED or proof.multiplier is None:
                return proof
            witness = self._find_witness(space.average_of(proof.multiplier.squares))
            return replace(proof, multiplier=replace(proof.multiplier, witness=witness))

        return SosRelaxation(self._system, space, kind, self.even_power(shape), finish=finish)


def _cost(degree: int) -> float:
    """There is an equation for each partition up to the degree, and a block for each up to half of it."""
    equations, blocks = (sum(int(fmpz(d).partitions_p()) for d in range(top + 1)) for top in (degree, degree // 2))
    entries = blocks**3
    return step_cost(equations, entries, blocks) + _PER_TERM * entries * equations
