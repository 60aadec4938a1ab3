"""What is tried for a problem, and in which order. `Search.climb` is the whole policy."""

from __future__ import annotations

import heapq
import time
from abc import ABC, abstractmethod
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from functools import cached_property
from itertools import islice
from math import prod

from flint import ctx

from symsos import clock
from symsos.algebra.approximate import log2, rational
from symsos.algebra.fields import ONE, ZERO, Number, magnitude
from symsos.algebra.polynomials import Polynomial
from symsos.algebra.recognition import shortest_decimal
from symsos.certificates.model import Contradiction, Margin, Point, Scaled
from symsos.groups.detection import detect
from symsos.groups.group import SignedGroup
from symsos.problem import Options, Problem
from symsos.relaxations.attempt import FAILURES, Relaxations, Step
from symsos.relaxations.denominators import Denominator
from symsos.relaxations.findings import Findings
from symsos.relaxations.levels import Shape
from symsos.relaxations.limits import TooLarge
from symsos.relaxations.points import Explorer, Sample
from symsos.relaxations.power_sums.points import SymmetricExplorer
from symsos.relaxations.power_sums.relaxations import SymmetricRelaxations
from symsos.relaxations.power_sums.symmetric import Coordinates, in_power_sums
from symsos.relaxations.settings import InPowerSums, InVariables, Setting
from symsos.relaxations.signs import Reduced, reduce_fraction
from symsos.relaxations.system import System
from symsos.sdp.feasibility import Effort, NotFound
from symsos.sdp.optimum import Goal
from symsos.sdp.presolve import Infeasible, Unbounded

_FIRST_DIGITS, _MOST_DIGITS = 30, 1000
_IDLE_LEVELS = 2
_LOOKS = 3  # wider searches for points, of which each waits until the relaxations have had more time


AnyRelaxations = Relaxations | SymmetricRelaxations


def search(problem: Problem, options: Options) -> Findings:
    found = Findings()
    try:
        (Proving if problem.relation == ">=" else Bounding)(problem, options, found).climb()
    except clock.OutOfTime:
        found.reason = f"the time limit of {options.time_limit:g} s was reached; raise --time-limit"
    except MemoryError:
        found.reason = "the machine ran out of memory"
    if problem.relation and found.bound is not None:
        near = "0" if not found.bound else "0 or just above it" if found.is_sharp else "at most 0, as far as was proved"
        reason = f"a strict proof needs a positive lower bound, and the difference's best is {near}; try >= or <="
        return replace(found, proof=None, bound=None, sample=None, reason=reason)
    return found


class Search(ABC):
    def __init__(self, problem: Problem, options: Options, found: Findings) -> None:
        self.problem, self.options, self.found = problem, options, found
        self.fraction = (
            Reduced(problem.numerator, problem.denominator)
            if problem.rows
            else reduce_fraction(problem.numerator, problem.denominator, problem.constraints)
        )
        unit = None if problem.relation == ">=" else self.fraction.denominator
        self.system = System(self.fraction.numerator, problem.constraints, unit, problem.rows)
        with clock.stage("group"):
            self.setting = self._choose_setting()
        self.relaxations = self.setting.relaxations(self.system)
        self.explorer = self.setting.explorer(self.system)

    def _choose_setting(self) -> Setting:
        problem = self.problem
        if problem.claim.dimension:
            return InPowerSums(Coordinates(problem.claim.dimension))
        group = self.found.group = problem.group or self.detected_group()
        if (
            problem.denominator.degree == 0
            and not problem.divisors.found
            and (symmetric := in_power_sums(self.system, group))
        ):
            self.system = symmetric[0]
            return InPowerSums(symmetric[1])
        return InVariables(group, problem.is_defined_at)

    def climb(self) -> None:
        """Look for points first, as they are cheap. Then take the relaxations by predicted cost, with a wider look
        at points now and then. One that stays undecided comes back later, at a higher cost and precision."""
        start, looks = time.perf_counter(), 0
        if self.look(0):
            return
        undecided: list[tuple[float, int, Shape, float]] = []
        for level, shape, digits in self._schedule(undecided):
            try:
                if self._is_empty(shape, digits) or self.attempt(level, shape, Effort(self.options.oracle, digits)):
                    return
            except (Infeasible, Unbounded):
                self.found.reason = f"level {level} seems to hold no proof, and no counterexample was found"
            except NotFound as failure:
                self.found.reason = f"at level {level}, {failure}"
                if digits < _MOST_DIGITS:
                    heapq.heappush(undecided, (shape.cost * digits / 4, level, shape, 3 * digits))
            except TooLarge as failure:
                self.found.reason = f"level {level} is too large: {failure}"
                break
            while looks < _LOOKS and time.perf_counter() - start > self.patience * 4**looks:
                looks += 1
                if self.look(looks):
                    return
            if looks == _LOOKS and self.is_futile(level):
                return
        if not any(map(self.look, range(looks + 1, _LOOKS + 1))):
            self._separate()

    def _schedule(self, undecided: list[tuple[float, int, Shape, float]]) -> Iterator[tuple[int, Shape, float]]:
        levels, fixed = enumerate(self.relaxations.shapes()), self.options.level
        if fixed is not None:
            yield from ((level, shape, _MOST_DIGITS / 2) for level, shape in islice(levels, fixed, fixed + 1))
            undecided.clear()
            return
        for level, shape in levels:
            while undecided and undecided[0][0] <= shape.cost:
                yield heapq.heappop(undecided)[1:]
            yield level, shape, _FIRST_DIGITS

    patience = 0.4  # seconds of relaxations before the first wider look

    @abstractmethod
    def look(self, seed: int) -> bool:
        """Search for points. True if that settles the problem."""

    @abstractmethod
    def attempt(self, level: int, shape: Shape, effort: Effort) -> bool:
        """Solve one relaxation. True if that settles the problem."""

    def is_futile(self, level: int) -> bool:
        return False

    def detected_group(self) -> SignedGroup:
        system = self.system
        fixed = system.objectives + [self.problem.denominator] * bool(system.rows)
        return detect(fixed, list(system.inequalities.values()), list(system.equations.values()))

    def prove(
        self,
        relaxations: AnyRelaxations,
        explorer: Explorer | SymmetricExplorer,
        level: int,
        shape: Shape,
        effort: Effort,
    ) -> Step:
        zeros = self.setting.zeros(explorer)
        try:
            return next(
                relaxations.solve(
                    shape, relaxations.searched_denominator(shape), Goal(), effort, zeros, self.options.exchange
                )
            )
        finally:
            if self.found.proof is None:
                self.found.level, self.found.blocks = level, relaxations.blocks

    def refute(self, sample: Sample | None) -> bool:
        if sample is not None:
            sample = self.true_value(sample)
            self.found.proof, self.found.bound, self.found.sample = Point(sample.point, sample.counts), None, sample
        return sample is not None

    def true_value(self, sample: Sample) -> Sample:
        sample, values = self.setting.in_problem(sample, self.problem.numerator.count)
        return replace(sample, value=self.problem.numerator(values) / self.problem.denominator(values))

    @cached_property
    def _contradictions(self) -> tuple[AnyRelaxations, Iterator[Shape]]:
        relaxations = self.setting.relaxations(
            System(Polynomial.constant(-1, self.system.count), self.system.constraints)
        )
        return relaxations, relaxations.shapes()

    def _is_empty(self, shape: Shape, digits: float) -> bool:
        """If no feasible point has turned up, try to derive -1 >= 0 up to this degree."""
        relaxations, shapes = self._contradictions if self.explorer.seems_infeasible() else (self.relaxations, iter(()))
        for own in shapes:
            with suppress(*FAILURES):
                step = next(relaxations.solve(own, Denominator.NONE, Goal(), Effort(self.options.oracle, digits)))
                self.found.proof, self.found.bound = Contradiction(step.proof), None
                self.found.blocks, self.found.level = relaxations.blocks, self.found.level or 0
                return True
            if own.degree >= max(shape.degree, *(c.polynomial.degree + 1 for c in self.system.constraints)):
                break
        return False

    def _separate(self) -> None:
        """The functional is read off orbits of monomials, so it needs a group that permutes them."""
        is_plain = not self.problem.constraints and not self.problem.divisors.found and self.problem.relation != ">"
        is_plain = is_plain and bool(self.problem.relation or not self.problem.rows)
        if self.options.level == 0 and is_plain and self.found.proof is None and (group := self.found.group):
            system = System(self.problem.numerator, (), None if self.problem.relation else self.problem.denominator)
            signed = group if isinstance(group, SignedGroup) else self.detected_group()
            with suppress(*FAILURES):
                self.found.proof = Relaxations(system, signed).separate(Effort(self.options.oracle))


class Proving(Search):
    def look(self, seed: int) -> bool:
        if self.refute(self.explorer.counterexample(seed)):
            return True
        falling = self.setting.escape(self.system) if seed == 1 and not self.problem.divisors.found else None
        return falling is not None and self.refute(falling[1])

    def attempt(self, level: int, shape: Shape, effort: Effort) -> bool:
        try:
            step = self.prove(self.relaxations, self.explorer, level, shape, effort)
            self.found.proof = self.fraction.proof(step.proof, ZERO)
        except (Infeasible, NotFound):
            if not self._strict or self.system.is_affine:
                raise
            # Read as >=, strict constraints can admit whole new components. Their product vanishes there.
            factor = prod(
                (self.system.constraints[k].polynomial for k in self._strict[1:]),
                start=self.system.constraints[self._strict[0]].polynomial,
            )
            system = self.system.with_polynomial(self.system.polynomial * factor)
            scaled = self.setting.relaxations(system)
            own = next(s for s in scaled.shapes() if s.degree >= shape.degree)
            step = self.prove(scaled, Explorer(system), level, own, effort)
            fraction = replace(self.fraction, numerator=system.polynomial)
            self.found.proof = Scaled(self._strict, fraction.proof(step.proof, ZERO))
        return True

    @cached_property
    def _strict(self) -> list[int]:
        if not isinstance(self.setting, InVariables):
            return []
        group = self.setting.group
        strict = [k for k in self.system.inequalities if self.system.constraints[k].relation == ">"]
        images = (self.system.image_of(k, group, g) for k in strict for g in group.generators)
        return strict if all(image and image[0] in strict for image in images) else []


class Bounding(Search):
    """Also proves strict statements, by a positive bound."""

    patience = 0.0

    def look(self, seed: int) -> bool:
        found, is_polynomial = self.found, self.fraction.denominator.degree == 0
        if self.problem.relation and self.refute(self._explorer_at(ZERO).counterexample(seed, strict=True)):
            return True
        if is_polynomial:
            self._offer(self.explorer.minimiser(self.options.gap, seed))
        for _ in range(0 if is_polynomial else 3):  # Dinkelbach's iteration for the least quotient
            level = found.sample.value if found.sample else found.bound or ZERO
            self._offer(self._explorer_at(level).minimiser(self.options.gap, seed))
        if seed == 1 and found.bound is None and is_polynomial and (falling := self.setting.escape(self.system)):
            found.proof, found.sample = falling[0], None
            return not self.problem.relation or self.refute(falling[1])
        return self._is_settled()

    def _explorer_at(self, bound: Number) -> Explorer | SymmetricExplorer:
        return self.setting.explorer(self.system.at_bound(bound))

    def _offer(self, sample: Sample | None) -> None:
        if (
            sample
            and (sample := self.true_value(sample))
            and (not self.found.sample or sample.value < self.found.sample.value)
        ):
            self.found.sample = sample

    def _is_settled(self) -> bool:
        found = self.found
        if found.bound is None:
            return False
        if found.sample:
            found.is_sharp = found.sample.value - found.bound <= self._slack(found.bound) * 101 / 100
        if self.problem.relation and found.bound > 0 and found.proof:
            found.proof, found.bound, found.sample = Margin(found.bound, found.proof), None, None
            return True
        return found.is_sharp

    def is_futile(self, level: int) -> bool:
        """An infimum that is not attained meets no point, and an infinite one no bound."""
        found, sample = self.found, self.found.sample
        if found.bound is None:
            found.reason = "it seems to have no lower bound, but no curve was found that shows it"
            return level >= 3 * _IDLE_LEVELS and sample is not None and sample.value < -(10**4) and not sample.is_exact
        found.reason = "higher levels bring no gain, so it may be an infimum that is not attained"
        is_near = sample is None or sample.value - found.bound < max(ONE, magnitude(found.bound)) / 10**4
        return is_near and found.is_within_gap and level >= (found.level or 0) + _IDLE_LEVELS

    def _slack(self, value: Number) -> Number:
        return self.options.gap * max(ONE, magnitude(value))

    def attempt(self, level: int, shape: Shape, effort: Effort) -> bool:
        """A bound multiplies the denominator, so only a fixed one can be optimised. With a point to aim at,
        a searched denominator can prove the bound that the point suggests."""
        relaxations, found = self.relaxations, self.found
        is_lifted = shape.degree > relaxations.degree
        if self.system.distinct or not is_lifted or level == 0:
            with suppress(*(FAILURES[:-1] if is_lifted else ())):
                if self._optimise(level, shape, Denominator.NONE, effort):
                    return True
        if is_lifted and found.sample and self.options.level is None:
            with suppress(Infeasible, NotFound):
                self._aim(level, shape, effort, found.sample)
            if self._is_settled():
                return True
        is_fixable = is_lifted and (shape.degree - relaxations.degree) % 2 == 0 and relaxations.can_fix_denominator
        if is_fixable and (found.bound is None or not self.system.distinct):
            return self._optimise(level, shape, Denominator.FIXED, effort)
        return False

    def _optimise(self, level: int, shape: Shape, denominator: Denominator, effort: Effort) -> bool:
        sample, effort = self.found.sample, replace(effort, digits=max(effort.digits, 400 * self.options.exact))
        goal = Goal(self.options.gap, self.options.exact, [-sample.value] if sample and sample.is_exact else [])
        try:
            for step in self.relaxations.solve(shape, denominator, goal, effort, (), self.options.exchange):
                self._keep(step, level, self.relaxations)
                if self.problem.relation and step.bound > 0:
                    break
        finally:
            if self.found.proof is None:
                self.found.level, self.found.blocks = level, self.relaxations.blocks
        return self._is_settled()

    def _aim(self, level: int, shape: Shape, effort: Effort, sample: Sample) -> None:
        with ctx.workprec(128 - int(min(0, log2(self.options.gap)))):
            value, slack = rational(sample.value), rational(self._slack(sample.value))
        targets = [sample.value] * sample.is_exact + [shortest_decimal(value - slack * 9 / 10, value - slack / 2)]
        for target in targets:
            with suppress(Infeasible, NotFound):
                relaxations = self.setting.relaxations(self.system.at_bound(target))
                own = next(s for s in relaxations.shapes() if s.degree >= shape.degree)
                step = self.prove(relaxations, self._explorer_at(target), level, own, effort)
                return self._keep(Step(step.proof, target, True, target == sample.value), level, relaxations)
        return None

    def _keep(self, step: Step, level: int, relaxations: AnyRelaxations) -> None:
        found = self.found
        if found.bound is None or step.bound > found.bound or (step.bound == found.bound and level == found.level):
            found.proof, found.bound = self.fraction.proof(step.proof, step.bound), step.bound
            found.is_optimal, found.is_within_gap = step.optimal, step.within_gap
            found.level, found.blocks = level, relaxations.blocks
