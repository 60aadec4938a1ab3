"""Homogeneous systems of parameters: n forms in n variables whose only common complex root is zero."""

from __future__ import annotations

import random
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import combinations
from math import comb, prod

from flint import fmpq

from symsos.algebra.fields import QQ, Field, join, join_all
from symsos.algebra.matrices import Matrix, content
from symsos.algebra.modular import ModularMap
from symsos.algebra.polynomials import Polynomial, monomials_of_degree
from symsos.groups.group import FiniteGroup, SignedGroup
from symsos.groups.pickling import Memo
from symsos.invariants.quotient import Quotient, Terms
from symsos.runtime.sizes import TooLarge

_MAX_TERMS = 200_000


@dataclass(frozen=True)
class Parameters:
    """`form(k)` builds the form number k on use: e_15 in 30 variables has 10^8 terms, and is seldom needed."""

    degrees: tuple[int, ...]
    form: Callable[[int], Polynomial]
    field: Field = QQ

    @staticmethod
    def of(forms: Sequence[Polynomial]) -> Parameters:
        return Parameters(tuple(p.degree for p in forms), forms.__getitem__, join_all(p.field for p in forms))


def elementary_parameters(group: SignedGroup) -> Parameters:
    """On each orbit of variables, their elementary symmetric polynomials; of their squares, if signs change.

    If those vanish, the variables are the roots of z^k, so this is a system of parameters for any such group.
    """
    n, seen = group.variable_count, set[int]()
    recipes: list[tuple[int, list[int], int]] = []
    for variable in range(n):
        if variable not in seen:
            orbit = group.orbit(variable, lambda g, point: g[point])
            seen.update(point % n for point in orbit)
            power, points = (2, [p for p in orbit if p < n]) if variable + n in orbit else (1, orbit)
            recipes += [(size * power, points, power) for size in range(1, len(points) + 1)]
    recipes.sort(key=lambda recipe: recipe[0])
    return Parameters(tuple(recipe[0] for recipe in recipes), Memo(partial(_elementary_form, recipes, n)))


def _elementary_form(recipes: Sequence[tuple[int, list[int], int]], n: int, number: int) -> Polynomial:
    degree, points, power = recipes[number]
    if (size := comb(len(points), degree // power)) > _MAX_TERMS:
        raise TooLarge(f"the primary invariant of degree {degree} has {size} terms; the limit is {_MAX_TERMS}")
    terms = {}
    for subset in combinations(points, degree // power):
        chosen = {point % n for point in subset}
        negated = [point for point in subset if point >= n]
        terms[tuple(power if i in chosen else 0 for i in range(n))] = (-1) ** len(negated)
    return Polynomial.of(terms, n)


def reduction_for(group: FiniteGroup, field: Field, below: int = 2**20) -> ModularMap:
    """At a prime where the group's matrices and its Reynolds operator have residues."""
    divisor = content(c for form in group.forms for c in form.terms.values())
    return ModularMap(join(field, group.field), [group.order, int(divisor.q)], below)


def is_regular(forms: Sequence[Polynomial], group: FiniteGroup, reduction: ModularMap) -> bool:
    """Whether k invariants cut the dimension down by k. True is a proof; False could be bad luck with the prime."""
    n, rng, degrees = group.variable_count, random.Random(0), [form.degree for form in forms]
    if len(forms) == n and prod(degrees) == group.order:
        # Algebraically independent invariants whose degrees multiply to the order generate all invariants.
        point = [fmpq(rng.randrange(1, reduction.prime)) for _ in range(n)]
        return Matrix.of([[form.derivative(i)(point) for i in range(n)] for form in forms]).rank() == n
    cuts: list[Terms] = [{x: rng.randrange(reduction.prime) for x in monomials_of_degree(1, n)} for _ in range(n)]
    cuts[: len(forms)] = map(reduction.terms, forms)
    return Quotient(degrees + [1] * (n - len(forms)), cuts.__getitem__, reduction.prime).is_finite()
