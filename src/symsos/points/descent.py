"""Points that meet a conjunction: least squares on what is violated, in floating point, and then exact rounding."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import count

import numpy as np
from flint import fmpq
from numpy.typing import NDArray

from symsos.algebra.fields import ONE, ZERO, Number, magnitude
from symsos.algebra.polynomials import Polynomial
from symsos.algebra.recognition import simplest_between
from symsos.algebra.system import Fact
from symsos.points.completion import complete
from symsos.runtime import deadline

Floats = NDArray[np.float64]

_MARGINS = (1e-2, 1e-4, 1e-7)  # by which the inequalities are to hold; thin sets need the small ones
_SPREADS = (1.0, 1.0, 4.0, 0.3, 30.0)  # of the starting points, in turn
_STEPS = 80
_STALLED = 0.995  # a step that leaves this share of the violation has met a local minimum
_ROUNDINGS = (10, 10**3, 10**6, 10**10)  # coarse first: simple numbers are those that hit thin sets
_INDEPENDENT = 1e-7  # a smaller entry of the scaled Jacobian is no pivot


def descents(facts: Sequence[Fact], seed: int) -> Iterator[list[Number] | None]:
    """For each of endless starts, an exact point that meets the facts or nothing."""
    violations, random = _Violations([fact for fact in facts if fact.relation != "!="]), np.random.default_rng(seed)
    for start in count():
        x = random.normal(size=violations.count) * _SPREADS[start % len(_SPREADS)]
        with np.errstate(all="ignore"):
            for margin in _MARGINS:
                x, remaining = violations.descend(x, margin)
                if remaining < margin / 2 or not remaining < 10 * margin * len(facts):
                    break
            pivots = violations.pivots(x) if remaining < 10 * margin else None
        yield None if pivots is None else _rounded(facts, x, pivots)


class _Violations:
    """All terms of all facts stand in one table, each padded with zeroth powers to the same number of factors."""

    def __init__(self, facts: Sequence[Fact]) -> None:
        self.count, self._facts = facts[0].polynomial.variable_count, facts
        terms = [(row, m, c) for row, fact in enumerate(facts) for m, c in _scaled(fact.polynomial).terms.items()]
        factors = [[(k, e) for k, e in enumerate(monomial) if e] for _, monomial, _ in terms]
        width = max(map(len, factors))
        table = np.array([powers + [(0, 0)] * (width - len(powers)) for powers in factors])
        self._variables, self._exponents = table[:, :, 0], table[:, :, 1]
        self._rows = np.array([row for row, _, _ in terms])
        self._coefficients = np.array([float(c) for _, _, c in terms])
        self._is_equation = np.array([fact.relation == "=" for fact in facts])

    def descend(self, x: Floats, margin: float) -> tuple[Floats, float]:
        """The method of Levenberg and Marquardt. Returns the point with its violation."""
        damping, residuals = 1e-2, self._residuals(x, margin)
        for _ in range(_STEPS):
            deadline.check()
            size = float(np.linalg.norm(residuals))
            if not size > margin * 1e-6:
                break
            jacobian = self._jacobian(x) * (self._is_equation | (residuals < 0))[:, None]
            normal, gradient = jacobian.T @ jacobian, jacobian.T @ residuals
            scale = float(np.max(np.diag(normal)))
            while damping < 1e4 and 0 < scale < np.inf:
                moved = x - np.linalg.solve(normal + damping * scale * np.eye(self.count), gradient)
                if np.linalg.norm(new := self._residuals(moved, margin)) < size:
                    x, residuals, damping = moved, new, max(damping / 8, 1e-14)
                    break
                damping *= 6
            if np.linalg.norm(residuals) > _STALLED * size:
                break
        return x, float(np.linalg.norm(residuals))

    def pivots(self, x: Floats) -> list[int]:
        """Variables to solve the equations for. Those that occur linearly keep the point's field small."""
        equations = [fact.polynomial for fact in self._facts if fact.relation == "="]
        chosen: list[int] = []
        rows = np.nan_to_num(self._jacobian(x)[self._is_equation])
        for k, equation in enumerate(equations):
            sizes = np.abs(rows[k]) * [1.0 if d == 1 else 1e-2 for d in equation.parts[0].degrees()]
            if sizes[pivot := int(np.argmax(sizes))] > _INDEPENDENT:
                chosen.append(pivot)
                rows -= np.outer(rows[:, pivot] / rows[k, pivot], rows[k])
        return chosen

    def _residuals(self, x: Floats, margin: float) -> Floats:
        values = np.bincount(self._rows, self._coefficients * np.prod(x[self._variables] ** self._exponents, axis=1))
        return np.where(self._is_equation, values, np.minimum(values - margin, 0))

    def _jacobian(self, x: Floats) -> Floats:
        powers = x[self._variables] ** self._exponents
        slopes = self._exponents * x[self._variables] ** np.maximum(self._exponents - 1, 0)
        jacobian = np.zeros((len(self._facts), self.count))
        for k in range(powers.shape[1]):
            others = np.prod(np.delete(powers, k, axis=1), axis=1)
            np.add.at(jacobian, (self._rows, self._variables[:, k]), self._coefficients * slopes[:, k] * others)
        return jacobian


def _scaled(polynomial: Polynomial) -> Polynomial:
    return polynomial * (ONE / max(map(magnitude, polynomial.terms.values())))


def _rounded(facts: Sequence[Fact], x: Floats, pivots: Sequence[int]) -> list[Number] | None:
    exact = [fmpq(*float(value).as_integer_ratio()) for value in x]
    equations = [fact.polynomial for fact in facts if fact.relation == "="]
    for fineness in _ROUNDINGS:
        point = [simplest_between(value - fmpq(1, fineness), value + fmpq(1, fineness)) for value in exact]
        coupled, near = [], {k: exact[k] for k in pivots}
        for equation in equations:
            own = set(equation.used_variables())
            is_apart = not any(own.intersection(p.used_variables()) for p in equations if p is not equation)
            if is_apart and (moved := _on_quadric(equation, point)):
                point, near = moved, {k: value for k, value in near.items() if k not in own}
            else:
                coupled.append(equation)
        found = complete(point, near, coupled) if coupled else list[Number](point)
        if found and all(fact.admits(fact.polynomial(found)) for fact in facts):
            return found
    return None


def _on_quadric(quadric: Polynomial, point: list[fmpq]) -> list[fmpq] | None:
    """A rational point nearby: the line to it from a known one, on an axis, meets the quadric just once more."""
    if quadric.degree != 2 or quadric.field.degree > 1:
        return None
    own = quadric.used_variables()
    for axis in sorted(own, key=lambda k: -abs(point[k])):
        for value in (-ONE, ONE, ZERO) if point[axis] > 0 else (ONE, -ONE, ZERO):
            known = [value if k == axis else ZERO if k in own else x for k, x in enumerate(point)]
            if not quadric(known):
                ahead, behind = quadric(point), quadric([2 * a - b for a, b in zip(known, point)])
                if ahead + behind and isinstance(step := (behind - ahead) / (ahead + behind), fmpq):
                    return [a + step * (b - a) for a, b in zip(known, point)]
    return None
