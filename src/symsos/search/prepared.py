"""A goal with its transforms applied, ready to be relaxed and searched for points."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property

from symsos.algebra.fields import Number
from symsos.points.explorer import Sample
from symsos.points.point_search import point_search
from symsos.problems.goal import Aim, Goal
from symsos.problems.options import Options
from symsos.problems.proofs import Point, Proof
from symsos.relaxations.gram_hierarchy import GramHierarchy
from symsos.relaxations.hierarchy import Hierarchy
from symsos.relaxations.levels import Shape
from symsos.relaxations.multipliers import MultiplierKind
from symsos.relaxations.relaxation import solve
from symsos.runtime import deadline, progress
from symsos.sdp.exact.feasibility import Effort
from symsos.sdp.exact.optimum import StoppingRule
from symsos.search.failures import RELAXATION_FAILURES, failed_by, no_proof
from symsos.search.outcomes import Bounded, Failed, Proved, Trial, Why
from symsos.transforms.registry import SIMPLIFICATIONS
from symsos.transforms.transform import Composition, Transform


class Prepared:
    """`before` leads from the user's goal to `goal`. Outcomes are lifted all the way back through it.

    Known zeros shrink the relaxations of a proof, but for a tiny one the look for them costs more than it saves.
    """

    def __init__(self, before: Transform, options: Options, uses_zeros: bool = True) -> None:
        self._uses_zeros = uses_zeros and before.goal.aim is Aim.NONNEGATIVE and before.goal.numerator.degree > 0
        self.before, self.goal, self.options = before, before.goal, options
        transforms = () if options.in_invariants else SIMPLIFICATIONS
        self.simplified = Composition.of(self.goal, [transform.apply for transform in transforms])
        self.points = point_search(self.simplified.goal)

    @staticmethod
    def alone(goal: Goal, options: Options, uses_zeros: bool = True) -> Prepared:
        """For a goal whose proofs the caller uses as they are."""
        return Prepared(Composition(goal, ()), options, uses_zeros)

    def then(self, step: Transform) -> Prepared:
        """With one more step before the simplifications."""
        return Prepared(Composition(step.goal, (self.before, step)), self.options)

    @cached_property
    def hierarchy(self) -> Hierarchy:
        goal = self.simplified.goal
        if self.options.in_invariants:
            from symsos.relaxations.pi_hierarchy import PiHierarchy

            return PiHierarchy(goal, self.options.theory)
        if goal.dimension:
            from symsos.relaxations.power_sums.hierarchy import PowerSumHierarchy

            return PowerSumHierarchy(goal, self.points.witness)
        return GramHierarchy(goal, self.points.witness)

    def shape_from(self, degree: int) -> Shape | None:
        """The first of at least this degree."""
        return next((shape for shape in self.hierarchy.shapes() if shape.degree >= degree), None)

    def lifted(self, sample: Sample) -> Sample | None:
        """From the search for points to the user's goal, with the value of the quotient."""
        point = self.simplified.lift_point(Point(sample.point, sample.counts))
        if point is None or not self.goal.is_defined_at(self.goal.values_at(point)):
            return None
        value, original = self.goal.quotient_at(point), self.before.lift_point(point)
        return Sample(original.coordinates, value, sample.is_exact, original.counts) if original else None

    def prove(self, shape: Shape, digits: float, level: int | None, purpose: str = "") -> Iterator[Proved | Failed]:
        """Tries each multiplier that suits the shape, until one gives a proof that the numerator is nonnegative."""
        kinds = self.hierarchy.multipliers(shape)
        if not kinds:
            yield no_proof(Trial(_description(shape, MultiplierKind.EVEN_POWER, level, purpose), level))
        for kind in kinds:
            outcome = self.prove_with(shape, kind, digits, level, purpose)
            yield outcome
            if isinstance(outcome, Proved) or outcome.why is Why.TOO_LARGE:
                return

    def prove_with(
        self, shape: Shape, kind: MultiplierKind, digits: float, level: int | None, purpose: str = ""
    ) -> Proved | Failed:
        outcome = next(self.optimise(shape, kind, StoppingRule(), digits, level, purpose))
        return Proved(outcome.trial, outcome.proof) if isinstance(outcome, Bounded) else outcome

    def optimise(
        self,
        shape: Shape,
        kind: MultiplierKind,
        stopping: StoppingRule,
        digits: float,
        level: int | None,
        purpose: str = "",
    ) -> Iterator[Bounded | Failed]:
        """Ever better bounds from one relaxation, and last why it stopped short, if it did."""
        trial = Trial(_description(shape, kind, level, purpose), level)
        # An outside solver sees the goal's own relaxation, and none of the side attempts.
        outside_solver = None if purpose else self.options.outside_solver
        try:
            zeros = self.points.zeros if self._uses_zeros else ()
            progress.report(trial.description)
            relaxation = self.hierarchy.relaxation(shape, kind, zeros)
            trial = Trial(
                trial.description, level, tuple(sorted(relaxation.sizes, reverse=True)), shape.pattern is not None
            )
            progress.report(f"{trial.description}, blocks up to {max(relaxation.sizes, default=0)}")
            for solved in solve(relaxation, stopping, Effort(self.options.oracle, digits), outside_solver):
                proof = self._lifted_proof(solved.proof, solved.bound)
                yield Bounded(trial, proof, solved.bound, solved.is_within_gap, solved.is_optimal, solved.proof)
        except RELAXATION_FAILURES as failure:
            yield failed_by(failure, trial)
        except deadline.OutOfTime as failure:
            yield failed_by(failure, trial)
            raise

    def _lifted_proof(self, proof: Proof, bound: Number) -> Proof:
        return self.before.lift_proof(self.simplified.lift_proof(proof, bound), bound)


def _description(shape: Shape, kind: MultiplierKind, level: int | None, purpose: str) -> str:
    parts = ["" if level is None else f"level {level}", purpose, f"degree {shape.degree}", shape.sparsity or kind.value]
    return ", ".join(filter(None, parts))
