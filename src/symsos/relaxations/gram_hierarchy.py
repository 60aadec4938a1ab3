"""The relaxations of a goal in its own variables, under a finite group."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from math import comb

from symsos.algebra.fields import ONE, Number
from symsos.algebra.matrices import Matrix
from symsos.algebra.polynomials import Polynomial
from symsos.groups.group import SignedGroup
from symsos.groups.products import Products
from symsos.problems.goal import Goal
from symsos.problems.proofs import Functional, Multiplier, Proof, Squares, SumOfSquares
from symsos.relaxations.gram import GramSpace
from symsos.relaxations.hierarchy import Hierarchy, WitnessFinder
from symsos.relaxations.levels import Shape, ladder
from symsos.relaxations.multipliers import MultiplierKind
from symsos.relaxations.relaxation import SosRelaxation, Zeros
from symsos.runtime import stages
from symsos.sdp.duality import separating_multipliers
from symsos.sdp.exact.feasibility import Effort
from symsos.transforms.homogenise import Homogenise


class GramHierarchy(Hierarchy):
    """Where an equation allows it, the goal is made homogeneous first."""

    def __init__(self, goal: Goal, find_witness: WitnessFinder) -> None:
        assert goal.group is not None
        self._goal, self._find_witness = goal, find_witness
        self._homogenised = Homogenise.apply(goal)
        self._system = system = (self._homogenised.goal if self._homogenised else goal).system
        self._products = Products(system, goal.group)
        self.degree, self.is_homogeneous = system.degree, system.is_homogeneous
        self.is_affine = goal.system.is_affine
        self.allows_even_power = not self._homogenised and not system.matrix_size
        self.allows_fixed_multiplier = not system.is_homogeneous and not system.matrix_size

    def shapes(self) -> Iterator[Shape]:
        if self._homogenised:
            return ladder(self._system, step=self._homogenised.one.degree)
        needs_even_power = self.is_homogeneous and self.allows_even_power and not self.is_affine
        return ladder(self._system, step=self.degree if needs_even_power else 1)

    def relaxation(self, shape: Shape, kind: MultiplierKind, zeros: Zeros = ()) -> SosRelaxation:
        if shape.pattern is not None:
            return self._sparse_relaxation(shape, zeros)
        spare, count = shape.degree - self.degree, self._system.variable_count
        fixed = self._fixed_multiplier(spare // 2) if kind is MultiplierKind.FIXED else None
        factor = fixed.expanded((), count) if fixed else None
        if self._homogenised:
            factor = self._homogenised.one ** (spare // self._homogenised.one.degree)

        def finish(proof: SumOfSquares, bound: Number) -> Proof:
            lifted = self._homogenised.lift_proof(proof, bound) if self._homogenised else proof
            assert isinstance(lifted, SumOfSquares)
            if kind is MultiplierKind.WITNESSED and lifted.multiplier:
                value = lifted.multiplier.expanded([c.polynomial for c in self._goal.constraints], count)
                return replace(lifted, multiplier=replace(lifted.multiplier, witness=self._find_witness(value)))
            return replace(lifted, multiplier=fixed) if fixed else lifted

        with stages.stage("bases"):
            space = GramSpace(self._products, shape, kind.is_searched, factor)
        return SosRelaxation(self._system, space, kind, self.even_power(shape), factor, zeros, finish)

    def _sparse_relaxation(self, shape: Shape, zeros: Zeros) -> SosRelaxation:
        """Of the goal as it is: a multiplier, or making it homogeneous, would join all variables."""
        system = self._goal.system
        products = Products(system, self._products.group) if self._homogenised else self._products
        with stages.stage("bases"):
            return SosRelaxation(system, GramSpace(products, shape), MultiplierKind.NONE, zeros=zeros)

    def _fixed_multiplier(self, power: int) -> Multiplier:
        """(1 + q)^power by the binomial theorem, where q is an invariant sum of squares of linear forms."""
        group, count = self._products.group, self._system.variable_count
        forms = group.forms[:count] if isinstance(group, SignedGroup) else group.forms
        q = Polynomial.sum((form * form for form in forms), count)
        blocks = []
        for k in range(1, power + 1):
            roots = [[q ** (k // 2) * form] for form in forms] if k % 2 else [[q ** (k // 2)]]
            blocks.append(Squares(roots, Matrix.identity(len(roots)) * comb(power, k)))
        return Multiplier(ONE, blocks)

    def separating_functional(self, effort: Effort) -> Functional:
        """Evidence that there is no plain sum of squares. The group must be one of signed permutations."""
        space = GramSpace(self._products, next(self.shapes()))
        relaxation = SosRelaxation(self._system, space, MultiplierKind.NONE)
        values = zip(relaxation.identity.equations.numbers, separating_multipliers(relaxation.program, effort))
        orbits = space.coordinates.orbits()
        return Functional({m: sign * y for number, y in values if y for m, sign in orbits[number].items()})
