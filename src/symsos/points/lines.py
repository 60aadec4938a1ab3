"""Exact values of one variable at which facts in it alone hold."""

from __future__ import annotations

import random
from collections.abc import Sequence
from functools import lru_cache
from itertools import pairwise
from typing import Any

from flint import arb, ctx, fmpq, fmpq_mpoly_ctx, fmpq_poly

from symsos.algebra.fields import ONE, QQ, ZERO, Number, enclose, real_root
from symsos.algebra.polynomials import Polynomial
from symsos.algebra.recognition import simplest_between
from symsos.algebra.system import Fact
from symsos.runtime import deadline

_ROOT_BITS = 128
_MOST_DEGREE = 32  # of a point's field; beyond it, evaluating a polynomial there is too slow for a search
_SCATTER_BITS = 10  # a random value may come within 2^-10 of a gap's length to its end


def on_line(polynomial: Polynomial, variable: int, point: Sequence[Number]) -> Polynomial:
    """In one variable, with the others fixed at the point."""
    images = [Polynomial.constant(x, 1) for x in point]
    images[variable] = Polynomial.variable(0, 1)
    return polynomial.substitute(images, 1)


def alone(polynomial: Polynomial) -> Polynomial:
    """A polynomial that uses at most one variable, in a ring with no other."""
    return Polynomial.of({(sum(monomial),): c for monomial, c in polynomial.terms.items()}, 1)


def values_where(facts: Sequence[Fact], scatter: random.Random | None = None) -> list[Number]:
    """One from each stretch where all hold: the simplest, or with `scatter` any. Irrational ones are a last resort."""

    def fitting(values: Sequence[Number]) -> list[Number]:
        return [x for x in values if all(fact.admits(fact.polynomial([x])) for fact in facts)]

    equations = [fact.polynomial for fact in facts if fact.relation == "=" and fact.polynomial]
    if equations:
        return fitting(_roots(min(equations, key=lambda p: p.degree)))
    weak = [fact.polynomial for fact in facts if not fact.is_strict]
    ends = [-f[0] / f[1] for p in weak for f, _ in _factors(p) if f.degree() == 1]
    found = fitting([*between_roots([fact.polynomial for fact in facts], scatter), *ends])
    return found or fitting([x for p in weak for x in _roots(p)])


def between_roots(polynomials: Sequence[Polynomial], scatter: random.Random | None = None) -> list[fmpq]:
    """A number from each gap between the real roots, and from beyond them, in order."""
    balls = [ball for p in polynomials for _, roots in _factors(p) for ball in roots]
    middles = sorted({ball.mid().fmpq() for ball in balls}) or [ZERO]
    reach = 2 + 2 * max(abs(middles[0]), abs(middles[-1]))
    values = []
    for low, high in pairwise(
        [middles[0] - 2 * reach, *middles, middles[-1] + 2 * reach] if balls else [-reach, reach]
    ):
        margin = (high - low) / 8
        if scatter:
            margin = (high - low) * scatter.randint(8, 15) / 32 / 2 ** int(_SCATTER_BITS * scatter.random() ** 2)
            low, high = scatter.choice([(low, low + 2 * margin), (high - 2 * margin, high)])
            margin /= 2
        values.append(simplest_between(low + margin, high - margin))
    return values


def _roots(polynomial: Polynomial) -> list[Number]:
    """They include those of the polynomial, as far as their fields are small enough. Rational ones come first."""
    if polynomial.degree == 1:
        return [-polynomial.constant_term * (ONE / polynomial.leading_coefficient)]
    roots = []
    with ctx.workprec(_ROOT_BITS):
        for factor, balls in _factors(polynomial):
            deadline.check()
            if max(factor.degree(), polynomial.field.degree * 2) <= _MOST_DEGREE:
                for ball in balls:
                    if sum((enclose(c) * ball ** m[0] for m, c in polynomial.terms.items()), arb(0)).contains(0):
                        roots.append(real_root(factor.numer(), ball))
    return roots


@lru_cache(maxsize=4096)
def _factors(polynomial: Polynomial) -> list[tuple[fmpq_poly, list[arb]]]:
    """The irreducible factors of its norm by degree, each with its real roots."""
    if polynomial.degree < 1:
        return []
    found = []
    with ctx.workprec(_ROOT_BITS):
        for factor, _ in sorted(_norm(polynomial).factor()[1], key=lambda pair: pair[0].degree()):
            roots: list[Any] = factor.complex_roots()
            found.append((factor, [root.real for root, _ in roots if root.imag.is_zero()]))
    return found


def _norm(polynomial: Polynomial) -> fmpq_poly:
    terms: dict[tuple[int, ...], fmpq]
    terms = {(int(m[0]), k): c for k, part in enumerate(polynomial.parts) for m, c in part.terms()}
    if polynomial.field is not QQ:
        ring = fmpq_mpoly_ctx.get(("x", 2), "lex")
        modulus = ring.from_dict({(0, k): c for k, c in enumerate(polynomial.field.coefficients) if c})
        terms = {(int(m[0]), 0): c for m, c in ring.from_dict(terms).resultant(modulus, 1).terms()}
    return fmpq_poly([terms.get((k, 0), ZERO) for k in range(max(terms)[0] + 1)])
