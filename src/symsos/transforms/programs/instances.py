"""A condition at random values of the coefficients.

A substitution that fixes the instance fixes every part, but for a chance of one in 2^64. Then the verifier would
refuse the proof.
"""

from __future__ import annotations

import random
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace

from flint import fmpq

from symsos.algebra.fields import Number
from symsos.algebra.polynomials import Polynomial
from symsos.algebra.system import Fact
from symsos.groups.detection import colour_of
from symsos.problems.sos_program import Condition

_BITS = 64


def random_values(numbers: Iterable[int]) -> dict[int, Number]:
    rng = random.Random(0)
    return {k: fmpq(rng.getrandbits(_BITS) + 1) for k in numbers}


@dataclass(frozen=True)
class Instance:
    """Equal for conditions that ask the same."""

    polynomial: Polynomial
    constraints: frozenset[Fact]
    degree: int
    matrix_size: int
    is_equation: bool

    def __hash__(self) -> int:
        """That of a polynomial ignores its coefficients, in which alone thousands of conditions may differ."""
        polynomials = [self.polynomial, *(constraint.polynomial for constraint in self.constraints)]
        return hash(frozenset((m, colour_of(c)) for p in polynomials for m, c in p.terms.items()))

    @staticmethod
    def of(condition: Condition, values: Mapping[int, Number]) -> Instance:
        constraints = frozenset(constraint.weakly_normalised() for constraint in condition.constraints)
        return Instance(
            condition.at(values), constraints, condition.degree, condition.matrix_size, condition.is_equation
        )

    def moved(self, images: Sequence[Polynomial]) -> Instance:
        """With these images for the program's variables. The rows of a matrix stay."""
        whole = with_rows(images, self.matrix_size)
        constraints = (
            replace(c, polynomial=c.polynomial.substitute(whole)).weakly_normalised() for c in self.constraints
        )
        return replace(self, polynomial=self.polynomial.substitute(whole), constraints=frozenset(constraints))

    def up_to_sign(self) -> Instance:
        """An equation says the same as its negative."""
        is_negated = self.is_equation and self.polynomial.leading_coefficient < 0
        return replace(self, polynomial=-self.polynomial) if is_negated else self


def with_rows(images: Sequence[Polynomial], matrix_size: int) -> list[Polynomial]:
    """The substitution in a ring with so many more variables, which it fixes."""
    ring = Polynomial.variables(len(images) + matrix_size)
    return [*(image.substitute(ring[: len(images)], len(ring)) for image in images), *ring[len(images) :]]
