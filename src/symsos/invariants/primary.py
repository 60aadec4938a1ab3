"""Primary invariants with the least product of degrees, which gives the fewest secondary invariants."""

from __future__ import annotations

import random
from collections.abc import Iterator, Sequence
from functools import cache, partial
from itertools import combinations, count, islice
from math import comb, prod

import numpy as np

from symsos.algebra.fields import ZERO, join_all
from symsos.algebra.modular import Span
from symsos.algebra.polynomials import Polynomial, coefficient_matrix, combination, monomials_of_degree
from symsos.groups.closure import generate
from symsos.groups.group import FiniteGroup, SignedGroup
from symsos.groups.pickling import Memo
from symsos.invariants.averages import Averages, normalised
from symsos.invariants.molien import MAX_ORDER, Molien
from symsos.invariants.parameters import Parameters, elementary_parameters, is_regular, reduction_for
from symsos.invariants.series import Series
from symsos.runtime import deadline, progress
from symsos.runtime.sizes import TooLarge

MAX_PRODUCT = 30_000  # of the degrees: the dimension of the quotient that proves them parameters
_MAX_DEGREE = 120
_MAX_MONOMIALS = 20_000  # in one degree, where there are other parameters to fall back on
_SHORT_TRIES = 12


def primary_invariants(molien: Molien, averages: Averages, most: int = MAX_PRODUCT) -> Parameters:
    """Parameters that need no search are kept unless a smaller product, of at most `most`, will do."""
    group = molien.group
    known = elementary_parameters(group) if isinstance(group, SignedGroup) else _by_blocks(group, most)
    most = min(most, prod(known.degrees) - 1) if known else max(MAX_PRODUCT, group.order)
    if group.order <= most and molien.invariants:
        search = _Search(averages, molien.invariants)
        for product in range(group.order, most + 1, group.order):
            for degrees in search.degrees(product):
                is_affordable = not known or comb(group.variable_count + degrees[-1] - 1, degrees[-1]) <= _MAX_MONOMIALS
                if is_affordable and (forms := search.parameters(degrees)):
                    return Parameters.of(forms)
    if known:
        return known
    if group.order > MAX_ORDER:
        raise TooLarge(f"the group has order {group.order}; except for signed permutations, the limit is {MAX_ORDER}")
    raise TooLarge(f"the group has no primary invariants whose degrees multiply to at most {most}")


def _by_blocks(group: FiniteGroup, most: int) -> Parameters | None:
    """If the variables fall into sets that the group keeps apart, the parameters of each set, put together."""
    blocks: list[set[int]] = []
    for i in range(group.variable_count):
        linked = {i}.union(*(group.forms[g[i]].used_variables() for g in group.generators))
        blocks = [b for b in blocks if not b & linked] + [linked.union(*(b for b in blocks if b & linked))]
    if len(blocks) == 1:
        return None
    x, pieces = Polynomial.variables(group.variable_count), []
    for block in sorted(map(sorted, blocks)):
        own = dict(zip(block, Polynomial.variables(len(block))))
        inward = [own.get(i, Polynomial.constant(0, len(block))) for i in range(group.variable_count)]
        images = {str(g): [group.forms[g[i]].substitute(inward, len(block)) for i in block] for g in group.generators}
        part = generate(images, len(block))
        primary = primary_invariants(Molien(part), Averages(part), most)
        pieces += [(degree, primary, k, [x[i] for i in block]) for k, degree in enumerate(primary.degrees)]
    pieces.sort(key=lambda piece: piece[0])
    form = Memo(partial(_form_of_block, pieces, group.variable_count))
    return Parameters(tuple(piece[0] for piece in pieces), form, join_all(piece[1].field for piece in pieces))


def _form_of_block(pieces: list[tuple[int, Parameters, int, list[Polynomial]]], count: int, number: int) -> Polynomial:
    _, primary, k, outward = pieces[number]
    return primary.form(k).substitute(outward, count)


class _Search:
    def __init__(self, averages: Averages, series: Series) -> None:
        self.group, self.averages, self.series = averages.group, averages, series
        self.dimensions = series.coefficients(min(self.group.order, _MAX_DEGREE))
        self.reduction = reduction_for(self.group, self.group.field)
        self.rng = random.Random(0)
        self._algebra_generators: list[Polynomial] = []
        self._basis = cache(self._invariants)
        self._is_generic_regular = cache(lambda degrees: self._is_regular(list(map(self._generic, degrees))))

    def degrees(self, product: int) -> list[tuple[int, ...]]:
        """The degrees that the Molien series allows, by rising sum. Every linear invariant may as well be primary."""
        linear, rest = self.dimensions[1], self.dimensions
        for _ in range(linear):
            rest = _without(rest, 1)
        allowed = [
            (1,) * linear + tail for tail in _factorisations(product, self.group.variable_count - linear, 2, rest)
        ]
        return sorted(filter(self.series.fits, allowed), key=sum)

    def parameters(self, degrees: tuple[int, ...]) -> list[Polynomial] | None:
        """If any invariants of these degrees are parameters, generic ones are; a start of those fails cheaply."""
        progress.report(f"primary invariants: trying the degrees {', '.join(map(str, degrees))}")
        lengths = [len(degrees)] if prod(degrees) == self.group.order else range(2, len(degrees))
        if not all(self._is_generic_regular(degrees[:k]) for k in lengths):
            return None
        for short in count(len(degrees), -1):
            if (forms := self._greedy(degrees, short)) or not self._is_generic_regular(degrees):
                return forms
        raise AssertionError

    def _greedy(self, degrees: tuple[int, ...], short: int) -> list[Polynomial] | None:
        """One at a time, forms that keep the sequence regular, of which the first `short` have few terms."""
        forms: list[Polynomial] = []
        for position, degree in enumerate(degrees):
            # With the order as the product, the test of a whole system is the cheaper one.
            rest = list(map(self._generic, degrees[position + 1 :])) if prod(degrees) == self.group.order else []
            for form in self._candidates(degree, forms, position < short):
                if self._is_regular([*forms, form, *rest]):
                    forms.append(form)
                    break
                if not self._is_generic_regular(degrees[: position + 1] if not rest else degrees):
                    return None
            else:
                return None
        return forms

    def _candidates(self, degree: int, chosen: Sequence[Polynomial], is_short: bool) -> Iterator[Polynomial]:
        basis = self._basis(degree)
        if is_short:
            unused = [form for form in basis if form not in chosen]
            yield from unused[:_SHORT_TRIES]
            yield from (a + b for a, b in islice(combinations(unused[:4], 2), _SHORT_TRIES))
        for spread in (1, 1, 2, 2, 4, 16, 1000)[0 if is_short else 4 :]:
            if form := combination((ZERO + self.rng.randint(-spread, spread) for _ in basis), basis):
                yield normalised([form])[0]

    def _is_regular(self, forms: Sequence[Polynomial]) -> bool:
        return is_regular(forms, self.group, self.reduction)

    def _generic(self, degree: int) -> Polynomial:
        basis = self._basis(degree)
        return combination((ZERO + self.rng.randrange(1, self.reduction.prime) for _ in basis), basis)

    def _invariants(self, degree: int) -> list[Polynomial]:
        """A basis: the orbit sums, in fewest variables first, or else the reduced echelon basis."""
        monomials = monomials_of_degree(degree, self.group.variable_count) if self.dimensions[degree] else []
        sums = self.averages.invariants(sorted(monomials, key=lambda m: -m.count(0)))
        if isinstance(self.group, SignedGroup) or not monomials:
            return list(sums)
        # Products of lower invariants are far cheaper than sums over long orbits, so they come first.
        lower = [self._basis(d) for d in range(degree)]
        products = (a * b for a in self._algebra_generators for b in lower[degree - a.degree])
        span, found = Span(len(monomials), self.reduction.prime), list[Polynomial]()
        for source in (products, sums):
            while len(found) < self.dimensions[degree] and (form := next(source, None)):
                deadline.check()
                residues = self.reduction.terms(form)
                if span.add(np.array([residues.get(m, 0) for m in monomials], dtype=np.float64)):
                    found.append(form)
                    if source is sums and degree > 0:
                        self._algebra_generators.append(form)
        rows = coefficient_matrix(found, monomials).echelon()[0]
        forms = [
            Polynomial.of(dict(zip(monomials, row)), self.group.variable_count) for row in rows.primitive_rows().rows()
        ]
        return sorted(forms, key=lambda form: len(form.terms))


def _without(dimensions: Sequence[int], degree: int) -> list[int]:
    """The dimensions that are left modulo a form that divides no zero."""
    return [*dimensions[:degree], *(a - b for a, b in zip(dimensions[degree:], dimensions))]


def _factorisations(product: int, length: int, least: int, dimensions: Sequence[int]) -> Iterator[tuple[int, ...]]:
    """Rising degrees, each of which still has an invariant modulo the earlier ones."""
    deadline.check()
    if length == 0:
        if product == 1:
            yield ()
        return
    for degree in range(least, len(dimensions)):
        if degree**length > product:
            return
        if product % degree == 0 and dimensions[degree] > 0 and (length > 1 or degree == product):
            tails = _factorisations(product // degree, length - 1, degree, _without(dimensions, degree))
            yield from ((degree, *tail) for tail in tails)
