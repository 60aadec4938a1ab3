"""Homogeneity that an equation hides: with a + b + c = 3, the form (a + b + c)/3 can stand for 1."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from math import comb

from symsos.algebra.fields import ONE, Number
from symsos.algebra.polynomials import Polynomial
from symsos.algebra.system import Fact
from symsos.problems.goal import Aim, Goal
from symsos.problems.proofs import Curve, Point, Proof, Squares, SumOfSquares
from symsos.transforms.transform import Transform

_MOST_EXPONENTS = 10**7  # in all terms of the form's highest power; only a sparse relaxation reaches beyond


@dataclass(frozen=True)
class Homogenise(Transform):
    """In the new goal all is homogeneous, and equation `number` has become `one` >= 0, or 0 >= 0 if that is implied.

    Its proofs may use a power of `one` where the multiplier has a constant, to fill up their degree.
    """

    original: Goal
    number: int
    one: Polynomial

    @classmethod
    def apply(cls, goal: Goal) -> Homogenise | None:
        """By the equation of least degree that reads form = constant, is invariant, and fits every other degree."""
        system, group = goal.system, goal.group
        # No square has an odd degree, and then only the equation's lower terms can make up for that.
        has_odd_constraint = any(c.polynomial.degree % 2 for c in system.constraints)
        if group is None or (system.degree % 2 and not has_odd_constraint):
            return None
        for number, equation in sorted(system.equations.items(), key=lambda item: item[1].degree):
            constant = equation.constant_term
            if not constant or equation.degree == 0:
                continue
            one = (equation - constant) * (-ONE / constant)
            if comb(len(one) + system.degree // equation.degree, len(one)) * one.variable_count > _MOST_EXPONENTS:
                continue
            is_invariant = one.is_homogeneous and all(group.apply(g, one) == one for g in group.generators)
            if is_invariant and (homogeneous := _homogeneous(goal, number, one)):
                return cls(homogeneous, goal, number, one)
        return None

    def lift_proof(self, proof: Proof, bound: Number) -> Proof:
        """Setting `one` to 1 changes the identity by a multiple of the equation, which joins its ideal."""
        assert isinstance(proof, SumOfSquares)

        def without_one(blocks: Sequence[Squares]) -> list[Squares]:
            return [replace(block, given=tuple(k for k in block.given if k != self.number)) for block in blocks]

        multiplier = proof.multiplier and replace(proof.multiplier, squares=without_one(proof.multiplier.squares))
        lifted = replace(proof, squares=without_one(proof.squares), multiplier=multiplier)
        constraints = [constraint.polynomial for constraint in self.original.constraints]
        residual = lifted.residual(self.original.at_bound(bound).numerator, constraints)
        cofactor = (residual - self._homogeneous_residual(proof, bound)).divided_by(constraints[self.number])
        return replace(lifted, ideal=[*lifted.ideal, (self.number, cofactor)]) if cofactor else lifted

    def lift_point(self, point: Point) -> Point | None:
        """Only the points on the equation count. The search looks for points in the original goal."""
        return point if self.one(point.coordinates) == 1 else None

    def lift_curve(self, curve: Curve) -> None:
        return None

    def _homogeneous_residual(self, proof: SumOfSquares, bound: Number) -> Polynomial:
        """What the homogeneous identity leaves to average out. The degree of its terms tells the power of `one`."""
        form = self.goal.at_bound(bound).numerator
        constant = proof.multiplier.constant if proof.multiplier else ONE
        rest = proof.residual(form, [c.polynomial for c in self.goal.constraints]) - form * constant
        power = max(0, rest.degree - self.goal.system.degree) // self.one.degree
        return rest + form * self.one**power * constant


def _homogeneous(goal: Goal, number: int, one: Polynomial) -> Goal | None:
    system = goal.system
    numerator = _raised(goal.numerator, one, system.degree)
    denominator = goal.denominator if goal.aim is Aim.NONNEGATIVE else _raised(goal.denominator, one, system.degree)
    if not numerator or denominator is None:
        return None
    constraints = []
    for k, constraint in enumerate(goal.constraints):
        form = _raised(constraint.polynomial, one, constraint.polynomial.degree)
        if form is None or (not form and k != number and k in system.distinct.values()):
            return None
        constraints.append(replace(constraint, polynomial=form))
    constraints[number] = Fact(one * 0 if _is_implied(one, constraints) else one)
    return replace(goal, numerator=numerator, denominator=denominator, constraints=constraints)


def _raised(polynomial: Polynomial, one: Polynomial, degree: int) -> Polynomial | None:
    """Each term times the power of `one` that gives it the degree."""
    parts = polynomial.homogeneous_parts()
    if any((degree - d) % one.degree for d in parts):
        return None
    return Polynomial.sum((part * one ** ((degree - d) // one.degree) for d, part in parts.items()), one.variable_count)


def _is_implied(one: Polynomial, constraints: list[Fact]) -> bool:
    """Whether the form is plainly a sum of squares times products of constraints, so that it would add nothing."""
    linear = [c.polynomial for c in constraints if not c.is_equation and c.polynomial.degree == 1]
    total = Polynomial.sum(linear, one.variable_count)
    if total and total * (one.leading_coefficient / total.leading_coefficient) == one:
        return bool(one.leading_coefficient / total.leading_coefficient > 0)
    signed = {next(iter(g.terms)).index(1) for g in linear if len(g.terms) == 1 and g.leading_coefficient > 0}
    return all(c > 0 and all(e % 2 == 0 or i in signed for i, e in enumerate(m)) for m, c in one.terms.items())
