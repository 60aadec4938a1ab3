"""Products of constraints, one from each orbit, with the symmetry-adapted bases of their stabilisers."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache
from math import prod

from symsos.algebra.fields import ONE, Number
from symsos.algebra.polynomials import Monomial, Polynomial
from symsos.algebra.system import System
from symsos.groups.bases import AdaptedBasis, adapted_bases
from symsos.groups.chain import Permutation, compose
from symsos.groups.group import FiniteGroup
from symsos.runtime import deadline

Subset = tuple[int, ...]


@dataclass(frozen=True)
class ConstraintProduct:
    given: Subset
    polynomial: Polynomial
    stabiliser: FiniteGroup


def constraint_image(
    system: System, number: int, group: FiniteGroup, element: Permutation
) -> tuple[int, Number] | None:
    """The constraint that an element turns this one into, and by which factor; None if there is none."""
    constraint = system.constraints[number]
    image = group.apply(element, constraint.polynomial)
    found = system.distinct.get(replace(constraint, polynomial=image).weakly_normalised())
    if found is None:
        return None
    return found, image.leading_coefficient / system.constraints[found].polynomial.leading_coefficient


class Products:
    """Remembers what it has computed, since each level of a search needs most of the last one's."""

    def __init__(self, system: System, group: FiniteGroup) -> None:
        self.system, self.group = system, group
        self._representatives: dict[Subset, ConstraintProduct | None] = {}
        self._image = cache(lambda element, number: constraint_image(system, number, group, element))
        self._bases: dict[tuple[tuple[Permutation, ...], tuple[Monomial, ...]], list[AdaptedBasis]] = {}

    def up_to(self, degree: int, most_factors: int) -> Iterator[ConstraintProduct]:
        for subset in self._subsets(sorted(self.system.inequalities), degree, most_factors):
            if subset not in self._representatives:
                stabiliser, orbit = self.group.stabiliser(subset, self._move)
                self._representatives |= dict.fromkeys(orbit)
                factors = (self.system.inequalities[k] for k in subset)
                polynomial = prod(factors, start=Polynomial.constant(1, self.system.variable_count))
                self._representatives[subset] = ConstraintProduct(subset, polynomial, stabiliser)
            if product := self._representatives[subset]:
                yield product

    def _subsets(self, numbers: Sequence[int], degree: int, most_factors: int) -> Iterator[Subset]:
        deadline.check()
        yield ()
        for position, number in enumerate(numbers if most_factors else ()):
            if (rest := degree - self.system.inequalities[number].degree) >= 0:
                yield from ((number, *tail) for tail in self._subsets(numbers[position + 1 :], rest, most_factors - 1))

    def _move(self, element: Permutation, subset: Subset) -> Subset:
        return self.moved(element, subset)[0]

    def moved(self, element: Permutation, subset: Subset) -> tuple[Subset, Number]:
        """The image of a product: another product, times a positive number."""
        images = [self._image(element, number) for number in subset]
        return tuple(sorted(image[0] for image in images if image)), prod(
            (image[1] for image in images if image), start=ONE
        )

    def cosets(self, subset: Subset) -> list[Permutation]:
        """For each product in the orbit, an element that takes this one there."""
        reaching = {subset: self.group.identity}
        elements = [self.group.identity]
        for element in elements:
            for image in (compose(generator, element) for generator in self.group.generators):
                if reaching.setdefault(self._move(image, subset), image) is image:
                    elements.append(image)
        return elements

    def bases(self, product: ConstraintProduct, monomials: Sequence[Monomial]) -> list[AdaptedBasis]:
        key = tuple(product.stabiliser.generators), tuple(monomials)
        if key not in self._bases:
            self._bases[key] = adapted_bases(product.stabiliser, monomials)
        return self._bases[key]
