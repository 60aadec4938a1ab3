"""What the search asks about the points of a goal, and the answers for one in its own variables."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from typing import Protocol

from flint import fmpq

from symsos.algebra.fields import Number
from symsos.algebra.polynomials import Polynomial
from symsos.algebra.system import Fact, System
from symsos.points.escapes import escape, negative_point
from symsos.points.explorer import Explorer, Sample, Values
from symsos.points.hints import closer_point, sparse_moments, suggested_points
from symsos.points.looks import Look
from symsos.points.sparse_explorer import SparseExplorer, is_sparse
from symsos.points.witness import witness
from symsos.problems.goal import Aim, Goal
from symsos.problems.proofs import Curve, Point, Proof, SumOfSquares

_MOST_ZEROS = 300  # each costs an exact evaluation of every basis, and any subset gives a valid face


class PointSearch(Protocol):
    """All points are exact and feasible."""

    @property
    def zeros(self) -> Sequence[Sequence[Number]]:
        """Some points at which the numerator vanishes, with their images under the group."""

    def counterexample(self, look: Look, strict: bool = False) -> Sample | None:
        """A point where the numerator is negative or, if `strict`, zero."""

    def minimisers(self, gap: fmpq, look: Look, guide: Proof | None = None) -> Iterator[Sample]:
        """Points where the quotient is low; for the aim NONNEGATIVE, the numerator.

        The proof of a sharp bound can guide the search."""

    def escape(self) -> tuple[Curve, Sample] | None:
        """A curve along which the quotient falls without limit, and a negative point on it."""

    def seems_infeasible(self) -> bool:
        """Whether the constraints seem to have no point, even with > read as >=."""

    def seems_only_a_boundary(self) -> bool:
        """Whether strict constraints might rule out all the points that weak ones allow."""

    def witness(self, multiplier: Polynomial) -> Point:
        """A point where the multiplier is positive, under affine constraints. Raises NotFound."""


def point_search(goal: Goal) -> PointSearch:
    if goal.dimension:
        from symsos.points.symmetric_explorer import SymmetricExplorer

        return SymmetricExplorer(goal.system, goal.dimension)
    return _InVariables(goal)


def _explorer(system: System, is_allowed: Callable[[Values], bool]) -> Explorer:
    return SparseExplorer(system, is_allowed) if is_sparse(system) else Explorer(system, is_allowed)


class _InVariables:
    def __init__(self, goal: Goal) -> None:
        self._goal, self._explorer = goal, _explorer(goal.system, goal.is_defined_at)

    @cached_property
    def zeros(self) -> list[Sequence[Number]]:
        group, points = self._goal.group, list[Sequence[Number]]()
        substitutions = [group.images(g) for g in group.generators] if group else []
        seen: set[str] = set()  # text hashes far faster than exact numbers do

        def add(point: Sequence[Number]) -> None:
            if str(point) not in seen:
                seen.add(str(point))
                points.append(point)

        for zero in self._explorer.zeros:
            add(zero)
        for point in points:
            for forms in substitutions:
                if len(points) < _MOST_ZEROS:
                    add([form(point) for form in forms])
        return points

    def counterexample(self, look: Look, strict: bool = False) -> Sample | None:
        return self._explorer.counterexample(look, strict)

    def minimisers(self, gap: fmpq, look: Look, guide: Proof | None = None) -> Iterator[Sample]:
        if self._goal.aim is not Aim.NONNEGATIVE and self._goal.denominator.degree > 0:
            if not self._goal.matrix_size and (sample := self._least_quotient(gap, look)):
                yield sample
            return
        if isinstance(guide, SumOfSquares) and not look.is_quick:
            suggest = sparse_moments if isinstance(self._explorer, SparseExplorer) else suggested_points
            self._explorer.hints = list(suggest(guide, self._goal.variable_count))
        if sample := self._explorer.minimiser(gap, look):
            yield sample
            if closer := closer_point(self._explorer, sample, gap):
                yield closer

    def _least_quotient(self, gap: fmpq, look: Look) -> Sample | None:
        """With a variable for the reciprocal, which keeps descents from the common zeros of both sides."""
        *x, reciprocal = Polynomial.variables(self._goal.variable_count + 1)
        wider = self._goal.system.substitute(x, reciprocal.variable_count)
        above, below = wider.objectives
        lifted = System(above * reciprocal, [*wider.constraints, Fact(below * reciprocal - 1, "=")], reciprocal**0)
        sample = _explorer(lifted, lambda point: self._goal.is_defined_at(point[:-1])).minimiser(gap, look)
        return sample and replace(sample, point=sample.point[:-1])

    def escape(self) -> tuple[Curve, Sample] | None:
        explorer = self._explorer
        curve = explorer.escape() if isinstance(explorer, SparseExplorer) else escape(explorer)
        return None if curve is None else (Curve(curve), negative_point(self._goal.system, curve))

    def seems_infeasible(self) -> bool:
        return self._explorer.seems_infeasible()

    def seems_only_a_boundary(self) -> bool:
        return any(c.relation == ">" for c in self._goal.constraints) and not self._explorer.has_feasible_sample

    def witness(self, multiplier: Polynomial) -> Point:
        return Point(witness(self._goal.system, multiplier))
