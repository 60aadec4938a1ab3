"""Invariants and equivariants as sums over the orbit of a monomial, which lists no elements of the group."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from math import prod

from symsos.algebra.fields import ONE
from symsos.algebra.matrices import Matrix, content
from symsos.algebra.polynomials import Monomial, Polynomial, combination
from symsos.groups.chain import Permutation, invert
from symsos.groups.group import FiniteGroup, SignedGroup
from symsos.groups.pickling import Memo
from symsos.groups.representations import Representation
from symsos.runtime import deadline

Vector = Sequence[Polynomial]

# Under signed permutations, a monomial. Under any other group, the sorted numbers of the linear forms to multiply.
_Product = tuple[int, ...]


def normalised(vector: Vector) -> list[Polynomial]:
    """The multiple with coprime integer coordinates and a positive rational leading coefficient."""
    monic = [p * (ONE / vector[0].leading_coefficient) for p in vector]
    divisor = content(c for p in monic for c in p.terms.values())
    return [p * (1 / divisor) for p in monic]


class Averages:
    """The images of monomials under the Reynolds operators of one group, up to factors."""

    def __init__(self, group: FiniteGroup) -> None:
        self.group = group
        self._signed = group if isinstance(group, SignedGroup) else None
        self._power, self._expanded, self._stabiliser = Memo(self._raise), Memo(self._expand), Memo(self._stabilise)

    def _raise(self, point: int, exponent: int) -> Polynomial:
        return self.group.forms[point] ** exponent

    def _stabilise(self, start: _Product) -> tuple[FiniteGroup, list[_Product]]:
        return self.group.stabiliser(start, lambda g, product: self._move(g, product)[0])

    def _start(self, monomial: Monomial) -> _Product:
        return monomial if self._signed else tuple(i for i, exponent in enumerate(monomial) for _ in range(exponent))

    def _move(self, element: Permutation, product: _Product) -> tuple[_Product, int]:
        if self._signed:
            return self._signed.move(element, product)
        return tuple(sorted(element[point] for point in product)), 1

    def _expand(self, product: _Product) -> Polynomial:
        if self._signed:
            return Polynomial.of({product: 1}, self.group.variable_count)
        powers = [self._power(point, product.count(point)) for point in dict.fromkeys(product)]
        return prod(powers[1:], start=powers[0]) if powers else Polynomial.constant(1, self.group.variable_count)

    def invariants(self, monomials: Iterable[Monomial]) -> Iterator[Polynomial]:
        """The nonzero sums, one for each orbit."""
        seen: set[_Product] = set()
        for start in map(self._start, monomials):
            if start in seen or (self._signed and any(self._signed.sign_character(start))):
                continue
            deadline.check()
            if self._signed:
                signs, cancels = self._signed.signed_orbit(start)
                seen.update(signs)
                total = Polynomial.of({} if cancels else signs, self.group.variable_count)
            else:
                orbit = self.group.orbit(start, lambda g, product: self._move(g, product)[0])
                seen.update(orbit)
                total = Polynomial.sum(map(self._expanded, orbit), self.group.variable_count)
            if total:
                yield total * total.leading_coefficient if self._signed else normalised([total])[0]

    def equivariants(self, representation: Representation) -> Callable[[Iterable[Monomial]], Iterator[Vector]]:
        """The function that gives a basis of the nonzero equivariants in the orbit of each monomial."""
        return partial(self._in_orbits, representation.dimension, Memo(representation.matrix))

    def _in_orbits(self, dimension: int, matrix: Memo[Matrix], monomials: Iterable[Monomial]) -> Iterator[Vector]:
        seen: set[_Product] = set()
        for start in map(self._start, monomials):
            if start not in seen:
                stabiliser, orbit = self._stabiliser(start)
                seen.update(orbit)
                fixed = Matrix.identity(dimension)
                for element in stabiliser.generators:
                    if fixed.height:
                        fixed = (fixed @ matrix(element).T - fixed * self._move(element, start)[1]).kernel() @ fixed
                if fixed.height:
                    steps = [matrix(invert(g)).T for g in self.group.generators]
                    yield from self._spread(start, fixed.echelon()[0], steps)

    def _spread(self, start: _Product, fixed: Matrix, steps: Sequence[Matrix]) -> Iterator[Vector]:
        """Each row of `fixed` is the coefficient of the start in one equivariant; the group gives the others."""
        orbit, coefficients = [start], {start: fixed}
        for product in orbit:
            deadline.check()
            for generator, step in zip(self.group.generators, steps):
                image, sign = self._move(generator, product)
                if image not in coefficients:
                    coefficients[image] = coefficients[product] @ step * sign
                    orbit.append(image)
        for k in range(fixed.height):
            columns = zip(*(matrix.take_rows([k]).entries() for matrix in coefficients.values()))
            if self._signed:
                vector = [Polynomial.of(dict(zip(orbit, column)), self.group.variable_count) for column in columns]
            else:
                vector = [combination(column, list(map(self._expanded, orbit))) for column in columns]
            if vector[0]:
                yield normalised(vector)
