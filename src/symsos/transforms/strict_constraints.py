"""Multiplies a statement by strict constraints.

Relaxations read > as >=, which can admit whole new components of points. The product vanishes on those.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from math import prod

from symsos.algebra.fields import Number
from symsos.groups.products import constraint_image
from symsos.problems.goal import Aim, Goal
from symsos.problems.proofs import Proof, TimesStrict
from symsos.transforms.transform import Transform


@dataclass(frozen=True)
class MultiplyByStrict(Transform):
    numbers: Sequence[int]

    @classmethod
    def apply(cls, goal: Goal) -> MultiplyByStrict | None:
        """By each strict constraint once, if the group permutes them."""
        system, group = goal.system, goal.group
        strict = [k for k in system.inequalities if system.constraints[k].relation == ">"]
        if not strict or group is None or goal.aim is not Aim.NONNEGATIVE:
            return None
        images = (constraint_image(system, k, group, g) for k in strict for g in group.generators)
        return cls.by(goal, strict) if all(image and image[0] in strict for image in images) else None

    @classmethod
    def by(cls, goal: Goal, numbers: Sequence[int]) -> MultiplyByStrict:
        """By the strict constraints with these numbers, which may repeat."""
        product = prod((goal.constraints[k].polynomial for k in numbers), start=goal.numerator)
        return cls(replace(goal, numerator=product), numbers)

    def lift_proof(self, proof: Proof, bound: Number) -> Proof:
        return TimesStrict(self.numbers, proof) if self.numbers else proof
