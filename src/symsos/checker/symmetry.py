"""The key "symmetry": an identity that holds once it is averaged over a group of signed permutations.

The group must fix the statement's polynomial and map the feasible set to itself. Then the average of a polynomial
that is nonnegative on that set is nonnegative there too. Without generators, the average of p is p.
"""

import math
from collections.abc import Callable, Hashable
from typing import Any, NamedTuple

from symsos.checker.claims import Condition
from symsos.checker.documents import items
from symsos.checker.errors import require
from symsos.checker.limits import MAX_ORBIT
from symsos.checker.polynomials import Monomial, Polynomial, collect, combine, degree, frozen, pay_for_terms
from symsos.checker.scalars import reciprocal, sign, times
from symsos.checker.scopes import Scope
from symsos.checker.variables import COORDINATE, Variable, first_variables, index_of
from symsos.checker.work import GLANCE, NEW_TERM, STEP, spend


class Averaging(NamedTuple):
    """What an identity needs to know of the group over which it is averaged."""

    scope: Scope  # the names in which the identity is written
    given: list[Condition]  # the constraints, as the identity numbers them
    rewrite: Callable[[Polynomial], Polynomial]  # gives a polynomial with the same average: p itself, or its average
    summarise: Callable[[Polynomial], Polynomial]  # a linear map that sends p to zero only if its average is zero


class SignedPermutation(NamedTuple):
    """Sends each coordinate v to signs[v] * images[v]."""

    images: dict[Variable, Variable]
    signs: dict[Variable, int]

    def move_monomial(self, monomial: Monomial) -> tuple[Monomial, int]:
        """The image of a monomial, as a monomial and a sign."""
        image = tuple(sorted([self.images[v] for v in monomial]))
        return image, math.prod([self.signs[v] for v in monomial])

    def move(self, p: Polynomial) -> Polynomial:
        """The image of a polynomial."""
        pay_for_terms(p)
        spend(len(p) * (2 * STEP + GLANCE * degree(p)))
        result = {}
        for monomial, c in p.items():
            image, direction = self.move_monomial(monomial)
            result[image] = c if direction == 1 else times(-1, c)
        return result


def averaging_by_symmetry(f: Polynomial, data: Any, scope: Scope, given: list[Condition], where: str) -> Averaging:
    """Averaging over the group with this list of generators, which must fix f and preserve the constraints."""
    generators = [read_generator(images, scope, f"{where}[{k}]") for k, images in enumerate(items(data, where))]
    check_generators(generators, f, given, where)
    if not generators:
        return Averaging(scope, given, rewrite=unchanged, summarise=unchanged)
    return Averaging(scope, given, rewrite=unchanged, summarise=Orbits(generators).sums)


def unchanged(p: Polynomial) -> Polynomial:
    """p itself."""
    return p


def read_generator(texts: Any, scope: Scope, where: str) -> SignedPermutation:
    """A signed permutation from the list of the images of the variables."""
    coordinates = first_variables(COORDINATE, len(scope.variables))
    images, signs = {}, {}
    for v, text in zip(coordinates, items(texts, where, len(coordinates))):
        p = scope.polynomial(text, where)
        require(degree(p) == 1 and list(p.values()) in ([1], [-1]), f"{where} must list signed variables")
        [(monomial, c)] = p.items()
        images[v], signs[v] = monomial[0], int(c)
    require(set(images.values()) == set(coordinates), f"{where} is not a permutation")
    return SignedPermutation(images, signs)


def check_generators(generators: list[SignedPermutation], f: Polynomial, given: list[Condition], where: str) -> None:
    """Each generator fixes f, and maps each constraint to one that says the same as some constraint."""
    for k, generator in enumerate(generators):
        require(generator.move(f) == f, f"{where}[{k}] does not fix the polynomial")
        images = {normalised(generator.move(g), relation) for g, relation in given}
        originals = {normalised(g, relation) for g, relation in given}
        require(images <= originals, f"{where}[{k}] does not preserve the constraints")


def normalised(g: Polynomial, relation: str) -> Hashable:
    """The constraint with > read as >=, scaled so that its last coefficient is 1, or -1 if an inequality needs that.

    Two constraints that become equal hold at the same points, whichever coefficient counts as the last.
    """
    last = g[max(g, key=indices_in)] if g else 1
    if relation == "=":
        return frozen(combine([(reciprocal(last), g)])), "="
    return frozen(combine([(sign(last) * reciprocal(last), g)])), ">="


def indices_in(monomial: Monomial) -> list[int]:
    """The indices of a monomial's variables, in order."""
    spend(STEP * len(monomial))
    return sorted(index_of(v) for v in monomial)


class Orbits:
    """The orbits of monomials under a group, found as they are needed."""

    def __init__(self, generators: list[SignedPermutation]) -> None:
        self.generators = generators
        # A monomial has the same average as the factor times its orbit's first monomial. The factor is 1, -1 or 0.
        self.first_and_factor: dict[Monomial, tuple[Monomial, int]] = {}

    def sums(self, p: Polynomial) -> Polynomial:
        """A polynomial with the same average as p, in which only the first monomial of each orbit occurs."""
        pay_for_terms(p)
        terms = []
        for monomial, c in p.items():
            if monomial not in self.first_and_factor:
                self.explore(monomial)
            first, factor = self.first_and_factor[monomial]
            terms.append((first, c if factor == 1 else times(factor, c)))
        return collect(terms)

    def explore(self, first: Monomial) -> None:
        """Record the orbit of a monomial. If the group maps it to its own negative, the whole orbit averages to 0."""
        signs = {first: 1}  # the group maps `first` to signs[m] * m
        waiting = [first]
        cancels = False
        while waiting:
            require(len(signs) <= MAX_ORBIT, "an orbit of monomials is too large")
            spend(NEW_TERM + len(self.generators) * (2 * STEP + 2 * GLANCE * len(first)))
            monomial = waiting.pop()
            for generator in self.generators:
                image, direction = generator.move_monomial(monomial)
                if image not in signs:
                    signs[image] = direction * signs[monomial]
                    waiting.append(image)
                elif signs[image] != direction * signs[monomial]:
                    cancels = True
        for monomial, direction in signs.items():
            self.first_and_factor[monomial] = (first, 0 if cancels else direction)
