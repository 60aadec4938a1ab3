"""What is tried for a problem, and in which order."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass

from flint import fmpq

from symsos import clock
from symsos.algebra.fields import ONE, Number, magnitude
from symsos.algebra.polynomials import Polynomial
from symsos.certificates.model import Curve, Point, Proof
from symsos.groups.detection import detect
from symsos.groups.group import FiniteGroup, SignedGroup
from symsos.problem import Options, Problem
from symsos.relaxations.curves import falling_curve
from symsos.relaxations.gram import GramRelaxation, gram_relaxation
from symsos.relaxations.newton import TooLarge
from symsos.relaxations.points import Sample, counterexample, minimiser
from symsos.sdp.feasibility import Effort, NotFound
from symsos.sdp.optimum import Goal
from symsos.sdp.presolve import Infeasible, Unbounded
from symsos.sdp.solve import feasible_point, minimise, separating_multipliers

_WIDER_SEEDS = (1, 2, 3)


@dataclass
class Findings:
    """Filled in as the search goes, so that the best so far survives the time limit."""

    proof: Proof | None = None
    bound: Number | None = None
    is_optimal: bool = False  # the bound is the relaxation's optimum itself
    is_within_gap: bool = False
    sample: Sample | None = None
    group: FiniteGroup | None = None
    blocks: Sequence[int] | None = None
    level: int | None = None
    reason: str | None = None


class Search:
    def __init__(self, problem: Problem, options: Options) -> None:
        self.problem, self.options, self.polynomial = problem, options, problem.polynomial
        self.effort = Effort(options.oracle)
        self.found = Findings()

    def run(self) -> Findings:
        found = self.found
        try:
            with clock.stage("group"):
                found.group = self.problem.group or detect(self.polynomial)
            try:
                self._bound(found.group) if self.problem.wants_bound else self._prove(found.group)
            except (NotFound, TooLarge, Unbounded) as failure:
                found.reason = str(failure) or "the oracle found no optimum"
                self._refute()
            except Infeasible:
                found.reason = "it seems to be no sum of squares, and no counterexample was found"
                self._refute()
                if found.proof is None and self.options.level == 0:
                    self._separate(found.group)
        except clock.OutOfTime:
            found.reason = f"the time limit of {self.options.time_limit:g} s was reached; raise --time-limit"
        except MemoryError:
            found.reason = "the machine ran out of memory"
        return found

    def _relax(self, group: FiniteGroup) -> GramRelaxation:
        relaxation = gram_relaxation(self.polynomial, group, self.problem.wants_bound)
        self.found.blocks, self.found.level = sorted(relaxation.program.sizes, reverse=True), 0
        return relaxation

    def _prove(self, group: FiniteGroup) -> None:
        if not self._disprove(counterexample(self.polynomial)):
            relaxation = self._relax(group)
            self.found.proof = relaxation.proof(feasible_point(relaxation.program, self.effort))

    def _bound(self, group: FiniteGroup) -> None:
        found, gap = self.found, self.options.gap
        relaxation = self._relax(group)
        found.sample = minimiser(self.polynomial, gap)
        goal = Goal(gap, self.options.exact, [-found.sample.value] * found.sample.is_exact)
        for step in minimise(relaxation.program, goal, self.effort):
            found.proof, found.bound = relaxation.proof(step.solution), -step.solution.value
            found.is_optimal, found.is_within_gap = step.optimal, step.within_gap
        for seed in _WIDER_SEEDS:
            assert found.bound is not None
            if found.sample.value - found.bound > 2 * gap * max(ONE, magnitude(found.bound)):
                found.sample = min(found.sample, minimiser(self.polynomial, gap, seed), key=lambda sample: sample.value)

    def _disprove(self, sample: Sample | None) -> bool:
        if sample is not None:
            self.found.proof, self.found.sample = Point(sample.point), sample
        return sample is not None

    def _refute(self) -> None:
        """Look harder for a counterexample, or for a curve that shows that there is no bound."""
        if self.found.proof is not None:
            return
        if not self.problem.wants_bound and any(
            self._disprove(counterexample(self.polynomial, s)) for s in _WIDER_SEEDS
        ):
            return
        curve = falling_curve(self.polynomial)
        if curve is not None and self.problem.wants_bound:
            self.found.proof, self.found.sample = Curve(curve), None
        elif curve is not None:
            self._disprove(_negative_on(curve, self.polynomial))

    def _separate(self, group: FiniteGroup) -> None:
        """The functional is read off orbits of monomials, so it needs a group that permutes them."""
        signed = group if isinstance(group, SignedGroup) else detect(self.polynomial)
        relaxation = gram_relaxation(self.polynomial, signed, self.problem.wants_bound)
        with suppress(Infeasible, NotFound):
            self.found.proof = relaxation.functional(separating_multipliers(relaxation.program, self.effort))


def _negative_on(curve: Sequence[Polynomial], polynomial: Polynomial) -> Sample:
    t = fmpq(2)
    while (value := polynomial(point := [x([t, 1 / t]) for x in curve])) >= 0:
        t *= t
    return Sample(point, value)
