"""The form of Gatermann and Parrilo's Algorithm II, as a hierarchy with one level."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice

from symsos.invariants.theory import Theory
from symsos.problems.goal import Goal
from symsos.relaxations.hierarchy import Hierarchy
from symsos.relaxations.levels import Shape, ladder
from symsos.relaxations.multipliers import MultiplierKind
from symsos.relaxations.pi_identity import PiRelaxation
from symsos.relaxations.relaxation import Zeros


class PiHierarchy(Hierarchy):
    def __init__(self, goal: Goal, theory: Theory | None) -> None:
        assert goal.group is not None
        self._system, self._theory = goal.system, theory or Theory.for_one_problem(goal.group)
        self.degree, self.is_homogeneous, self.is_affine = self._system.degree, self._system.is_homogeneous, True

    def shapes(self) -> Iterator[Shape]:
        return islice(ladder(self._system), 1)

    def relaxation(self, shape: Shape, kind: MultiplierKind, zeros: Zeros = ()) -> PiRelaxation:
        return PiRelaxation(self._system.polynomial, self._theory, self._system.unit is not None, zeros)
