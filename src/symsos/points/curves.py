"""Curves along which a polynomial falls without limit, built term by term as Newton and Puiseux build branches.

A curve's coordinates are polynomials in t and u = 1/t. While it is built they also hold the unknown rest
of each coordinate, so everything here lives in the goal's variables followed by t and u.
"""

from __future__ import annotations

import math
import random
from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice, product

import numpy as np
from flint import fmpq

from symsos.algebra.approximate import Integers
from symsos.algebra.fields import ONE, ZERO, Number
from symsos.algebra.polynomials import Polynomial
from symsos.algebra.system import System
from symsos.points.explorer import Explorer
from symsos.runtime import deadline, stages

# A curve is a shortcut to "unbounded", and bounded problems pay for the search too. So all of it is rationed.
_SEARCHES = 60  # numeric searches of initial forms, over all branches
_HOMOGENEOUS_SEARCHES = 15  # a form is its own first initial form, so that search nearly always decides
_FORMS_PER_BRANCH = 10  # the lowest ones are searched, since they have the most cancellation behind them
_MAX_DEPTH = 5  # terms in each coordinate of a curve
_MAX_SHIFTED_DEGREE = 64  # completing a square multiplies the degree
_WEIGHTS = (1, 0, 2, -1, 3, -2, 4, -3, 5, 6)  # the powers of t in a coordinate, the likeliest first
_GRID_SIZE, _GRID_VARIABLES = 700, 9  # with more variables, even two weights for each would exceed that size
_RANDOM_WEIGHTS, _DRAWS = (1, 1, 0, 2, -1), 300  # in place of the grid
_MAX_VERTICES, _PERCEPTRON_STEPS = 50, 100  # a vertex that takes more steps has long weights
_MAX_POWER = 1000  # of t in a term along the curve, which has to be expanded
_SHORT_NUMBERS = (ONE, -ONE, fmpq(2), fmpq(-2), fmpq(1, 2), fmpq(-1, 2), ZERO)
_SHORT_ZERO_VARIABLES = 3  # up to so many, trying all short numbers is cheaper than a numeric search
_ZEROS_PER_FORM = 2  # each starts a branch, and its negative another


@dataclass(frozen=True)
class _Branch:
    curve: Sequence[Polynomial]
    ceilings: Sequence[float]  # the rest of each coordinate grows more slowly than t to this power
    depth: int = 0


def falling_curve(polynomial: Polynomial) -> list[Polynomial] | None:
    """Coordinates in t and u = 1/t along which the polynomial tends to minus infinity; None if none was found."""
    n = polynomial.variable_count
    if polynomial.degree <= 0:
        return None
    variables = Polynomial.variables(n + 2)
    lifted = polynomial.substitute(variables[:n], n + 2)
    branches, searches = deque([_Branch(_complete_squares(lifted, variables), [math.inf] * n)]), 0
    most_searches = _HOMOGENEOUS_SEARCHES if polynomial.is_homogeneous else _SEARCHES
    with stages.stage("points"):
        while branches and searches < most_searches:
            deadline.check()
            branch = branches.popleft()
            forms = sorted(_initial_forms(lifted.substitute(branch.curve), branch), key=lambda form: form.rank)
            searches += 1
            for position, form in enumerate(forms):
                deadline.check()
                is_searched = len(form.polynomial) > 1
                if is_searched:
                    if position >= _FORMS_PER_BRANCH:
                        break
                    searches += 1
                if (point := _negative_point(form.polynomial)) is not None:
                    ends = [*[Polynomial.constant(0, 2)] * n, *Polynomial.variables(2)]
                    return [x.substitute(ends, 2) for x in _extend(branch, form.weights, point).curve[:n]]
                if is_searched and branch.depth < _MAX_DEPTH:
                    branches.extend(_extend(branch, form.weights, zero) for zero in _short_zeros(form.polynomial))
    return None


def _complete_squares(polynomial: Polynomial, curve: list[Polynomial]) -> list[Polynomial]:
    """Shift each variable in which the polynomial is a parabola of constant width to that parabola's vertex."""
    variables = Polynomial.variables(polynomial.variable_count)
    for i in range(polynomial.variable_count):
        deadline.check()
        slope = polynomial.substitute(curve).derivative(i)
        curvature = slope.derivative(i)
        is_parabola = curvature.degree == 0 and curvature.constant_term > 0
        if is_parabola and slope.degree * polynomial.degree <= _MAX_SHIFTED_DEGREE:
            vertex = variables[i] - slope * (ONE / curvature.constant_term)
            curve = [x.substitute([*variables[:i], vertex, *variables[i + 1 :]]) for x in curve]
    return curve


def _extend(branch: _Branch, weights: Sequence[int], point: Sequence[Number]) -> _Branch:
    """Replace t by t^weights[-1], and add point[i] * t^weights[i] to the rest of coordinate i."""
    *rests, t, u = Polynomial.variables(len(branch.curve))
    images = [rest + (t**w if w >= 0 else u**-w) * c for rest, w, c in zip(rests, weights, point)]
    curve = [x.substitute([*images, t ** weights[-1], u ** weights[-1]]) for x in branch.curve[:-2]]
    ceilings = [w if c else ceiling * weights[-1] for w, c, ceiling in zip(weights, point, branch.ceilings)]
    return _Branch([*curve, t, u], ceilings, branch.depth + 1)


@dataclass(frozen=True)
class _InitialForm:
    """The coefficient of the highest power of t, when the rests and t have these weights."""

    polynomial: Polynomial
    weights: Sequence[int]
    height: float

    @property
    def rank(self) -> tuple[bool, float]:
        """Single terms cost nothing to decide, and the lowest forms have the most cancellation behind them."""
        return len(self.polynomial) > 1, self.height


def _initial_forms(along: Polynomial, branch: _Branch) -> list[_InitialForm]:
    """Those that grow with t and might be negative."""
    n, collected = along.variable_count - 2, dict[tuple[int, ...], Number]()
    for (*monomial, up, down), coefficient in along.terms.items():
        key = (*monomial, up - down)
        collected[key] = collected.get(key, ZERO) + coefficient
    terms = [(key, c) for key, c in collected.items() if c]
    exponents = np.array([key for key, _ in terms], dtype=np.int64).reshape(-1, n + 1)
    suspects = [k for k, (key, c) in enumerate(terms) if c < 0 or any(e % 2 for e in key[:n])]
    if not suspects:
        return []
    forms: dict[bytes, _InitialForm] = {}
    for weights in _weights(exponents, suspects, branch.depth > 0):
        deadline.check()
        if any(w >= ceiling * weights[-1] for w, ceiling in zip(weights, branch.ceilings)):
            continue
        heights = exponents @ weights
        top = np.flatnonzero(heights == heights.max())
        if heights.max() > 0 and top.tobytes() not in forms and not set(top).isdisjoint(suspects):
            initial = Polynomial.of({terms[k][0][:n]: terms[k][1] for k in top}, n)
            forms[top.tobytes()] = _InitialForm(initial, weights, heights.max() / weights[-1])
    return list(forms.values())


def _weights(exponents: Integers, suspects: Sequence[int], is_begun: bool) -> Iterator[tuple[int, ...]]:
    """Weights for the rests, and last for t. A curve that is begun may go on in powers of the square root of t."""
    n = exponents.shape[1] - 1
    yield (1,) * (n + 1)
    speeds = (1, 2) if is_begun else (1,)
    for weights in _small_weights(n):
        yield from ((*weights, speed) for speed in speeds)
    for term in islice(suspects, _MAX_VERTICES):
        deadline.check()
        if (normal := _exposing_weights(exponents, term)) is not None:
            yield normal


def _small_weights(count: int) -> Iterable[Sequence[int]]:
    if count <= _GRID_VARIABLES:
        return product(_WEIGHTS[: int(_GRID_SIZE ** (1 / count))], repeat=count)
    rng = random.Random(0)
    return ([rng.choice(_RANDOM_WEIGHTS) for _ in range(count)] for _ in range(_DRAWS))


def _exposing_weights(exponents: Integers, term: int) -> tuple[int, ...] | None:
    """Weights under which the term alone is highest and grows with t, if it is a vertex of the Newton polytope.

    The perceptron gives small integers, where a linear program would give floats and make small problems load SciPy.
    """
    size = exponents.shape[1]
    only_t = np.eye(size, dtype=np.int64)[-1]
    must_be_positive = np.vstack([exponents[term] - np.delete(exponents, term, axis=0), exponents[term], only_t])
    normal = np.zeros(size, dtype=np.int64)
    for _ in range(_PERCEPTRON_STEPS):
        heights = must_be_positive @ normal
        if heights.min() > 0:
            return tuple(normal.tolist()) if (np.abs(exponents) @ np.abs(normal)).max() < _MAX_POWER else None
        normal += must_be_positive[heights.argmin()]
    return None


def _short_zeros(polynomial: Polynomial) -> list[list[Number]]:
    """A few zeros other than the origin, and their negatives if those are zeros too."""
    count, used = polynomial.variable_count, polynomial.used_variables()
    grid = product(_SHORT_NUMBERS, repeat=count) if count <= _SHORT_ZERO_VARIABLES else ()
    simple: list[list[Number]] = [list(p) for p in grid if not polynomial(p) and any(p[i] for i in used)]
    found = simple or Explorer(System(polynomial)).zeros
    zeros: list[list[Number]] = [list(zero) for zero in found if any(zero[i] for i in used)][:_ZEROS_PER_FORM]
    return zeros + [other for zero in zeros if (other := [-x for x in zero]) not in zeros and not polynomial(other)]


def _negative_point(polynomial: Polynomial) -> Sequence[Number] | None:
    if len(polynomial.terms) > 1:
        found = Explorer(System(polynomial)).counterexample()
        return found.point if found else None
    ((monomial, coefficient),) = polynomial.terms.items()
    point = [ONE if e else ZERO for e in monomial]
    if coefficient > 0:
        point[next(i for i, e in enumerate(monomial) if e % 2)] = -ONE
    return point
