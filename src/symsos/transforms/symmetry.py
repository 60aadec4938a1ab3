"""Gives a goal its group."""

from __future__ import annotations

from dataclasses import replace

from symsos.groups.detection import detect
from symsos.groups.group import SignedGroup
from symsos.problems.goal import Goal
from symsos.runtime import stages
from symsos.transforms.transform import Transform


class DetectSymmetry(Transform):
    """Proofs name their generators themselves, so there is nothing to lift."""

    @classmethod
    def apply(cls, goal: Goal) -> DetectSymmetry | None:
        if goal.group is not None or goal.dimension:
            return None
        group = signed_symmetry(goal) if goal.uses_symmetry else SignedGroup(goal.variable_count)
        return cls(replace(goal, group=group))


def signed_symmetry(goal: Goal) -> SignedGroup:
    """All signed permutations of the variables that preserve the goal."""
    system = goal.system
    fixed = [*system.objectives, goal.denominator] if goal.matrix_size else system.objectives
    with stages.stage("group"):
        return detect(fixed, list(system.inequalities.values()), list(system.equations.values()))
