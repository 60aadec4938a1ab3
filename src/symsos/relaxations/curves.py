"""Curves along which a polynomial falls without limit, built term by term as Newton and Puiseux build branches.

A curve's coordinates are polynomials in t and u = 1/t. While it is built they also hold the unknown rest
of each coordinate, so everything here lives in the problem's variables followed by t and u.
"""

from __future__ import annotations

import random
from collections import deque
from collections.abc import Iterator, Sequence
from itertools import islice, product

import numpy as np
from flint import fmpq

from symsos import clock
from symsos.algebra.approximate import Integers
from symsos.algebra.fields import ONE, ZERO, Number
from symsos.algebra.polynomials import Polynomial
from symsos.relaxations.points import counterexample, rational_zeros

_BRANCHES, _SEARCHES = 12, 40


def falling_curve(polynomial: Polynomial) -> list[Polynomial] | None:
    """Coordinates in t and u = 1/t along which the polynomial tends to minus infinity."""
    n = polynomial.count
    variables = Polynomial.variables(n + 2)
    lifted = polynomial.substitute(variables[:n], n + 2)
    branches, searches = deque([(_complete_squares(lifted, variables), False)]), 0
    with clock.stage("points"):
        for _ in range(_BRANCHES):
            if not branches or polynomial.degree <= 0:
                break
            curve, is_begun = branches.popleft()
            along = lifted.substitute(curve)
            for weights, initial in sorted(_initial_forms(along, is_begun).items(), key=lambda item: len(item[1])):
                clock.check()
                searches += len(initial) > 1
                if searches > _SEARCHES * (1 + is_begun * 3) and len(initial) > 1:
                    break
                if (point := _negative_point(initial)) is not None:
                    ends = [*[Polynomial.constant(0, 2)] * n, *Polynomial.variables(2)]
                    return [x.substitute(ends, 2) for x in _extend(curve, weights, point)[:n]]
                zeros = rational_zeros(initial) if len(initial) > 1 else []
                branches += [(_extend(curve, weights, zero), True) for zero in zeros]
    return None


def _complete_squares(polynomial: Polynomial, curve: list[Polynomial]) -> list[Polynomial]:
    """Shift each variable in which the polynomial is a parabola of constant width to that parabola's vertex."""
    variables = Polynomial.variables(polynomial.count)
    for i in range(polynomial.count):
        slope = polynomial.substitute(curve).derivative(i)
        curvature = slope.derivative(i)
        if curvature.degree == 0 and curvature.constant_term > 0 and slope.degree * polynomial.degree <= 64:
            vertex = variables[i] - slope * (ONE / curvature.constant_term)
            curve = [x.substitute([*variables[:i], vertex, *variables[i + 1 :]]) for x in curve]
    return curve


def _extend(curve: Sequence[Polynomial], weights: Sequence[int], point: Sequence[Number]) -> list[Polynomial]:
    """Replace t by t^weights[-1], and add point[i] * t^weights[i] to the rest of coordinate i."""
    *rests, t, u = Polynomial.variables(len(curve))
    images = [rest + (t**w if w >= 0 else u**-w) * c for rest, w, c in zip(rests, weights, point)]
    return [*(x.substitute([*images, t ** weights[-1], u ** weights[-1]]) for x in curve[:-2]), t, u]


def _initial_forms(along: Polynomial, is_begun: bool) -> dict[tuple[int, ...], Polynomial]:
    """For some weights of the rests and of t, the coefficient of the highest power of t, if that grows."""
    n, collected = along.count - 2, dict[tuple[int, ...], Number]()
    for (*monomial, up, down), coefficient in along.terms.items():
        key = (*monomial, up - down)
        collected[key] = collected.get(key, ZERO) + coefficient
    terms = [(key, c) for key, c in collected.items() if c]
    exponents = np.array([key for key, _ in terms], dtype=np.int64).reshape(-1, n + 1)
    suspects = [k for k, (key, c) in enumerate(terms) if c < 0 or any(e % 2 for e in key[:n])]
    forms: dict[bytes, tuple[tuple[int, ...], Polynomial]] = {}
    for weights in _weights(exponents, suspects, is_begun) if suspects else ():
        heights = exponents @ weights
        top = np.flatnonzero(heights == heights.max())
        if heights.max() > 0 and top.tobytes() not in forms and not set(top).isdisjoint(suspects):
            forms[top.tobytes()] = weights, Polynomial.of({terms[k][0][:n]: terms[k][1] for k in top}, n)
    return dict(forms.values())


def _weights(exponents: Integers, suspects: Sequence[int], is_begun: bool) -> Iterator[tuple[int, ...]]:
    n, rng = exponents.shape[1] - 1, random.Random(0)
    yield (1,) * (n + 1)
    choices = (1, 0, 2, -1, 3, -2, 4, -3, 5, 6)[: max(2, int(700 ** (1 / n)))]
    drawn = (
        product(choices, repeat=n) if n <= 9 else ([rng.choice((1, 1, 0, 2, -1)) for _ in range(n)] for _ in range(300))
    )
    for weights in drawn:
        yield from ((*weights, speed) for speed in ((1, 2) if is_begun else (1,)))
    for k in islice(suspects, 50):
        # The perceptron finds weights under which this term alone is highest, if it is a vertex.
        differences = np.vstack(
            [exponents[k] - np.delete(exponents, k, axis=0), exponents[k], np.eye(n + 1, dtype=np.int64)[n]]
        )
        normal = np.zeros(n + 1, dtype=np.int64)
        for _ in range(100):
            if (heights := differences @ normal).min() > 0:
                if (np.abs(exponents) @ np.abs(normal)).max() < 1000:
                    yield tuple(normal.tolist())
                break
            normal += differences[heights.argmin()]


def _negative_point(polynomial: Polynomial) -> Sequence[Number] | None:
    if len(polynomial.terms) > 1:
        found = counterexample(polynomial)
        return found.point if found else None
    ((monomial, coefficient),) = polynomial.terms.items()
    flipped = next(i for i, e in enumerate(monomial) if e % 2) if coefficient > 0 else None
    return [fmpq(-1 if i == flipped else int(e > 0)) for i, e in enumerate(monomial)]
