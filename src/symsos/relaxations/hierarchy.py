"""The relaxations of one goal: their shapes in order, and which multiplier each may have."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator

from symsos.algebra.polynomials import Polynomial
from symsos.problems.proofs import Point
from symsos.relaxations.levels import Shape
from symsos.relaxations.multipliers import MultiplierKind
from symsos.relaxations.relaxation import Relaxation, Zeros

# Gives a feasible point at which a multiplier is positive, or raises NotFound.
WitnessFinder = Callable[[Polynomial], Point]


class Hierarchy(ABC):
    degree: int  # of the polynomial
    is_homogeneous: bool
    is_affine: bool  # whether all constraints are, as the certificate states them
    allows_even_power = True
    allows_fixed_multiplier = False

    @abstractmethod
    def shapes(self) -> Iterator[Shape]:
        """Level 0, level 1, and so on."""

    @abstractmethod
    def relaxation(self, shape: Shape, kind: MultiplierKind, zeros: Zeros = ()) -> Relaxation:
        """Builds the bases. Known zeros of the polynomial, in whole orbits, shrink the program."""

    def multipliers(self, shape: Shape) -> list[MultiplierKind]:
        """The kinds that are worth a try at this shape, in order, where there is no bound to optimise."""
        is_lowest = shape == next(self.shapes()) and not self.is_homogeneous
        if is_lowest or shape.degree == self.degree or self.degree == 0:
            return [MultiplierKind.NONE]
        if self.is_affine:
            return [MultiplierKind.WITNESSED]
        if not self.allows_even_power:
            return [MultiplierKind.ONE_PLUS]
        if self.is_homogeneous:  # 1 + D is no form, and the even power must have the identity's degree
            return [] if shape.degree % (2 * self.degree) else [MultiplierKind.EVEN_POWER]
        if shape.degree >= 2 * self.degree:  # constraints such as x^3 >= 0 need a multiplier with zeros
            return [MultiplierKind.ONE_PLUS, MultiplierKind.EVEN_POWER]
        return [MultiplierKind.ONE_PLUS]

    def even_power(self, shape: Shape) -> int:
        """The highest even power of the polynomial that fits into the shape."""
        return shape.degree // max(2 * self.degree, 1) * 2
