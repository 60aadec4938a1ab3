"""The interface of a transform, and chains of them."""

from __future__ import annotations

import logging
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

from symsos.algebra.fields import Number
from symsos.problems.goal import Goal
from symsos.problems.proofs import Curve, Point, Proof

_log = logging.getLogger("symsos")


@dataclass(frozen=True)
class Transform:
    """One step from a goal to the simpler `goal`, with the way back.

    A subclass defines `apply`, and overrides each lift that it needs: by default they change nothing. Both
    problems have the same aim. Their quotients have the same sign at corresponding points and, unless the aim is
    NONNEGATIVE, the same value.
    """

    goal: Goal

    @classmethod
    def apply(cls, goal: Goal) -> Transform | None:
        """The step from this goal, or None if the transform does not apply to it."""
        raise NotImplementedError

    def lift_proof(self, proof: Proof, bound: Number) -> Proof:
        """From a proof of numerator - bound * denominator >= 0 for the simpler goal, one for the original."""
        return proof

    def lift_point(self, point: Point) -> Point | None:
        """The point of the original that a feasible point of the simpler goal stands for, if there is one."""
        return point

    def lift_curve(self, curve: Curve) -> Curve | None:
        """The same for a curve along which the quotient falls without limit."""
        return curve


@dataclass(frozen=True)
class Composition(Transform):
    """Transforms one after the other. The lifts run from the last to the first."""

    steps: Sequence[Transform]

    @staticmethod
    def of(goal: Goal, transforms: Iterable[Callable[[Goal], Transform | None]]) -> Composition:
        """Each `apply` is tried once, in order, on the result of those before it."""
        steps = []
        for apply in transforms:
            if (step := apply(goal)) is not None:
                _log.info("transform %s: %s", type(step).__name__, _sizes(step.goal))
                steps.append(step)
                goal = step.goal
        return Composition(goal, steps)

    def lift_proof(self, proof: Proof, bound: Number) -> Proof:
        for step in reversed(self.steps):
            proof = step.lift_proof(proof, bound)
        return proof

    def lift_point(self, point: Point) -> Point | None:
        for step in reversed(self.steps):
            if (lifted := step.lift_point(point)) is None:
                return None
            point = lifted
        return point

    def lift_curve(self, curve: Curve) -> Curve | None:
        for step in reversed(self.steps):
            if (lifted := step.lift_curve(curve)) is None:
                return None
            curve = lifted
        return curve


def _sizes(goal: Goal) -> str:
    if goal.dimension:
        return f"power sums of {goal.dimension} coordinates"
    order = f", a group of order {goal.group.order}" if goal.group else ""
    return f"degree {goal.numerator.degree} in {goal.variable_count} variables{order}"
