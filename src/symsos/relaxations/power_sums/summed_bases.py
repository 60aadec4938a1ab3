"""The blocks and the shapes of identities that sum over distinct indices."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache

from flint import fmpq

from symsos.algebra.polynomials import Monomial, Polynomial
from symsos.algebra.symmetric.power_sums import degree_of, is_about_x
from symsos.algebra.system import System
from symsos.algebra.univariate import content_in_last, floors_of_roots
from symsos.problems.families import Family
from symsos.problems.goal import Aim
from symsos.relaxations.power_sums.young_blocks import YoungBlocks, subsets

_GENERIC_DIMENSION = 10**9 + 7  # stands for n where only the pattern of terms matters
_HIGHEST_DEGREE = 24  # past it, Young's symmetrisers alone have too many terms
_GRADES_PER_DEGREE = 3  # one more degree in the coordinates costs about as much as so many more in n
_GRADES_AT_FIRST_START = 6  # if so many fail, the statement may be false between two whole numbers above the start
_HIGHEST_EFFORT = 100  # in grades; no program so far up fits any machine
_LATEST_START = 1000  # past the least dimension; each dimension below the start needs a proof of its own


@dataclass(frozen=True)
class SummedShape:
    """An identity of this degree in the coordinates, whose multiplier has this grade, for dimensions from `start`."""

    degree: int
    grade: int
    start: int
    even_power: int = 0  # of the polynomial, on the right side; then the multiplier needs no positive part


@dataclass(frozen=True, eq=False)
class SummedBlock:
    """The basis is roots[k] * x^a * p1^b * p2^c * ..., for each (k, (a, b, c, ...)) in `vectors`."""

    width: int
    given: tuple[int, ...]  # numbered as in an IndexSum
    roots: Sequence[Polynomial]  # in `width` coordinates
    vectors: Sequence[tuple[int, Monomial]]


class SummedBlocks(YoungBlocks):
    """Young's blocks for the coordinates that are summed over. A chosen coordinate x is one more invariant."""

    def __init__(self, family: Family) -> None:
        self._family = family
        n = family.least if family.name is None else _GENERIC_DIMENSION
        goal = family.goal_at(n)
        margin = fmpq(1, _GENERIC_DIMENSION + 2) if family.aim is Aim.POSITIVE else 0  # it cancels no constant term
        polynomial = goal.numerator - margin
        super().__init__(System(polynomial, goal.constraints), n - 1 if family.speaks_of_x else n)
        self.degree = degree_of(polynomial)
        self.summed_of_degree = cache(self._summed_of_degree)
        if family.speaks_of_x:
            self.step = 1  # the blocks do not tell odd powers of the chosen coordinate from even ones

    def sum_monomials(self, degree: int, reduced: bool = True) -> list[Monomial]:
        """Each starts with the exponent of x."""
        highest = min(degree, self.highest) if reduced else degree
        exponents = range(highest + 1) if self._family.speaks_of_x else [0]
        return [(a, *monomial) for a in exponents for monomial in YoungBlocks.sum_monomials(self, degree - a, reduced)]

    def _independent(
        self, roots: Sequence[Polynomial], vectors: list[tuple[int, Monomial]], degree: int
    ) -> list[tuple[int, Monomial]]:
        """Only one fixed dimension has relations, and its relaxation finds them."""
        return vectors

    def _summed_of_degree(self, degree: int) -> list[SummedBlock]:
        constraints = len(self.system.constraints)
        local = [k for k, g in self.system.inequalities.items() if is_about_x(g)]
        return [
            SummedBlock(
                block.roots[0].variable_count,
                (*own, *(k + (i + 1) * constraints if k in local else k for k, i in block.given)),
                block.roots,
                block.vectors,
            )
            for own in subsets(local if self._family.speaks_of_x else [])
            for block in self.of_degree(degree - self._degree(own))
        ]

    def shapes(self) -> Iterator[SummedShape]:
        """From the cheapest upwards. With a name for the dimension, the grades rise as well."""
        # Under affine constraints the feasible set has no cusp or stray point at which a multiplier must vanish.
        is_affine = all(degree_of(constraint.polynomial) <= 1 for constraint in self.system.distinct)
        may_need_power = not is_affine and self.degree > 0 and self._family.aim is Aim.NONNEGATIVE
        x = Polynomial.variable(0, self._family.numerator.variable_count)
        has_signs = any(constraint.polynomial == x for constraint in self._family.constraints)
        for shape in self._plain_shapes():
            # The multiplier of a form starts from a power sum, which must be positive.
            if (shape.degree - self.degree) % 2 == 0 or has_signs or not self.is_homogeneous:
                yield shape
            if may_need_power and shape.degree % (2 * self.degree) == 0:
                yield replace(shape, even_power=shape.degree // self.degree)

    def _plain_shapes(self) -> Iterator[SummedShape]:
        family, degrees = self._family, self._degrees()
        if family.name is None:
            yield from (SummedShape(degree, 0, family.least) for degree in degrees)
            return
        settled = self._settled_dimension()
        for effort in range(_HIGHEST_EFFORT):
            for degree in degrees:
                grade = effort - _GRADES_PER_DEGREE * (degree - degrees[0])
                if grade >= 0:
                    delay = max(0, grade - _GRADES_AT_FIRST_START) ** 2
                    yield SummedShape(degree, grade, max(settled, degree) + min(delay, _LATEST_START))

    def _degrees(self) -> list[int]:
        """Those that some term can have."""
        of_constraints = [degree_of(constraint.polynomial) for constraint in self.system.distinct]
        has_odd = any(d % 2 for d in of_constraints) or (bool(self.system.equations) and self.step == 1)
        lowest = self.degree if self.is_homogeneous else max(self.degree, min(of_constraints, default=0))
        return [degree for degree in range(lowest, _HIGHEST_DEGREE + 1) if degree % 2 == 0 or has_odd]

    def _settled_dimension(self) -> int:
        """From here on, no factor in n alone changes its sign."""
        family = self._family
        polynomials = [family.numerator, *family.divisors, *(c.polynomial for c in family.constraints)]
        past_roots = [root + 1 for p in polynomials for root in floors_of_roots(content_in_last(p))]
        return max([family.least, *(n for n in past_roots if n <= family.least + _LATEST_START)])
